"""Values from beyond the edges are counted in an end bin, but are no part of the curve there."""

import numpy as np

from propest._core.checks import Floats
from propest.histograms.histogram import Histogram
from propest.intervals.closed_form import wilson
from propest.intervals.method import Figures
from propest.smoothing.unequal import as_part_of_all


def overflow_shares(histogram: Histogram) -> Floats:
    """For each bin, the share of all values that it counts although they lay beyond the edges."""
    return (histogram.counts - histogram.without_overflow().counts) / max(histogram.trials, 1)


def with_overflow(inside: Figures, histogram: Histogram, confidence: float) -> Figures:
    """From the figures of the values inside the edges to those of all. An overflow keeps its own share."""
    overflow = np.array(histogram.overflow, dtype=np.float64)
    if not overflow.any():
        return inside
    trials = float(histogram.trials)
    share = overflow / trials
    least, most = wilson(overflow, np.full(2, trials), confidence, 2)
    estimate, sigma, lower, upper, _ = as_part_of_all(inside, 1 - share.sum(), trials, confidence)
    for side, end in enumerate((0, -1)):
        if overflow[side]:
            below = np.hypot(estimate[..., end] - lower[..., end], share[side] - least[side])
            above = np.hypot(upper[..., end] - estimate[..., end], most[side] - share[side])
            estimate[..., end] += share[side]
            sigma[..., end] = np.hypot(sigma[..., end], np.sqrt(share[side] * (1 - share[side]) / trials))
            lower[..., end] = np.maximum(estimate[..., end] - below, 0)
            upper[..., end] = np.minimum(estimate[..., end] + above, 1)
    return Figures(estimate, sigma, lower, upper, inside.notes)
