"""Limits from the normal approximation."""

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair


def normal_quantile(confidence: float) -> float:
    """The z of a two-sided interval, taken from the small tail so that it stays exact near ξ = 1."""
    return float(-special.ndtri((1 - confidence) / 2))


def clipped(centre: Floats, half_width: Floats) -> Pair:
    """The limits centre ± half_width, kept inside [0, 1]."""
    return np.maximum(centre - half_width, 0.0), np.minimum(centre + half_width, 1.0)
