"""The limits and the p-values of a contrast between two of a survey's groups."""

from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest.contrasts.measures import Cells, Measure
from propest.designs.survey_limits import Summary, korn_graubard, student_quantile

# The search for a p-value stays between these tails. At ½, the ratio of two of Student's quantiles is 0/0.
_LEAST_TAIL = 1e-50
_MOST_TAIL = 0.5 - 1e-6


class TwoGroups(NamedTuple):
    """An element for each comparison. The degrees of freedom are Wald's: those of both groups together, less one."""

    first: Summary
    second: Summary
    correlation: Floats
    degrees_of_freedom: Floats

    @property
    def swapped(self) -> "TwoGroups":
        return self._replace(first=self.second, second=self.first)

    def estimate(self, measure: Measure) -> Floats:
        p1, p2 = self.first.estimate, self.second.estimate
        return measure.estimate(Cells(p1, 1 - p1, p2, 1 - p2))

    def combined(self, reach1: Floats, reach2: Floats) -> Floats:
        """√(a² + b² − 2rab), in a form that is never the root of a negative number."""
        return np.sqrt((reach1 - reach2) ** 2 + 2 * (1 - self.correlation) * reach1 * reach2)


def wald_limits(pair: TwoGroups, measure: Measure, tail: float) -> Pair:
    centre, sigma = _normal_form(pair, measure)
    reach = student_quantile(pair.degrees_of_freedom, tail) * sigma
    with np.errstate(over="ignore", invalid="ignore"):
        lower, upper = centre - reach, centre + reach
        return (lower, upper) if measure.is_difference else (np.exp(lower), np.exp(upper))


def wald_p_values(pair: TwoGroups, measure: Measure, tail: float) -> tuple[float, float]:
    """For "greater" and for "less", of one comparison."""
    freedom = pair.degrees_of_freedom.item()
    if freedom < 1:
        raise InputError(
            "There are no degrees of freedom: Wald's method needs two more clusters than strata.", "method"
        )
    centre, sigma = (figure.item() for figure in _normal_form(pair, measure))
    if not sigma > 0:
        raise InputError("Wald's standard error is 0 or undefined for these data. Use the method mover.", "method")
    return float(special.stdtr(freedom, -centre / sigma)), float(special.stdtr(freedom, centre / sigma))


def _normal_form(pair: TwoGroups, measure: Measure) -> Pair:
    """The difference, or the logarithm of a ratio, and its standard error."""

    def sigma_of(group: Summary) -> Floats:
        p = group.estimate
        return np.sqrt(group.variance) / {"difference": 1.0, "ratio": p, "odds-ratio": p * (1 - p)}[measure.name]

    with np.errstate(divide="ignore", invalid="ignore"):
        value = pair.estimate(measure)
        sigma = pair.combined(sigma_of(pair.first), sigma_of(pair.second))
        return value if measure.is_difference else np.log(value), sigma


def mover_limits(pair: TwoGroups, measure: Measure, tail: float) -> Pair:
    """The two Korn-Graubard intervals, combined with their correlation as by Zou and Donner (2008)."""
    return _mover_lower(pair, measure, tail), measure.inverse(_mover_lower(pair.swapped, measure, tail))


def mover_p_values(pair: TwoGroups, measure: Measure, tail: float) -> tuple[float, float]:
    """For "greater" and for "less", of one comparison: the tails at which a limit reaches no effect."""
    greater, less = _turning_tail(pair, measure, tail), _turning_tail(pair.swapped, measure, tail)
    return (greater, 1 - greater) if greater <= less else (1 - less, less)


def _turning_tail(pair: TwoGroups, measure: Measure, tail: float) -> float:
    from scipy.optimize import brentq

    def excess(risk: float) -> float:
        return _mover_lower(pair, measure, risk).item() - measure.no_effect

    # Searching on one side of the stated tail makes the p-value agree with the stated limits, whatever their path.
    least, most = (min(_LEAST_TAIL, tail), tail) if excess(tail) > 0 else (tail, max(_MOST_TAIL, tail))
    if excess(least) > 0:
        return least
    if excess(most) <= 0:
        return 0.5

    def between(share: float) -> float:
        return float(least ** (1 - share) * most**share)

    return between(brentq(lambda share: excess(between(share)), 0, 1))


def _tempered(pair: TwoGroups) -> TwoGroups:
    """With the continuity correction of Newcombe (1998c). Groups that always agree would else leave no width."""
    spread1, spread2 = (each.cases * each.estimate * (1 - each.estimate) for each in (pair.first, pair.second))
    with np.errstate(divide="ignore"):
        corrected = np.maximum(pair.correlation - 0.5 / np.sqrt(spread1 * spread2), 0)
    return pair._replace(correlation=np.minimum(pair.correlation, corrected))


def _mover_lower(pair: TwoGroups, measure: Measure, tail: float) -> Floats:
    pair = _tempered(pair)
    p1, p2 = pair.first.estimate, pair.second.estimate
    lower1, _ = korn_graubard(pair.first, tail)
    _, upper2 = korn_graubard(pair.second, tail)
    if measure.is_difference:
        return np.maximum(p1 - p2 - pair.combined(p1 - lower1, upper2 - p2), -1.0)
    if measure.name == "ratio":
        return _ratio_lower(p1, lower1, p2, upper2, pair.correlation)

    # The odds are those of the rarer outcome. They stay finite, and either outcome may then be called the success.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        odds1, least1, odds2, most2 = (p / (1 - p) for p in (p1, lower1, p2, upper2))
        of_successes = _ratio_lower(odds1, least1, odds2, most2, pair.correlation)
        of_failures = _ratio_lower(1 / odds2, 1 / most2, 1 / odds1, 1 / least1, pair.correlation)
        lower = np.where(p1 + p2 <= 1, of_successes, of_failures)
        return np.where((p1 == 1) & (p2 == 0), least1 / most2, lower)


def _ratio_lower(top: Floats, least: Floats, bottom: Floats, most: Floats, correlation: Floats) -> Floats:
    """The θ at which the lower limit of top − θ · bottom is 0. It is a root of a quadratic."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        constant = least * (2 * top - least)
        linear = top * bottom - correlation * (top - least) * (most - bottom)
        quadratic = most * (2 * bottom - most)
        root = constant / (linear + np.sqrt(np.maximum(linear**2 - constant * quadratic, 0)))
    return np.where((least > 0) & np.isfinite(root), root, 0.0)
