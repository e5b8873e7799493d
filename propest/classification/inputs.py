"""The features as standardised numbers, with missing ones filled in from the others."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest._core.pickling import Picklable
from propest.classification.columns import Column, as_numbers
from propest.classification.logistic import inverse

if TYPE_CHECKING:
    import pandas as pd

# Rarer categories act through their feature's curve alone.
_MOST_INDICATORS = 12
# What an input holds, where it is not the indicator of the category with that place.
VALUE, IS_MISSING = -1, -2
# Fewer gaps than this cannot show whether being missing says something.
_FEWEST_MISSING = 5
# The σ of an indicator that is 1 half the time. Its own σ would inflate a rare one.
_INDICATOR_SCALE = 0.5
# Values are held within this many σ, so that a wild one cannot outvote the other features.
_MOST_DEVIATIONS = 5.0
# Keeps the covariance invertible when one input repeats another.
_JITTER = 1e-3


@dataclass(frozen=True, eq=False)
class Inputs(Picklable):
    """Each input comes from the column with the place ``owner``, and ``holds`` its value or an indicator."""

    owner: Integers
    holds: Integers
    centre: Floats
    scale: Floats
    precision: Floats

    def read(self, columns: tuple[Column, ...], frame: "pd.DataFrame") -> tuple[Floats, Flags]:
        """The inputs, with each missing one at its expected value given the rest, and which those are."""
        values = _standardised(_raw(columns, frame, self.owner, self.holds), self.centre, self.scale)
        missing = np.isnan(values)
        values[missing] = 0.0
        for rows, absent, covariance in self.gaps(missing):
            values[np.ix_(rows, absent)] = -values[rows] @ self.precision[:, absent] @ covariance
        return values, missing

    def gaps(self, missing: Flags) -> Iterator[tuple[Integers, Integers, Floats]]:
        """The rows that lack the same inputs, those inputs, and their covariance given the others."""
        alike: dict[bytes, list[int]] = {}
        for row in np.flatnonzero(missing.any(axis=1)):
            alike.setdefault(missing[row].tobytes(), []).append(int(row))
        for rows in alike.values():
            absent = np.flatnonzero(missing[rows[0]])
            yield np.array(rows), absent, inverse(self.precision[np.ix_(absent, absent)])


def is_told_in_full(column: Column) -> bool:
    """Whether the column's inputs can give each of its bins a score of its own, so that a curve adds nothing."""
    return column.size <= (2 if column.categories is None else _MOST_INDICATORS)


def wanted_inputs(columns: tuple[Column, ...], frame: "pd.DataFrame") -> list[tuple[int, int]]:
    """Each input's owner, and what it holds."""
    wanted = []
    for index, column in enumerate(columns):
        place, missing = column.locate(frame[column.name])
        if column.categories is None:
            wanted.append((index, VALUE))
        else:
            commonest = np.argsort(-np.bincount(place[~missing & (place >= 0)]), kind="stable")
            wanted += [(index, int(category)) for category in commonest[:_MOST_INDICATORS]]
        if missing.sum() >= _FEWEST_MISSING:
            wanted.append((index, IS_MISSING))
    return wanted


def fit_inputs(columns: tuple[Column, ...], frame: "pd.DataFrame") -> Inputs:
    owner, holds = np.array(wanted_inputs(columns, frame)).T
    raw = _raw(columns, frame, owner, holds)
    centre = np.nanmean(raw, axis=0)
    scale = np.where(holds == VALUE, np.nanstd(raw, axis=0), _INDICATOR_SCALE)
    values = np.nan_to_num(_standardised(raw, centre, scale))
    covariance = values.T @ values / len(values) + _JITTER * np.eye(owner.size)
    return Inputs(owner, holds, centre, scale, inverse(covariance))


def _standardised(raw: Floats, centre: Floats, scale: Floats) -> Floats:
    return np.clip((raw - centre) / scale, -_MOST_DEVIATIONS, _MOST_DEVIATIONS)


def _raw(columns: tuple[Column, ...], frame: "pd.DataFrame", owner: Integers, holds: Integers) -> Floats:
    raw = np.empty((len(frame), owner.size))
    for index, column in enumerate(columns):
        place, missing = column.locate(frame[column.name])
        for each in np.flatnonzero(owner == index):
            if holds[each] == IS_MISSING:
                raw[:, each] = missing
            elif holds[each] == VALUE:
                raw[:, each] = np.where(missing, np.nan, as_numbers(frame[column.name]))
            else:
                raw[:, each] = np.where(missing, np.nan, place == holds[each])
    return raw


def correlations(values: Floats) -> Floats:
    """Between columns. A constant one is correlated with itself alone."""
    centred = values - values.mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    unit = centred / np.where(lengths > 0, lengths, 1.0)
    matrix = unit.T @ unit
    np.fill_diagonal(matrix, 1.0)
    return matrix
