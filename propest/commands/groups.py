"""Test whether several groups differ, whether they show a trend, and which pairs differ."""

from argparse import ArgumentParser, Namespace

import numpy as np
import pandas as pd

from propest import analyses
from propest._core.errors import InputError
from propest._core.labels import listed
from propest.analyses.answers.cells import fractions_in
from propest.analyses.answers.group_scores import SCORINGS, Scoring
from propest.analyses.answers.several_groups import comparison_sentence, scored_comparison
from propest.commands import arguments, output, pictures, roles
from propest.contrasts.registry import DEFAULT
from propest.designs.group_comparison import GroupComparison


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
        result = _typed(options, scores)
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


def _typed(options: Namespace, scores: Scoring) -> GroupComparison:
    """Groups without names are numbered, which gives them no order."""
    roles.refuse_file_flags(options, "counts")
    names, _, fractions = zip(*(word.rpartition(":") for word in options.data), strict=True)
    successes, trials = fractions_in(pd.Series([fraction.strip() for fraction in fractions])).T
    if (is_bad := np.isnan(trials)).any():
        raise InputError(f"Give one file, or groups such as 12/40 or North:12/40; got {options.data[is_bad.argmax()]}.")
    labels = [name.strip() or str(place) for place, name in enumerate(names, start=1)]
    scoring = "none" if scores == "auto" and not all(names) else scores
    return scored_comparison(successes, trials, labels, scoring, options.method, options.confidence)


def _scoring(words: list[str]) -> Scoring:
    if len(words) == 1 and words[0].isalpha():
        return words[0]
    try:
        return [float(word) for word in words]
    except ValueError:
        raise InputError(f"The scores must be numbers; got {' '.join(words)}.", "scores") from None
