"""The weights, strata and clusters of a sample, checked and numbered once."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from propest._core import checks, labels, limits
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.notes import Note, warning
from propest._core.wording import counted

# Up to this many possible keys for each given one, a table of them all is quicker than hashing.
_DENSE_KEYS = 4


@dataclass(frozen=True, eq=False)
class SurveyDesign:
    """A *unit* is a cluster, or one row where there are no clusters."""

    weights: Floats  # Of one case of each row, relative to the largest. It is 0 for a row without cases.
    cases: Floats | None  # How many cases each row stands for. None is one each.
    clusters: Integers | None  # Each row's cluster, numbered through all strata.
    unit_strata: Integers  # Each unit's stratum.
    stratum_sizes: Floats  # Each stratum's number of clusters, or of cases if there are none.
    notes: tuple[str, ...]

    @classmethod
    def of(
        cls,
        rows: int,
        weights: ArrayLike | None = None,
        strata: ArrayLike | None = None,
        clusters: ArrayLike | None = None,
        cases: ArrayLike | None = None,
    ) -> Self:
        """The columns are taken by place. A row of no cases is as good as absent, and may lack any of them."""
        counts = None if cases is None else _checked_cases(cases, rows)
        is_present = np.ones(rows, bool) if counts is None else counts > 0
        relative = is_present.astype(np.float64) if weights is None else _relative_weights(weights, is_present)
        row_strata, strata_count = _numbered_labels(strata, "strata", "stratum", is_present)

        notes: list[str] = []
        is_weightless = is_present & (relative == 0)
        if weightless := int(is_weightless.sum() if counts is None else counts[is_weightless].sum()):
            notes.append(warning(f"{counted(weightless, 'case has', 'cases have')} a weight of 0, and no influence."))

        if clusters is None:
            sizes = np.bincount(row_strata, counts, strata_count).astype(np.float64)
            return cls(relative, counts, None, row_strata, sizes, tuple(notes))

        row_labels, label_count = _numbered_labels(clusters, "clusters", "cluster", is_present)
        row_clusters, keys = numbered(row_strata * label_count + row_labels, strata_count * label_count)
        cluster_strata, cluster_labels = np.divmod(keys, label_count)
        has_cases = np.ones(keys.size, bool) if counts is None else np.bincount(row_clusters, counts) > 0
        if np.bincount(cluster_labels, has_cases).max() > 1:
            notes.append(Note("Some cluster labels occur in several strata, and name a different cluster in each."))
        sizes = np.bincount(cluster_strata, has_cases, strata_count).astype(np.float64)
        return cls(relative, counts, row_clusters, cluster_strata, sizes, tuple(notes))

    @property
    def unit(self) -> str:
        """What was drawn at random, for messages."""
        return "case" if self.clusters is None else "cluster"


def numbered(keys: Integers, possible: int) -> tuple[Integers, Integers]:
    """Each key's place among those that occur, and those keys. All are from 0 to ``possible`` − 1."""
    if possible > _DENSE_KEYS * keys.size:
        places, found = pd.factorize(keys)
        return places, found
    occurs = np.zeros(possible, bool)
    occurs[keys] = True
    found = np.flatnonzero(occurs)
    return keys if found.size == possible else (np.cumsum(occurs) - 1)[keys], found


def check_lined_up(shape: tuple[int, ...], rows: int, name: str) -> None:
    if shape != (rows,):
        raise InputError(f"{name} must have one entry for each of the {rows:,} answers; got shape {shape}.", name)


def _checked_cases(cases: ArrayLike, rows: int) -> Floats:
    counts = checks.whole_numbers(cases, "cases")
    check_lined_up(counts.shape, rows, "cases")
    if counts.sum() > limits.TRIALS:
        raise InputError(f"The cases add up to more than the limit of {limits.TRIALS:,}.", "cases")
    return counts


def _relative_weights(weights: ArrayLike, is_present: Flags) -> Floats:
    """Only their ratios matter, and at a largest weight of 1 no square overflows."""
    given = checks.as_floats(weights, "weights")
    check_lined_up(given.shape, is_present.size, "weights")
    if not is_present.all():
        given = np.where(is_present, given, 0.0)

    least, most = given.min(initial=0), given.max(initial=0)
    if np.isnan(most):
        raise InputError(f"{_rows_that(np.isnan(given), 'no weight')} Give each a weight, or remove it.", "weights")
    if least < 0:
        raise InputError(f"{_rows_that(given < 0, 'a negative weight')} The lowest is {least:g}.", "weights")
    if np.isinf(most):
        raise InputError(_rows_that(np.isinf(given), "an infinite weight"), "weights")
    if most == 0:
        raise InputError("Every weight is 0, so there is nothing to count.", "weights")
    return np.divide(given, most)


def _numbered_labels(values: ArrayLike | None, name: str, noun: str, is_present: Flags) -> tuple[Integers, int]:
    """Each row's label as a number, and a bound on them. Unlike answers, they need no order and have no limit."""
    if values is None:
        return np.zeros(is_present.size, np.int64), 1
    series = labels.as_series(values, name)
    check_lined_up(series.shape, is_present.size, name)
    if isinstance(series.dtype, np.dtype) and series.dtype.kind == "i" and series.size:
        # Whole numbers in a short range serve as they are, which saves a third of the time.
        numbers = series.to_numpy(np.int64)
        least, most = int(numbers.min()), int(numbers.max())
        if most - least < numbers.size:
            return numbers - least, most - least + 1
    try:
        codes, found = series.factorize()
    except TypeError:
        raise InputError(f"{name} must be one column of labels; its entries are themselves lists.", name) from None

    is_missing = codes < 0
    if found.dtype.kind not in "biufmM":
        is_blank = np.array([isinstance(label, str) and not label.strip() for label in found.tolist()], bool)
        if is_blank.any():
            is_missing |= is_blank[codes]
    if is_missing.any():
        if (is_lacking := is_missing & is_present).any():
            raise InputError(f"{_rows_that(is_lacking, f'no {noun} label')} Give each a {noun}, or remove it.", name)
        codes = np.where(is_missing, 0, codes)
    return codes.astype(np.int64, copy=False), max(len(found), 1)


def _rows_that(is_faulty: Flags, have: str) -> str:
    return f"{counted(int(is_faulty.sum()), 'row has', 'rows have')} {have}."
