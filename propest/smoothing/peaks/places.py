"""Where each peak lies, and where the density surely rises or falls. Places are counted in cells."""

import numpy as np

from propest._core.checks import Floats, Integers
from propest.binomial.normal import normal_quantile
from propest.smoothing.peaks import scans
from propest.smoothing.peaks.windows import Windows

# A bell with this deviation, as a share of a window's width, averages about as many counts as the window.
_BELL_WIDTH = 0.35
_MOST_PLACES_TRIED = 64
# In widths of the narrower window.
_WIDEST_GAP = 1


def summit(windows: Windows, window: int) -> int:
    """The cell of this window at which the smoothed density is highest."""
    start, stop = int(windows.starts[window]), int(windows.stops[window])
    width = stop - start
    tried = np.arange(start, stop, 1 + width // _MOST_PLACES_TRIED)
    near = np.arange(max(start - width, 0), min(stop + width, windows.counts.size))
    if width <= 2:
        return start + int(np.argmax(windows.counts[tried] / windows.widths[tried]))
    bells = np.exp(-0.5 * ((tried[:, None] - near) / (_BELL_WIDTH * width)) ** 2)
    return int(tried[np.argmax((bells @ windows.counts[near]) / (bells @ windows.widths[near]))])


def summits_with_limits(windows: Windows, chain: Integers, confidence: float) -> Integers:
    """Three rows: each peak's cell, and the edges between which its true top lies.

    The top cannot lie beyond a window that is lower than the peak's own, so the limits are the far edges of the
    nearest such windows.
    """
    margins = normal_quantile(confidence) * windows.errors
    lower, upper = windows.roots - margins, windows.roots + margins
    starts, stops = windows.starts, windows.stops
    firsts, lasts = np.r_[0, starts[chain[1::2]]], np.r_[stops[chain[1::2]], windows.counts.size]
    found = []
    for top, first, last in zip(chain[::2], firsts, lasts, strict=True):
        near = np.arange(*np.searchsorted(stops, [first, last], side="right"))
        lows = near[upper[near] < lower[top]]
        left = starts[lows][stops[lows] <= starts[top]].max(initial=first)
        right = stops[lows][starts[lows] >= stops[top]].min(initial=last)
        found.append((summit(windows, top), left, right))
    return np.array(found).T


def slopes(windows: Windows, threshold: float) -> Integers:
    """For each cell: 1 in a stretch that surely rises, −1 in one that surely falls, and otherwise 0.

    Only the shortest such stretches count (Dümbgen and Walther, 2008), so that a cliff does not colour the plain
    beside it. A stretch reaches half of the narrower window's width into each.
    """
    starts, stops, cells = windows.starts, windows.stops, windows.counts.size
    margins = windows.margins(threshold)
    by_start = np.argsort(starts, kind="stable")
    pairs = []
    for sign in (1, -1):
        heights = sign * windows.roots
        partners = scans.nearest_below(heights - margins, heights + margins, starts, stops, by_start)
        later = np.flatnonzero(partners >= 0)
        pairs.append(np.stack([partners[later], later, np.full(later.size, sign)]))
    earlier, later, signs = np.hstack(pairs)

    # Windows that are far apart say only that the density changes somewhere between them.
    narrower = np.minimum((stops - starts)[earlier], (stops - starts)[later])
    is_close = starts[later] - stops[earlier] <= _WIDEST_GAP * narrower
    earlier, later, signs, narrower = (each[is_close] for each in (earlier, later, signs, narrower))

    # In this order, a stretch holds another just if one before it starts no earlier.
    order = np.lexsort((-starts[earlier], stops[later]))
    begins = starts[earlier[order]]
    shortest = order[begins > np.maximum.accumulate(np.r_[-1, begins])[:-1]]
    reach = (narrower[shortest] + 1) // 2
    firsts, ends = stops[earlier[shortest]] - reach, starts[later[shortest]] + reach
    rises, falls = (_covered(firsts[signs[shortest] == sign], ends[signs[shortest] == sign], cells) for sign in (1, -1))
    return (rises - falls).astype(np.int64)


def _covered(firsts: Integers, ends: Integers, cells: int) -> Floats:
    depth = np.cumsum(np.bincount(firsts, minlength=cells + 1) - np.bincount(ends, minlength=cells + 1))
    return np.asarray(np.sign(depth[:cells]), np.float64)
