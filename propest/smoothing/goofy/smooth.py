"""GOOFY-loess: each point becomes a weighted mean of all the short lines through it."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, threads
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.missing_codes import code_notes, suspected_codes
from propest.smoothing.goofy import kernel as goofy_kernel
from propest.smoothing.goofy.points import DistinctPoints, as_positions, merge_ties
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, Benchmark, GoofySettings, WeightForm, series_windows
from propest.smoothing.goofy.weights import weight_tables

# How many series of a batch are interleaved: several vectors' worth, and a divisor of the kernel's tile.
LANES = 32
# With fewer series than this, most lanes would be padding.
FEWEST_INTERLEAVED = LANES // 4
# About ten milliseconds of work at the usual windows, which outweighs a thread's overhead.
POINTS_IN_A_TASK = 25_600
# Interleaving multiplies the working memory, and a long series vectorises on its own.
LONGEST_INTERLEAVED = 20_000


def smooth(
    y: ArrayLike,
    x: ArrayLike | None = None,
    l_min: int | None = None,
    l_max: int | None = None,
    w_t: float = 0.5,
    cycles: int = 1,
    *,
    weights: WeightForm = "student",
    benchmark: Benchmark = "global",
    bounds: tuple[float | None, float | None] | None = None,
) -> Floats:
    """Smooth a series with GOOFY-loess.

    Parameters
    ----------
    y : array_like
        One series, or a batch with one series in each row. NaN marks a gap, and stays NaN.
    x : array_like, optional
        Numbers or dates, in any order and at any spacing. Readings that share an x become one point, which counts
        as much as they do together. A reading without an x gets NaN.
    l_min, l_max : int, optional
        The shortest and longest window, in distinct points. The defaults are 10 and 30, or less for a short series.
        Windows longer than the series are left out.
    w_t : float
        How strongly a line's ends count. Larger values keep sharper features.
    cycles : int
        How many times to smooth.
    weights : {"student", "normal"}
        The distribution behind the two goodness-of-fit weights.
    benchmark : {"global", "local"}
        Judge a window's scatter against all windows, or against those through the same point.
    bounds : (low, high), optional
        What the curve cannot go beyond, such as (0, None) for a flow.

    Returns
    -------
    ndarray
        The curve at each input point, in the shape and order of ``y``.

    Warns
    -----
    UserWarning
        If a value such as -99.99 looks like a code for a missing one.

    See Also
    --------
    denoise : For the counts of a histogram, with a confidence band.

    References
    ----------
    Friedman (2016), Appendix A.

    Examples
    --------
    >>> import propest as pe
    >>> pe.smooth([1, 2.4, 2.7, 4.2, 5, 3.8, 3.3, 1.8, 1], l_min=3, l_max=5).round(1).tolist()
    [1.1, 2.1, 3.0, 4.1, 5.0, 4.0, 3.1, 2.0, 1.0]

    A straight line passes unchanged, at any spacing, and a gap stays a gap:

    >>> pe.smooth([2, 4, float("nan"), 14, 16], x=[1, 2, 4, 7, 8], l_min=3).round(6).tolist()
    [2.0, 4.0, nan, 14.0, 16.0]
    """
    y, x = checks.aligned(y=y, x=x)
    values = checks.as_floats(y, "y")
    if values.ndim not in (1, 2) or values.size == 0:
        raise InputError(f"y must be a series, or a batch of series in rows; got shape {values.shape}.", "y")
    checks.require(values, ~np.isinf(values), "y", "finite, or NaN for a gap")
    rows = np.atleast_2d(values)
    places = as_positions(x, rows.shape[1])
    low, high = curve_bounds(bounds)
    if values.ndim == 1:
        for note in code_notes(suspected_codes(values), "make it NaN"):
            warnings.warn(note, stacklevel=2)

    def smooth_complete(complete: Floats, at: Floats) -> Floats:
        points = merge_ties(complete, at)
        windows = series_windows(points.places.size, l_min, l_max)
        return _smooth_points(points, GoofySettings(*windows, w_t, cycles, weights, benchmark))

    gaps = np.isnan(rows) | np.isnan(places)
    if gaps.any():
        curves = np.full(rows.shape, np.nan)
        for row, present, curve in zip(rows, ~gaps, curves, strict=True):
            curve[present] = smooth_complete(row[None, present], places[present])[0]
    else:
        curves = smooth_complete(rows, places)
    return np.clip(curves, low, high, out=curves).reshape(values.shape)


def curve_bounds(bounds: tuple[float | None, float | None] | None) -> tuple[float, float]:
    """Checked bounds, with infinity for an open end."""
    if bounds is None:
        return -math.inf, math.inf
    if np.array(bounds, dtype=object).shape != (2,):
        raise InputError(f"bounds must be a pair (low, high); got {bounds!r}.", "bounds")
    low = -math.inf if bounds[0] is None else checks.number_between(bounds[0], "bounds", -math.inf, math.inf)
    high = math.inf if bounds[1] is None else checks.number_between(bounds[1], "bounds", -math.inf, math.inf)
    if low >= high:
        raise InputError(f"The lower bound must be below the upper one; got {low:g} and {high:g}.", "bounds")
    return low, high


def _smooth_points(points: DistinctPoints, settings: GoofySettings) -> Floats:
    """The curve at each reading."""
    distinct = points.places.size
    if distinct < SHORTEST_WINDOW:
        raise InputError(f"Smoothing needs at least {SHORTEST_WINDOW} distinct points; got {distinct}.", "y")
    if distinct < settings.l_min:
        raise InputError(
            f"l_min must be at most the number of distinct points ({distinct}); got {settings.l_min}.", "l_min"
        )
    return smooth_rows(points.rows, settings, points.places, points.mass)[:, points.point_of]


def standardise(values: Floats) -> tuple[Floats, Floats, Floats]:
    """Scale each column to [0, 1]; return it with its offset and scale."""
    low = values.min(axis=0)
    extent = values.max(axis=0) - low
    scale = np.where(extent > 0, extent, 1.0)
    return (values - low) / scale, low, scale


def kernel_positions(places: Floats) -> Floats:
    """Scale rising positions to an extent near 1. A power of two does so without rounding, so they stay distinct."""
    _, exponent = np.frexp(places[-1] - places[0])
    return np.ldexp(places, -exponent)


def smooth_rows(
    rows: Floats, settings: GoofySettings, places: Floats | None = None, mass: Floats | None = None
) -> Floats:
    """Smooth finite rows at rising positions, on all cores. ``mass`` is how many readings each point stands for."""
    series, points = rows.shape
    settings = settings.within(points)
    student, local = settings.weights == "student", settings.benchmark == "local"
    tables = weight_tables(settings.l_min, settings.l_max, settings.w_t, student)
    x = np.arange(points, dtype=np.float64) if places is None else kernel_positions(places)
    lanes = LANES if series >= FEWEST_INTERLEAVED and points <= LONGEST_INTERLEAVED else 1
    interleaved_x = np.repeat(x, lanes)
    interleaved_mass = None if mass is None else np.repeat(mass, lanes)
    curves = np.empty(rows.shape)

    def smooth_share(share: slice) -> None:
        scaled, offset, scale = standardise(rows[share].T)
        filled = scaled.shape[1]
        groups = math.ceil(filled / lanes)
        padded = np.zeros((points, groups * lanes))
        padded[:, :filled] = scaled
        for group in threads.slices(groups * lanes, lanes):
            y = padded[:, group].flatten()
            for _ in range(settings.cycles):
                y = goofy_kernel.cycle(
                    interleaved_x, y, interleaved_mass, lanes, settings.l_min, settings.l_max, *tables, student, local
                )
            padded[:, group] = y.reshape(points, lanes)
        curves[share] = (padded[:, :filled] * scale + offset).T

    groups_in_a_task = max(1, POINTS_IN_A_TASK // (lanes * points))
    threads.thread_map(smooth_share, threads.slices(series, lanes * groups_in_a_task))
    return curves
