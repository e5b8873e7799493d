"""Finding the run of outcomes whose intervals cover p, for methods whose limits rise with n."""

from collections.abc import Callable

import numpy as np

from propest.checks import Flags, Floats, Integers
from propest.intervals.method import BinomialMethod, Pair, normal_quantile

# A search costs about this many evaluations of the limits for each p.
_SEARCH_COST = 6


def covering_run(method: BinomialMethod, trials: Floats, p: Floats, confidence: float, bins: int) -> Pair:
    """The first and last covering outcome for each element. Where none covers, first exceeds last."""
    first, last = np.empty(p.size), np.empty(p.size)
    to_search = np.ones(p.size, dtype=bool)
    order = np.argsort(trials, kind="stable")
    totals, starts, sizes = np.unique(trials[order], return_index=True, return_counts=True)
    tabulated = totals < _SEARCH_COST * sizes
    for total, start, size in zip(totals[tabulated], starts[tabulated], sizes[tabulated], strict=True):
        members = order[start : start + size]
        lower, upper = method.limits(np.arange(total + 1), np.full(int(total) + 1, total), confidence, bins)
        first[members] = np.searchsorted(upper, p[members], side="left")
        last[members] = np.searchsorted(lower, p[members], side="right") - 1
        to_search[members] = False
    if to_search.any():
        first[to_search], last[to_search] = _search(method, trials[to_search], p[to_search], confidence, bins)
    return first, last


def _search(method: BinomialMethod, trials: Floats, p: Floats, confidence: float, bins: int) -> Pair:
    def reaches(n: Floats, which: Integers) -> Flags:
        return method.limits(n, trials[which], confidence, bins)[1] >= p[which]

    def overshoots(n: Floats, which: Integers) -> Flags:
        return method.limits(n, trials[which], confidence, bins)[0] > p[which]

    mean, reach = trials * p, normal_quantile(confidence) * np.sqrt(trials * p * (1 - p))
    return first_true(reaches, mean - reach, trials), first_true(overshoots, mean + reach, trials) - 1


def first_true(holds: Callable[[Floats, Integers], Flags], guess: Floats, trials: Floats) -> Floats:
    """The least n for which ``holds``, or N + 1. Strides double away from the guess, then bisect."""
    below, above = np.full(guess.size, -1.0), trials + 1
    probe, stride = np.clip(np.ceil(guess), 0, trials), 1.0
    unsettled = np.arange(guess.size)
    while unsettled.size:
        true = holds(probe, unsettled)
        above[unsettled[true]], below[unsettled[~true]] = probe[true], probe[~true]
        still = above[unsettled] - below[unsettled] > 1
        unsettled, true, probe = unsettled[still], true[still], probe[still]
        middle = np.floor((below[unsettled] + above[unsettled]) / 2)
        probe = np.where(true, np.maximum(probe - stride, middle), np.minimum(probe + stride, middle))
        stride *= 2
    return above
