"""Dates, durations and times of day as numbers of milliseconds, and back."""

import datetime as dt
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError

Unit = Literal["number", "date", "duration", "time of day"]
UNITS: tuple[Unit, ...] = ("number", "date", "duration", "time of day")

DAY = 86_400_000.0
_MICROSECONDS = 1000
_STEP_NAMES = (("day", DAY), ("hour", 3_600_000.0), ("minute", 60_000.0), ("second", 1000.0), ("millisecond", 1.0))
_NANOSECOND_REACH = 9e12  # In milliseconds: about 290 years.


def measure(values: object, name: str) -> tuple[Floats, Unit]:
    """Numbers as they are, and times in milliseconds. Zoned dates keep the reading of their own clock."""
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "kind", "O") in "fiub":
        return checks.as_floats(values, name), "number"  # type: ignore[arg-type]
    source: Any = values
    if getattr(dtype, "tz", None) is not None:
        source = getattr(source, "dt", source).tz_localize(None)
    try:
        array = np.asarray(source)
    except ValueError:
        return checks.as_floats(source, name), "number"
    if array.dtype.kind in "mM":
        numbers = _from_numpy(array)
        if np.ma.isMaskedArray(source):
            numbers[np.ma.getmaskarray(source)] = np.nan
        return numbers, "date" if array.dtype.kind == "M" else "duration"
    if array.dtype.kind == "O":
        first = next((each for each in array.flat if not _is_missing(each)), None)
        if (unit := _unit_of(first)) != "number":
            return _from_objects(array, unit, name), unit
    return checks.as_floats(source, name), "number"


def measure_bound(bound: object, unit: Unit) -> float:
    """A bound on times, given in their own type or as text, in milliseconds."""
    if isinstance(bound, str):
        bound = _parsed(bound, unit)
    if _unit_of(bound) == unit or (unit == "time of day" and _unit_of(bound) == "duration"):
        return _milliseconds(bound)
    if unit != "date" and isinstance(bound, int | float) and bound == 0:
        return 0.0
    example = {"date": "2021-03-01", "duration": "90min"}.get(unit, "08:30")
    raise InputError(f"Each value is a {unit}, so a bound must be one too, such as {example}; got {bound}.", "bounds")


def restore(numbers: ArrayLike, unit: Unit) -> NDArray[Any]:
    """Dates as datetime64; durations, and times since midnight, as timedelta64. What is not finite is NaT."""
    places = np.asarray(numbers, dtype=np.float64)
    if unit == "number":
        return places
    is_known = np.isfinite(places)
    known = np.where(is_known, places, 0)
    if unit == "date" or np.abs(known).max(initial=0) > _NANOSECOND_REACH:
        spans = np.round(known * _MICROSECONDS).astype("timedelta64[us]")
    else:
        spans = np.round(known * _MICROSECONDS**2).astype("timedelta64[ns]")
    spans = np.where(is_known, spans, np.timedelta64("NaT", "us"))
    return np.asarray(np.datetime64(0, "us") + spans) if unit == "date" else spans


def describe(number: float, unit: Unit) -> str:
    """One value, for a message."""
    if unit == "number" or not np.isfinite(number):
        return f"{number:.15g}"
    if unit == "date":
        return str(np.datetime64(round(number), "ms")).removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")
    sign = "-" if number < 0 else ""
    return sign + str(dt.timedelta(milliseconds=abs(number)))


def describe_step(step: float, unit: Unit) -> str:
    if unit == "number":
        return f"{step:.6g}"
    name, size = next((each for each in _STEP_NAMES if step >= 0.999 * each[1]), _STEP_NAMES[-1])
    return f"{step / size:.6g} {name}(s)"


def _is_missing(value: object) -> bool:
    return value is None or type(value).__name__ in ("NAType", "NaTType") or bool(np.any(value != value))


def _unit_of(value: object) -> Unit:
    if isinstance(value, dt.date | np.datetime64) or type(value).__name__ == "Period":
        return "date"
    if isinstance(value, dt.timedelta | np.timedelta64):
        return "duration"
    return "time of day" if isinstance(value, dt.time) else "number"


def _from_numpy(times: NDArray[Any]) -> Floats:
    if times.dtype.kind == "M":
        times = times.astype("datetime64[us]") - np.datetime64(0, "us")
    elif np.datetime_data(times.dtype)[0] in ("Y", "M"):
        times = times.astype("timedelta64[s]")
    return np.asarray(times / np.timedelta64(1, "ms"), dtype=np.float64)


def _from_objects(array: NDArray[Any], unit: Unit, name: str) -> Floats:
    numbers = np.full(array.size, np.nan)
    zone = None
    for place, value in enumerate(array.flat):
        if _is_missing(value):
            continue
        if _unit_of(value) != unit:
            raise InputError(f"{name} must all be of one kind; got {str(value)[:40]!r} beside a {unit}.", name)
        if isinstance(value, dt.datetime) and value.tzinfo is not None:
            # Several zones are read on the clock of the first.
            zone = zone or value.tzinfo
            value = value.astimezone(zone)
        numbers[place] = _milliseconds(value)
    return numbers.reshape(array.shape)


def _milliseconds(value: Any) -> float:
    if type(value).__name__ == "Period":
        value = value.start_time
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date(1970, 1, 1), value)
    if isinstance(value, dt.datetime):
        value = value.replace(tzinfo=None) - dt.datetime(1970, 1, 1)
    elif isinstance(value, dt.date):
        value = value - dt.date(1970, 1, 1)
    if isinstance(value, dt.timedelta):
        return value / dt.timedelta(milliseconds=1)
    return float(_from_numpy(np.asarray(value)))


def _parsed(text: str, unit: Unit) -> object:
    """The text itself if it is no time. Dates must be in ISO order, which cannot be misread."""
    import pandas as pd

    try:
        if unit == "date":
            return dt.datetime.fromisoformat(text)
        if ":" in text and text.count(":") == 1:
            return pd.Timedelta(text + ":00")
        return text if text.replace(".", "").isdigit() else pd.Timedelta(text)
    except ValueError:
        return text
