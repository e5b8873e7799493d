"""What kind of feature a column is, and which of its values lie beyond what was learned."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propest._core import checks
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest.histograms.binning import histogram

if TYPE_CHECKING:
    import pandas as pd

# Text with more values than this is names or remarks, not categories.
MOST_CATEGORIES = 1000
# Fewer bins are a rating or a code, whose neighbours need not be alike.
FEWEST_BINS_TO_SMOOTH = 8
# Evidence is trusted up to one part in this many of the range from the nearest case.
REACH_PARTS = 20
# The place of a value that has no bin, as pandas marks it.
UNSEEN = -1
# As shares of the training range: how far past an end, or into a gap, a value is beyond what was learned.
# Among many features an ordinary case is often a little outside in one of them.
_BEYOND_AN_END, _INTO_A_GAP = 0.5, 0.2
# Whole numbers are codes if they are this few, and fill at most this share of their span.
_MOST_CODES, _MOST_FILLED_BY_CODES = 12, 2 / 3
_FEWEST_TO_JUDGE_IDENTIFIERS = 20
_DISTINCT_SHARE_OF_NAMES = 0.9
# Whole numbers without a tie were not measured, if chance would have given this many ties.
_TIES_EXPECTED = 10
_IDENTIFIER_NAME = re.compile(r"(?i:(^|[\W_])(id|index|rownames?|key)$)|[a-z]I[Dd]$")
# In bin widths. A value on an edge belongs to the bin above it, even if rounding has moved the edge.
_EDGE_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Column(Picklable):
    """Numbers have ``edges`` and ``known``, the stretches (low, high) that were learned. Others have ``categories``."""

    name: Hashable
    edges: Floats | None
    known: Floats | None
    categories: tuple[str, ...] | None

    @property
    def size(self) -> int:
        """The number of bins or categories."""
        return len(self.categories or ()) if self.edges is None else self.edges.size - 1

    @property
    def is_smooth(self) -> bool:
        return self.edges is not None and self.size >= FEWEST_BINS_TO_SMOOTH

    def locate(self, column: "pd.Series", hold_ends: bool = False) -> tuple[Integers, Flags]:
        """Each value's bin or category, and whether it is missing. ``hold_ends`` extends the outer bins for ever."""
        import pandas as pd

        if self.edges is None:
            categories = pd.Index(list(self.categories or ()))
            return categories.get_indexer(pd.Index(as_texts(column))), column.isna().to_numpy()

        values = as_numbers(column)
        low, high = self.edges[0], self.edges[-1]
        margin = (high - low) / REACH_PARTS if self.is_smooth else 0.0
        is_near = (values >= low - margin) & (values <= high + margin)
        inner_edges = self.edges[1:-1] - _EDGE_TOLERANCE * (self.edges[1] - low)
        place = np.searchsorted(inner_edges, values, side="right")
        return np.where(is_near | hold_ends, place, UNSEEN), ~np.isfinite(values)

    def is_unlike(self, column: "pd.Series") -> Flags:
        """Whether each value is unlike any that was learned."""
        if self.known is None:
            place, missing = self.locate(column)
            return (place == UNSEEN) & ~missing
        values = as_numbers(column)[:, None]
        is_known = (values >= self.known[:, 0]) & (values <= self.known[:, 1])
        return ~is_known.any(axis=1) & ~np.isnan(values[:, 0])

    def objections(self, column: "pd.Series") -> dict[int, str]:
        """For each row whose value is unlike any that was learned, a sentence that says so."""
        is_number = self.known is not None
        fault = "beyond the range of the training cases" if is_number else "a category that no training case has"
        rows = np.flatnonzero(self.is_unlike(column))
        return {int(row): f"{self.name!r} is {column.iloc[row]}, {fault}." for row in rows}


def as_numbers(column: "pd.Series") -> Floats:
    """Dates and durations count in seconds."""
    import pandas as pd

    if column.dtype.kind == "M":
        column = pd.to_datetime(column, utc=True) - pd.Timestamp(0, tz="UTC").as_unit("s")
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    return checks.as_floats(column, f"the feature {column.name!r}")


def _is_numeric(column: "pd.Series") -> bool:
    return column.dtype.kind in "iufmM"


def as_texts(column: "pd.Series") -> list[str]:
    """A missing value turns a column's 1 into 1.0, which must stay the same category."""
    return [str(int(each) if isinstance(each, float) and each.is_integer() else each) for each in column.tolist()]


def is_identifier(column: "pd.Series") -> bool:
    """Whether the column names its cases, rather than describing them."""
    values = column.dropna()
    if values.size < _FEWEST_TO_JUDGE_IDENTIFIERS:
        return False
    if not _is_numeric(values):
        return values.nunique() >= _DISTINCT_SHARE_OF_NAMES * values.size
    numbers = as_numbers(values)
    if np.any(numbers != np.round(numbers)):
        return False
    if _IDENTIFIER_NAME.search(str(column.name)):  # A few cases may have been entered twice.
        return values.nunique() >= _DISTINCT_SHARE_OF_NAMES * values.size
    would_have_ties = numbers.size**2 / 2 >= _TIES_EXPECTED * (np.ptp(numbers) + 1)
    return bool(values.is_unique and would_have_ties)


def fit_column(column: "pd.Series", class_index: Integers, bins: int | None) -> Column | str:
    """The column's bins or categories, or the reason why it cannot be used."""
    is_number = _is_numeric(column)
    present = np.isfinite(as_numbers(column)) if is_number else column.notna().to_numpy()
    values = column[present]
    if np.unique(class_index[present]).size < max(np.unique(class_index).size, 2):
        return "one class has no values of it"
    if (values.nunique() if is_number else len(set(as_texts(values)))) < 2:
        return "all its values are equal"

    if is_number:
        numbers = as_numbers(values)
        distinct, repeats = np.unique(numbers, return_counts=True)
        if not _are_codes(distinct, repeats):
            return Column(column.name, histogram(numbers, bins).edges, _known_stretches(distinct), None)

    categories = tuple(sorted(set(as_texts(values))))
    if len(categories) > MOST_CATEGORIES:
        raise InputError(
            f"The feature {column.name!r} is text with {len(categories):,} values; the limit is {MOST_CATEGORIES:,}.",
            "features",
        )
    return Column(column.name, None, None, categories)


def _are_codes(distinct: Floats, repeats: Integers) -> bool:
    if distinct.size > _MOST_CODES or repeats.min() < 2 or np.any(distinct != np.round(distinct)):
        return False
    return bool(distinct.size <= _MOST_FILLED_BY_CODES * (np.ptp(distinct) + 1))


def _known_stretches(distinct: Floats) -> Floats:
    span = np.ptp(distinct)
    reach = _INTO_A_GAP * span
    # A few values leave wide gaps by chance.
    is_gap = (np.diff(distinct) > 2 * reach) & (distinct.size > _MOST_CODES)
    lows = np.r_[distinct[0] - _BEYOND_AN_END * span, distinct[1:][is_gap] - reach]
    highs = np.r_[distinct[:-1][is_gap] + reach, distinct[-1] + _BEYOND_AN_END * span]
    return np.column_stack([lows, highs])
