"""The discrete estimator's priors: how likely a bin is to expect j of the N observations (Appendix B)."""

import numpy as np
from scipy import special

from propest.checks import Floats, Integers

LEAST_KURTOSIS, MOST_KURTOSIS = -1.15, 50.0
# The bins span the mean ± this many deviations.
_REACH = 3.5


def log_combinatorial(trials: int, bins: int) -> Floats:
    """The share of all ways to fill a histogram that put j observations into one given bin."""
    left = trials - np.arange(trials, dtype=np.float64)
    return np.log((bins - 1) / (trials + bins - 1)) + np.r_[0.0, np.cumsum(np.log(left / (left + bins - 2)))]


def _generalised_normal(kurtosis: float) -> tuple[float, float, float]:
    """The scale, the shape and the peak density that give σ = 1 and this excess kurtosis."""
    from scipy.optimize import brentq

    def excess(shape: float) -> float:
        first, third, fifth = special.gammaln(np.array([1, 3, 5]) / shape)
        return float(np.exp(fifth + first - 2 * third)) - 3 - kurtosis

    shape = brentq(excess, 0.2, 100)
    scale = np.sqrt(special.gamma(1 / shape) / special.gamma(3 / shape))
    return scale, shape, shape / (2 * scale * special.gamma(1 / shape))


def bins_by_expected_count(trials: int, bins: int, kurtosis: float) -> Integers:
    """Table B2: how many bins of a generalised normal expect 0, 1, 2, ... observations."""
    scale, shape, _ = _generalised_normal(kurtosis)
    edges = np.linspace(-_REACH, _REACH, bins + 1)[1:-1]
    below = (1 + np.sign(edges) * special.gammainc(1 / shape, np.abs(edges / scale) ** shape)) / 2
    expected = trials * np.diff(below, prepend=0.0, append=1.0)
    return np.bincount(np.round(expected).astype(np.int64), minlength=trials + 1)


def log_clumped(trials: int, bins: int, kurtosis: float) -> Floats:
    """Table B2 as a prior, averaged over where the bins' edges fall, so that it has no gaps at large N.

    The combinatorial prior joins with the weight of one bin, so that no count is impossible.
    """
    scale, shape, peak = _generalised_normal(kurtosis)
    tallest, levels = trials * peak * 2 * _REACH / bins, np.arange(trials) + 0.5
    share_above = np.minimum(scale * np.maximum(np.log(tallest / levels), 0) ** (1 / shape) / _REACH, 1)
    with np.errstate(divide="ignore"):
        clumped = np.log(bins * np.abs(np.diff(share_above, prepend=1.0, append=0.0)))
    return np.logaddexp(clumped, log_combinatorial(trials, bins)) - np.log(bins + 1)
