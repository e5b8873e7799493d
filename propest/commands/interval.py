"""Print the confidence interval for n successes in N trials, or for a column of answers in a file."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest._core.labels import listed
from propest._core.tabulation import Tabulation, tabulate
from propest.commands import arguments, output
from propest.intervals.estimates import every_interval, interval, proportions
from propest.io.options import ReadOptions

if TYPE_CHECKING:
    import pandas as pd

    from propest.io.table import Table

_FIGURES = ("estimate", "sigma", "lower", "upper")
_COLUMN_FLAGS = ("column", "success", "by", "counts", "merge")
_METHOD_FOR_SEVERAL = "wilson"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="successes|file", help="n, or a table's file; - reads standard input")
    parser.add_argument("trials", type=float, nargs="?", help="N, after n")
    parser.add_argument("--method", help=f"default: all methods for one proportion, {_METHOD_FOR_SEVERAL} for several")
    arguments.add_confidence(parser)
    parser.add_argument(
        "--alternative",
        default="two-sided",
        metavar="two-sided|greater|less",
        help="greater gives a lower bound, and less an upper bound",
    )
    group = parser.add_argument_group("what is counted in a file")
    group.add_argument("--column", metavar="NAME", help="the answers; needed if several columns could be")
    group.add_argument(
        "--success",
        action="append",
        metavar="LABEL",
        help="may be repeated; default: yes, true or 1, or else a row for each answer",
    )
    group.add_argument("--by", metavar="NAME", help="the column of groups")
    group.add_argument("--counts", metavar="NAME", help="the column that says how many cases each row stands for")
    group.add_argument("--merge", action="store_true", help="merge labels that differ only in case or spaces")
    arguments.add_reading_flags(parser)


def run(options: Namespace) -> None:
    if options.trials is not None:
        output.print_table(_one_proportion(_typed_successes(options), options.trials, options))
        return
    counted = _count_file(options)
    frame = _successes(counted, options) if counted.success else _categories(counted, options)
    output.print_table(frame if options.by else frame.drop(columns="group"))


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _typed_successes(options: Namespace) -> float:
    successes = _number(options.file)
    if successes is None:
        raise InputError(f"Give two numbers, n and N, or one file; got {options.file!r} and a number.")
    for flag in (*_COLUMN_FLAGS, *(option.name for option in fields(ReadOptions))):
        value = getattr(options, flag)
        if value is not None and value is not False and value != []:
            raise InputError(f"--{flag} is for a file, but n and N were given.")
    return successes


def _one_proportion(successes: float, trials: float, options: Namespace) -> "pd.DataFrame":
    """A row for the chosen method, or for each."""
    import pandas as pd

    if options.method is None:
        results, notes = every_interval(successes, trials, options.confidence, alternative=options.alternative)
    else:
        results = [interval(successes, trials, options.method, options.confidence, alternative=options.alternative)]
        notes = results[0].notes
    output.print_notes(notes)
    return pd.DataFrame([{name: getattr(result, name) for name in ("method", *_FIGURES)} for result in results])


def _count_file(options: Namespace) -> Tabulation:
    if _number(options.file) is not None:
        raise InputError(f"Give the number of trials N after n = {options.file}. For a file, write ./{options.file}.")
    table = arguments.read_file(options)
    output.print_notes(table.notes)
    answers = _read_column(table, options.column or _only_column_left(table, options), "column")
    groups = _read_column(table, options.by, "by") if options.by else None
    cases = _read_column(table, options.counts, "counts", kinds="if") if options.counts else None
    counted = tabulate(answers, groups, options.success, counts=cases, merge=options.merge)
    output.print_notes(counted.notes)
    return counted


def _only_column_left(table: "Table", options: Namespace) -> str:
    taken = {table.heading(name) for name in (options.by, options.counts) if name}
    left = [name for name in table.columns if name not in taken]
    if len(left) != 1:
        raise InputError(f"Name the column of answers. The columns are: {listed(list(table.columns))}.", "column")
    return left[0]


def _read_column(table: "Table", name: str, flag: str, kinds: str = "ifbOMm") -> "pd.Series":
    values, notes = table.values(name, kinds, flag)
    output.print_notes(notes)
    return values


def _successes(counted: Tabulation, options: Namespace) -> "pd.DataFrame":
    """The share of successes in each group."""
    import pandas as pd

    successes, trials = counted.successes, counted.trials
    counts = pd.DataFrame({"group": counted.groups, "successes": successes, "trials": trials})
    if not options.by:
        return counts.merge(_one_proportion(successes[0], trials[0], options), how="cross")
    method = options.method or _METHOD_FOR_SEVERAL
    return _with_figures(
        counts, interval(successes, trials, method, options.confidence, alternative=options.alternative)
    )


def _categories(counted: Tabulation, options: Namespace) -> "pd.DataFrame":
    """The share of each answer in each group."""
    import pandas as pd

    if options.alternative != "two-sided" or len(counted.categories) == 1:
        raise InputError(f"Choose what counts as a success, from {listed(counted.categories)}.", "success")
    counts = pd.DataFrame(product(counted.groups, counted.categories), columns=["group", "category"])
    counts = counts.assign(count=counted.table.ravel(), trials=counted.trials.repeat(len(counted.categories)))
    return _with_figures(counts, proportions(counted.table, options.method or _METHOD_FOR_SEVERAL, options.confidence))


def _with_figures(counts: "pd.DataFrame", result: Estimate) -> "pd.DataFrame":
    output.print_notes(result.notes)
    return counts.assign(method=result.method, **{name: np.ravel(getattr(result, name)) for name in _FIGURES})
