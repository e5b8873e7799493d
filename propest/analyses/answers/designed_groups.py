"""Two groups under a design. Strata alone are compared within; with weights or clusters they are a survey's."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from propest._core import labels, wording
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest._core.notes import Note, distinct, has_kind, without_kinds
from propest.analyses.answers import sentences
from propest.analyses.answers.contrasts import EVERY_METHOD, Cells, Contrasts, Methods
from propest.analyses.answers.design import DesignedCases
from propest.analyses.answers.tally import Tally
from propest.analyses.counted import Counted, LeftOut, left_out
from propest.contrasts.estimates import contrast
from propest.contrasts.registry import DEFAULT, MEASURES, find_method
from propest.contrasts.result import Contrast
from propest.designs import stratified, survey

_SURVEY_CREDITS = {
    "mover": "MOVER (Zou and Donner, 2008) on each group's interval (Korn and Graubard, 1998)",
    "wald": "Wald's interval with a linearised variance",
}
_STRATA_CREDIT = "Method: Mantel-Haenszel (Mantel and Haenszel, 1959), assuming independent cases."


class Request(NamedTuple):
    """The arguments of `two_groups` that say what to compute."""

    measure: str | None
    method: Methods | None
    confidence: float
    alternative: Alternative

    def wanted(self, offered: Sequence[str], design: str) -> list[tuple[str, str]]:
        """Each measure with its method. The first that is offered is the default."""
        if not isinstance(self.method, Mapping):
            named = str(self.method or offered[0])
            methods = offered if named.lower() == EVERY_METHOD else [named]
            pairs = [(each, method) for each in ([self.measure] if self.measure else MEASURES) for method in methods]
        else:
            pairs = list(self.method.items())
        return [(find_method(each, DEFAULT).measure.name, _offered(name, offered, design)) for each, name in pairs]


def _offered(method: str, offered: Sequence[str], design: str) -> str:
    spelled = method.strip().lower().replace("_", "-").replace(" ", "-")
    if spelled not in offered:
        raise InputError(
            f"The method {method!r} cannot allow for {design}. Choose from: {', '.join(offered)}.", "method"
        )
    return spelled


def within_strata(
    tally: Tally, design: DesignedCases, places: Sequence[int], counted: Counted, request: Request
) -> Contrasts:
    """A case with no stratum is left out of the crude result too, so that only the adjustment sets them apart."""
    column = tally.roles.column("strata")
    strata = labels.column(design.strata, "strata")
    is_success = design.holding(tally.holding(tally.success))
    counts = []
    for place in places:
        in_group = design.among([place]) & (strata.codes >= 0)
        for rows in (in_group & is_success, in_group):
            counts.append(np.bincount(strata.codes[rows], design.cases[rows], len(strata.labels)))
    names = [tally.tabulation.groups[place] for place in places]
    if not (counts[1] * counts[3]).any():
        raise InputError(
            f"No stratum of {column!r} holds both {names[0]!r} and {names[1]!r}, so the groups cannot be compared "
            "within strata. Choose a column whose values both groups share, or none.",
            "strata",
        )

    is_used = counts[1] + counts[3] > 0
    x1, n1, x2, n2 = (each[is_used] for each in counts)
    used = [strata.labels[place] for place in np.flatnonzero(is_used)]
    results = tuple(
        stratified.stratified_contrast(x1, n1, x2, n2, *each, request.confidence, request.alternative, names=used)
        for each in request.wanted([stratified.METHOD], "strata")
    )
    cells = _cells(results[0])
    plain = tuple(each.crude for each in results)
    notes = distinct(*(each.notes for each in results))
    kinds = stratified.REVERSED, stratified.DISAGREE
    verdicts = [next(note for note in notes if has_kind([note], kind)) for kind in kinds if has_kind(notes, kind)]
    how_many = wording.counted(len(results[0].names), "stratum", "strata")
    parts = [
        f"{sentences.capitalised(plain_opening(tally, places, cells))}.",
        _findings(f"Adjusted for “{column}” ({how_many})", results),
        _findings("Before adjusting", plain),
        *verdicts,
        _STRATA_CREDIT,
    ]
    done = f"The groups were compared within each “{column}”. If those are a survey's strata, name its weights too."
    cases = cells[1] + cells[3]
    lost = left_out(LeftOut(counted.cases - cases, "case", "with no stratum"))
    return Contrasts(
        counted=replace(counted, cases=cases, left_out=counted.left_out + lost),
        notes=(*without_kinds(notes, *kinds), Note(done, kind="strata")),
        cells=cells,
        results=_as_reported(results),
        plain=_as_reported(plain),
        sentence=" ".join(parts),
    )


def as_survey(
    tally: Tally, design: DesignedCases, places: Sequence[int], counted: Counted, request: Request
) -> Contrasts:
    sample = design.survey()
    is_success = design.holding(tally.holding(tally.success))
    in_first, in_second = (design.among([place]) for place in places)
    names = [tally.tabulation.groups[place] for place in places]
    level = request.confidence, request.alternative
    results = tuple(
        survey.contrast_in(sample, is_success, in_first, in_second, *each, *level, names)
        for each in request.wanted(list(survey.CONTRAST_METHODS), "weights or clusters")
    )
    main = results[0]
    cells = _cells(main)
    plain = tuple(contrast(*cells, each.measure, DEFAULT, *level) for each in results)
    # Where a measure has several methods, the sentence gives the first.
    in_words = [each for each in results if each is next(one for one in results if one.measure == each.measure)]
    plain_in_words = list({each.measure: each for each in plain}.values())

    opening = plain_opening(tally, places, cells) if design.weights is None else _weighted_opening(tally, main)
    effect = f"The design effect of the difference was {wording.ratio(main.design_effect)}."
    credits = dict.fromkeys(_SURVEY_CREDITS[each.method] for each in in_words)
    parts = [
        f"{sentences.capitalised(opening)}.",
        _findings("Allowing for the design", in_words),
        _findings("Ignoring the design", plain_in_words),
        *([] if math.isnan(main.design_effect) else [effect]),
        f"Method: {'; '.join(credits)}.",
    ]
    notes = [*distinct(*(each.notes for each in results))]
    if column := tally.roles.column("strata"):
        done = f"With weights or clusters, “{column}” holds the survey's strata. The result is not adjusted for it."
        notes.append(Note(done, kind="strata"))
    return Contrasts(
        counted=counted,
        notes=tuple(notes),
        cells=cells,
        results=_as_reported(results),
        plain=_as_reported(plain),
        sentence=" ".join(parts),
    )


def plain_opening(tally: Tally, places: Sequence[int], cells: Cells) -> str:
    first, second = (tally.tabulation.groups[place] for place in places)
    return (
        f"{sentences.outcome(tally)} in {sentences.share(*cells[:2], 'cases')} {sentences.where(tally, first)}, "
        f"and in {sentences.share(*cells[2:])} {sentences.where(tally, second, again=True)}"
    )


def _weighted_opening(tally: Tally, found: survey.SurveyContrast) -> str:
    first, second = found.first, found.second
    return (
        f"{sentences.outcome(tally)} in an estimated {wording.percent(first.estimate)} of the population "
        f"{sentences.where(tally, found.groups[0])}, and in {wording.percent(second.estimate)} "
        f"{sentences.where(tally, found.groups[1], again=True)} "
        f"(weighted, from {first.trials:,} and {second.trials:,} cases)"
    )


def _cells(result: Contrast[float, int]) -> Cells:
    counts = result.counts
    return counts["successes1"], counts["trials1"], counts["successes2"], counts["trials2"]


def _as_reported(results: Sequence[Contrast[float, int]]) -> tuple[Contrast, ...]:
    """Sentences and plots declare a `Contrast` of any shape."""
    return cast("tuple[Contrast, ...]", tuple(results))


def _findings(lead: str, results: Sequence[Contrast[float, int]]) -> str:
    """One sentence, in which the lead governs every measure."""
    clauses = [sentences.finding(each).removesuffix(".").replace("The", "the", 1) for each in _as_reported(results)]
    if len(clauses) > 1:
        clauses[-1] = f"and {clauses[-1]}"
    return f"{lead}, {', '.join(clauses)}."
