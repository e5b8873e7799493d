"""Labels, categories and names of columns in JSON. Each comes back equal, and of the type that it had."""

import datetime
import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeAlias
from uuid import UUID

import numpy as np

from propest._core.errors import InputError

# What the json module writes and reads.
Json: TypeAlias = Any

_LONGEST_SHOWN = 60


class _Kind(NamedTuple):
    """How one type is written as a list of plain values, and rebuilt from them."""

    type: type
    parts: Callable[[Any], list[object]]
    rebuild: Callable[..., object]


def write_label(label: object) -> Json:
    """Text, finite numbers, bools and None are written as they are, and any other as {kind: parts}."""
    if label is None or type(label) in (str, int, bool):
        return label
    if type(label) is float and math.isfinite(label):
        return label
    for name, kind in _kinds().items():
        if isinstance(label, kind.type):
            return {name: [write_label(part) for part in kind.parts(label)]}
    raise InputError(
        f"The classifier cannot be saved, since {repr(label)[:_LONGEST_SHOWN]} is a {type(label).__name__}. "
        "Labels, categories and names must be text, numbers, dates, times, intervals or tuples of those."
    )


def read_label(saved: Json) -> object:
    if not isinstance(saved, dict):
        return saved
    ((name, parts),) = saved.items()
    if name not in _kinds():
        raise ValueError(f"it holds a value of the unknown kind {name[:_LONGEST_SHOWN]!r}")
    return _kinds()[name].rebuild(*map(read_label, parts))


def read_dtype(name: str) -> np.dtype[np.generic]:
    """Text has no width here, so that a few bytes of a file cannot ask for gigabytes."""
    dtype = np.dtype(name)
    if dtype.kind not in "biufcmM" and name not in ("S", "U"):
        raise ValueError(f"it holds values of the unknown type {name[:_LONGEST_SHOWN]!r}")
    return dtype


@cache
def _kinds() -> dict[str, _Kind]:
    """A type comes before those that it derives from."""
    import pandas as pd

    return {
        "numpy": _Kind(np.generic, _numpy_parts, _numpy_scalar),
        "float": _Kind(float, lambda number: [float.__repr__(number)], float),
        # A member of a StrEnum or an IntEnum comes back as its value, to which it is equal.
        "text": _Kind(str, lambda text: [str.__str__(text)], str),
        "integer": _Kind(int, lambda number: [int(number)], int),
        "complex": _Kind(complex, lambda number: [number.real, number.imag], complex),
        "decimal": _Kind(Decimal, lambda number: [str(number)], Decimal),
        "fraction": _Kind(Fraction, lambda number: [number.numerator, number.denominator], Fraction),
        "bytes": _Kind(bytes, lambda data: [data.hex()], bytes.fromhex),
        "uuid": _Kind(UUID, lambda identifier: [str(identifier)], UUID),
        "members": _Kind(tuple, list, lambda *members: members),
        "set": _Kind(frozenset, lambda members: sorted(members, key=repr), lambda *members: frozenset(members)),
        "missing": _Kind(type(pd.NA), lambda _: [], lambda: pd.NA),
        "no-time": _Kind(type(pd.NaT), lambda _: [], lambda: pd.NaT),
        "timestamp": _Kind(pd.Timestamp, lambda moment: [moment.asm8, _zone_of(moment)], _timestamp),
        "datetime": _Kind(datetime.datetime, lambda moment: [pd.Timestamp(moment)], pd.Timestamp.to_pydatetime),
        "date": _Kind(datetime.date, lambda day: [day.isoformat()], datetime.date.fromisoformat),
        "time": _Kind(datetime.time, lambda time: [time.isoformat()], datetime.time.fromisoformat),
        "duration": _Kind(pd.Timedelta, lambda span: [span.asm8], pd.Timedelta),
        "timedelta": _Kind(
            datetime.timedelta, lambda span: [span.days, span.seconds, span.microseconds], datetime.timedelta
        ),
        "period": _Kind(
            pd.Period,
            lambda period: [period.ordinal, period.freqstr],
            lambda ordinal, frequency: pd.Period(ordinal=ordinal, freq=frequency),
        ),
        "interval": _Kind(pd.Interval, lambda span: [span.left, span.right, span.closed], pd.Interval),
    }


def _numpy_parts(scalar: np.generic) -> list[object]:
    if scalar.dtype.kind in "mM":
        return [scalar.dtype.name, int(scalar.astype(np.int64))]
    if isinstance(scalar, np.longdouble):  # Python has no float as long.
        return [scalar.dtype.name, str(scalar)]
    is_text = scalar.dtype.kind in "SU"
    return [scalar.dtype.kind if is_text else scalar.dtype.name, scalar.item()]


def _numpy_scalar(dtype: str, value: object) -> object:
    return np.array(value, dtype=read_dtype(dtype))[()]


def _zone_of(moment: datetime.datetime) -> str | datetime.timedelta | None:
    """The time zone's name if it has one, and else its offset."""
    name = getattr(moment.tzinfo, "key", None) or getattr(moment.tzinfo, "zone", None)  # zoneinfo's, or pytz's.
    return name or moment.utcoffset()


def _timestamp(universal: np.datetime64, zone: str | datetime.timedelta | None) -> object:
    import pandas as pd

    moment = pd.Timestamp(universal)
    if zone is None:
        return moment
    return moment.tz_localize("UTC").tz_convert(zone if isinstance(zone, str) else datetime.timezone(zone))
