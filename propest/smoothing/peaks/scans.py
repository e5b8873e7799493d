"""Kernels that compare windows of a histogram, each in one pass over the windows in the order of their ends.

A window is the cells from ``starts`` up to ``stops``. ``roots`` is the square root of its density, and ``margins``
is how far its bounds lie on either side. One window is above another if their bounds do not overlap.
"""

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.compiled import kernel

# With this added, the root of a Poisson count has a variance of at most 1/4. Anscombe's 3/8 would let stray values
# in a tail raise the bar for every true peak.
ROOT_OFFSET = 1.0
_SETTLED = 1e-9


@kernel
def fill_roots(counts: Floats, starts: Integers, stops: Integers, errors: Floats, roots: Floats) -> None:
    below = np.zeros(counts.size + 1)
    below[1:] = np.cumsum(counts)
    for window in range(starts.size):
        roots[window] = 2 * errors[window] * np.sqrt(below[stops[window]] - below[starts[window]] + ROOT_OFFSET)


@kernel
def longest_chain(roots: Floats, margins: Floats, starts: Integers, stops: Integers) -> Integers:
    """The most windows, from left to right, that are high, low, high and so on, each clear of the one before."""
    edges = stops[-1] + 1
    # The best chain to the left of each edge: its turns, how far its last window reaches, and that window.
    turns = np.zeros(edges, np.int64)
    reach = np.full(edges, -np.inf)
    last = np.full(edges, -1)
    before = np.full(starts.size, -1)
    edge = 0
    for window in range(starts.size):
        start = starts[window]
        if stops[window] > edge:
            edge += 1
            turns[edge], reach[edge], last[edge] = turns[edge - 1], reach[edge - 1], last[edge - 1]
        height = -roots[window] if turns[start] & 1 else roots[window]
        is_turn = height + margins[window] < reach[start]
        own_turns = turns[start] + is_turn
        own_reach = (-height if is_turn else height) - margins[window]
        if own_turns > turns[edge] or (own_turns == turns[edge] and own_reach > reach[edge]):
            turns[edge], reach[edge], last[edge] = own_turns, own_reach, window
            before[window] = last[start] if is_turn or last[start] < 0 else before[last[start]]

    chain = np.empty(turns[edge] + 1, np.int64)
    chain[-1] = last[edge]
    for link in range(chain.size - 1, 0, -1):
        chain[link - 1] = before[chain[link]]
    return chain


@kernel
def count_peaks(rows: Floats, margins: Floats, starts: Integers, stops: Integers, errors: Floats) -> Integers:
    """How many high windows the longest chain has, for each row of counts."""
    found = np.empty(rows.shape[0], np.int64)
    roots = np.empty(starts.size)
    for row in range(rows.shape[0]):
        fill_roots(rows[row], starts, stops, errors, roots)
        found[row] = (longest_chain(roots, margins, starts, stops).size + 1) // 2
    return found


@kernel
def _widest_gap(roots: Floats, margins: Floats, starts: Integers, stops: Integers) -> tuple[int, int]:
    """The higher and the lower of the two disjoint windows whose bounds are furthest apart."""
    edges = stops[-1] + 1
    floor, ceiling = np.full(edges, -np.inf), np.full(edges, np.inf)
    highest, lowest = np.zeros(edges, np.int64), np.zeros(edges, np.int64)
    widest, high, low = -np.inf, 0, 0
    edge = 0
    for window in range(starts.size):
        start = starts[window]
        if stops[window] > edge:
            edge += 1
            floor[edge], highest[edge] = floor[edge - 1], highest[edge - 1]
            ceiling[edge], lowest[edge] = ceiling[edge - 1], lowest[edge - 1]
        lower, upper = roots[window] - margins[window], roots[window] + margins[window]
        if floor[start] - upper > widest:
            widest, high, low = floor[start] - upper, highest[start], window
        if lower - ceiling[start] > widest:
            widest, high, low = lower - ceiling[start], window, lowest[start]
        if lower > floor[edge]:
            floor[edge], highest[edge] = lower, window
        if upper < ceiling[edge]:
            ceiling[edge], lowest[edge] = upper, window
    return high, low


@kernel
def strongest_slopes(rows: Floats, starts: Integers, stops: Integers, errors: Floats, handicaps: Floats) -> Floats:
    """For each row of counts, the highest threshold at which one window is still above another."""
    found = np.zeros(rows.shape[0])
    roots = np.empty(starts.size)
    for row in range(rows.shape[0]):
        fill_roots(rows[row], starts, stops, errors, roots)
        gap = np.inf
        # Raising the threshold until the widest gap just closes settles in a few rounds.
        while abs(gap) > _SETTLED:
            margins = errors * (handicaps + found[row])
            high, low = _widest_gap(roots, margins, starts, stops)
            gap = (roots[high] - margins[high] - roots[low] - margins[low]) / (errors[high] + errors[low])
            found[row] += gap
    return found


@kernel
def nearest_below(lower: Floats, upper: Floats, starts: Integers, stops: Integers, by_start: Integers) -> Integers:
    """For each window, the one to its left that is below it and starts last; −1 if there is none."""
    # Of the windows that have ended, the lowest that starts at each cell or later. Its bound rises with the cell.
    ceiling = np.full(stops[-1], np.inf)
    lowest = np.full(stops[-1], -1)
    found = np.full(starts.size, -1)
    ended = 0
    for window in by_start:
        while stops[ended] <= starts[window]:
            cell = starts[ended]
            while cell >= 0 and upper[ended] < ceiling[cell]:
                ceiling[cell], lowest[cell] = upper[ended], ended
                cell -= 1
            ended += 1
        cell = np.searchsorted(ceiling, lower[window]) - 1
        if cell >= 0:
            found[window] = lowest[cell]
    return found
