"""The limits that the beta mixture gives for one proportion, and for a measure of two, as kernels.

A measure is a difference of two *places*: of the proportions, of their logarithms or of their logits. log M is convex
on each of these scales. So is its least sum over two groups at a given difference, and each search has one answer.
"""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel_calling
from propest.binomial import mixture
from propest.binomial.mixture import log_mixture

# ODDS is the logit of one proportion, and uses only the first two cells.
DIFFERENCE, RATIO, ODDS_RATIO, ODDS = range(4)
Cells = tuple[float, float, float, float]

# Stands in for an infinite logarithm. No count that is allowed puts a finite limit this far out.
_FAR = 300.0
_GOLDEN = (math.sqrt(5) - 1) / 2
# In log M.
_TOLERANCE = 1e-11
_MOST_SECTIONS = 120
_MOST_STEPS = 400
# False position stalls at a sharp bend, so after this many steps every other one is a bisection.
_USUAL_STEPS = 10
# Keeps the first step of a search finite where a count is 0.
_PADDING = 1.0


@kernel_calling(mixture)
def _place(scale: int, successes: float, failures: float) -> float:
    if scale == DIFFERENCE:
        return successes / (successes + failures)
    against = successes + failures if scale == RATIO else failures
    if successes == 0 or against == 0:
        return -_FAR if successes == 0 else _FAR
    return math.log(successes / against)


@kernel_calling(mixture)
def _at_place(scale: int, x: float, y: float, place: float, strength: float) -> float:
    if scale == DIFFERENCE:
        return log_mixture(x, y, place, 1 - place, strength)
    if scale == RATIO:
        return log_mixture(x, y, math.exp(place), -math.expm1(place), strength)
    odds = math.exp(place)
    return log_mixture(x, y, odds / (1 + odds), 1 / (1 + odds), strength)


@kernel_calling(mixture)
def _around_least(scale: int, x: float, y: float) -> tuple[float, float]:
    """M is least between the shares that are left without one success, and without one failure."""
    low = _place(scale, x - 1, y) if x > 1 else _place(scale, 0.0, 1.0)
    high = _place(scale, x, y - 1) if y > 1 else _place(scale, 1.0, 0.0)
    return low, high


@kernel_calling(mixture)
def _of_both(scale: int, cells: Cells, gap: float, second: float, strength: float) -> float:
    a, b, c, d = cells
    return _at_place(scale, a, b, second + gap, strength) + _at_place(scale, c, d, second, strength)


@kernel_calling(mixture)
def _evidence(scale: int, cells: Cells, gap: float, strength: float) -> float:
    """The least log M₁M₂ at which the first place is ``gap`` above the second, by golden sections of the second."""
    a, b, c, d = cells
    if scale == ODDS:
        return _at_place(scale, a, b, gap, strength)
    low1, high1 = _around_least(scale, a, b)
    low2, high2 = _around_least(scale, c, d)
    low, high = min(low1 - gap, low2), max(high1 - gap, high2)
    if scale == DIFFERENCE:
        low, high = max(low, 0.0, -gap), min(high, 1.0, 1 - gap)
    elif scale == RATIO:
        high = min(high, 0.0, -gap)

    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_low, at_left = _of_both(scale, cells, gap, low, strength), _of_both(scale, cells, gap, left, strength)
    at_high, at_right = _of_both(scale, cells, gap, high, strength), _of_both(scale, cells, gap, right, strength)
    for _ in range(_MOST_SECTIONS):
        least = min(at_left, at_right)
        if max(at_low, at_high) - least <= _TOLERANCE * (1 + abs(least)):
            break
        if at_left < at_right:
            high, at_high, right, at_right = right, at_right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = _of_both(scale, cells, gap, left, strength)
        else:
            low, at_low, left, at_left = left, at_left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = _of_both(scale, cells, gap, right, strength)
    return min(at_low, at_left, at_right, at_high)


@kernel_calling(mixture)
def _observed(scale: int, cells: Cells) -> float:
    """No M is above 1 at the observed share, so every interval holds this."""
    a, b, c, d = cells
    gap = _place(scale, a, b) - (0.0 if scale == ODDS else _place(scale, c, d))
    return min(max(gap, -_FAR), _FAR)


@kernel_calling(mixture)
def _first_step(scale: int, cells: Cells, threshold: float) -> float:
    """Roughly the distance to the limit."""
    variance = 0.0
    for group in range(1 if scale == ODDS else 2):
        x, y = cells[2 * group] + _PADDING, cells[2 * group + 1] + _PADDING
        if scale == DIFFERENCE:
            variance += x * y / (x + y) ** 3
        else:
            variance += 1 / x + (-1 / (x + y) if scale == RATIO else 1 / y)
    return math.sqrt(4 * (1 + threshold) * variance)


@kernel_calling(mixture)
def _lower_limit(scale: int, cells: Cells, strength: float, threshold: float) -> float:
    """Steps down until a value is rejected, and then closes in by the Illinois form of false position."""
    end = -1.0 if scale == DIFFERENCE else -_FAR
    step = _first_step(scale, cells, threshold)
    new = old = _observed(scale, cells)
    at_new = at_old = min(_evidence(scale, cells, new, strength), 0.0) - threshold
    while at_new < 0:
        if new == end:
            return -math.inf
        old, at_old = new, at_new
        new = max(new - step, end)
        at_new = _evidence(scale, cells, new, strength) - threshold
        step *= 2

    for steps in range(_MOST_STEPS):
        if abs(at_new) <= _TOLERANCE:
            break
        place = new - at_new * (new - old) / (at_new - at_old)
        is_stalling = steps >= _USUAL_STEPS and steps % 2 == 0
        if is_stalling or not min(old, new) < place < max(old, new):
            place = (old + new) / 2
        if place in (old, new):
            return min(old, new)
        at_place = _evidence(scale, cells, place, strength) - threshold
        if (at_place > 0) == (at_new > 0):
            at_old /= 2
        else:
            old, at_old = new, at_new
        new, at_new = place, at_place
    return new


@kernel_calling(mixture)
def lower_places(scale: int, a: Floats, b: Floats, c: Floats, d: Floats, strength: float, threshold: float) -> Floats:
    """Where log M rises to the threshold below the estimate, or −∞ if it never does."""
    result = np.empty(a.size)
    for k in range(a.size):
        result[k] = _lower_limit(scale, (a[k], b[k], c[k], d[k]), strength, threshold)
    return result


@kernel_calling(mixture)
def evidence_above(scale: int, a: Floats, b: Floats, c: Floats, d: Floats, strength: float, gap: float) -> Floats:
    """The threshold at which the lower limit is ``gap``, or 0 if it is lower at every threshold."""
    result = np.zeros(a.size)
    for k in range(a.size):
        cells = a[k], b[k], c[k], d[k]
        if _observed(scale, cells) > gap:
            result[k] = max(_evidence(scale, cells, gap, strength), 0.0)
    return result
