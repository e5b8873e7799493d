"""Robbins's (1970) beta mixture, as kernels. After x successes and y failures, with q = 1 − p and a strength κ,

    M(p) = B(κp + x, κq + y) / [B(κp, κq) · pˣqʸ]

At the true p, the chance that M ever reaches 1/α is at most α. log M is convex in x, and in p, log p and logit p.
"""

import math

import numpy as np

from propest._core.checks import Floats, Pair
from propest._core.compiled import kernel

# From here Stirling's series is good to 1e-14.
_SERIES_FROM = 16.0
_HALF_LOG_TAU = math.log(2 * math.pi) / 2
# Stands in for a proportion of 0, at which the formula has only a limit.
_TINY = 1e-280
# So that a limit, which is a root found to less than this, counts as covered.
_ROUNDING = 1e-9


@kernel
def _beyond_stirling(z: float) -> float:
    """log Γ(z), less Stirling's formula."""
    if z < _SERIES_FROM:
        return math.lgamma(z) - (z - 0.5) * math.log(z) + z - _HALF_LOG_TAU
    w = 1 / (z * z)
    return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w / 1680))) / z


@kernel
def _term(count: float, surplus: float, share: float, strength: float, total: float) -> float:
    """The part of the successes, or of the failures. ``surplus`` is the count less its mean."""
    prior = strength * share
    posterior = prior + count
    growth = surplus / (total * share)
    log_ratio = math.log1p(growth) if growth > -0.5 else math.log(posterior / (total * share))
    return (posterior - 0.5) * log_ratio + _beyond_stirling(posterior) - _beyond_stirling(prior)


@kernel
def log_mixture(x: float, y: float, p: float, q: float, strength: float) -> float:
    """log M. The terms of order N log N are cancelled by hand, so that any N keeps its digits."""
    p, q = max(p, _TINY), max(q, _TINY)
    total = strength + x + y
    surplus = x * q - y * p
    constant = math.log(strength / total) / 2 + _beyond_stirling(strength) - _beyond_stirling(total)
    return constant + _term(x, surplus, p, strength, total) + _term(y, -surplus, q, strength, total)


@kernel
def _end_of_run(trials: float, p: float, strength: float, threshold: float, inside: float, outside: float) -> float:
    while abs(outside - inside) > 1:
        middle = (inside + outside) // 2
        if log_mixture(middle, trials - middle, p, 1 - p, strength) <= threshold + _ROUNDING:
            inside = middle
        else:
            outside = middle
    return inside


@kernel
def accepted_runs(trials: Floats, p: float, strength: float, threshold: float) -> Pair:
    """For each N, the first and the last count at which log M(p) is within the threshold."""
    first, last = np.empty(trials.size), np.empty(trials.size)
    for k in range(trials.size):
        # M is least at this count. Its mean over the counts is 1, so here it is at most 1.
        likeliest = min(np.ceil((trials[k] - 1) * p), trials[k])
        first[k] = _end_of_run(trials[k], p, strength, threshold, likeliest, -1.0)
        last[k] = _end_of_run(trials[k], p, strength, threshold, likeliest, trials[k] + 1)
    return first, last
