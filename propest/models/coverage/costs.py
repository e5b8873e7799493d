"""Nearly all of a Coverage picture's cost is finding limits. These functions help each view to count them."""

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest.binomial.outcome_sums import WIDE, likely_outcomes
from propest.intervals.registry import find_binomial_method, find_method
from propest.models.core.method_choice import Choice
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, UnlimitedWork, Work

# The searches for the first and the last outcome that cover one p try about this many.
LIMITS_A_POINT = 10
# Drawing a count, sorting it among the others and judging it.
_MICROSECONDS_A_DRAW = 0.2
# A wide sum of smooth limits takes one outcome in each half deviation.
_TERMS_OF_A_WIDE_SUM = 36


def seconds_for(choice: Choice, limits: float, sizes: ArrayLike, bins: int | None) -> float:
    return find_method(choice.method).seconds(limits, sizes, bins)


def simulation(choice: Choice, limits: float, draws: int, trials: int = 0) -> Work:
    drawing = draws * _MICROSECONDS_A_DRAW * SECONDS_A_MICROSECOND
    return UnlimitedWork(drawing + seconds_for(choice, limits, trials, bins=None), "runs")


def likely(trials: ArrayLike, p: ArrayLike) -> Floats:
    """How many outcomes are likely enough to count."""
    first, last = likely_outcomes(np.asarray(trials, np.float64), np.asarray(p, np.float64))
    return last - first + 1


def length_terms(choice: Choice, trials: int, p: Floats) -> float:
    """Of the sums for the expected length at these p."""
    is_wide = trials * p * (1 - p) > WIDE**2
    may_skip = is_wide & find_binomial_method(choice.method).smooth
    return float(np.where(may_skip, _TERMS_OF_A_WIDE_SUM, likely(trials, p)).sum())
