"""From a caller's x and y to the distinct, rising points that GOOFY-loess works on."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError


class DistinctPoints(NamedTuple):
    """``mass`` counts the readings behind each point, and is None if they all have as many.

    ``point_of`` leads from each reading to its point.
    """

    rows: Floats
    places: Floats
    mass: Floats | None
    point_of: Integers | slice


def as_positions(x: ArrayLike | None, points: int) -> Floats:
    """Check x, and turn dates into seconds. NaN marks a gap. Without an x, the points are evenly spaced."""
    if x is None:
        return np.arange(points, dtype=np.float64)
    places = checks.as_floats(_seconds(x) if _holds_times(x) else x, "x")
    if places.shape != (points,):
        raise InputError(f"x must hold one value for each of the {points} points; got shape {places.shape}.", "x")
    checks.require(places, ~np.isinf(places), "x", "finite, or NaN for a gap")
    return places


def merge_ties(rows: Floats, places: Floats) -> DistinctPoints:
    """Sort by position, and average the readings that share one."""
    if np.all(places[1:] > places[:-1]):
        return DistinctPoints(rows, places, mass=None, point_of=slice(None))
    distinct, point_of, sizes = np.unique(places, return_inverse=True, return_counts=True)
    means = np.array([np.bincount(point_of, row) / sizes for row in rows])
    mass = sizes.astype(np.float64) if np.ptp(sizes) else None
    return DistinctPoints(means, distinct, mass, point_of)


def _dtype_kind(x: ArrayLike) -> str:
    """NumPy's letter: "M" for dates, "m" for durations, and "O" for objects, which a plain list holds too."""
    return getattr(getattr(x, "dtype", None), "kind", "O")


def _holds_times(x: ArrayLike) -> bool:
    if _dtype_kind(x) != "O" or not np.iterable(x):
        return _dtype_kind(x) in ("M", "m")
    first = next((each for each in x if each is not None and not isinstance(each, float)), None)
    is_python_time = hasattr(first, "toordinal") or hasattr(first, "total_seconds")
    return is_python_time or isinstance(first, np.datetime64 | np.timedelta64)


def _seconds(x: ArrayLike) -> ArrayLike:
    """Dates or durations as seconds after the earliest."""
    import pandas as pd

    index = pd.Index(cast("list[object]", x))
    are_durations = index.dtype.kind == "m" or index.inferred_type in ("timedelta", "timedelta64")
    try:
        times = pd.TimedeltaIndex(index) if are_durations else pd.to_datetime(index, utc=True)
        return pd.TimedeltaIndex(times - times.min()).total_seconds()
    except (pd.errors.OutOfBoundsDatetime, OverflowError):  # pandas 2 counts nanoseconds, which span few centuries.
        if are_durations:
            raise
        dates = pd.DatetimeIndex(np.array([pd.Timestamp(each).to_datetime64() for each in index], "datetime64[us]"))
        return pd.TimedeltaIndex(dates - dates.min()).total_seconds()
