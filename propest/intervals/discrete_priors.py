"""The discrete estimator's priors: how likely a bin is to expect j of the N observations (Appendix B)."""

from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Floats, Integers

# A generalised normal's excess kurtosis falls toward the uniform's −1.2 as its shape grows, but never gets there.
LEAST_KURTOSIS, MOST_KURTOSIS = -1.15, 50.0
# These shapes bracket that range of kurtosis.
_LEAST_SHAPE, _MOST_SHAPE = 0.2, 100
# The bins span the mean ± this many deviations, as in the paper.
_REACH = 3.5


class _GeneralisedNormal(NamedTuple):
    """The density peak·exp(−|x/scale|^shape)."""

    scale: float
    shape: float
    peak: float


def log_combinatorial(trials: int, bins: int) -> Floats:
    """The log of the share of all ways to fill a histogram that put j observations into one given bin.

    P(0) = (b − 1)/(N + b − 1), and P(j + 1)/P(j) = (N − j)/(N − j + b − 2).
    """
    log_empty = np.log((bins - 1) / (trials + bins - 1))
    left = trials - np.arange(trials, dtype=np.float64)
    log_ratios = np.log(left / (left + bins - 2))
    return log_empty + np.r_[0.0, np.cumsum(log_ratios)]


def _generalised_normal(kurtosis: float) -> _GeneralisedNormal:
    """The one with σ = 1 and this excess kurtosis, which for the shape s is Γ(5/s)·Γ(1/s)/Γ(3/s)² − 3."""
    from scipy.optimize import brentq

    def surplus(shape: float) -> float:
        first, third, fifth = special.gammaln(np.array([1, 3, 5]) / shape)
        excess_kurtosis = float(np.exp(fifth + first - 2 * third)) - 3
        return excess_kurtosis - kurtosis

    shape = brentq(surplus, _LEAST_SHAPE, _MOST_SHAPE)
    scale = np.sqrt(special.gamma(1 / shape) / special.gamma(3 / shape))
    peak = shape / (2 * scale * special.gamma(1 / shape))
    return _GeneralisedNormal(scale, shape, peak)


def bins_by_expected_count(trials: int, bins: int, kurtosis: float) -> Integers:
    """Table B2: how many bins of a generalised normal expect 0, 1, 2, ... observations."""
    scale, shape, _ = _generalised_normal(kurtosis)
    inner_edges = np.linspace(-_REACH, _REACH, bins + 1)[1:-1]
    nearer_the_mean = special.gammainc(1 / shape, np.abs(inner_edges / scale) ** shape)
    cumulative = (1 + np.sign(inner_edges) * nearer_the_mean) / 2
    expected = trials * np.diff(cumulative, prepend=0.0, append=1.0)
    return np.bincount(np.round(expected).astype(np.int64), minlength=trials + 1)


def log_clumped(trials: int, bins: int, kurtosis: float) -> Floats:
    """Table B2 as a log-prior, averaged over where the bins' edges fall, so that it has no gaps at large N.

    The combinatorial prior joins with the weight of one bin, so that no count is impossible.
    """
    scale, shape, peak = _generalised_normal(kurtosis)
    tallest = trials * peak * 2 * _REACH / bins

    # An expected count rounds to more than j where it exceeds j + ½. Invert the density to find how far out that is.
    levels = np.arange(trials) + 0.5
    log_drop = np.maximum(np.log(tallest / levels), 0)
    distance = scale * log_drop ** (1 / shape)
    share_above = np.minimum(distance / _REACH, 1)

    share_at = np.abs(np.diff(share_above, prepend=1.0, append=0.0))
    with np.errstate(divide="ignore"):
        log_bins_at = np.log(bins * share_at)
    return np.logaddexp(log_bins_at, log_combinatorial(trials, bins)) - np.log(bins + 1)
