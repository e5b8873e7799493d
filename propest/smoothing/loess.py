"""Ordinary LOESS, as a rival: one tricube-weighted line for each point, with no robust passes."""

import numpy as np

from propest.checks import Floats
from propest.compiled import summing_kernel


@summing_kernel
def loess(rows: Floats, x: Floats, window: int) -> Floats:
    """``x`` must rise, and the window of nearest points must hold at least 3 and at most all of them."""
    curves, shares, first = np.empty(rows.shape), np.empty(window), 0
    for point in range(x.size):
        while first + window < x.size and x[point] - x[first] > x[first + window] - x[point]:
            first += 1
        near = x[first : first + window]
        over_radius, total, moment, square = 1 / max(x[point] - near[0], near[-1] - x[point]), 0.0, 0.0, 0.0
        for k in range(window):
            u = (near[k] - x[point]) * over_radius
            shares[k] = (1 - abs(u * u * u)) ** 3
            total, moment, square = total + shares[k], moment + shares[k] * u, square + shares[k] * u * u
        mean = moment / total
        tilt = mean / (square - moment * mean) if square - moment * mean > 1e-12 else 0.0
        for k in range(window):
            shares[k] *= 1 / total - tilt * ((near[k] - x[point]) * over_radius - mean)
        for row in range(len(rows)):
            values, level = rows[row, first : first + window], 0.0
            for k in range(window):
                level += shares[k] * values[k]
            curves[row, point] = level
    return curves
