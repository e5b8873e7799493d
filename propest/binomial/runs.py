"""Finding the run of outcomes whose intervals cover p, for methods whose limits rise with n.

The run starts at the first n whose upper limit reaches p, and ends before the first whose lower limit passes p.
"""

from collections.abc import Callable

import numpy as np

from propest._core.checks import Flags, Floats, Integers, Pair
from propest._core.compiled import kernel
from propest.binomial.normal import normal_quantile
from propest.binomial.rule import LimitRule

# A search costs about this many evaluations of the limits for each p.
_SEARCH_COST = 6


def end_to_end(sizes: Integers) -> tuple[Integers, Floats]:
    """For stretches of these sizes in one array: where each starts, and each element's place within its stretch."""
    starts = np.cumsum(sizes) - sizes
    places = np.arange(sizes.sum(), dtype=np.float64) - np.repeat(starts, sizes)
    return starts, places


def tabulate(
    method: LimitRule, totals: Floats, wanted: Flags, confidence: float, bins: int
) -> tuple[Floats, Floats, Integers]:
    """The limits of every outcome of each wanted N, end to end, and where each N's outcomes start."""
    sizes = np.where(wanted, totals.astype(np.int64) + 1, 0)
    starts, n = end_to_end(sizes)
    lower, upper = method.limits(n, np.repeat(totals, sizes), confidence, bins)
    return lower, upper, starts


def covering_run(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Pair:
    """The first and last covering outcome for each element. Where none covers, first exceeds last."""
    totals, group, uses = np.unique(trials, return_inverse=True, return_counts=True)
    worth_a_table = totals < _SEARCH_COST * uses
    listed = worth_a_table[group]
    searched = ~listed

    first, last = np.empty(p.size), np.empty(p.size)
    if listed.any():
        lower, upper, starts = tabulate(method, totals, worth_a_table, confidence, bins)
        first[listed], last[listed] = _look_up(lower, upper, starts[group[listed]], trials[listed], p[listed])
    if searched.any():
        first[searched], last[searched] = _search(method, trials[searched], p[searched], confidence, bins)
    return first, last


@kernel
def _look_up(lower: Floats, upper: Floats, start: Integers, trials: Floats, p: Floats) -> Pair:
    first, last = np.empty(p.size), np.empty(p.size)
    for k in range(p.size):
        stop = start[k] + int(trials[k]) + 1
        # The sides make a limit that equals p count as covering it.
        first[k] = np.searchsorted(upper[start[k] : stop], p[k], side="left")
        last[k] = np.searchsorted(lower[start[k] : stop], p[k], side="right") - 1
    return first, last


def _search(method: LimitRule, trials: Floats, p: Floats, confidence: float, bins: int) -> Pair:
    def reaches(n: Floats, which: Integers) -> Flags:
        _, upper = method.limits(n, trials[which], confidence, bins)
        return upper >= p[which]

    def overshoots(n: Floats, which: Integers) -> Flags:
        lower, _ = method.limits(n, trials[which], confidence, bins)
        return lower > p[which]

    # The normal approximation guesses each end to within a few outcomes.
    mean = trials * p
    reach = normal_quantile(confidence) * np.sqrt(mean * (1 - p))
    first = first_true(reaches, mean - reach, trials)
    last = first_true(overshoots, mean + reach, trials) - 1
    return first, last


def first_true(holds: Callable[[Floats, Integers], Flags], guess: Floats, trials: Floats) -> Floats:
    """For each element, the least n from 0 to N for which ``holds``, or N + 1 if there is none.

    ``holds(n, which)`` tests one n for each of the elements ``which``, and must stay true once it turns true.
    Strides double away from the guess until they have passed the answer, and then bisect.
    """
    known_false = np.full(guess.size, -1.0)
    known_true = trials + 1
    unsettled = np.arange(guess.size)
    probe = np.clip(np.ceil(guess), 0, trials)
    stride = 1.0
    while unsettled.size:
        held = holds(probe, unsettled)
        known_true[unsettled[held]] = probe[held]
        known_false[unsettled[~held]] = probe[~held]

        has_gap = known_true[unsettled] - known_false[unsettled] > 1
        unsettled, held, probe = unsettled[has_gap], held[has_gap], probe[has_gap]

        middle = np.floor((known_false[unsettled] + known_true[unsettled]) / 2)
        downward = np.maximum(probe - stride, middle)
        upward = np.minimum(probe + stride, middle)
        probe = np.where(held, downward, upward)
        stride *= 2
    return known_true
