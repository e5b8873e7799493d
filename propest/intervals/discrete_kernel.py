"""The discrete posterior of Appendix B: one rectangle around each admissible value θ.

Rectangle j reaches halfway to its neighbours, and has the width W. After n successes in N trials its height is
W·prior·θⁿ(1 − θ)^(N − n), so the width counts twice in its area; only that reproduces the paper's Figure B1.
Each posterior is narrow at large N, so the work is confined to a window ``first:stop`` of the rectangles.
"""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel, summing_kernel

# A rectangle with less than this share of the area is lost in rounding, and is left out.
_NEGLIGIBLE = 1e-18
# Stand-ins for 0 and −∞ that keep the arithmetic finite: 0·ln 0 must come out as 0.
_TINY, _LOWEST = 1e-300, -1e300
# At ξ = 0.95 the iteration settles in 30 to 60 steps. Later, half steps calm one that swings between two states.
_UNDAMPED_STEPS = 60
_MOST_STEPS = 400
# Well past the five digits that the paper prints.
_TOLERANCE = 1e-8
# Neighbours that are closer than this share of their first spacing, 1/N, are merging into one value.
_COLLAPSED_SPACING = 1e-4

# The rows that `summarise` returns.
MEAN, SIGMA, LOWER, UPPER = range(4)
# The rows that `log_factors` returns.
_BASE, _SUCCESS, _FAILURE = range(3)


@kernel
def borders(theta: Floats) -> Floats:
    """The rectangles' borders φ: 0, the points halfway between neighbours, and 1."""
    phi = np.empty(theta.size + 1)
    phi[0], phi[-1] = 0.0, 1.0
    for j in range(1, theta.size):
        phi[j] = (theta[j - 1] + theta[j]) / 2
    return phi


@kernel
def log_factors(theta: Floats, log_prior: Floats) -> Floats:
    """Three rows, such that a rectangle's log-area is base + n·success + (N − n)·failure."""
    phi = borders(theta)
    factors = np.empty((3, theta.size))
    for j in range(theta.size):
        width = phi[j + 1] - phi[j]
        factors[_BASE, j] = log_prior[j] + 2 * math.log(width)
        factors[_SUCCESS, j] = math.log(max(theta[j], _TINY))
        factors[_FAILURE, j] = math.log(max(1 - theta[j], _TINY))
    return factors


@summing_kernel
def posterior(factors: Floats, n: float, areas: Floats) -> tuple[int, int]:
    """Fill in the areas of the window that matters, scaled to sum to 1, and return that window."""
    trials = areas.size - 1
    log_areas = areas  # The same memory, until the window is known.
    peak = _LOWEST
    for j in range(areas.size):
        log_areas[j] = factors[_BASE, j] + n * factors[_SUCCESS, j] + (trials - n) * factors[_FAILURE, j]
        peak = log_areas[j] if log_areas[j] > peak else peak

    least = peak + math.log(_NEGLIGIBLE)
    first, stop = 0, areas.size
    while log_areas[first] < least:
        first += 1
    while log_areas[stop - 1] < least:
        stop -= 1

    total = 0.0
    for j in range(first, stop):
        areas[j] = math.exp(log_areas[j] - peak)
        total += areas[j]
    for j in range(first, stop):
        areas[j] /= total
    return first, stop


@kernel
def _limits(areas: Floats, phi: Floats, tail_area: float) -> tuple[float, float]:
    """The points that cut this area off each end. Whole rectangles are passed, and then a part of one."""
    j, passed = 0, 0.0
    while passed + areas[j] < tail_area:
        passed += areas[j]
        j += 1
    width = phi[j + 1] - phi[j]
    lower = phi[j] + width * (tail_area - passed) / areas[j]

    j, passed = areas.size - 1, 0.0
    while passed + areas[j] < tail_area:
        passed += areas[j]
        j -= 1
    width = phi[j + 1] - phi[j]
    upper = phi[j + 1] - width * (tail_area - passed) / areas[j]
    return lower, upper


@kernel
def summarise(theta: Floats, log_prior: Floats, outcomes: Floats, tail: float) -> Floats:
    """Rows MEAN, SIGMA, LOWER and UPPER of each outcome's posterior."""
    phi = borders(theta)
    factors = log_factors(theta, log_prior)
    areas = np.empty(theta.size)
    figures = np.empty((4, outcomes.size))
    for k in range(outcomes.size):
        first, stop = posterior(factors, outcomes[k], areas)
        mean = variance = 0.0
        for j in range(first, stop):
            mean += areas[j] * theta[j]
        for j in range(first, stop):
            within_rectangle = (phi[j + 1] - phi[j]) ** 2 / 12  # The variance of a uniform.
            variance += areas[j] * ((theta[j] - mean) ** 2 + within_rectangle)
        figures[MEAN, k] = mean
        figures[SIGMA, k] = math.sqrt(variance)
        figures[LOWER, k], figures[UPPER, k] = _limits(areas[first:stop], phi[first:], tail)
    return figures


@summing_kernel
def _scale(areas: Floats, factors: Floats, common: float) -> float:
    """Multiply each area by its own factor and by a common one, and return their sum."""
    total = 0.0
    for j in range(areas.size):
        areas[j] *= factors[j] * common
        total += areas[j]
    return total


@kernel
def _midpoints(theta: Floats, tail: float) -> Floats:
    """The midpoint of each outcome's interval, for b = 2.

    One more success multiplies each area by its odds θ/(1 − θ). So each posterior comes from the one before, in a
    window that slides upward, and only a rectangle that enters the window needs an exponential.
    """
    trials = theta.size - 1
    phi = borders(theta)
    factors = log_factors(theta, np.zeros(theta.size))
    base, success, failure = factors[_BASE], factors[_SUCCESS], factors[_FAILURE]
    odds = np.exp(success - failure)
    areas, midpoints = np.empty(theta.size), np.empty(theta.size)

    first, stop = posterior(factors, 0.0, areas)
    total = 1.0
    for n in range(trials // 2 + 1):
        if n > 0:
            # Extend the posterior of n − 1 upward, to beyond θₙ and until its areas are negligible.
            while stop <= trials and (stop <= n + 1 or areas[stop - 1] > _NEGLIGIBLE * total):
                top = stop - 1
                log_ratio = base[stop] - base[top]
                log_ratio += (n - 1) * (success[stop] - success[top])
                log_ratio += (trials - n + 1) * (failure[stop] - failure[top])
                areas[stop] = areas[top] * math.exp(log_ratio)
                stop += 1
            # Turn it into the posterior of n, and drop what has become negligible below.
            total = _scale(areas[first:stop], odds[first:stop], 1 / total)
            while areas[first] < _NEGLIGIBLE * total:
                first += 1

        lower, upper = _limits(areas[first:stop], phi[first:], tail * total)
        # Successes and failures are alike, so the upper half mirrors the lower.
        midpoints[n] = 0.5 if 2 * n == trials else (lower + upper) / 2
        midpoints[trials - n] = 1 - midpoints[n]
    return midpoints


@kernel
def self_consistent(trials: int, tail: float) -> Floats:
    """The θ that are the midpoints of their own intervals for b = 2; none if they collapse or never settle."""
    theta = np.arange(trials + 1) / trials
    for step in range(_MOST_STEPS):
        midpoints = _midpoints(theta, tail)
        change = 0.0
        for j in range(trials):
            change = max(change, abs(midpoints[j] - theta[j]))
            spacing = midpoints[j + 1] - midpoints[j]
            if not spacing > _COLLAPSED_SPACING / trials:  # Written so that NaN counts as a collapse.
                return np.empty(0)
        theta = midpoints if step < _UNDAMPED_STEPS else (theta + midpoints) / 2
        if change < _TOLERANCE:
            return theta
    return np.empty(0)
