"""Confidence limits from a survey's estimates and variances. Each leaves ``tail`` on its own side.

Korn and Graubard (1998) take Clopper and Pearson's limits at an effective sample size.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair
from propest.binomial.beta import with_tail_above, with_tail_below


class Summary(NamedTuple):
    """All that the limits need to know of each group."""

    estimate: Floats
    variance: Floats
    cases: Floats
    degrees_of_freedom: Floats


def student_quantile(degrees_of_freedom: Floats | float, tail: float) -> Floats:
    return np.negative(special.stdtrit(degrees_of_freedom, tail))


def korn_graubard(group: Summary, tail: float) -> Pair:
    """Without degrees of freedom nothing is known of the variance, and the limits are 0 and 1."""
    p, variance, cases, freedom = group
    with np.errstate(divide="ignore", invalid="ignore"):
        shrinkage = (student_quantile(cases - 1, tail) / student_quantile(freedom, tail)) ** 2
        size = np.where((p == 0) | (p == 1), cases, np.minimum(cases, p * (1 - p) / variance) * shrinkage)
    successes, failures = p * size, (1 - p) * size

    # A shape of 0 has no quantile. The ends, where 1 stands in for it, are overwritten.
    has_lower, has_upper = (successes > 0) & (freedom > 0), (failures > 0) & (freedom > 0)
    lower = with_tail_below(np.where(has_lower, successes, 1), np.where(has_lower, failures + 1, 1), tail)
    upper = with_tail_above(np.where(has_upper, successes + 1, 1), np.where(has_upper, failures, 1), tail)
    return np.where(has_lower, lower, 0.0), np.where(has_upper, upper, 1.0)


def logit(group: Summary, tail: float) -> Pair:
    """Where there is no variance to transform, the limits are Korn and Graubard's."""
    p, variance, _, freedom = group
    with np.errstate(divide="ignore", invalid="ignore"):
        reach = student_quantile(freedom, tail) * np.sqrt(variance) / (p * (1 - p))
        lower, upper = special.expit(special.logit(p) - reach), special.expit(special.logit(p) + reach)
    is_usable = (variance > 0) & (freedom > 0)
    safe_lower, safe_upper = korn_graubard(group, tail)
    return np.where(is_usable, lower, safe_lower), np.where(is_usable, upper, safe_upper)
