"""What is to be binned: exact values, and censored ones such as "<0.5" of which only a limit is known."""

import re
from dataclasses import dataclass, field

import numpy as np

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.sample import Sample
from propest.histograms.units import Unit, measure

_CENSORED = re.compile(r"\s*([<≤>≥])=?\s*([-+]?(?:\d++\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*")
_LARGEST = 1e300


@dataclass(frozen=True, eq=False)
class Observations:
    """All three arrays are sorted and finite. ``below`` and ``above`` hold the limits of censored values."""

    exact: Floats
    below: Floats
    above: Floats
    unit: Unit = "number"
    notes: list[str] = field(default_factory=list)

    @property
    def is_censored(self) -> bool:
        return bool(self.below.size or self.above.size)

    def floor(self, bound: float | None) -> float:
        """The least that a value under its limit can be. Among amounts that are never negative, that is 0."""
        if bound is not None and bound < self.below[0]:
            return bound
        return 0.0 if self.below[0] > 0 and self.exact.min(initial=0) >= 0 else -np.inf

    def sample(self, low: float | None, high: float | None) -> Sample:
        values = least = most = self.exact
        if self.is_censored:
            floor = self.floor(low) if self.below.size else -np.inf
            ceiling = high if high is not None and np.all(high > self.above) else np.inf
            guesses = (self.below + floor) / 2 if np.isfinite(floor) else self.below
            values = np.sort(np.r_[guesses, self.exact, self.above])
            least = np.sort(np.r_[np.full(self.below.size, floor), self.exact, self.above])
            most = np.sort(np.r_[self.below, self.exact, np.full(self.above.size, ceiling)])
        # A bound that the values cross is only the edge of the picture.
        lowest = low if low is not None and low <= least[0] else -np.inf
        highest = high if high is not None and high >= most[-1] else np.inf
        return Sample(values, least, most, lowest, highest)


def observe(values: object, below: Floats | None = None, above: Floats | None = None) -> Observations:
    """``below`` and ``above`` hold limits where the values are censored, and NaN elsewhere."""
    if below is None and above is None:
        values, below, above = split_censored_text(values)
    numbers, unit = measure(values, "values")
    if sum(size > 1 for size in numbers.shape) > 1:
        raise InputError(f"values must be a single column; got shape {numbers.shape}.", "values")
    exact, under, over = (_sorted_finite(each) for each in (numbers, below, above))
    usable = exact.size + under.size + over.size
    if not usable:
        raise InputError("There are no finite values to count.", "values")
    notes = []
    if left_out := numbers.size - usable:
        notes.append(f"{left_out:,} of {numbers.size:,} values were missing or not finite, and are left out.")
    return Observations(exact, under, over, unit, notes)


def _sorted_finite(numbers: Floats | None) -> Floats:
    if numbers is None:
        return np.empty(0)
    finite = np.sort(numbers[np.isfinite(numbers)])
    checks.require(finite, np.abs(finite) <= _LARGEST, "values", "at most 1e300 in size")
    return finite


def split_censored_text(values: object) -> tuple[object, Floats | None, Floats | None]:
    may_hold_text = isinstance(values, list | tuple) or getattr(getattr(values, "dtype", None), "kind", "") in (
        "O",
        "U",
    )
    if not may_hold_text:
        return values, None, None
    cells = np.array(values, dtype=object)
    below, above = np.full((2, cells.size), np.nan)
    is_censored = False
    for place, cell in enumerate(cells.flat):
        if isinstance(cell, str) and (found := _CENSORED.fullmatch(cell)):
            limits = below if found[1] in "<≤" else above
            limits[place] = float(found[2])
            cells.flat[place] = np.nan
            is_censored = True
    return (cells, below, above) if is_censored else (values, None, None)
