"""The discrete posterior of Appendix B: one rectangle around each admissible value θ."""

import math

import numpy as np

from propest.checks import Floats
from propest.compiled import kernel, summing_kernel

# A rectangle with less than this share of the area is left out.
NEGLIGIBLE = 1e-18
MOST_STEPS = 400
TOLERANCE = 1e-8
# After this many steps, half steps settle an iteration that swings between two states.
UNDAMPED_STEPS = 60

MEAN, SIGMA, LOWER, UPPER = range(4)


@kernel
def borders(theta: Floats) -> Floats:
    phi = np.empty(theta.size + 1)
    phi[0], phi[-1] = 0.0, 1.0
    for j in range(1, theta.size):
        phi[j] = (theta[j - 1] + theta[j]) / 2
    return phi


@kernel
def log_factors(theta: Floats, log_prior: Floats) -> Floats:
    """Rows a, s and f, where a rectangle's log-area is a + n·s + (N − n)·f. Its width counts twice."""
    phi, factors = borders(theta), np.empty((3, theta.size))
    for j in range(theta.size):
        factors[0, j] = log_prior[j] + 2 * math.log(phi[j + 1] - phi[j])
        factors[1, j] = math.log(max(theta[j], 1e-300))
        factors[2, j] = math.log(max(1 - theta[j], 1e-300))
    return factors


@summing_kernel
def _scale(areas: Floats, factors: Floats, common: float) -> float:
    total = 0.0
    for j in range(areas.size):
        areas[j] *= factors[j] * common
        total += areas[j]
    return total


@kernel
def _limits(areas: Floats, phi: Floats, tail_area: float) -> tuple[float, float]:
    j, passed = 0, 0.0
    while passed + areas[j] < tail_area:
        passed += areas[j]
        j += 1
    lower = phi[j] + (phi[j + 1] - phi[j]) * (tail_area - passed) / areas[j]
    j, passed = areas.size - 1, 0.0
    while passed + areas[j] < tail_area:
        passed += areas[j]
        j -= 1
    return lower, phi[j + 1] - (phi[j + 1] - phi[j]) * (tail_area - passed) / areas[j]


@summing_kernel
def posterior(factors: Floats, n: float, areas: Floats) -> tuple[int, int]:
    """Fill in the areas of the window that matters, scaled to sum to 1, and return that window."""
    size, peak = areas.size, -1e300
    for j in range(size):
        areas[j] = factors[0, j] + n * factors[1, j] + (size - 1 - n) * factors[2, j]
        peak = areas[j] if areas[j] > peak else peak
    first, stop, least = 0, size, peak + math.log(NEGLIGIBLE)
    while areas[first] < least:
        first += 1
    while areas[stop - 1] < least:
        stop -= 1
    total = 0.0
    for j in range(first, stop):
        areas[j] = math.exp(areas[j] - peak)
        total += areas[j]
    for j in range(first, stop):
        areas[j] /= total
    return first, stop


@kernel
def summarise(theta: Floats, log_prior: Floats, outcomes: Floats, tail: float) -> Floats:
    """Rows MEAN, SIGMA, LOWER and UPPER of each outcome's posterior."""
    phi, factors = borders(theta), log_factors(theta, log_prior)
    areas, figures = np.empty(theta.size), np.empty((4, outcomes.size))
    for k in range(outcomes.size):
        first, stop = posterior(factors, outcomes[k], areas)
        mean = variance = 0.0
        for j in range(first, stop):
            mean += areas[j] * theta[j]
        for j in range(first, stop):
            variance += areas[j] * ((theta[j] - mean) ** 2 + (phi[j + 1] - phi[j]) ** 2 / 12)
        figures[MEAN, k], figures[SIGMA, k] = mean, math.sqrt(variance)
        figures[LOWER, k], figures[UPPER, k] = _limits(areas[first:stop], phi[first:], tail)
    return figures


@kernel
def _midpoints(theta: Floats, tail: float) -> Floats:
    """Each interval's midpoint for b = 2. The window slides up with n, and its areas gain one factor of the odds."""
    trials = theta.size - 1
    phi, factors = borders(theta), log_factors(theta, np.zeros(theta.size))
    odds, areas, midpoints = np.exp(factors[1] - factors[2]), np.empty(theta.size), np.empty(theta.size)
    first, stop = posterior(factors, 0.0, areas)
    total = 1.0
    for n in range(trials // 2 + 1):
        if n > 0:
            while stop <= trials and (stop <= n + 1 or areas[stop - 1] > NEGLIGIBLE * total):
                step = factors[0, stop] - factors[0, stop - 1] + (n - 1) * (factors[1, stop] - factors[1, stop - 1])
                step += (trials - n + 1) * (factors[2, stop] - factors[2, stop - 1])
                areas[stop] = areas[stop - 1] * math.exp(step)
                stop += 1
            total = _scale(areas[first:stop], odds[first:stop], 1 / total)
            while areas[first] < NEGLIGIBLE * total:
                first += 1
        lower, upper = _limits(areas[first:stop], phi[first:], tail * total)
        midpoints[n] = 0.5 if 2 * n == trials else (lower + upper) / 2
        midpoints[trials - n] = 1 - midpoints[n]
    return midpoints


@kernel
def self_consistent(trials: int, tail: float) -> Floats:
    """The θ that are the midpoints of their own intervals for b = 2; none if they collapse or never settle."""
    theta = np.arange(trials + 1) / trials
    for step in range(MOST_STEPS):
        midpoints, change = _midpoints(theta, tail), 0.0
        for j in range(trials):
            change = max(change, abs(midpoints[j] - theta[j]))
            if not midpoints[j + 1] - midpoints[j] > 1e-4 / trials:
                return np.empty(0)
        theta = midpoints if step < UNDAMPED_STEPS else (theta + midpoints) / 2
        if change < TOLERANCE:
            return theta
    return np.empty(0)
