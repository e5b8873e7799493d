"""The mean and the quantiles of observations, with confidence limits that allow for skew, ties and censoring."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np
from scipy import special

from propest._core.checks import Floats
from propest._core.pickling import Picklable
from propest.binomial.beta import beta_limits
from propest.binomial.normal import normal_quantile
from propest.histograms.sample import Moments, Sample

if TYPE_CHECKING:
    import typing_extensions

    # Python 3.11 has no defaults of its own for type variables.
    Figure = typing_extensions.TypeVar("Figure", default=Floats | float, covariant=True)
else:
    Figure = TypeVar("Figure", covariant=True)

# A sample that lacks the tail understates its skewness just when its mean falls short, so the limit on the tail's
# side allows for more skew, and the other for less. Both factors are empirical: what vouches for them is the
# coverage measured in tests/smoothing/test_summaries.py.
_LONG_SIDE, _SHORT_SIDE = 1.5, 0.7
_NEGLIGIBLE_SKEW = 1e-8


@dataclass(frozen=True)
class Statistic(Picklable, Generic[Figure]):
    """A figure of the distribution, with its standard error and confidence limits: numbers, or arrays of them."""

    estimate: Figure
    sigma: Figure
    lower: Figure
    upper: Figure


def mean_of_moments(moments: Moments, confidence: float) -> Statistic[float]:
    """Student's interval, moved towards the tail by a transformation (Hall, 1992)."""
    if moments.size < 2:
        return Statistic(moments.mean, math.inf, -math.inf, math.inf)
    sigma = moments.spread / math.sqrt(moments.size)
    student = -float(special.stdtrit(moments.size - 1, (1 - confidence) / 2))
    skew = moments.skewness / math.sqrt(moments.size)
    far = max(student, _hall_reach(student, _LONG_SIDE * abs(skew)))
    near = student + _SHORT_SIDE * (max(_hall_reach(student, -abs(skew)), 0) - student)
    down, up = (near, far) if skew > 0 else (far, near)
    return Statistic(moments.mean, sigma, moments.mean - down * sigma, moments.mean + up * sigma)


def _hall_reach(critical: float, skew: float) -> float:
    """How many standard errors the upper limit lies above the mean."""
    if abs(skew) < _NEGLIGIBLE_SKEW:
        return critical
    return 3 / skew * (1 - float(np.cbrt(1 - skew * (critical + skew / 6))))


def sample_mean(sample: Sample, confidence: float) -> Statistic[float]:
    guess = mean_of_moments(sample.moments, confidence)
    least, most = sample.extreme_moments
    lower = -math.inf if least is None else min(guess.lower, mean_of_moments(least, confidence).lower)
    upper = math.inf if most is None else max(guess.upper, mean_of_moments(most, confidence).upper)
    return Statistic(guess.estimate, guess.sigma, max(lower, sample.floor), min(upper, sample.ceiling))


def sample_quantile(sample: Sample, share: Floats, confidence: float) -> Statistic:
    """Limits from fractional order statistics (Hutson, 1999), which assume no shape."""
    size = sample.values.size
    rank = np.clip(share, 1e-9, 1 - 1e-9) * (size + 1)
    low, high = ((size + 1) * level - 1 for level in beta_limits(rank, size + 1 - rank, confidence))
    estimate = _at(sample.values, share * (size - 1))
    sigma = (_at(sample.values, high) - _at(sample.values, low)) / (2 * normal_quantile(confidence))
    # Too few values may lie beyond a quantile to bound it on that side.
    lower = np.where(low < 0, sample.floor, _limit_at(sample.least, low, outward=-1))
    upper = np.where(high > size - 1, sample.ceiling, _limit_at(sample.most, high, outward=1))
    return Statistic(estimate[()], sigma[()], np.minimum(lower, estimate)[()], np.maximum(upper, estimate)[()])


def _at(ordered: Floats, place: Floats) -> Floats:
    place = np.clip(place, 0, ordered.size - 1)
    left, right = ordered[np.floor(place).astype(int)], ordered[np.ceil(place).astype(int)]
    with np.errstate(invalid="ignore"):
        return np.asarray(left + (place % 1) * (right - left))


def _limit_at(ordered: Floats, place: Floats, outward: int) -> Floats:
    """Beside a tie the values are discrete, and the limit is the outer one rather than a point between."""
    last = ordered.size - 1
    outer = (np.ceil(place) if outward > 0 else np.floor(place)).astype(int)
    beyond, outside, inside, within = (ordered[np.clip(outer - step * outward, 0, last)] for step in (-1, 0, 1, 2))
    is_tied = (inside == within) | ((outside == beyond) & (outer > 0) & (outer < last))
    between = _at(ordered, place)
    return np.where(is_tied | ~np.isfinite(between), outside, between)
