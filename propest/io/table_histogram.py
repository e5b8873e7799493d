"""From a column of a table to a histogram."""

import re
from dataclasses import replace

import numpy as np

from propest._core.errors import InputError
from propest.histograms.binning import Bounds, bin_observations
from propest.histograms.histogram import Histogram
from propest.histograms.observations import observe
from propest.io.table import Table
from propest.io.table_counts import counts_column

__all__ = ["bin_column", "counts_column", "likeliest_column", "only_column"]

_COUNT = re.compile(r"counts?|n|freq(?:uency)?|number", re.IGNORECASE)
_IDENTIFIER = re.compile(
    r"(?i:(?:.*[\W_])?(?:id|uid|key|code|zip|fips)|id[\W_].*|no\.?|nr\.?|#|index|row ?(?:names?|number)?|unnamed.*)"
    r"|.*[a-z]I[Dd]"
)
_FEWEST_ROW_NUMBERS = 5


def likeliest_column(table: Table, counts: bool) -> str:
    """The column that a page shows first."""
    names = _candidates(table, counts)
    if counts:
        return next((name for name in names if _COUNT.fullmatch(name)), names[-1])
    fractional = table.names_of("f")
    return next((name for name in names if name in fractional), names[-1])


def only_column(table: Table, counts: bool) -> str:
    """The column to use when none is named, provided that there is no doubt."""
    name, names = likeliest_column(table, counts), _candidates(table, counts)
    if len(names) > 1 and not (counts and _COUNT.fullmatch(name)):
        raise InputError(f"Choose a column from: {', '.join(map(repr, names))}.", "column")
    return name


def _candidates(table: Table, counts: bool) -> list[str]:
    """Measurements if there are any, then dates, and identifiers only as a last resort."""
    numeric = table.names_of("if" if counts else "ifm")
    measured = [name for name in numeric if (counts and _COUNT.fullmatch(name)) or not _identifies_rows(table, name)]
    names = measured or ([] if counts else table.names_of("M")) or numeric
    if not names:
        raise InputError(f"No column holds numbers. The columns are: {', '.join(map(repr, table.columns))}.", "column")
    return names


def _identifies_rows(table: Table, name: str) -> bool:
    if not table.is_settled(name):
        return False
    values = table.column(name).values
    if values.dtype.kind not in "iuf":
        return False
    if _IDENTIFIER.fullmatch(name):
        return bool((values.dropna() % 1 == 0).all())
    return len(values) >= _FEWEST_ROW_NUMBERS and values.iloc[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def bin_column(table: Table, name: str, bins: int | None, bounds: Bounds | None, log: bool) -> Histogram:
    values, notes = table.values(name, "ifMm")
    column = table.column(name)
    seen = observe(values, column.below, column.above)
    if column.is_time_of_day:
        seen = replace(seen, unit="time of day")
    binned = bin_observations(seen, bins, bounds, log)
    return replace(binned, notes=(*table.notes, *notes, *binned.notes))
