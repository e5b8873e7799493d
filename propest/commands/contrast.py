"""Compare two proportions, of independent groups or of pairs, from four counts or from a file."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import TYPE_CHECKING

import numpy as np

from propest._core import checks, labels
from propest._core.errors import InputError
from propest._core.tabulation import Tabulation, tabulate
from propest.commands import arguments, output
from propest.contrasts.estimates import contrast, paired_contrast
from propest.contrasts.registry import DEFAULT, MEASURES, METHOD_ALIASES, methods_for
from propest.io.options import ReadOptions

if TYPE_CHECKING:
    import pandas as pd

    from propest.io.table import Table

FourCounts = tuple[float, float, float, float]

_FILE_FLAGS = ("column", "by", "groups", "second", "success", "counts", "merge")
_USAGE = "Give one file, or four counts: n1 N1 n2 N2, or with --paired both, only first, only second and neither"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="COUNT|FILE",
        help="n1 N1 n2 N2; with --paired: both, only first, only second, neither; or a file; - reads standard input",
    )
    parser.add_argument("--paired", action="store_true", help="the same cases, or matched pairs, are measured twice")
    parser.add_argument("--measure", metavar="|".join(MEASURES), help="default: a row for each")
    parser.add_argument("--method", default=DEFAULT, help="default: %(default)s; all gives a row for each")
    arguments.add_confidence(parser)
    parser.add_argument(
        "--alternative",
        default="two-sided",
        metavar="two-sided|greater|less",
        help="greater gives a lower bound, and less an upper bound",
    )
    group = parser.add_argument_group("what is counted in a file")
    group.add_argument("--column", metavar="NAME", help="the answers")
    group.add_argument("--by", metavar="NAME", help="the column of groups")
    group.add_argument("--groups", nargs=2, metavar=("FIRST", "SECOND"), help="which two groups, and in which order")
    group.add_argument("--second", metavar="NAME", help="with --paired: the column of each case's second answer")
    group.add_argument("--success", action="append", metavar="LABEL", help="may be repeated; default: yes, true or 1")
    group.add_argument("--counts", metavar="NAME", help="the column that says how many cases each row stands for")
    group.add_argument("--merge", action="store_true", help="merge labels that differ only in case or spaces")
    arguments.add_reading_flags(parser)


def run(options: Namespace) -> None:
    import pandas as pd

    chosen = _measures_and_methods(options)
    counts = _from_file(options) if len(options.data) == 1 else _typed(options)
    compare = paired_contrast if options.paired else contrast
    results = [compare(*counts, *each, options.confidence, options.alternative) for each in chosen]
    output.print_notes(dict.fromkeys(note for result in results for note in result.notes))
    figures = pd.concat([result.to_frame() for result in results], ignore_index=True)
    figures.insert(0, "measure", [result.measure for result in results])
    figures.insert(1, "method", [result.method for result in results])
    output.print_table(figures)


def _measures_and_methods(options: Namespace) -> list[tuple[str, str]]:
    """A method that is named without a measure is given for each measure that has it."""
    measures = [options.measure] if options.measure else list(MEASURES)
    offered = [(measure, method) for measure in measures for method in methods_for(measure, options.paired)]
    if options.method.lower() == "all":
        return offered
    wanted = checks.choice(options.method, dict.fromkeys(method for _, method in offered), "method", METHOD_ALIASES)
    return [(measure, method) for measure, method in offered if method == wanted]


def _typed(options: Namespace) -> FourCounts:
    try:
        a, b, c, d = (float(word) for word in options.data)
    except ValueError:
        raise InputError(f"{_USAGE}; got {' '.join(options.data)}.") from None
    for flag in (*_FILE_FLAGS, *(option.name for option in fields(ReadOptions))):
        value = getattr(options, flag)
        if value is not None and value is not False and value != []:
            raise InputError(f"--{flag} is for a file, but counts were given.")
    return a, b, c, d


def _from_file(options: Namespace) -> FourCounts:
    if options.paired and (options.by or options.groups):
        raise InputError("--by and --groups are for independent groups. Pairs need --column and --second.")
    if options.second and not options.paired:
        raise InputError("--second is for pairs, so it needs --paired.")
    options.file = options.data[0]
    table = arguments.read_file(options)
    output.print_notes(table.notes)
    answers = _column(table, options, "column")
    cases = _column(table, options, "counts", kinds="if") if options.counts else None
    if options.paired:
        return _count_pairs(answers, _column(table, options, "second"), cases, options)
    groups = _column(table, options, "by")
    return _two_groups(tabulate(answers, groups, options.success, counts=cases, merge=options.merge), options)


def _column(table: "Table", options: Namespace, flag: str, kinds: str = "ifbOMm") -> "pd.Series":
    name = getattr(options, flag)
    if name is None:
        raise InputError(f"A file needs --{flag}. The columns are: {labels.listed(list(table.columns))}.")
    values, notes = table.values(name, kinds, flag)
    output.print_notes(notes)
    return values


def _report_success(counted: Tabulation) -> None:
    output.print_notes(counted.notes)
    if not counted.success:
        raise InputError(f"Say what counts as a success: {labels.listed(counted.categories)}.", "success")


def _two_groups(counted: Tabulation, options: Namespace) -> FourCounts:
    _report_success(counted)
    names = counted.groups
    if options.groups:
        try:
            names = tuple(labels.find(name, counted.groups, options.merge) for name in options.groups)
        except InputError:  # Its message is about answers, and the one below is about groups.
            names = ()
    if len(set(names)) != 2 or not set(names) <= set(counted.groups):
        raise InputError(f"Choose two different groups from: {labels.listed(counted.groups)}.", "groups")
    output.print_notes([f"Group 1 is {names[0]!r}, and group 2 is {names[1]!r}."])
    first, second = (counted.groups.index(name) for name in names)
    return counted.successes[first], counted.trials[first], counted.successes[second], counted.trials[second]


def _count_pairs(first: "pd.Series", second: "pd.Series", cases: "pd.Series | None", options: Namespace) -> FourCounts:
    import pandas as pd

    # Counted as one column, so that a label means the same in both.
    answers = pd.concat([first.astype(object), second.astype(object)], ignore_index=True)
    _report_success(tabulate(answers, success=options.success, merge=options.merge))
    spellings, _ = pd.factorize(answers)
    each = tabulate(answers, spellings, options.success, merge=options.merge)
    answered = np.array(each.groups)
    is_complete = np.isin(spellings, answered).reshape(2, -1).all(axis=0)
    in_first, in_second = np.isin(spellings, answered[each.successes > 0]).reshape(2, -1)

    weights = np.ones(len(first)) if cases is None else checks.whole_numbers(cases, "counts")
    if incomplete := int(weights[~is_complete].sum()):
        output.print_notes([f"{incomplete:,} pair(s) lack an answer, and are left out."])
    cell = 2 * ~in_first + ~in_second
    both, only_first, only_second, neither = np.bincount(cell[is_complete], weights[is_complete], minlength=4)
    return both, only_first, only_second, neither
