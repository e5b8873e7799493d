"""The shortest interval that holds ξ of Jeffreys' posterior, Beta(n + ½, N − n + ½) (Box and Tiao, 1973).

The density is equal at its two limits. At n = 0 the density only falls, so the interval starts at 0.
"""

import numpy as np

from propest._core.checks import Floats, Pair
from propest.binomial.beta import with_tail_above, with_tail_below

# The short tail is smallest for a count of 1, at about α³. The search starts this far beyond, in its logarithm.
_SPARE_LOG_TAIL = 10.0
# In the logarithm of the short tail. A limit moves by less than that share of the interval's length.
_TOLERANCE = 1e-11


def jeffreys_hpd(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    n, trials = np.broadcast_arrays(n, trials)
    alpha = 1 - confidence
    # Solve for the rarer outcome, whose small limits keep their digits, and mirror the rest.
    rarer = np.minimum(n, trials - n)
    a, b = rarer + 0.5, trials - rarer + 0.5

    short_tail = np.where(rarer == 0, 0.0, alpha / 2)
    skewed_hump = (rarer > 0) & (a < b)
    if skewed_hump.any():
        short_tail[skewed_hump] = _short_tail(a[skewed_hump], b[skewed_hump], alpha)
    lower, upper = _limits(short_tail, a, b, alpha)

    mirrored = n > rarer
    return np.where(mirrored, 1 - upper, lower), np.where(mirrored, 1 - lower, upper)


def _limits(short_tail: Floats, a: Floats, b: Floats, alpha: float) -> Pair:
    return with_tail_below(a, b, short_tail), with_tail_above(a, b, alpha - short_tail)


def _short_tail(a: Floats, b: Floats, alpha: float) -> Floats:
    """The mass below the interval, for 1 < a < b, where it is less than α/2."""
    from scipy.optimize import elementwise

    def log_density_ratio(log_tail: Floats, a: Floats, b: Floats) -> Floats:
        lower, upper = _limits(np.exp(log_tail), a, b, alpha)
        length = upper - lower
        return (a - 1) * np.log1p(length / lower) + (b - 1) * np.log1p(-length / (1 - lower))

    bracket = 3 * np.log(alpha) - _SPARE_LOG_TAIL, np.log(alpha / 2)
    found = elementwise.find_root(log_density_ratio, bracket, args=(a, b), tolerances={"xatol": _TOLERANCE})
    # There is no change of sign where the posterior is symmetric to within rounding.
    return np.where(found.success, np.exp(found.x), alpha / 2)
