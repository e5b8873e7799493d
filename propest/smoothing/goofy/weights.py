"""The parts of GOOFY-loess's weights that depend on the settings alone."""

from functools import lru_cache

import numpy as np
from scipy import special

from propest._core.checks import Floats
from propest.smoothing.goofy.kernel import TABLE_REACH, TABLE_STEPS


def density(z: Floats | float, freedom: int, student: bool) -> Floats:
    """Student's t with these degrees of freedom, or the standard normal."""
    if not student:
        return np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi)
    peak = 1 / (np.sqrt(freedom) * special.beta(0.5, freedom / 2))
    return peak * (1 + np.square(z) / freedom) ** (-(freedom + 1) / 2)


def upper_tail(z: Floats, freedom: int, student: bool) -> Floats:
    return special.stdtr(freedom, -z) if student else special.ndtr(-z)


@lru_cache(maxsize=1024)
def tail_table(freedom: int, student: bool) -> Floats:
    """The cubic that matches the upper tail and its slope at both ends of each step."""
    z, step = np.linspace(-TABLE_REACH, TABLE_REACH, TABLE_STEPS + 1, retstep=True)
    tail = upper_tail(z, freedom, student)
    slope = -step * density(z, freedom, student)
    rise = np.diff(tail)
    before, after = slope[:-1], slope[1:]
    # Hermite's coefficients of 1, t, t² and t³, where t runs from 0 to 1 across the step.
    return np.column_stack([tail[:-1], before, 3 * rise - 2 * before - after, before + after - 2 * rise])


def position_weights(length: int, w_t: float) -> Floats:
    """The weight of each place in a window, with the window's 1/√L."""
    fraction = np.arange(1, length + 1) / (length + 1)
    return (fraction * (1 - fraction)) ** -w_t / np.sqrt(length)


@lru_cache(maxsize=8)
def weight_tables(l_min: int, l_max: int, w_t: float, student: bool) -> tuple[Floats, Floats]:
    """The kernel's ``place_weights`` and ``tail_tables``."""
    lengths = range(l_min, l_max + 1)
    places = np.zeros((len(lengths), l_max))
    for row, length in zip(places, lengths, strict=True):
        peak = density(0.0, length - 2, student)  # The kernel computes only the density's shape.
        row[:length] = position_weights(length, w_t) * peak
    return places, np.stack([tail_table(length - 2, student) for length in lengths])
