"""The joint estimator, which learns from the whole histogram how far to shrink each bin.

It is the binomial-beta hierarchy of Morris and Lysy (2012), as the R package Rgbp fits it with an intercept only.
"""

from dataclasses import dataclass

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest.binomial.beta import beta_limits
from propest.intervals import joint_kernel
from propest.intervals.method import Figures, Method


@dataclass(frozen=True, kw_only=True)
class JointMethod(Method):
    def accepts(self, rows: Floats) -> Flags:
        """With fewer than two occupied bins the posterior is improper."""
        return np.count_nonzero(rows, axis=1) >= 2

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        mean, variance, where = self._moments(rows)
        # The limits are those of the beta with these moments, whose shapes sum to p̂(1 − p̂)/σ² − 1.
        size = mean * (1 - mean) / variance - 1
        lower, upper = beta_limits(size * mean, size * (1 - mean), confidence)
        return Figures(mean[where], np.sqrt(variance)[where], lower[where], upper[where])

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        mean, _, where = self._moments(rows)
        return mean[where]

    def _moments(self, rows: Floats) -> tuple[Floats, Floats, Integers]:
        if not self.accepts(rows).all():
            raise InputError("The joint estimator needs at least two occupied bins in each histogram.", "counts")
        return joint_kernel.distinct_moments(np.ascontiguousarray(rows))
