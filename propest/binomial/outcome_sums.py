"""Sums over the likely outcomes of a binomial experiment, for what a single run of outcomes cannot give."""

import math
from typing import NamedTuple

import numpy as np

from propest._core import threads
from propest._core.checks import Floats, Integers, Pair
from propest._core.compiled import kernel
from propest.binomial.rule import LimitRule
from propest.binomial.runs import end_to_end, tabulate

# Beyond this deviation of the count, no outcome near 0 or N matters, and the limits vary smoothly with n.
WIDE = 20.0
# A normal has 2e-17 of its mass beyond this many deviations.
_REACH_IN_DEVIATIONS = 8.5
# A small mean has a Poisson's longer tail, which needs these outcomes more.
_SPARE_OUTCOMES = 16
# An outcome this much less likely than the likeliest is lost in the sum's rounding.
_NEGLIGIBLE = 1e-18
# Holds each temporary array to 16 MB.
_OUTCOMES_AT_ONCE = 2_000_000


class _Windows(NamedTuple):
    """For each pair of N and p, the outcomes to sum over: ``size`` of them, from ``first``, ``stride`` apart."""

    trials: Floats
    p: Floats
    first: Floats
    stride: Floats
    size: Integers

    def select(self, which: Integers) -> "_Windows":
        return _Windows(self.trials[which], self.p[which], self.first[which], self.stride[which], self.size[which])


def likely_outcomes(trials: Floats, p: Floats) -> Pair:
    """The first and last outcome of a window that holds all but about 1e-16 of the probability."""
    mean = trials * p
    reach = _REACH_IN_DEVIATIONS * np.sqrt(mean * (1 - p)) + _SPARE_OUTCOMES
    first = np.maximum(np.floor(mean - reach), 0)
    last = np.minimum(np.ceil(mean + reach), trials)
    return first, last


def coverage_and_length(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Pair:
    """The coverage is exact only where the count's deviation is at most WIDE; the length is exact everywhere.

    A wide, smooth sum takes one outcome in each half deviation, with an error of the order of exp(−8π²).
    """
    first, last = likely_outcomes(trials, p)
    deviation = np.sqrt(trials * p * (1 - p))
    may_skip = (deviation > WIDE) & method.smooth
    stride = np.where(may_skip, np.floor(deviation / 2), 1.0)
    size = ((last - first) // stride).astype(np.int64) + 1
    windows = _Windows(trials, p, first, stride, size)
    coverage, length = np.empty(p.size), np.empty(p.size)

    # Where the windows of one N hold more than N outcomes between them, one table of all its limits is cheaper.
    totals, group = np.unique(trials, return_inverse=True)
    worth_a_table = totals < np.bincount(group, size)
    listed = np.flatnonzero(worth_a_table[group])
    if listed.size:
        lower, upper, starts = tabulate(method, totals, worth_a_table, confidence, bins)
        offset = starts[group[listed]] + first[listed].astype(np.int64)
        every_outcome = windows.select(listed)._replace(
            stride=np.ones(listed.size), size=(last - first)[listed].astype(np.int64) + 1
        )
        coverage[listed], length[listed] = _averages(lower, upper, offset, *every_outcome)

    unlisted = np.flatnonzero(~worth_a_table[group])
    windows_at_once = max(1, _OUTCOMES_AT_ONCE // int(size.max(initial=1)))
    for part in threads.slices(unlisted.size, windows_at_once):
        some = unlisted[part]
        coverage[some], length[some] = _without_a_table(method, windows.select(some), confidence, bins)
    return coverage, length


def _without_a_table(method: LimitRule, windows: _Windows, confidence: float, bins: int) -> Pair:
    offset, place = end_to_end(windows.size)
    owner = np.repeat(np.arange(offset.size), windows.size)
    n = windows.first[owner] + place * windows.stride[owner]
    lower, upper = method.limits(n, windows.trials[owner], confidence, bins)
    return _averages(lower, upper, offset, *windows)


@kernel
def _relative_probability(n: float, reference: float, trials: float, odds: float) -> float:
    """P(X = n) / P(X = reference)."""
    log_ways = math.lgamma(reference + 1) - math.lgamma(n + 1)
    log_ways += math.lgamma(trials - reference + 1) - math.lgamma(trials - n + 1)
    return math.exp(log_ways + (n - reference) * math.log(odds))


@kernel
def _averages(
    lower: Floats,
    upper: Floats,
    offset: Integers,
    trials: Floats,
    p: Floats,
    first: Floats,
    stride: Floats,
    size: Integers,
) -> Pair:
    """Each window's coverage and mean length. Window k's limits start at ``offset[k]``.

    The weights are relative to the likeliest outcome and run outward from it, so none underflows before it matters.
    """
    coverage, length = np.empty(p.size), np.empty(p.size)
    for k in range(p.size):
        total, share = trials[k], p[k]
        start, spacing, places, at = first[k], stride[k], size[k], offset[k]
        odds = share / (1 - share) if share < 1 else math.inf
        mode = math.floor((total + 1) * share)
        peak_place = min(int((mode - start) / spacing), places - 1)
        peak_outcome = start + peak_place * spacing

        all_weight = covering_weight = weighted_length = 0.0
        for direction in (1, -1):
            place, weight = peak_place, 1.0
            while weight > _NEGLIGIBLE:
                already_counted = direction == -1 and place == peak_place
                if not already_counted:
                    low, high = lower[at + place], upper[at + place]
                    all_weight += weight
                    covering_weight += weight if low <= share <= high else 0.0
                    weighted_length += weight * (high - low)

                n = start + place * spacing
                place += direction
                if not 0 <= place < places:
                    break
                if spacing != 1:
                    weight = _relative_probability(n + direction * spacing, peak_outcome, total, odds)
                elif direction == 1:
                    weight *= odds * (total - n) / (n + 1)  # P(n + 1) / P(n)
                else:
                    weight *= n / (odds * (total - n + 1))  # P(n − 1) / P(n)

        coverage[k] = covering_weight / all_weight
        length[k] = weighted_length / all_weight
    return coverage, length
