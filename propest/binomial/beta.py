"""Quantiles of the beta distribution."""

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair

# SciPy 1.17 inverts wrongly at a shape of exactly 1000 when the other is in the millions.
_FAULTY_SHAPE = 1000
# Enough to step off that shape, and it moves a quantile by only a part in 1e13.
_NUDGE = 1e-10
# With both shapes this large, the expansion is exact to rounding. SciPy's inverse loses digits from here on,
# and before 1.17 it gives NaN from shapes of about 2.5e10.
_HUGE_SHAPE = 1e8


def _nudged(shape: Floats) -> Floats:
    return np.where(shape == _FAULTY_SHAPE, _FAULTY_SHAPE + _NUDGE, shape)


def _cornish_fisher(a: Floats, b: Floats, z: Floats) -> Floats:
    """The quantile that matches the normal deviate z, from the first four moments."""
    total = a + b
    sigma = np.sqrt(a * b / (total + 1)) / total
    skewness = 2 * (b - a) * np.sqrt((total + 1) / (a * b)) / (total + 2)
    excess = 6 * ((a - b) ** 2 * (total + 1) / (a * b * (total + 2)) - 1) / (total + 3)
    first_order = skewness * (z**2 - 1) / 6
    second_order = excess * (z**3 - 3 * z) / 24 - skewness**2 * (2 * z**3 - 5 * z) / 36
    return a / total + sigma * (z + first_order + second_order)


def _quantile(inverse: np.ufunc, sign: int, a: Floats, b: Floats, tail: Floats | float) -> Floats:
    """``sign`` is 1 if the inverse takes the tail below, and −1 for the tail above."""
    is_huge = np.minimum(a, b) >= _HUGE_SHAPE
    if not is_huge.any():
        return np.asarray(inverse(_nudged(a), _nudged(b), tail), dtype=np.float64)
    a, b, tails = np.broadcast_arrays(*(np.asarray(each, dtype=np.float64) for each in (a, b, tail)))
    expanded = is_huge & (tails > 0) & (tails < 1)
    found = np.empty(a.shape)
    found[expanded] = _cornish_fisher(a[expanded], b[expanded], sign * special.ndtri(tails[expanded]))
    found[~expanded] = inverse(_nudged(a[~expanded]), _nudged(b[~expanded]), tails[~expanded])
    return found


def with_tail_below(a: Floats, b: Floats, tail: Floats | float) -> Floats:
    """The x with P(X ≤ x) = tail, for X ~ Beta(a, b)."""
    return _quantile(special.betaincinv, 1, a, b, tail)


def with_tail_above(a: Floats, b: Floats, tail: Floats | float) -> Floats:
    """The x with P(X > x) = tail. Asking for 1 − tail below would lose a small tail's digits."""
    return _quantile(special.betainccinv, -1, a, b, tail)


def beta_limits(a: Floats, b: Floats, confidence: float) -> Pair:
    """The equal-tailed interval of Beta(a, b)."""
    tail = (1 - confidence) / 2
    return with_tail_below(a, b, tail), with_tail_above(a, b, tail)
