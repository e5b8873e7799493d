"""Proportions and contrasts within a design that is already checked."""

from collections.abc import Hashable, Sequence

import numpy as np

from propest._core import checks, labels
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.estimate import ALTERNATIVES, Alternative
from propest._core.notes import warning
from propest.contrasts.measures import Measure
from propest.contrasts.registry import MEASURES
from propest.designs.survey_design import SurveyDesign
from propest.designs.survey_limits import korn_graubard, logit
from propest.designs.survey_moments import Moments, joint_spread, moments_of
from propest.designs.survey_notes import survey_notes, wald_notes
from propest.designs.survey_results import SurveyContrast as SurveyContrast
from propest.designs.survey_results import SurveyEstimate as SurveyEstimate
from propest.designs.survey_two_groups import TwoGroups, mover_limits, mover_p_values, wald_limits, wald_p_values

INTERVAL_METHODS = {"korn-graubard": korn_graubard, "logit": logit}
CONTRAST_METHODS = {"mover": (mover_limits, mover_p_values), "wald": (wald_limits, wald_p_values)}


def intervals_in(
    design: SurveyDesign,
    is_success: Flags,
    places: Integers,
    groups: Sequence[Hashable],
    method: str = "korn-graubard",
    confidence: float = 0.95,
    alternative: str = "two-sided",
) -> SurveyEstimate[Floats, Integers]:
    """Every group in one pass. ``places`` is each row's place among ``groups``, or −1 if it is not counted.

    A group without degrees of freedom has the limits 0 and 1, and one without weight has a NaN estimate too.
    """
    found = moments_of(design, is_success, places, max(len(groups), 1))
    _require_freedom(design, found)
    return _estimates(design, found, groups, method, confidence, alternative)


def interval_in(
    design: SurveyDesign,
    is_success: Flags,
    in_domain: Flags,
    method: str = "korn-graubard",
    confidence: float = 0.95,
    alternative: str = "two-sided",
) -> SurveyEstimate[float, int]:
    """The proportion among the rows ``in_domain``."""
    return _single(intervals_in(design, is_success, _places(in_domain), (), method, confidence, alternative))


def contrast_in(
    design: SurveyDesign,
    is_success: Flags,
    in_first: Flags,
    in_second: Flags,
    measure: str = "difference",
    method: str = "mover",
    confidence: float = 0.95,
    alternative: str = "two-sided",
    groups: Sequence[Hashable] = (),
) -> SurveyContrast:
    """The rows ``in_first`` against those ``in_second``. Notes and errors call them by ``groups``, if it is given."""
    scale = Measure(checks.choice(measure, MEASURES, "measure"), paired=False)
    method = checks.choice(method, CONTRAST_METHODS, "method")
    confidence, side, tail = _checked_tail(confidence, alternative)
    names = groups or ("group 1", "group 2")

    moments = [moments_of(design, is_success, _places(rows), 1) for rows in (in_first, in_second)]
    notes = list(design.notes)
    for found, name in zip(moments, names, strict=True):
        # Wald's limits pool the degrees of freedom of both groups.
        if method == "mover" or not found.cases[0]:
            _require_freedom(design, found, f" in {labels.listed([name])}")
        notes += survey_notes(design, found, [name])
    first, second = (_single(_estimates(design, found, (), "korn-graubard", confidence)) for found in moments)
    correlation, joint_freedom = joint_spread(design, *moments)
    pair = TwoGroups(moments[0].summary, moments[1].summary, correlation, joint_freedom - 1)

    limits_of, p_values_of = CONTRAST_METHODS[method]
    greater, less = p_values_of(pair, scale, tail)
    p_values = {"greater": greater, "less": less, "two-sided": 2 * min(greater, less)}
    lower, upper = limits_of(pair, scale, tail)
    estimate = pair.estimate(scale).item()
    if method == "wald":
        notes += wald_notes(first, second)
    if np.isnan(estimate):
        notes.append(warning(f"The {scale.name.replace('-', ' ')} is 0/0, so the data say nothing about it."))

    plain_variance = sum(found.plain_variance.item() for found in moments)
    variance = pair.combined(*(np.sqrt(found.variance) for found in moments)).item() ** 2
    return SurveyContrast(
        estimate=estimate,
        lower=scale.least if side == "less" else lower.item(),
        upper=scale.most if side == "greater" else upper.item(),
        p_value=p_values[side],
        counts={
            "successes1": first.counts,
            "trials1": int(first.trials),
            "successes2": second.counts,
            "trials2": int(second.trials),
        },
        measure=scale.name,
        method=method,
        confidence=confidence,
        alternative=side,
        paired=False,
        notes=tuple(notes),
        first=first,
        second=second,
        correlation=correlation.item(),
        degrees_of_freedom=int(pair.degrees_of_freedom.item()),
        design_effect=variance / plain_variance if plain_variance else np.nan,
        groups=tuple(groups),
    )


def _places(in_domain: Flags) -> Integers:
    return np.subtract(in_domain, 1, dtype=np.int64)


def _checked_tail(confidence: float, alternative: str) -> tuple[float, Alternative, float]:
    """The confidence, the side, and the risk that one limit takes."""
    level = checks.confidence_level(confidence)
    side = checks.choice(alternative, ALTERNATIVES, "alternative")
    if side != "two-sided" and level <= 0.5:
        raise InputError(f"confidence must be above 0.5 for a one-sided bound; got {level:g}.", "confidence")
    return level, side, (1 - level) / 2 if side == "two-sided" else 1 - level


def _require_freedom(design: SurveyDesign, found: Moments, where: str = "") -> None:
    if not found.cases.any():
        raise InputError(f"There is nothing to count{where}: no case has both an answer and a weight above 0.")
    if found.degrees_of_freedom.any():
        return
    if found.cases.size > 1:
        where = " in any group"
    has_strata = design.stratum_sizes.size > 1
    cause = f"no stratum has two {design.unit}s with answers" if has_strata else f"only one {design.unit} has an answer"
    argument = "strata" if has_strata else None if design.clusters is None else "clusters"
    raise InputError(f"There are no degrees of freedom{where}: {cause}, so the variance cannot be estimated.", argument)


def _estimates(
    design: SurveyDesign,
    found: Moments,
    groups: Sequence[Hashable],
    method: str,
    confidence: float,
    alternative: str = "two-sided",
) -> SurveyEstimate[Floats, Integers]:
    method = checks.choice(method, INTERVAL_METHODS, "method", {"beta": "korn-graubard"})
    confidence, side, tail = _checked_tail(confidence, alternative)
    lower, upper = INTERVAL_METHODS[method](found.summary, tail)
    is_free = found.degrees_of_freedom > 0
    with np.errstate(divide="ignore", invalid="ignore"):
        design_effect = found.variance / found.plain_variance
    return SurveyEstimate(
        estimate=found.estimate,
        sigma=np.where(is_free, np.sqrt(found.variance), np.nan),
        lower=np.zeros_like(lower) if side == "less" else lower,
        upper=np.ones_like(upper) if side == "greater" else upper,
        counts=found.successes.astype(np.int64),
        trials=found.cases.astype(np.int64),
        method=method,
        confidence=confidence,
        notes=(*design.notes, *survey_notes(design, found, groups)),
        alternative=side,
        degrees_of_freedom=found.degrees_of_freedom.astype(np.int64),
        design_effect=np.where(is_free, design_effect, np.nan),
        effective_size=np.where(is_free, found.effective_size, np.nan),
        groups=tuple(groups),
    )


def _single(found: SurveyEstimate[Floats, Integers]) -> SurveyEstimate[float, int]:
    """The only group, with numbers in place of arrays."""
    fields = {name: value.item() if isinstance(value, np.ndarray) else value for name, value in vars(found).items()}
    return SurveyEstimate(**fields)
