"""Compiled sums over the binomial distribution."""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import betainc, kernel

# Up to here the log-gamma function keeps a term's relative error under 1e-11.
_MOST_TRIALS_TO_SUM = 3000
# A longer run is quicker as the difference of two incomplete beta functions.
_LONGEST_RUN_TO_SUM = 150


@kernel
def probability(n: float, trials: float, p: float) -> float:
    """P(X = n), for 0 < p < 1."""
    log_ways = math.lgamma(trials + 1) - math.lgamma(n + 1) - math.lgamma(trials - n + 1)
    return math.exp(log_ways + n * math.log(p) + (trials - n) * math.log1p(-p))


@kernel
def _at_least(n: float, trials: float, p: float) -> float:
    """P(X ≥ n) = I_p(n, N − n + 1)."""
    if n <= 0:
        return 1.0
    if n > trials:
        return 0.0
    return betainc(n, trials - n + 1, p)


@kernel
def _sum_of_terms(first: float, last: float, trials: float, p: float) -> float:
    """P(first ≤ X ≤ last), outward from the likeliest outcome, so that no term underflows before it matters."""
    mode = math.floor((trials + 1) * p)
    peak = min(max(mode, first), last)
    odds = p / (1 - p)
    total = 1.0  # In units of P(X = peak).

    term, n = 1.0, peak
    while n < last:
        term *= odds * (trials - n) / (n + 1)  # P(n + 1) / P(n)
        total += term
        n += 1

    term, n = 1.0, peak
    while n > first:
        term *= n / (odds * (trials - n + 1))  # P(n − 1) / P(n)
        total += term
        n -= 1
    return min(total * probability(peak, trials, p), 1.0)


@kernel
def _run_probability(first: float, last: float, trials: float, p: float) -> float:
    if first > last:
        return 0.0
    if p == 0 or p == 1:
        certain_outcome = p * trials
        return 1.0 if first <= certain_outcome <= last else 0.0
    if trials > _MOST_TRIALS_TO_SUM or last - first > _LONGEST_RUN_TO_SUM:
        return max(_at_least(first, trials, p) - _at_least(last + 1, trials, p), 0.0)
    return _sum_of_terms(first, last, trials, p)


@kernel
def run_probabilities(first: Floats, last: Floats, trials: Floats, p: Floats) -> Floats:
    """P(first ≤ X ≤ last) for each element."""
    result = np.empty(p.size)
    for k in range(p.size):
        result[k] = _run_probability(first[k], last[k], trials[k], p[k])
    return result


@kernel
def outcome_probabilities(n: Floats, trials: float, p: float) -> Floats:
    """P(X = n) for each n."""
    result = np.empty(n.size)
    for k in range(n.size):
        result[k] = _run_probability(n[k], n[k], trials, p)
    return result
