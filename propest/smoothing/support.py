"""How well a smooth distribution supports each place on its axis.

The support of a bin is the highest level at which the density joins it to a stretch that holds a fifth of the
distribution. A smaller cluster thus gets the height of the valley that parts it from the rest, however tall it is.
This is an area opening (Vincent, 1994), with probability in the place of area. Outliers also raise the curve's own
tails, so outside the body the support is held under a bell curve a little wider than the body implies.
"""

from collections import deque

import numpy as np

from propest._core.checks import Floats
from propest.histograms.histogram import Histogram
from propest.smoothing.measurements import on_axis

# What holds this share of the distribution is a part of it, and no group of outliers.
LARGE_SHARE = 0.2
# Weights fall from 1 to 0 between these multiples of the usual support: in a normal sample, from 2.3 to 3.1 σ.
_FULL_SUPPORT, _NO_SUPPORT = 0.16, 0.02
# A normal density is exp(−0.82·u²), where u is 1 at the edge of its central four fifths. The cap falls more slowly,
# so that it leaves a clean normal sample alone.
_CAP_STEEPNESS = 0.6


def support_weights(numbers: Floats, histogram: Histogram, shares: Floats) -> Floats:
    """From 0 to 1, and NaN for NaN."""
    edges = on_axis(histogram.edges, histogram)
    widths = np.diff(edges)
    density = _density_without_overflow(histogram, shares, widths)
    masses = density * widths / np.sum(density * widths)
    # In a small sample a few outliers can make up a large share by chance, so it must be passed by a standard error.
    chance = np.sqrt(LARGE_SHARE * (1 - LARGE_SHARE) / histogram.trials)
    support = opened(density, masses, LARGE_SHARE + chance)
    # A cluster just short of that share must not set the usual level. Elsewhere the first of these is the higher.
    support /= max(_level(support, masses, LARGE_SHARE), _level(support, masses, LARGE_SHARE + chance) / 2)
    upper_cap = _tail_cap(edges, support, masses)
    lower_cap = _tail_cap(-edges[::-1], support[::-1], masses[::-1])[::-1]
    support = np.minimum.reduce([support, lower_cap, upper_cap])

    # The curve says nothing of what lies beyond its edges, so there its support ends within one bin.
    places = np.r_[edges[0] - widths[0], edges[0], edges[:-1] + widths / 2, edges[-1], edges[-1] + widths[-1]]
    heights = np.r_[0, support[0], support, support[-1], 0]
    relative = np.interp(on_axis(numbers, histogram), places, heights)
    return np.interp(np.log(np.maximum(relative, _NO_SUPPORT)), np.log([_NO_SUPPORT, _FULL_SUPPORT]), [0, 1])


def _density_without_overflow(histogram: Histogram, shares: Floats, widths: Floats) -> Floats:
    """Relative to its peak, and never quite 0, so that empty valleys are all equally deep."""
    density = shares / (widths / widths.max())
    if histogram.below:
        density[0] = min(density[0], density[1])
    if histogram.above:
        density[-1] = min(density[-1], density[-2])
    return np.maximum(density / (density.max() or 1), np.finfo(float).eps)


def _level(support: Floats, masses: Floats, share: float) -> float:
    """The support that all but this share of the distribution reaches."""
    rising = np.argsort(support)
    return float(support[rising[np.searchsorted(np.cumsum(masses[rising]), share)]])


def _tail_cap(edges: Floats, support: Floats, masses: Floats) -> Floats:
    """The most support that each bin above the body can have. Its scale is the width of the body's upper half."""
    in_body = support >= 1
    body_end = edges[np.flatnonzero(in_body)[-1] + 1]
    below = np.r_[0, np.cumsum(masses * in_body)]
    middle = np.interp(below[-1] - (1 - LARGE_SHARE) / 2, below, edges)
    centres = edges[:-1] + np.diff(edges) / 2
    reach = (centres - middle) / (body_end - middle)
    return np.exp(_CAP_STEEPNESS * (1 - np.maximum(reach, 1) ** 2))


def opened(density: Floats, masses: Floats, share: float) -> Floats:
    """The density, with each peak cut down to the level at which it holds this share."""
    support = _stretch_floors(density, masses, share)
    # A stretch that ends at each bin is counted already. This adds those that end further on.
    for place in reversed(range(density.size - 1)):
        support[place] = max(support[place], min(support[place + 1], density[place]))
    return support


def _stretch_floors(density: Floats, masses: Floats, share: float) -> Floats:
    """The least density in the shortest stretch that ends at each bin and holds the share; 0 if none does."""
    below = np.r_[0, np.cumsum(masses)]
    starts = np.searchsorted(below, below[1:] - share, side="right") - 1
    floors = np.zeros(density.size)
    lowest: deque[int] = deque()  # Bins of the stretch, each lower than all that follow it.
    for end, start in enumerate(starts):
        while lowest and density[lowest[-1]] >= density[end]:
            lowest.pop()
        lowest.append(end)
        while lowest[0] < start:
            lowest.popleft()
        if start >= 0:
            floors[end] = density[lowest[0]]
    return floors
