"""Exact coverage and expected length, for flat arrays that are already checked.

With limits L(n) and U(n), the coverage is Σ P(X = n)·[L(n) ≤ p ≤ U(n)] and the length is Σ P(X = n)·(U(n) − L(n)).
"""

import numpy as np

from propest._core.checks import Floats
from propest.binomial import outcome_sums
from propest.binomial.probabilities import run_probabilities
from propest.binomial.rule import LimitRule
from propest.binomial.runs import covering_run


def exact_coverage(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Floats:
    if method.monotone:
        return _coverage_of_one_run(method, trials, p, confidence, bins)

    # Limits fall out of order only near n = 0 and N, which a wide distribution does not reach.
    variance = trials * p * (1 - p)
    wide = variance > outcome_sums.WIDE**2
    narrow = ~wide
    coverage = np.empty(p.size)
    coverage[wide] = _coverage_of_one_run(method, trials[wide], p[wide], confidence, bins)
    coverage[narrow], _ = outcome_sums.coverage_and_length(method, trials[narrow], p[narrow], confidence, bins)
    return coverage


def exact_length(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Floats:
    _, length = outcome_sums.coverage_and_length(method, trials, p, confidence, bins)
    return length


def _coverage_of_one_run(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Floats:
    first, last = covering_run(method, trials, p, confidence, bins)
    return run_probabilities(first, last, trials, p)
