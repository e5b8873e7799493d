"""Intervals that hold all of a histogram's proportions at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair
from propest.binomial.normal import normal_quantile
from propest.intervals.closed_form import score_limits
from propest.intervals.method import Figures, Method, collapse_notes, sample_proportion


@dataclass(frozen=True, kw_only=True)
class SimultaneousMethod(Method):
    """``limits`` takes a batch of histograms, a column of their totals, and the confidence."""

    limits: Callable[[Floats, Floats, float], Pair]

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        trials = rows.sum(axis=1, keepdims=True)
        share, sigma = sample_proportion(rows, trials, confidence, rows.shape[1])
        lower, upper = self.limits(rows, trials, confidence)
        note = f"These intervals are simultaneous: {100 * confidence:.10g}% is the chance that all hold at once."
        return Figures(share, sigma, lower, upper, (note, *collapse_notes(self.label, lower, upper)))


def goodman(rows: Floats, trials: Floats, confidence: float) -> Pair:
    """Wilson's limits, with the risk 1 − ξ shared out among the b bins (Goodman, 1965)."""
    risk_in_each_bin = (1 - confidence) / rows.shape[1]
    return score_limits(rows, trials, normal_quantile(1 - risk_in_each_bin))


def quesenberry_hurst(rows: Floats, trials: Floats, confidence: float) -> Pair:
    """Wilson's limits, with z² from χ² on b − 1 degrees of freedom (Quesenberry and Hurst, 1964)."""
    chi_squared = special.chdtri(rows.shape[1] - 1, 1 - confidence)
    return score_limits(rows, trials, float(np.sqrt(chi_squared)))
