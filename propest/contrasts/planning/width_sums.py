"""The width of an interval over the outcomes of a study: its mean, and the chance that it is at most a target.

Width rises with a count up to about half of N, and then falls. So in a large sample the outcomes that are too wide
form one run, and it is enough to find where that starts and stops.
"""

import math
from collections.abc import Callable

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest.contrasts.measures import group_cells
from propest.contrasts.method import ContrastMethod, critical_z
from propest.contrasts.planning.boundary import Group, edges, has_orderly_edge, variance
from propest.contrasts.windows import likely_outcomes
from propest.intervals.method import BinomialMethod

# Takes rows, and places among the searched counts.
Widths = Callable[[Integers, Integers], Floats]

# A smooth function's mean over counts half a deviation apart is that over all of them, to about 1e-9.
_STEPS_IN_A_DEVIATION = 2
# Beside a smaller group a limit can reach ±1, which puts a kink into the width.
_FEWEST_FOR_SMOOTH_WIDTH = 30
# For one group, fewer outcomes than this are quicker to list than to search.
_MOST_LISTED = 1000
# Near the peak, neighbouring widths in a huge sample differ by less than their rounding, so the slope takes a stride.
_STRIDES_IN_A_WINDOW = 1000


def assurance_of_interval(method: BinomialMethod, group: Group, confidence: float, target: float) -> float:
    """The chance that the interval for one proportion is at most ``target`` wide."""
    trials = group[0]
    counts, weights = likely_outcomes(*group)

    def widths(_: Integers, places: Integers) -> Floats:
        lower, upper = method.limits(counts[places], np.full(places.size, trials), confidence, 2)
        return upper - lower

    if counts.size <= _MOST_LISTED or not method.smooth:
        places = np.arange(counts.size)
        return min(float(weights @ (widths(np.zeros_like(places), places) <= target)), 1.0)
    allowed = np.array([_allowed_variance(target, confidence)])
    return float(_chance_outside_wide_run(widths, target, group, allowed)[0])


def assurance_of_difference(
    method: ContrastMethod, first: Group, second: Group, confidence: float, target: float
) -> float:
    """The chance that the interval for the difference is at most ``target`` wide."""
    if variance(first) > variance(second):
        first, second = second, first
    counts1, weights1 = likely_outcomes(*first)
    counts2, weights2 = likely_outcomes(*second)

    def widths(rows: Integers, places: Integers) -> Floats:
        return _widths(method, counts1[rows], first[0], counts2[places], second[0], confidence)

    if has_orderly_edge(first, second):
        shares1 = counts1 / first[0]
        left_over = _allowed_variance(target, confidence) - shares1 * (1 - shares1) / first[0]
        in_each_row = _chance_outside_wide_run(widths, target, second, left_over)
    else:
        every = _widths(method, counts1[:, None], first[0], counts2, second[0], confidence)
        in_each_row = (every.reshape(counts1.size, -1) <= target) @ weights2
    return min(float(weights1 @ in_each_row), 1.0)


def expected_width_of_difference(method: ContrastMethod, first: Group, second: Group, confidence: float) -> float:
    counts1, weights1 = spaced_outcomes(first, second)
    counts2, weights2 = spaced_outcomes(second, first)
    widths = _widths(method, counts1[:, None], first[0], counts2, second[0], confidence)
    return float(weights1 @ widths.reshape(counts1.size, -1) @ weights2)


def spaced_outcomes(group: Group, other: Group) -> tuple[Floats, Floats]:
    counts, weights = likely_outcomes(*group)
    if other[0] < _FEWEST_FOR_SMOOTH_WIDTH:
        return counts, weights
    step = max(int(math.sqrt(variance(group)) / _STEPS_IN_A_DEVIATION), 1)
    return counts[::step], weights[::step] / weights[::step].sum()


def _widths(
    method: ContrastMethod, counts1: Floats, trials1: float, counts2: Floats, trials2: float, confidence: float
) -> Floats:
    lower, upper = method.limits(group_cells(counts1, trials1, counts2, trials2), confidence, "two-sided")
    return upper - lower


def _allowed_variance(target: float, confidence: float) -> float:
    """That of an estimate whose Wald interval is just ``target`` wide."""
    return (target / (2 * critical_z(confidence, "two-sided"))) ** 2


def _chance_outside_wide_run(widths: Widths, target: float, searched: Group, allowed_variance: Floats) -> Floats:
    """For each row. ``allowed_variance`` is what the searched group's share may have, and only starts the search."""
    trials = searched[0]
    counts, weights = likely_outcomes(*searched)
    last = counts.size - 1
    stride = 1 + counts.size // _STRIDES_IN_A_WINDOW
    middle = np.full(allowed_variance.size, trials / 2 - counts[0])
    reach = trials * np.sqrt(np.maximum(1 / 4 - trials * allowed_variance, 0))

    def is_rising(rows: Integers, places: Integers) -> Flags:
        return widths(rows, np.maximum(places - stride + 1, 0)) < widths(rows, np.minimum(places + stride, last))

    peak = edges(is_rising, middle, last)

    def is_before_run(rows: Integers, places: Integers) -> Flags:
        return (places < peak[rows]) & (widths(rows, places) <= target)

    def is_before_end_of_run(rows: Integers, places: Integers) -> Flags:
        return (places < peak[rows]) | (widths(rows, places) > target)

    start = edges(is_before_run, np.minimum(middle - reach, peak), counts.size)
    stop = edges(is_before_end_of_run, np.maximum(middle + reach, peak), counts.size)
    chance_before = np.concatenate([[0], np.cumsum(weights)])
    return np.clip(1 - (chance_before[stop] - chance_before[start]), 0, 1)
