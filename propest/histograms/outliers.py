"""Telling the body of the data from fill values and far outliers, which must not set the bins."""

import numpy as np

from propest._core.checks import Floats
from propest._core.missing_codes import suspected_codes

# An outlier lies this many times the width of the central 80% beyond it.
_FENCE = 3.0
# Or it lies beyond a gap this many times as wide as the data on the near side.
_CHASM = 100.0
# What makes up a large part of the data is no outlier.
_LARGE_SHARE = 0.25
_FEWEST_FOR_FENCE = 5


def distinct_values(ordered: Floats) -> Floats:
    """Without repeats, even those that differ in their last bits."""
    return ordered[np.diff(ordered, prepend=-np.inf) > 2 * np.spacing(np.abs(ordered))]


def without_fill_values(ordered: Floats) -> tuple[Floats, Floats]:
    """The sorted values less the likely codes for a missing value, and those codes."""
    codes = suspected_codes(ordered)
    return ordered[~np.isin(ordered, codes)], codes


def without_outliers(ordered: Floats, trims_low: bool, trims_high: bool) -> Floats:
    """Trim until nothing more goes, so that what went has no say in what stays."""
    # Distinct values, so that neither a repeated outlier nor a mass of zeros sets the scale.
    distinct = distinct_values(ordered)
    start, stop, large = 0, ordered.size, _LARGE_SHARE * ordered.size
    for reach in (_reach_to_chasms, _reach_to_fences):
        while distinct.size > 2:
            least, most = reach(distinct)
            first, last = int(np.searchsorted(ordered, least)), int(np.searchsorted(ordered, most, side="right"))
            if trims_low and first < large:
                start = max(start, first)
            if trims_high and ordered.size - last < large:
                stop = min(stop, last)
            kept = distinct[
                np.searchsorted(distinct, ordered[start]) : distinct.searchsorted(ordered[stop - 1], "right")
            ]
            if kept.size == distinct.size:
                break
            distinct = kept
    return ordered[start:stop]


def _reach_to_chasms(distinct: Floats) -> tuple[float, float]:
    """Walk outwards from the densest half, which several outliers at once cannot stretch."""
    half = distinct.size // 2
    first = int(np.argmin(distinct[half:] - distinct[:-half]))
    last = first + half
    gaps = np.diff(distinct)
    lower = np.flatnonzero(gaps[:first] > _CHASM * (distinct[last] - distinct[1 : first + 1]))
    upper = last + np.flatnonzero(gaps[last:] > _CHASM * (distinct[last:-1] - distinct[first]))
    least = distinct[lower[-1] + 1] - gaps[lower[-1]] / 2 if lower.size else -np.inf
    most = distinct[upper[0]] + gaps[upper[0]] / 2 if upper.size else np.inf
    return least, most


def _reach_to_fences(distinct: Floats) -> tuple[float, float]:
    if distinct.size < _FEWEST_FOR_FENCE:
        return -np.inf, np.inf
    trim = max(1, distinct.size // 10)
    low, high = distinct[trim], distinct[-1 - trim]
    small_sample_allowance = 1 + 20 / distinct.size
    fence = _FENCE * (high - low) * small_sample_allowance
    return low - fence, high + fence
