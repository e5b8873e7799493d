"""The mean and the quantiles of ready-made counts, whose limits allow for not knowing where in its bin a value lies."""

import math
from dataclasses import replace

import numpy as np

from propest._core.checks import Floats
from propest.binomial.normal import normal_quantile
from propest.histograms.histogram import Histogram
from propest.histograms.sample import moments_of
from propest.intervals.closed_form import wilson
from propest.smoothing.summaries import Statistic, mean_of_moments

# The slope inside a bin is only estimated, so the limits allow for this many times its effect.
_SLOPE_ALLOWANCE = 2.0
# An end bin with this share of the data may hide a spike, and a quantile may lie anywhere in it.
_CROWDED = 0.25


def binned_mean(histogram: Histogram, confidence: float) -> Statistic:
    shares, widths = histogram.counts / histogram.trials, np.diff(histogram.edges)
    moments = moments_of(histogram.centres, histogram.counts.astype(np.float64))
    if _is_tally(histogram) and not any(histogram.open_ends):
        return mean_of_moments(moments, confidence)
    within_bins = math.hypot(*(np.sqrt(shares / 12) * widths))
    found = mean_of_moments(replace(moments, spread=math.hypot(moments.spread, within_bins)), confidence)
    # The values of a bin lie off its centre by a sixth of its width times its tilt.
    drift = _SLOPE_ALLOWANCE * float(np.sum(shares * widths * _tilts(histogram))) / 6
    is_vague = np.zeros(shares.size, dtype=bool)
    is_vague[[0, -1]] = np.array(histogram.open_ends) | (shares[[0, -1]] > _CROWDED)
    leeway = float(np.sum((shares * widths)[is_vague])) / 2
    return replace(found, lower=found.lower + min(drift, -leeway), upper=found.upper + max(drift, leeway))


def binned_quantile(histogram: Histogram, share: Floats, confidence: float) -> Statistic:
    """The limits are Woodruff's: the quantiles at the limits of the share that lies below."""
    trials, shares, widths = np.array(float(histogram.trials)), histogram.counts / histogram.trials, histogram.widths
    axis = np.log(histogram.edges) if histogram.is_logarithmic else histogram.edges
    levels = np.clip([share, *wilson(share * trials, trials, confidence, 2)], 1e-12, 1 - 1e-12)
    cumulative = np.cumsum(histogram.counts) / histogram.trials
    bins = np.searchsorted(cumulative, levels)
    part = 1 - (cumulative[bins] - levels) / shares[bins]
    places = axis[bins] + part * widths[bins]
    drift = _SLOPE_ALLOWANCE * _tilts(histogram)[bins] * part * (1 - part) * widths[bins]
    lower = np.maximum(places[1] + np.minimum(drift[1], 0), axis[bins[1]])
    upper = np.minimum(places[2] + np.maximum(drift[2], 0), axis[bins[2] + 1])
    if _is_tally(histogram):
        lower, upper = np.minimum(lower, histogram.centres[bins[1]]), np.maximum(upper, histogram.centres[bins[2]])
    outer_edges = np.where(histogram.open_ends, [-np.inf, np.inf], axis[[0, -1]])
    for end, is_open in zip((0, shares.size - 1), histogram.open_ends, strict=True):
        if is_open or shares[end] > _CROWDED:
            lower = np.where(bins[1] == end, outer_edges[0] if end == 0 else axis[end], lower)
            upper = np.where(bins[2] == end, axis[1] if end == 0 else outer_edges[1], upper)
    if histogram.is_logarithmic:
        places, lower, upper = np.exp(places), np.exp(lower), np.exp(upper)
    sigma = (places[2] - places[1]) / (2 * normal_quantile(confidence))
    return Statistic(places[0], sigma, lower[()], upper[()])


def _is_tally(histogram: Histogram) -> bool:
    """Whether each bin stands for one whole number, as in a table of family sizes."""
    return bool(np.all(np.diff(histogram.edges) == 1) and histogram.edges[0] % 1 == 0.5)


def _tilts(histogram: Histogram) -> Floats:
    """How far the density at each bin's right edge exceeds its average, from -1 to 1, judged from its neighbours."""
    widths = histogram.widths / histogram.widths.mean()
    density = histogram.counts / widths
    slope = np.gradient(density, np.cumsum(widths) - widths / 2)
    tilts = np.divide(slope * widths / 2, density, out=np.zeros_like(density), where=density > 0)
    return np.asarray(np.clip(tilts, -1, 1))
