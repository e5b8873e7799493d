"""The width of an interval over the outcomes of a study: its mean, and the chance that it is at most a target.

Width rises with a count up to about half of N, and then falls. So in a large sample the outcomes that are too wide
form one run, and it is enough to find where that starts and stops.
"""

import math
from collections.abc import Callable

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest.binomial.probabilities import run_probabilities
from propest.contrasts.measures import group_cells
from propest.contrasts.method import ContrastMethod, critical_z
from propest.contrasts.planning.boundary import LEAST_SEARCHED_VARIANCE, Group, edges, has_orderly_edge, variance
from propest.contrasts.windows import likely_outcomes, likely_span
from propest.intervals.method import BinomialMethod

# Takes rows, and the searched count in each.
Widths = Callable[[Integers, Floats], Floats]

# A smooth function's mean over counts half a deviation apart is that over all of them, to about 1e-9.
_STEPS_IN_A_DEVIATION = 2
# Where the other group's count can be 0 or N, the width has kinks, and needs finer steps.
_LEAST_VARIANCE_WITHOUT_KINKS = 10
_STEPS_AMONG_KINKS = 8
# Near the peak, neighbouring widths in a huge sample differ by less than their rounding, so the slope takes a stride.
_STRIDES_IN_A_WINDOW = 1000


def assurance_of_interval(method: BinomialMethod, trials: Floats, p: float, confidence: float, target: float) -> Floats:
    """At each N, the chance that the interval for one proportion is at most ``target`` wide."""

    def widths(counts: Floats, totals: Floats) -> Floats:
        lower, upper = method.limits(counts, totals, confidence, 2)
        return upper - lower

    chance = np.empty(trials.size)
    is_searched = (trials * p * (1 - p) >= LEAST_SEARCHED_VARIANCE) & method.smooth
    if is_searched.any():
        large = trials[is_searched]
        allowed = np.full(large.size, _allowed_variance(target, confidence))
        chance[is_searched] = _outside_wide_run(lambda rows, n: widths(n, large[rows]), target, large, p, allowed)
    if not is_searched.all():
        small = trials[~is_searched]
        counts, weights = zip(*(likely_outcomes(size, p) for size in small.tolist()), strict=True)
        rows = np.repeat(np.arange(small.size), [each.size for each in counts])
        is_narrow = widths(np.concatenate(counts), small[rows]) <= target
        chance[~is_searched] = np.bincount(rows, np.concatenate(weights) * is_narrow)
    return np.minimum(chance, 1.0)


def assurance_of_difference(
    method: ContrastMethod, first: Group, second: Group, confidence: float, target: float
) -> float:
    """The chance that the interval for the difference is at most ``target`` wide."""
    if variance(first) > variance(second):
        first, second = second, first
    counts1, weights1 = likely_outcomes(*first)
    trials2, p2 = second

    def widths(rows: Integers, counts2: Floats) -> Floats:
        return _widths(method, counts1[rows], first[0], counts2, trials2, confidence)

    if has_orderly_edge(first, second):
        shares1 = counts1 / first[0]
        left_over = _allowed_variance(target, confidence) - shares1 * (1 - shares1) / first[0]
        in_each_row = _outside_wide_run(widths, target, np.full(counts1.size, trials2), p2, left_over)
    else:
        counts2, weights2 = likely_outcomes(*second)
        every = _widths(method, counts1[:, None], first[0], counts2, trials2, confidence)
        in_each_row = (every.reshape(counts1.size, -1) <= target) @ weights2
    return min(float(weights1 @ in_each_row), 1.0)


def expected_width_of_difference(method: ContrastMethod, first: Group, second: Group, confidence: float) -> float:
    counts1, weights1 = spaced_outcomes(first, second)
    counts2, weights2 = spaced_outcomes(second, first)
    widths = _widths(method, counts1[:, None], first[0], counts2, second[0], confidence)
    return float(weights1 @ widths.reshape(counts1.size, -1) @ weights2)


def spaced_outcomes(group: Group, other: Group) -> tuple[Floats, Floats]:
    counts, weights = likely_outcomes(*group)
    steps = _STEPS_IN_A_DEVIATION if variance(other) >= _LEAST_VARIANCE_WITHOUT_KINKS else _STEPS_AMONG_KINKS
    step = max(int(math.sqrt(variance(group)) / steps), 1)
    return counts[::step], weights[::step] / weights[::step].sum()


def _widths(
    method: ContrastMethod, counts1: Floats, trials1: float, counts2: Floats, trials2: float, confidence: float
) -> Floats:
    lower, upper = method.limits(group_cells(counts1, trials1, counts2, trials2), confidence, "two-sided")
    return upper - lower


def _allowed_variance(target: float, confidence: float) -> float:
    """That of an estimate whose Wald interval is just ``target`` wide."""
    return (target / (2 * critical_z(confidence, "two-sided"))) ** 2


def _outside_wide_run(widths: Widths, target: float, trials: Floats, p: float, allowed_variance: Floats) -> Floats:
    """For each row, the chance that the searched count, of ``trials`` with probability p, gives a narrow interval.

    ``allowed_variance`` is what that count's share may have by the normal formula, and only starts the search.
    """
    least, most = np.array([likely_span(size, p) for size in trials.tolist()]).T
    last = most - least
    stride = 1 + last // _STRIDES_IN_A_WINDOW
    middle = trials / 2 - least
    reach = trials * np.sqrt(np.clip(1 / 4 - trials * allowed_variance, 0, 1 / 4))

    def width_at(rows: Integers, places: Integers) -> Floats:
        return widths(rows, (least[rows] + np.clip(places, 0, last[rows])).astype(np.float64))

    def is_rising(rows: Integers, places: Integers) -> Flags:
        return width_at(rows, places + 1 - stride[rows]) < width_at(rows, places + stride[rows])

    peak = edges(is_rising, middle, last)

    def is_before_run(rows: Integers, places: Integers) -> Flags:
        return (places < peak[rows]) & (width_at(rows, places) <= target)

    def is_before_end_of_run(rows: Integers, places: Integers) -> Flags:
        return (places < peak[rows]) | (width_at(rows, places) > target)

    start = least + edges(is_before_run, np.minimum(middle - reach, peak), last + 1)
    stop = least + edges(is_before_end_of_run, np.maximum(middle + reach, peak), last + 1)
    too_wide = run_probabilities(start.astype(np.float64), stop - 1.0, trials, np.full(trials.size, p))
    return 1 - too_wide
