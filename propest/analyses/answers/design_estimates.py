"""Proportions under a table's weights, clusters and strata, each beside what ignoring those would give."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from propest._core import checks, labels
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.estimate import Alternative, Estimate
from propest._core.notes import distinct, prefixed, warning
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.tally import Tally
from propest.designs.survey import intervals_in
from propest.designs.survey_results import SurveyEstimate
from propest.intervals.estimates import interval
from propest.intervals.registry import MethodLike, find_method


class DesignMethod(NamedTuple):
    label: str
    source: str


DESIGN_METHODS = {
    "korn-graubard": DesignMethod("Korn-Graubard", "Korn and Graubard, 1998"),
    "logit": DesignMethod("Survey logit", "Korn and Graubard, 1998"),
}
DESIGN_METHOD = "korn-graubard"
PLAIN_METHOD = "wilson"
_OF_THE_DESIGN = ("design_effect", "effective_size", "degrees_of_freedom")
_ARRAYS = ("estimate", "sigma", "lower", "upper", "counts", "trials", *_OF_THE_DESIGN)


def plain_method(method: MethodLike | None) -> MethodLike:
    if method == DESIGN_METHOD:
        raise InputError("Korn-Graubard is for a design. Name its weights, clusters or strata.", "method")
    return PLAIN_METHOD if method is None else method


def design_estimates(
    tally: Tally,
    places: Sequence[int] | None,
    outcomes: Sequence[Sequence[Hashable]],
    method: MethodLike | None,
    confidence: float,
    alternative: Alternative,
    shape: tuple[int, ...],
) -> tuple[Estimate[Any, Any], pd.DataFrame]:
    """The share of each outcome, which is some answers, in each of these groups, or in all cases together.

    The figures come in the given ``shape``, group by group. The frame has a row for each, with the design's columns.
    """
    design = tally.design
    assert design is not None
    name = _design_method(method)
    survey = design.survey()
    groups = [tally.tabulation.groups[place] for place in places or ()]
    domains = design.domains(places)
    sums_of_weights = design.sums_of_weights(domains)
    _require_weight(sums_of_weights, groups, tally.roles)

    holdings = [tally.holding(outcome) for outcome in outcomes]
    try:
        found = [
            intervals_in(survey, design.holding(holding), domains, groups, name, confidence, alternative)
            for holding in holdings
        ]
    except InputError as error:
        if error.argument not in ("clusters", "strata"):
            raise
        column = tally.roles.column(error.argument)
        raise InputError(f"{error} The {error.argument} are those of column {column!r}.", error.argument) from None

    stacked = {figure: np.column_stack([getattr(each, figure) for each in found]) for figure in _ARRAYS}
    figures: dict[str, Any] = {key: each.reshape(shape) if shape else each.item() for key, each in stacked.items()}
    notes = distinct(_proportional_notes(tally.roles), _notes_by_outcome(found, outcomes))
    result: Estimate[Any, Any] = replace(found[0], **figures, notes=notes, groups=tuple(groups) if shape else ())
    if len(shape) > 1:  # A survey's own result has one element for each group.
        result = Estimate(**{field.name: getattr(result, field.name) for field in fields(Estimate)})

    cases = tally.cases_of(places)
    successes = np.column_stack([cases[:, holding].sum(axis=1) for holding in holdings])
    plain = interval(successes, cases.sum(axis=1, keepdims=True), PLAIN_METHOD, confidence, alternative)
    columns = {figure: stacked[figure].ravel() for figure in _OF_THE_DESIGN}
    columns["sum_of_weights"] = sums_of_weights.repeat(len(outcomes))
    columns |= {f"plain_{figure}": getattr(plain, figure).ravel() for figure in ("estimate", "lower", "upper")}
    return result, pd.DataFrame(columns)


def _design_method(method: MethodLike | None) -> str:
    if method is None:
        return DESIGN_METHOD
    with suppress(InputError):
        return checks.choice(method, DESIGN_METHODS, "method")
    try:
        label = find_method(method).label
    except InputError:
        return checks.choice(method, DESIGN_METHODS, "method")
    raise InputError(
        f"{label} takes the cases to be independent and equally weighted. "
        f"With weights, clusters or strata, choose from: {', '.join(DESIGN_METHODS)}.",
        "method",
    )


def _require_weight(sums: Floats, groups: Sequence[Hashable], roles: Roles) -> None:
    if sums.all():
        return
    weightless = [group for group, total in zip(groups, sums, strict=False) if not total]
    where = f" in {labels.listed(weightless)}" if groups else ""
    remedy = " Set the leave_out option to such a group." if sums.any() else ""
    raise InputError(f"Every case with an answer{where} has a weight of 0 in {roles.weights!r}.{remedy}", "weights")


def _proportional_notes(roles: Roles) -> list[str]:
    if roles.column("weights") or not roles.column("strata"):
        return []
    return [
        warning(
            f"There are no weights, so the strata of {roles.strata!r} are taken to have been sampled in proportion "
            "to their sizes. If some were sampled more heavily, set the weights option too."
        )
    ]


def _notes_by_outcome(found: Sequence[SurveyEstimate], outcomes: Sequence[Sequence[Hashable]]) -> list[str]:
    """A note that does not hold for every outcome names those that it holds for."""
    concerned: dict[str, list[Hashable]] = {}
    for each, outcome in zip(found, outcomes, strict=True):
        for note in each.notes:
            concerned.setdefault(note, []).append(outcome[0])
    notes: list[str] = []
    for note, answers in concerned.items():
        notes += [note] if len(answers) == len(outcomes) else prefixed(f"For {labels.listed(answers)}: ", [note])
    return notes
