"""Which of a table's columns holds the measurement, and which the number of cases that a row stands for."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from propest._core.errors import InputError
from propest.analyses.headings import suggests_frequencies, suggests_identifier, words_of
from propest.io.table import Table

# A column's name, None to have one proposed, or False for no column.
OptionalRole = str | Literal[False] | None

# Each case becomes one value in memory, and this many take about a second to bin.
MOST_CASES = 20_000_000
_FEWEST_ROW_NUMBERS = 5
# Among several columns of counts, such as "cases" and "total", these are the ones to read without being asked.
_PLAIN_COUNTS = ("count", "counts", "n", "freq", "frequency", "number")


class Roles(NamedTuple):
    """``frequency`` is "" where each row is one case."""

    column: str
    frequency: str


def choose_roles(table: Table, column: str | None, frequency: OptionalRole, counts: bool = False) -> Roles:
    """The roles that are named, and the likeliest columns for the others."""
    named = table.heading(frequency) if frequency else ""
    name = table.heading(column) if column is not None else _likeliest(table, counts, named)
    if counts or frequency is not None:
        return Roles(name, named)
    return Roles(name, next((each for each in frequency_columns(table) if _tabulates(table, name, each)), ""))


def require_no_doubt(table: Table, counts: bool, frequency: OptionalRole = None) -> None:
    """Refuse to propose a column where several could be meant."""
    taken = table.heading(frequency) if frequency else ""
    name, names = _likeliest(table, counts, taken), _candidates(table, counts, taken)
    rivals = [each for each in names if not identifies_rows(table, each)] or names
    if len(rivals) > 1 and not (counts and name.casefold() in _PLAIN_COUNTS):
        raise InputError(f"Choose a column from: {', '.join(map(repr, names))}.", "column")


def frequency_columns(table: Table) -> list[str]:
    """The columns that look like frequencies, the likeliest first. Those so named may hold halves of cases."""
    named = [name for name in table.names_of("if") if suggests_frequencies(name) and table.is_settled(name)]
    sure = [name for name in named if is_named_frequency(name) and table.values(name)[0].min() >= 0]
    others = [name for name in named if name not in sure and holds_counts(table, name)]
    return [name for name in (*sure, *others) if not _numbers_the_rows(table, name)]


def is_named_frequency(heading: str) -> bool:
    """A "count" or a "number" may as well have been measured on each case."""
    return words_of(heading) in (["freq"], ["frequency"], ["frequencies"])


def holds_counts(table: Table, name: str) -> bool:
    if not table.is_settled(name):
        return False
    numbers = table.column(name).as_numbers.values.dropna()
    return bool(numbers.size and ((numbers >= 0) & (numbers % 1 == 0)).all())


def identifies_rows(table: Table, name: str) -> bool:
    if not table.is_settled(name):
        return False
    values = table.column(name).as_numbers.values
    if values.dtype.kind not in "iuf":
        return False
    if suggests_identifier(name):
        return bool((values.dropna() % 1 == 0).all())
    return _numbers_the_rows(table, name)


def _numbers_the_rows(table: Table, name: str) -> bool:
    values = table.column(name).as_numbers.values.to_numpy(np.float64, na_value=np.nan)
    return len(values) >= _FEWEST_ROW_NUMBERS and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def _likeliest(table: Table, counts: bool, taken: str) -> str:
    names = _candidates(table, counts, taken)
    if counts:
        plain = [name for name in names if name.casefold() in _PLAIN_COUNTS]
        return next(iter(plain or filter(suggests_frequencies, reversed(names))), names[-1])
    frequencies = frequency_columns(table)
    names = [name for name in names if name not in frequencies] or names
    fractional = table.names_of("f")
    return next((name for name in names if name in fractional), names[-1])


def _candidates(table: Table, counts: bool, taken: str) -> list[str]:
    """Measurements if there are any, then dates, then digits such as 045, and identifiers only as a last resort."""
    numeric = [name for name in table.names_of("if" if counts else "ifm") if name != taken]
    dates = [] if counts else table.names_of("M")
    if counts:
        measured = [name for name in numeric if name.casefold() in _PLAIN_COUNTS or not identifies_rows(table, name)]
    else:
        measured = _measured(table, numeric, has_frequencies=bool(taken), has_dates=bool(dates))
    names = _plainest(table, measured) or dates or measured or _plainest(table, numeric) or numeric
    if not names:
        raise InputError(f"No column holds numbers. The columns are: {', '.join(map(repr, table.columns))}.", "column")
    return names


def _plainest(table: Table, names: list[str]) -> list[str]:
    """Numbers if there are any, or else times. Digits such as 045 are more often codes."""
    times = table.names_of("m")
    plain = [name for name in names if not table.is_digits(name)]
    return [name for name in plain if name not in times] or plain


def _measured(table: Table, numeric: list[str], has_frequencies: bool, has_dates: bool) -> list[str]:
    measured = [name for name in numeric if not identifies_rows(table, name)]
    frequencies = [name for name in frequency_columns(table) if name in measured]
    if not (has_frequencies or frequencies):
        return measured
    sure = [name for name in frequencies if is_named_frequency(name)]
    is_a_pair = sum(not suggests_identifier(name) for name in table.columns) == 2
    if measured == frequencies and (sure or has_frequencies or is_a_pair):
        # Beside frequencies, 0, 1, 2 and so on are the values that were counted, and no row numbers.
        measured = [name for name in numeric if name in measured or not suggests_identifier(name)]
    others = [name for name in measured if name not in sure]
    return others if others or has_dates else measured


def _tabulates(table: Table, column: str, frequency: str) -> bool:
    """Whether the table lists values of this column, perhaps by group, each with its frequency."""
    if column == frequency or column not in table.columns or not table.is_settled(column):
        return False
    if not (holds_counts(table, frequency) and 0 < table.values(frequency)[0].sum() <= MOST_CASES):
        return False
    if is_named_frequency(frequency):
        return True
    others = [name for name in table.columns if name not in (column, frequency)]
    if any(
        not suggests_identifier(name) for name in others if name in table.names_of("ifMm") and not table.is_digits(name)
    ):
        return False
    # A label that never recurs names a case, and not a group.
    labels = [table.column(name).values for name in others if name in table.names_of("Ob")]
    keys = [table.column(column).values, *(each for each in labels if not each.is_unique)]
    return not pd.concat(keys, axis=1).dropna().duplicated().any()
