"""Windows of every width over a histogram's cells, each with bounds on the square root of its density.

The bounds lie a threshold plus a handicap from the root, in standard errors. Narrow windows are many, so they
carry a larger handicap, in the manner of Dümbgen and Walther (2008).
"""

from functools import lru_cache

import numpy as np

from propest._core.checks import Floats, Integers
from propest.smoothing.peaks import scans

# Neighbouring widths, and neighbouring windows of one width, overlap so much that finer steps would add little.
_WIDTH_RATIO = 1.4
_STEPS_A_WIDTH = 4
# Each of a pair of windows bears its part of the handicap.
_HANDICAP_SHARE = 1.2


@lru_cache(maxsize=16)
def _layout(cells: int) -> tuple[Integers, Integers]:
    """Starts and stops, in the order of the stops. The layout is its own mirror image."""
    widths = np.unique(np.round(_WIDTH_RATIO ** np.arange(np.log(cells) / np.log(_WIDTH_RATIO) + 0.01)).astype(int))
    starts, stops = [], []
    for width in widths[widths <= cells]:
        from_left = np.arange(0, (cells - width) // 2 + 1, max(width // _STEPS_A_WIDTH, 1), dtype=np.int64)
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
        self.handicaps = _HANDICAP_SHARE * np.sqrt(2 * np.log(np.e * counts.size / (self.stops - self.starts)))
        self.roots = np.empty(self.starts.size)
        scans.fill_roots(counts, self.starts, self.stops, self.errors, self.roots)

    @property
    def least_threshold(self) -> float:
        """Below it, some bounds would cross."""
        return -float(self.handicaps.min())

    def margins(self, threshold: float) -> Floats:
        return self.errors * (self.handicaps + threshold)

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
