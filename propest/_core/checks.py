"""Checks that turn a caller's arguments into what the kernels expect."""

import difflib
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propest._core import limits
from propest._core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Pair = tuple[Floats, Floats]
Name = TypeVar("Name", bound=str)


def as_floats(values: ArrayLike, name: str) -> Floats:
    """Convert to float64, with NaN for whatever pandas or a mask marks as missing."""
    source: Any = values
    kind = getattr(getattr(source, "dtype", None), "kind", "")
    if kind in ("M", "m", "c"):
        raise InputError(f"{name} must be real numbers; got values of type {source.dtype}.", name)
    try:
        if hasattr(source, "to_numpy"):
            return source.to_numpy(dtype=np.float64, na_value=np.nan)
        if isinstance(source, np.ma.MaskedArray):
            return np.ma.filled(source.astype(np.float64), np.nan)
        return np.asarray(source, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be numbers ({error}).", name) from None


def require(values: Floats, valid: Flags, name: str, allowed: str) -> None:
    """Raise an error that shows the first value which is not valid."""
    if not np.asarray(valid).all():
        raise InputError(f"{name} must be {allowed}; got {values[~valid].flat[0]:.15g}.", name)


def whole_numbers(values: ArrayLike, name: str, low: int = 0, high: int = limits.TRIALS) -> Floats:
    """Return floats, which hold every allowed count exactly and cannot overflow in a product."""
    numbers = as_floats(values, name)
    valid = (numbers >= low) & (numbers <= high) & (numbers == np.floor(numbers))
    require(numbers, valid, name, f"a whole number from {low:,} to the limit of {high:,}")
    return numbers


def single(value: ArrayLike, name: str) -> Floats:
    number = as_floats(value, name)
    if number.ndim:
        raise InputError(f"{name} must be a single number; got an array of shape {number.shape}.", name)
    return number


def whole_number(value: ArrayLike, name: str, low: int = 0, high: int = limits.TRIALS) -> int:
    if type(value) is int and low <= value <= high:  # The usual case, without NumPy's overhead.
        return value
    return int(whole_numbers(single(value, name), name, low, high))


def numbers_between(values: ArrayLike, name: str, low: float, high: float) -> Floats:
    numbers = as_floats(values, name)
    require(numbers, (numbers >= low) & (numbers <= high), name, f"from {low:g} to {high:g}")
    return numbers


def number_between(value: ArrayLike, name: str, low: float, high: float) -> float:
    return float(numbers_between(single(value, name), name, low, high))


def confidence_level(confidence: float) -> float:
    level = single(confidence, "confidence")
    require(level, (level > 0) & (level < 1), "confidence", "between 0 and 1, such as 0.95")
    return float(level)


def proportion_range(p_range: ArrayLike) -> tuple[float, float]:
    ends = numbers_between(p_range, "p_range", 0, 1)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError(f"p_range must be two proportions, the lower one first; got {ends.tolist()}.", "p_range")
    return float(ends[0]), float(ends[1])


def random_seed(seed: int) -> int:
    return whole_number(seed, "seed", 0, 2**53)


def count_rows(counts: ArrayLike, fewest_bins: int = 2) -> Floats:
    """Check one histogram, or a batch with one histogram in each row."""
    numbers = whole_numbers(counts, "counts")
    if numbers.ndim not in (1, 2) or numbers.size == 0:
        raise InputError(
            f"counts must be one histogram, or a batch with one in each row; got shape {numbers.shape}.",
            "counts",
        )
    whole_number(numbers.shape[-1], "bins", fewest_bins, limits.BINS)
    whole_numbers(numbers.sum(axis=-1), "the total of the counts")
    return numbers


def aligned(**given: Any) -> list[Any]:
    """The arguments, with each pandas Series in the order of the first. Series of different labels are refused."""
    series = _series_among(given)
    if len(series) < 2:
        return list(given.values())
    (first_name, first), *others = series.items()
    for name, values in others:
        if values.index.equals(first.index):
            continue
        are_unique = values.index.is_unique and first.index.is_unique
        if not (are_unique and len(values) == len(first) and values.index.isin(first.index).all()):
            raise InputError(f"{first_name} and {name} have different indexes. Align them, or pass plain arrays.", name)
        given[name] = values.reindex(first.index)
    return list(given.values())


def aligned_sides(first: Mapping[str, Any], second: Mapping[str, Any]) -> list[Any]:
    """Likewise for two groups. Sides that share no label, such as two slices of one table, are paired by place."""
    labels1, labels2 = (
        {label for values in _series_among(side).values() for label in values.index} for side in (first, second)
    )
    return aligned(**first) + aligned(**second) if labels1.isdisjoint(labels2) else aligned(**first, **second)


def _series_among(given: Mapping[str, object]) -> "dict[str, pd.Series]":
    pandas = sys.modules.get("pandas")  # Without it there is no Series, and no reason to load it.
    return {name: values for name, values in given.items() if pandas and isinstance(values, pandas.Series)}


def broadcast(**arrays: Floats) -> tuple[Floats, ...]:
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = " and ".join(f"{name} of shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"{shapes} cannot be broadcast together.") from None


def choice(name: object, options: Iterable[Name], what: str, aliases: Mapping[str, str] | None = None) -> Name:
    """Match a name to one of the options, whatever its letter case, and with _ or a space for -."""
    known = list(options)
    spelled = str(name).strip().lower().replace("_", "-").replace(" ", "-")
    spelled = (aliases or {}).get(spelled, spelled)
    for option in known:
        if option == spelled:
            return option
    nearest = difflib.get_close_matches(spelled[:100], known, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"Unknown {what} {str(name)[:100]!r}.{hint} Choose from: {', '.join(known)}.", what)
