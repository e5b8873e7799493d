"""Sison and Glaz's (1995) simultaneous intervals, which give every bin the same width.

Let ν(c) be the chance that a multinomial with the observed shares keeps every count within c of the observed one.
With the c for which ν(c) ≤ ξ < ν(c + 1), and γ = (ξ − ν(c))/(ν(c + 1) − ν(c)), the limits are (n − c)/N and
(n + c + 2γ)/N.
"""

from math import comb

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Integers, Pair
from propest.binomial.runs import first_true

# The approximation to ν can dip at small half-widths, which would mislead a bisection, so those are tried in turn.
_TRIED_IN_TURN = 12
# Beside a count this large such a half-width is hopeless, and its moments are rounding noise.
_LARGE_COUNT = 10_000
# The search starts at this many Poisson deviations of the largest count, about right at ξ = 0.95.
_GUESS_IN_DEVIATIONS = 2


def sison_glaz(rows: Floats, trials: Floats, confidence: float) -> Pair:
    sufficient = _least_sufficient_half_width(rows, trials[:, 0], confidence)
    c = sufficient - 1
    too_low = _chance_all_within(rows, c)
    high_enough = _chance_all_within(rows, sufficient)
    gamma = (confidence - too_low) / (high_enough - too_low)

    lower = (rows - c[:, None]) / trials
    upper = (rows + c[:, None] + 2 * gamma[:, None]) / trials
    return np.maximum(lower, 0.0), np.minimum(upper, 1.0)


def _least_sufficient_half_width(rows: Floats, trials: Floats, confidence: float) -> Floats:
    """For each histogram, the least c with ν(c) > ξ."""
    found = np.zeros(len(rows))  # 0 until it is found.
    largest = rows.max(axis=1)
    for half_width in range(1, _TRIED_IN_TURN + 1):
        tried = np.flatnonzero((found == 0) & (largest < _LARGE_COUNT))
        chance = _chance_all_within(rows[tried], np.full(tried.size, float(half_width)))
        found[tried[chance > confidence]] = half_width

    remaining = np.flatnonzero(found == 0)

    def suffices(half_width: Floats, which: Integers) -> Flags:
        return _chance_all_within(rows[remaining[which]], half_width) > confidence

    guess = _GUESS_IN_DEVIATIONS * np.sqrt(largest[remaining])
    found[remaining] = first_true(suffices, guess, trials[remaining])
    return found


def _chance_all_within(rows: Floats, half_width: Floats) -> Floats:
    """ν(c) for each histogram. A multinomial is a set of independent Poissons, given that they sum to N, so

    ν = Π P(a Poisson stays within c) · P(the truncated Poissons sum to N) / P(the whole Poissons sum to N).
    """
    trials = rows.sum(axis=1)
    within, moments = _truncated_poissons(rows, np.maximum(half_width, 1)[:, None])
    chance = within.prod(axis=1) * _density_of_no_net_deviation(moments) / _poisson(trials, trials)
    chance = np.where(half_width >= trials, 1.0, chance)
    return np.where(half_width <= 0, 0.0, chance)


def _poisson(k: Floats, mean: Floats) -> Floats:
    """P(Y = k), which is 0 for a negative k."""
    whole = np.maximum(k, 0)
    log_probability = special.xlogy(whole, mean) - mean - special.gammaln(whole + 1)
    return np.where(k < 0, 0.0, np.exp(log_probability))


def _truncated_poissons(mean: Floats, c: Floats) -> tuple[Floats, list[Floats]]:
    """For Y ~ Poisson(λ), the chance that |Y − λ| ≤ c, and the first four moments of Y − λ given that.

    Moments about 0 would cancel. With Sₖ = Σ (y − λ)ᵏ·P(y) over the range, summation by parts gives

        Sₖ₊₁ = λ·(Σ_{i<k} C(k, i)·Sᵢ + (−c)ᵏ·P(λ − c − 1) − (c + 1)ᵏ·P(λ + c)).
    """
    under, top = mean - c - 1, mean + c
    below_the_range = np.where(mean > c, special.pdtr(np.maximum(under, 0), mean), 0.0)
    within = special.pdtr(top, mean) - below_the_range
    at_under, at_top = _poisson(under, mean), _poisson(top, mean)

    sums = [within]
    for k in range(4):
        lower_orders = sum(comb(k, i) * sums[i] for i in range(k))
        sums.append(mean * (lower_orders + (-c) ** k * at_under - (c + 1) ** k * at_top))
    return within, [total / within for total in sums[1:]]


def _density_of_no_net_deviation(moments: list[Floats]) -> Floats:
    """The density at 0 of the sum of the bins' deviations, by Edgeworth's series."""
    m1, m2, m3, m4 = moments

    # The cumulants of independent terms add up.
    variance = m2 - m1**2
    third_cumulant = m3 - 3 * m1 * m2 + 2 * m1**3
    fourth_cumulant = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4 - 3 * variance**2
    spread = np.sqrt(variance.sum(axis=1))
    skewness = third_cumulant.sum(axis=1) / spread**3
    kurtosis = fourth_cumulant.sum(axis=1) / spread**4

    z = -m1.sum(axis=1) / spread
    hermite3, hermite4, hermite6 = (special.eval_hermitenorm(order, z) for order in (3, 4, 6))
    series = 1 + skewness * hermite3 / 6 + kurtosis * hermite4 / 24 + skewness**2 * hermite6 / 72
    return series * np.exp(-(z**2) / 2) / (np.sqrt(2 * np.pi) * spread)
