"""The joint estimator, which learns from the whole histogram how far to shrink each bin."""

from dataclasses import dataclass

import numpy as np

from propest.checks import Flags, Floats
from propest.errors import InputError
from propest.intervals import joint_kernel
from propest.intervals.beta import beta_limits
from propest.intervals.method import Figures, Method, Pair


@dataclass(frozen=True, kw_only=True)
class JointMethod(Method):
    def accepts(self, rows: Floats) -> Flags:
        return np.count_nonzero(rows, axis=1) >= 2

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        mean, variance = self._moments(rows)
        distinct, where = np.unique((mean + 1j * variance).ravel(), return_inverse=True)
        size = distinct.real * (1 - distinct.real) / distinct.imag - 1
        limits = beta_limits(size * distinct.real, size * (1 - distinct.real), confidence)
        lower, upper = (limit[where].reshape(rows.shape) for limit in limits)
        return Figures(mean, np.sqrt(variance), lower, upper)

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        return self._moments(rows)[0]

    def _moments(self, rows: Floats) -> Pair:
        if not self.accepts(rows).all():
            raise InputError("The joint estimator needs at least two occupied bins in each histogram.", "counts")
        mean, variance = np.empty(rows.shape), np.empty(rows.shape)
        for place, row in enumerate(np.ascontiguousarray(rows)):
            distinct, repeats = np.unique(row, return_counts=True)
            mean[place], variance[place] = joint_kernel.posterior_moments(row, distinct, repeats.astype(np.float64))
        return mean, variance
