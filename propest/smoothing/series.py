"""Helpers for series: a first choice of windows, and rivals that reduce noise as much as GOOFY-loess does."""

from functools import lru_cache

import numpy as np

from propest._core.checks import Floats
from propest.smoothing.goofy.settings import GoofySettings, usual_l_min
from propest.smoothing.goofy.smooth import kernel_positions, smooth_rows
from propest.smoothing.loess import loess

# The values of L_max tried on half the points, about √2 apart; and the one taken if the series is too short for any.
_HALF_WINDOWS, _FALLBACK_HALF_WINDOW = (3, 4, 6, 8, 11, 15, 21, 30), 2
# Twice the points call for a window of 2^(4/5) times as many, since the best bandwidth goes as n^(−1/5).
_HALF_TO_WHOLE = 1.7
# Enough points to rank the windows, and to measure the noise that is left, in a moment.
_POINTS_TO_JUDGE, _NOISE_POINTS = 4000, 6000
# A filter that spans k steps leaves Σ(weights²) of white noise's variance, which is this over k.
_TRICUBE_NOISE, _QUADRATIC_NOISE = 1.417, 2.25
# With fewer points, either rival would just pass through the data.
_SHORTEST_RIVAL = 5


def suggested_for_series(y: Floats, x: Floats, mass: Floats | None = None) -> GoofySettings:
    """Smooth every other point, and see which windows predict the rest best. A long series is judged on its middle."""
    middle = slice(max(y.size - _POINTS_TO_JUDGE, 0) // 2, (y.size + _POINTS_TO_JUDGE) // 2)
    y, x = y[middle], x[middle]
    mass = None if mass is None else mass[middle]
    y = y / (np.abs(y).max() or 1.0)  # So that no squared error overflows.
    candidates = [half for half in _HALF_WINDOWS if 2 * half <= y.size]
    best = min(candidates, key=lambda half: _prediction_error(y, x, mass, half), default=_FALLBACK_HALF_WINDOW)
    l_max = round(_HALF_TO_WHOLE * best)
    return GoofySettings(usual_l_min(l_max), l_max).within(y.size)


def _prediction_error(y: Floats, x: Floats, mass: Floats | None, l_max: int) -> float:
    """The squared error of predicting the odd points from the smoothed even ones, and the other way round."""
    settings = GoofySettings(usual_l_min(l_max), l_max)
    even, odd = slice(0, None, 2), slice(1, None, 2)
    error = 0.0
    for kept, rest in ((even, odd), (odd, even)):
        kept_mass, rest_mass = (None, 1.0) if mass is None else (mass[kept], mass[rest])
        curve = smooth_rows(y[None, kept], settings, x[kept], kept_mass)[0]
        predicted = np.interp(x[rest], x[kept], curve)
        error += np.sum(rest_mass * (predicted - y[rest]) ** 2)
    return error


@lru_cache(maxsize=64)
def noise_left(settings: GoofySettings) -> float:
    """The share of white noise's variance that survives these settings, away from the ends."""
    noise = np.random.default_rng(0).standard_normal((1, _NOISE_POINTS))
    curve = smooth_rows(noise, settings)[0]
    return float(np.mean(curve[settings.l_max : -settings.l_max] ** 2))


def matched_loess(y: Floats, x: Floats, settings: GoofySettings) -> tuple[Floats, int]:
    """LOESS and its window."""
    steps = round(_TRICUBE_NOISE / noise_left(settings))
    window = int(np.clip(steps + 1, _SHORTEST_RIVAL, y.size))
    curves = loess(np.ascontiguousarray(y[None]), kernel_positions(x), window)
    return curves[0], window


def matched_savitzky_golay(y: Floats, settings: GoofySettings) -> tuple[Floats, int]:
    """The quadratic filter and its window, which must be odd. It takes the points as evenly spaced."""
    from scipy.signal import savgol_filter

    window = max(round(_QUADRATIC_NOISE / noise_left(settings)), _SHORTEST_RIVAL)
    if window % 2 == 0:
        window += 1
    longest_odd = y.size if y.size % 2 else y.size - 1
    window = min(window, longest_odd)
    return savgol_filter(y, window, polyorder=2), window


def sawtooth(points: int, noise: float, seed: int) -> tuple[Floats, Floats]:
    """Five teeth of height 1, each a slow rise and a quick fall; and the same with normal noise."""
    teeth, rise, fall = 5, 0.8, 0.2
    phase = np.arange(points) * teeth / points % 1
    truth = np.minimum(phase / rise, (1 - phase) / fall)
    return truth, truth + np.random.default_rng(seed).normal(0, noise, points)
