"""Print the confidence interval for n successes in N trials, or for the answers in a file."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from propest import analyses
from propest._core.errors import InputError
from propest._core.labels import listed
from propest.analyses.answers.design_estimates import DESIGN_METHOD, PLAIN_METHOD
from propest.analyses.answers.proportion import FIGURES
from propest.commands import arguments, output, pictures, roles
from propest.intervals.estimates import every_interval, interval

_METHOD_HELP = (
    f"default: all methods for one proportion, {PLAIN_METHOD} for several, "
    f"and {DESIGN_METHOD} with weights, clusters or strata"
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="successes|file", help="n, or a table's file; - reads standard input")
    parser.add_argument("trials", type=float, nargs="?", help="N, after n")
    parser.add_argument("--method", help=_METHOD_HELP)
    arguments.add_planned(parser)
    arguments.add_confidence(parser)
    arguments.add_alternative(parser)
    roles.add_role_flags(parser, without=["second"])
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    options.method = arguments.method_with_planned(options)
    table = _table(options)
    if options.plot:
        from propest.plots.tables import proportions_canvas

        pictures.save(options, proportions_canvas(table, options.confidence))
    output.print_table(table)


def _table(options: Namespace) -> pd.DataFrame:
    if options.trials is not None:
        return _by_each_method(_typed_successes(options), options.trials, options)
    if _number(options.file) is not None:
        raise InputError(f"Give the number of trials N after n = {options.file}. For a file, write ./{options.file}.")

    # Someone who names the answers and no groups wants all cases together.
    tally = roles.count_file(options, **({"group": False} if options.answer_column else {}))
    has_a_success = tally.success_basis in ("named", "obvious")
    if has_a_success and not tally.is_grouped:
        return _one_proportion(tally, options)
    shares = _by_group(tally, options) if has_a_success else _by_category(tally, options)
    output.print_account(shares)
    if shares.design is not None:
        output.print_notes([shares.credit])
    return shares.to_frame()


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _typed_successes(options: Namespace) -> float:
    successes = _number(options.file)
    if successes is None:
        raise InputError(f"Give two numbers, n and N, or one file; got {options.file!r} and a number.")
    roles.refuse_file_flags(options, "n and N")
    return successes


def _by_each_method(successes: float, trials: float, options: Namespace) -> pd.DataFrame:
    """A row for the chosen method, or for each."""
    if options.method is None:
        results, notes = every_interval(successes, trials, options.confidence, alternative=options.alternative)
    else:
        results = [interval(successes, trials, options.method, options.confidence, alternative=options.alternative)]
        notes = results[0].notes
    output.print_notes(notes)
    return pd.DataFrame([{name: getattr(result, name) for name in ("method", *FIGURES)} for result in results])


def _one_proportion(tally: analyses.Tally, options: Namespace) -> pd.DataFrame:
    if options.method is None and tally.design is None:
        output.print_account(tally)
        successes, trials = tally.successes_of(None)
        counts = pd.DataFrame({"successes": successes, "trials": trials})
        return counts.merge(_by_each_method(successes[0], trials[0], options), how="cross")
    found = analyses.proportion(
        tally, method=options.method, confidence=options.confidence, alternative=options.alternative
    )
    output.print_account(found)
    output.print_notes([found.sentence])
    return found.to_frame()


def _by_group(tally: analyses.Tally, options: Namespace) -> analyses.Shares:
    return analyses.by_group(
        tally, method=options.method, confidence=options.confidence, alternative=options.alternative
    )


def _by_category(tally: analyses.Tally, options: Namespace) -> analyses.Shares:
    if options.alternative != "two-sided":
        raise InputError(f"Choose what counts as a success, from {listed(tally.answers)}.", "success")
    return analyses.by_category(
        tally, each_group=tally.is_grouped, method=options.method, confidence=options.confidence
    )
