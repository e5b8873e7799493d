"""How often chance alone would give a slope, or one more peak, as strong as the one that is seen."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from propest._core.checks import Floats, Integers
from propest.smoothing.peaks import scans
from propest.smoothing.peaks.windows import Windows

# Thousands of bins get the fewest samples, so that they stay quick.
_MOST_SAMPLES, _FEWEST_SAMPLES = 1000, 200
_CELLS_SIMULATED = 400_000
_BATCH = 100
# Sampling stops once the p-value lies this many of its standard errors from the risk.
_DECISIVE = 3.0
# Counts this large are as good as normal, and smaller ones vary less on the scale of roots.
_FLAT_COUNT = 10_000
# In standard errors: a smaller step of a monotone fit is taken for noise.
_CLEAR_STEP = 2.0
_SEED = 0
_HIGHEST_THRESHOLD = 40.0


def _batches(cells: int) -> int:
    return min(max(_CELLS_SIMULATED // cells, _FEWEST_SAMPLES), _MOST_SAMPLES) // _BATCH


@lru_cache(maxsize=64)
def _flat_strengths(cells: int) -> Floats:
    """The strongest slope in each of many samples from a flat density, sorted."""
    flat = Windows(np.ones(cells), np.ones(cells))
    rows = np.random.default_rng(_SEED).normal(_FLAT_COUNT, math.sqrt(_FLAT_COUNT), (_BATCH * _batches(cells), cells))
    return np.sort(scans.strongest_slopes(rows, flat.starts, flat.stops, flat.errors, flat.handicaps))


def _union_bound(windows: Windows, strengths: Floats | float) -> Floats:
    """No slope is false unless some window's bounds miss. This serves beyond the reach of the samples."""
    handicaps, repeats = np.unique(windows.handicaps, return_counts=True)
    return np.asarray(2 * special.ndtr(-np.add.outer(strengths, handicaps)) @ repeats)


def chance_if_flat(windows: Windows, strengths: Floats) -> Floats:
    """The chance of so strong a slope anywhere in a flat density, which is the shape most prone to false ones."""
    flat = _flat_strengths(windows.counts.size)
    simulated = (1 + flat.size - np.searchsorted(flat, strengths)) / (1 + flat.size)
    return np.minimum(simulated, _union_bound(windows, strengths))


def sure_threshold(windows: Windows, risk: float) -> float:
    """Above it, all slopes are true at once, but for this risk."""
    flat = _flat_strengths(windows.counts.size)
    if allowed := int(risk * (1 + flat.size)):
        return float(flat[-min(allowed, flat.size)])
    from scipy.optimize import brentq  # It is slow to import, and the server would wait for it at its start.

    return brentq(lambda t: float(_union_bound(windows, t)) - risk, windows.least_threshold, _HIGHEST_THRESHOLD)


def chance_of_another(windows: Windows, chain: Integers, threshold: float, risk: float) -> float:
    """How often samples from the nearest density with only this chain's peaks show more, at this threshold."""
    expected = nearest_with_peaks(windows, chain)
    margins = windows.margins(threshold)
    generator = np.random.default_rng(_SEED)
    matches = samples = 0
    for _ in range(_batches(expected.size)):
        rows = generator.poisson(expected, (_BATCH, expected.size)).astype(np.float64)
        found = scans.count_peaks(rows, margins, windows.starts, windows.stops, windows.errors)
        matches += int(np.sum(found > (chain.size + 1) // 2))
        samples += _BATCH
        if abs(matches - risk * samples) > _DECISIVE * math.sqrt(matches + 1):
            break
    return (1 + matches) / (1 + samples)


def nearest_with_peaks(windows: Windows, chain: Integers) -> Floats:
    """The likeliest expected counts that only rise and fall between the windows of the chain."""
    from scipy.optimize import isotonic_regression

    widths = windows.widths
    density = windows.counts / widths
    starts, stops = windows.starts[chain], windows.stops[chain]
    # A monotone fit makes a spike of the noise at its end, unless that end is level.
    for start, stop in zip(starts, stops, strict=True):
        density[start:stop] = windows.counts[start:stop].sum() / widths[start:stop].sum()
    turns = np.r_[0, (starts + stops) // 2, density.size]
    for piece in np.flatnonzero(np.diff(turns)):
        cells = slice(turns[piece], turns[piece + 1])
        fit = isotonic_regression(density[cells], weights=widths[cells], increasing=piece % 2 == 0)
        density[cells] = _levelled(fit.x * widths[cells], widths[cells], fit.blocks[:-1])
    return density * widths


def _levelled(counts: Floats, widths: Floats, starts: Integers) -> Floats:
    """The density of steps that begin at these cells, once those that differ only by noise are joined.

    A monotone fit tilts a plain, and a tilted plain would show fewer false peaks than the true one.
    """
    while True:
        totals, lengths = np.add.reduceat(counts, starts), np.add.reduceat(widths, starts)
        z = 2 * np.abs(np.diff(np.sqrt(totals / lengths))) / np.sqrt(1 / lengths[1:] + 1 / lengths[:-1])
        around = np.r_[np.inf, z, np.inf]
        is_joined = (z < _CLEAR_STEP) & (z < around[:-2]) & (z <= around[2:])
        if not is_joined.any():
            return np.repeat(totals / lengths, np.diff(starts, append=counts.size))
        starts = starts[np.r_[True, ~is_joined]]
