"""Lower limits as the roots of a test statistic, as kernels. An upper limit is the lower one of the swapped table."""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel_calling
from propest.contrasts import scores
from propest.contrasts.scores import DIFFERENCE, PAIRED_DIFFERENCE, conditional_tail, statistic

# Which statistic, whether its variance is inflated by N/(N − 1), and whether its skewness is corrected.
Test = tuple[int, bool, bool]
Cells = tuple[float, float, float, float]

# Ratios are sought as logarithms. No count that is allowed puts a finite limit this far out.
_LARGEST_LOG = 100.0
_MOST_STEPS = 300
# False position stalls at a sharp bend in the statistic, so after this many steps every other one is a bisection.
_USUAL_STEPS = 8
_TOLERANCE = 1e-12
# The first step from the guess, in standard errors, and the growth of each further one.
_FIRST_STEP = 0.25
_GROWTH = 3.0


@kernel_calling(scores)
def _excess(test: Test, cells: Cells, place: float, threshold: float) -> float:
    kind, inflated, skewed = test
    a, b, c, d = cells
    theta = place if kind in (DIFFERENCE, PAIRED_DIFFERENCE) else math.exp(place)
    return statistic(kind, inflated, skewed, a, b, c, d, theta) - threshold


@kernel_calling(scores)
def _refined(test: Test, cells: Cells, threshold: float, old: float, at_old: float, new: float, at_new: float) -> float:
    """The root between two places, by Anderson and Björck's false position."""
    for steps in range(_MOST_STEPS):
        if abs(at_new) <= _TOLERANCE:
            break
        place = new - at_new * (new - old) / (at_new - at_old)
        is_stalling = steps >= _USUAL_STEPS and steps % 2 == 0
        if is_stalling or not min(old, new) < place < max(old, new):
            place = (old + new) / 2
        if place in (old, new):
            break
        at_place = _excess(test, cells, place, threshold)
        if (at_place > 0) == (at_new > 0):
            shrink = 1 - at_place / at_new
            at_old *= shrink if shrink > 0 else 0.5
        else:
            old, at_old = new, at_new
        new, at_new = place, at_place
    return new


@kernel_calling(scores)
def _lower_limit(test: Test, cells: Cells, threshold: float, guess: float, sigma: float) -> float:
    """Infinite where no value is rejected. The test at no effect picks the side, so p-value and limit agree."""
    end = 1.0 if test[0] in (DIFFERENCE, PAIRED_DIFFERENCE) else _LARGEST_LOG
    is_above_no_effect = _excess(test, cells, 0.0, threshold) > 0
    low, high = (0.0, end) if is_above_no_effect else (-end, 0.0)

    place = min(max(guess, low), high)
    at_place = _excess(test, cells, place, threshold)
    step = math.copysign(_FIRST_STEP * sigma, 1.0 if at_place > 0 else -1.0)
    for _ in range(_MOST_STEPS):
        further = min(max(place + step, low), high)
        if further == place:
            break
        at_further = _excess(test, cells, further, threshold)
        if (at_further > 0) != (at_place > 0):
            return _refined(test, cells, threshold, place, at_place, further, at_further)
        place, at_place = further, at_further
        step *= _GROWTH
    return math.copysign(math.inf, step)


@kernel_calling(scores)
def lower_limits(
    test: Test, a: Floats, b: Floats, c: Floats, d: Floats, threshold: float, guess: Floats, sigma: Floats
) -> Floats:
    """Where the statistic falls to the threshold: a difference, or the logarithm of a ratio."""
    result = np.empty(a.size)
    for k in range(a.size):
        result[k] = _lower_limit(test, (a[k], b[k], c[k], d[k]), threshold, guess[k], sigma[k])
    return result


@kernel_calling(scores)
def statistics(test: Test, a: Floats, b: Floats, c: Floats, d: Floats, theta: float) -> Floats:
    kind, inflated, skewed = test
    result = np.empty(a.size)
    for k in range(a.size):
        result[k] = statistic(kind, inflated, skewed, a[k], b[k], c[k], d[k], theta)
    return result


@kernel_calling(scores)
def conditional_tails(a: Floats, b: Floats, c: Floats, d: Floats, theta: float) -> Floats:
    result = np.empty(a.size)
    for k in range(a.size):
        result[k] = conditional_tail(a[k], b[k], c[k], d[k], theta)
    return result
