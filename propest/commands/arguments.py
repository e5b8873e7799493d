"""The arguments that several commands share, and how they are read."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from propest._core import limits
from propest._core.errors import InputError
from propest.intervals.anytime import ANYTIME, Anytime, anytime_name
from propest.io.options import DATE_ORDERS, DECIMALS, SEPARATORS, ReadOptions
from propest.io.read import read_bytes
from propest.smoothing.goofy.settings import BENCHMARKS, WEIGHT_FORMS, GoofySettings

if TYPE_CHECKING:
    from propest.io.table import Table


def add_confidence(parser: ArgumentParser) -> None:
    parser.add_argument("--confidence", type=float, default=0.95, metavar="XI", help="default: %(default)s")


def add_alternative(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--alternative",
        default="two-sided",
        metavar="two-sided|greater|less",
        help="greater gives a lower bound, and less an upper bound",
    )


def add_planned(parser: ArgumentParser) -> None:
    words = f"for --method {ANYTIME}, which allows repeated looks: the sample size that was planned, of each group"
    parser.add_argument("--planned", type=float, metavar="N", help=words)


def method_with_planned(options: Namespace) -> str | None:
    """The name of the method, in full."""
    is_anytime = str(options.method).strip().lower() == ANYTIME
    if is_anytime and options.planned is None:
        raise InputError(f"--method {ANYTIME} needs --planned, the sample size that was planned before looking.")
    if options.planned is not None and not is_anytime:
        raise InputError(f"--planned is for --method {ANYTIME}.")
    return anytime_name(Anytime(options.planned).planned) if is_anytime else options.method


def add_file_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="CSV, TSV, text, xlsx, xls, ods, JSON or Parquet; - reads standard input")
    add_reading_flags(parser)


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("how the file is read (found from the file unless given)")
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--encoding", metavar="NAME")
    group.add_argument("--separator", metavar="|".join(SEPARATORS))
    group.add_argument("--decimal", metavar="|".join(DECIMALS))
    group.add_argument("--header", type=int, metavar="LINE", help="the header's line number; 0 for none")
    group.add_argument("--dates", choices=DATE_ORDERS)
    group.add_argument("--missing", action="append", default=[], metavar="CODE", help="as in --missing=-999")


def read_file(options: Namespace) -> "Table":
    """The table in the file or on standard input, read as the flags say."""
    from propest.io.table import parse_table

    if options.file == "-":
        one_too_many = limits.FILE_BYTES + 1  # Enough for the reader to refuse it, without reading for ever.
        data = sys.stdin.buffer.read(one_too_many)
    else:
        data = read_bytes(options.file)
    how = {option.name: getattr(options, option.name) for option in fields(ReadOptions)}
    return parse_table(data, ReadOptions(**how))


def add_goofy_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("GOOFY-loess")
    group.add_argument("--l-min", type=int, help="the shortest window")
    group.add_argument("--l-max", type=int, help="the longest window")
    group.add_argument("--w-t", type=float, help="the weight of a line's ends")
    group.add_argument("--cycles", type=int)
    group.add_argument("--weights", choices=WEIGHT_FORMS)
    group.add_argument("--benchmark", choices=BENCHMARKS)


def goofy_arguments(options: Namespace) -> dict[str, Any]:
    """The settings of GOOFY-loess that were given, as keyword arguments."""
    settings = {setting.name: getattr(options, setting.name) for setting in fields(GoofySettings)}
    return {name: value for name, value in settings.items() if value is not None}


def add_out(parser: ArgumentParser, metavar: str, more_help: str = "") -> None:
    parser.add_argument("--out", metavar=metavar, help=f"write here instead of to standard output{more_help}")
