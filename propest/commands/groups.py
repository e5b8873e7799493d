"""Test whether several groups differ, whether they show a trend, and which pairs differ."""

from argparse import ArgumentParser, Namespace

from propest import analyses
from propest._core.errors import InputError
from propest._core.labels import listed
from propest.analyses.answers.group_scores import SCORINGS, Scoring
from propest.analyses.answers.several_groups import comparison_sentence, scored_comparison
from propest.commands import arguments, output, pictures, roles
from propest.contrasts.registry import DEFAULT


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="GROUP|FILE",
        help="two or more groups, each as 12/40 or North:12/40; or a file; - reads standard input",
    )
    parser.add_argument(
        "--scores",
        nargs="+",
        default=["auto"],
        metavar="NUMBER",
        help=f"for the trend: one for each group, or one of {', '.join(SCORINGS)}; auto goes by the labels",
    )
    parser.add_argument("--method", default=DEFAULT, help="for the difference of each pair; default: %(default)s")
    arguments.add_confidence(parser)
    roles.add_role_flags(parser, without=["second"])
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    scores = _scoring(options.scores)
    if len(options.data) > 1:
        from propest.models.estimate.typed_groups import typed_groups

        roles.refuse_file_flags(options, "counts")
        try:
            typed = typed_groups("; ".join(options.data))
        except InputError as error:
            raise InputError(str(error)) from None  # The page's counts are not this command's --counts.
        scores = typed.scoring(scores) if isinstance(scores, str) else scores
        result = scored_comparison(
            typed.successes, typed.trials, typed.labels, scores, options.method, options.confidence
        )
        output.print_notes([comparison_sentence(result), *result.notes])
    else:
        options.file = options.data[0]
        tally = roles.count_file(options, group=True)
        if tally.success_basis == "first":
            raise InputError(f"Say what counts as a success: {listed(tally.answers)}.", "success")
        found = analyses.several_groups(tally, scores=scores, method=options.method, confidence=options.confidence)
        output.print_account(found)
        output.print_notes([found.sentence])
        result = found.result
    pictures.save_result(result, options)
    output.print_table(result.to_frame())


def _scoring(words: list[str]) -> Scoring:
    if len(words) == 1:
        return words[0]
    try:
        return [float(word) for word in words]
    except ValueError:
        raise InputError(f"The scores must be numbers; got {' '.join(words)}.", "scores") from None
