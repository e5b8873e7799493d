"""Ordinary LOESS, as a rival: one tricube-weighted line for each point, with no robust passes."""

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import summing_kernel

# Below this spread of the weighted positions, only one point has weight and there is no slope to fit.
LEAST_SPREAD = 1e-12


@summing_kernel
def loess(rows: Floats, x: Floats, window: int) -> Floats:
    """``x`` must rise, and the window of nearest points must hold at least 3 and at most all of them.

    With u the distance from the point over the window's radius, and w = (1 − |u|³)³, the line's value at u = 0 is

        Σ y·w·(1/Σw − ū·(u − ū)/Σw(u − ū)²)

    The shares of the y do not depend on them, so all rows use the same.
    """
    curves = np.empty(rows.shape)
    shares = np.empty(window)
    first = 0
    for point in range(x.size):
        while first + window < x.size and x[point] - x[first] > x[first + window] - x[point]:
            first += 1
        near = x[first : first + window]
        over_radius = 1 / max(x[point] - near[0], near[-1] - x[point])

        total = moment = square = 0.0
        for k in range(window):
            u = (near[k] - x[point]) * over_radius
            weight = (1 - abs(u * u * u)) ** 3
            shares[k] = weight
            total += weight
            moment += weight * u
            square += weight * u * u
        mean = moment / total
        spread = square - moment * mean
        tilt = mean / spread if spread > LEAST_SPREAD else 0.0
        for k in range(window):
            u = (near[k] - x[point]) * over_radius
            shares[k] *= 1 / total - tilt * (u - mean)

        for row in range(len(rows)):
            values = rows[row, first : first + window]
            level = 0.0
            for k in range(window):
                level += shares[k] * values[k]
            curves[row, point] = level
    return curves
