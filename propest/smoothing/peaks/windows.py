"""Windows of every width over a histogram's cells, each with bounds on the square root of its density.

The bounds lie a threshold plus a handicap from the root, in standard errors. Narrow windows are many, so they
carry a larger handicap, in the manner of Dümbgen and Walther (2008).
"""

from functools import lru_cache

import numpy as np

from propest._core.checks import Floats, Integers
from propest.smoothing.peaks import scans

# The ratio of one width to the next, and how many windows start within one width. Finer steps would add little,
# and many cells get coarser ones, so that they stay quick.
_FINE, _COARSE = (1.25, 8), (1.6, 2)
_MOST_CELLS_IF_FINE = 300
# Chosen by simulation. True peaks are seldom one bin wide, so more are found than with the theory's factor of 1.
_HANDICAP_FACTOR = 1.6


@lru_cache(maxsize=16)
def _layout(cells: int) -> tuple[Integers, Integers]:
    """Starts and stops, in the order of the stops. The layout is its own mirror image."""
    ratio, steps = _FINE if cells <= _MOST_CELLS_IF_FINE else _COARSE
    widths = np.unique(np.round(ratio ** np.arange(np.log(cells) / np.log(ratio) + 0.01)).astype(int))
    starts, stops = [], []
    for width in widths[widths <= cells]:
        from_left = np.arange(0, (cells - width) // 2 + 1, max(width // steps, 1), dtype=np.int64)
        starts.append(np.union1d(from_left, cells - width - from_left))
        stops.append(starts[-1] + width)
    order = np.argsort(np.concatenate(stops), kind="stable")
    return np.concatenate(starts)[order], np.concatenate(stops)[order]


class Windows:
    """The windows over these counts, whose cells have these widths."""

    def __init__(self, counts: Floats, widths: Floats) -> None:
        self.counts = counts
        self.widths = widths / widths.mean()
        self.starts, self.stops = _layout(counts.size)
        edges = np.r_[0, np.cumsum(self.widths)]
        # A sum of widths can lose a tiny one.
        lengths = np.maximum(edges[self.stops] - edges[self.starts], self.widths[self.starts])
        self.errors = 0.5 / np.sqrt(lengths)
        # Among unequal cells a sliver counts as narrow too, or the root's offset would make a peak of an empty one.
        sizes = np.minimum(self.stops - self.starts, lengths)
        self.handicaps = _HANDICAP_FACTOR * np.sqrt(2 * np.log(np.e * counts.size / sizes))
        self.roots = np.empty(self.starts.size)
        scans.fill_roots(counts, self.starts, self.stops, self.errors, self.roots)

    @property
    def least_threshold(self) -> float:
        """At it, no window has any margin left."""
        return -float(self.handicaps.max())

    def margins(self, threshold: float) -> Floats:
        return self.errors * np.maximum(self.handicaps + threshold, 0)

    def chain(self, threshold: float) -> Integers:
        """The windows of the peaks, with those of the valleys between them."""
        found = scans.longest_chain(self.roots, self.margins(threshold), self.starts, self.stops)
        return found if found.size % 2 else found[:-1]

    def strength(self, high: Integers, low: Integers) -> Floats:
        """The highest threshold at which each of these windows is above its partner."""
        lead = self.roots[high] - self.roots[low]
        handicap = self.errors[high] * self.handicaps[high] + self.errors[low] * self.handicaps[low]
        return (lead - handicap) / (self.errors[high] + self.errors[low])

    def standard_errors_apart(self, high: Integers, low: Integers) -> Floats:
        return (self.roots[high] - self.roots[low]) / np.hypot(self.errors[high], self.errors[low])
