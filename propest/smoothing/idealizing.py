"""Moving each measurement to the quantile of the smooth distribution that matches its rank."""

import numpy as np

from propest._core.checks import Floats, Integers
from propest.histograms.histogram import Histogram
from propest.smoothing.measurements import on_axis

# As a share of the end bin: a value so little beyond an edge is there by rounding alone.
_EDGE_SLACK = 1e-3
# A value is a spike if it comes so often, and makes up most of its bin.
_FEWEST_IN_SPIKE = 5


def idealized(numbers: Floats, histogram: Histogram, shares: Floats) -> Floats:
    """A rising function of the value, so equal values stay equal. What lies beyond the edges stays there."""
    edges = on_axis(histogram.edges, histogram)
    low = edges[0] - _EDGE_SLACK * (edges[1] - edges[0])
    high = edges[-1] + _EDGE_SLACK * (edges[-1] - edges[-2])
    places = on_axis(numbers, histogram)
    is_moved = (low <= places) & (places <= high)

    observed = on_axis(histogram.sample.values, histogram) if histogram.sample else np.empty(0)
    inside = observed[(low <= observed) & (observed <= high)]
    overflow = (
        (np.sum(observed < low), np.sum(observed > high)) if observed.size else (histogram.below, histogram.above)
    )
    smooth = _cumulative(shares * histogram.trials, overflow)

    if inside.size:
        knots, targets, spikes = _knots(inside, edges, smooth)
        is_moved &= ~np.isin(places, spikes)
        moved = np.interp(places, knots, targets)
    else:
        ranks = np.interp(places, edges, _cumulative(histogram.counts, overflow))
        moved = np.interp(ranks, smooth, edges)
    return np.where(is_moved, np.exp(moved) if histogram.is_logarithmic else moved, numbers)


def _cumulative(counts: Floats | Integers, overflow: tuple[int, int]) -> Floats:
    """The share below each edge, of what lies between the outer ones."""
    within = counts.astype(np.float64)
    within[[0, -1]] -= overflow
    below = np.r_[0, np.cumsum(np.maximum(within, 0))]
    return below / (below[-1] or 1)


def _knots(ordered: Floats, edges: Floats, smooth: Floats) -> tuple[Floats, Floats, Floats]:
    """The distinct values, where each goes, and the spikes among them, which stay."""
    distinct, repeats = np.unique(ordered, return_counts=True)
    middle_ranks = (np.cumsum(repeats) - repeats / 2) / ordered.size
    targets = np.interp(middle_ranks, smooth, edges)

    # The curve cannot tell where in its bin a spike stands, but the data can.
    bins = np.searchsorted(edges[1:-1], distinct, side="right")
    fills_bin = repeats > np.bincount(bins, repeats)[bins] / 2
    stays_in_bin = bins == np.searchsorted(edges[1:-1], targets, side="right")
    is_spike = (repeats >= _FEWEST_IN_SPIKE) & fills_bin & stays_in_bin
    spikes = distinct[is_spike]
    # Its neighbours in the bin make room, and so keep their order.
    targets = np.interp(targets, np.sort(np.r_[edges, targets[is_spike]]), np.sort(np.r_[edges, spikes]))
    targets[is_spike] = spikes

    # A new value between the outermost one and the edge has somewhere to go too.
    if edges[0] < distinct[0]:
        distinct, targets = np.r_[edges[0], distinct], np.r_[edges[0], targets]
    if distinct[-1] < edges[-1]:
        distinct, targets = np.r_[distinct, edges[-1]], np.r_[targets, edges[-1]]
    return distinct, targets, spikes
