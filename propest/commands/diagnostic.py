"""Judge a diagnostic test, from four counts or from a file with its results and the truth."""

from argparse import ArgumentParser, Namespace

from propest import analyses
from propest._core.errors import InputError
from propest.analyses.answers.diagnostic_words import diagnostic_sentence, natural_frequencies
from propest.commands import arguments, output, pictures, roles
from propest.designs.diagnostic import Diagnostic, diagnostic

_COUNTS = "true positives, false negatives, false positives and true negatives"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="COUNT|FILE",
        help=f"the {_COUNTS}; or a file, with the results in --column and the truth in --second",
    )
    parser.add_argument("--positive", action="append", metavar="LABEL", help="a positive result; it may be repeated")
    parser.add_argument("--condition", action="append", metavar="LABEL", help="the truth to be found; likewise")
    parser.add_argument("--prevalence", type=float, metavar="SHARE", help="such as 0.02; default: the sample's")
    arguments.add_confidence(parser)
    roles.add_role_flags(parser, without=["group", "trials"])
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    result = _typed(options) if len(options.data) > 1 else _from_file(options)
    if crowd := natural_frequencies(result):
        output.print_notes([str(crowd)])
    pictures.save_result(result, options)
    output.print_table(result.to_frame())


def _typed(options: Namespace) -> Diagnostic:
    try:
        tp, fn, fp, tn = (int(word) for word in options.data)
    except ValueError:
        raise InputError(f"Give one file, or four whole counts: the {_COUNTS}; got {' '.join(options.data)}.") from None
    roles.refuse_file_flags(options, "counts", "positive", "condition")
    result = diagnostic(tp, fn, fp, tn, options.prevalence, options.confidence)
    output.print_notes([diagnostic_sentence(result), *result.notes])
    return result


def _from_file(options: Namespace) -> Diagnostic:
    if not (options.answer_column and options.second_column):
        raise InputError("Name the column of the test's results with --column, and that of the truth with --second.")
    options.file = options.data[0]
    how = {name: getattr(options, name) for name in ("positive", "condition", "prevalence", "confidence")}
    found = analyses.diagnostic(roles.count_file(options), **how)
    output.print_account(found)
    output.print_notes([found.sentence])
    return found.result
