"""Which of a table's columns are the label and the features, and how their cells are read."""

from collections.abc import Hashable, Sequence

import pandas as pd

from propest._core.errors import InputError
from propest.analyses.headings import suggests_group, suggests_identifier
from propest.analyses.measurements.columns import frequency_columns, identifies_rows, is_named_frequency
from propest.io.table import Table

# A column with more values than this is a measurement or a name, and would swamp a selector.
MOST_LABELS = 100
# Numbers with no more values than this are codes, such as a year or a group, rather than measurements.
_MOST_CODES = 3
# Digits such as 045 that have more values than this are measurements, unless their heading says otherwise.
_MOST_PADDED_CODES = 12

# NumPy's letters for the kinds of column.
_TEXT_KINDS = "Ob"
_NUMBER_KINDS = "if"
_ALL_KINDS = "ifObMm"


def label_columns(table: Table) -> list[str]:
    """The columns with few enough values to be labels; text first."""
    names = dict.fromkeys([*table.names_of(_TEXT_KINDS), *table.names_of(_NUMBER_KINDS), *table.names_of("m")])
    settled = [name for name in names if table.is_settled(name)]
    return [name for name in settled if 2 <= _distinct_values(table, name) <= MOST_LABELS]


def label_column(table: Table, label: str | None, samples: str | None = None) -> str:
    """The one that is named, or else the first whose values all recur, and that counts no cases."""
    if label is not None:
        return table.heading(label)
    options = [name for name in label_columns(table) if name != samples]
    if not options:
        raise InputError(f"No column has from 2 to {MOST_LABELS} different values, so none can be the label.", "label")
    frequencies = frequency_columns(table)
    recurring = (name for name in options if table.column(name).values.value_counts().min() > 1)
    return next((name for name in recurring if name not in frequencies), options[0])


def likeliest_features(table: Table, taken: Sequence[str | None]) -> list[str]:
    """The measurements, or else the codes, or else the categories."""
    frequencies = filter(is_named_frequency, frequency_columns(table))
    identifiers = (name for name in table.columns if suggests_identifier(name) and _numbers_cases(table, name))
    passed_over = {*taken, *frequencies, *identifiers}
    numeric = [name for name in table.names_of(_NUMBER_KINDS) if name not in passed_over]
    plain = [name for name in numeric if not table.is_digits(name)]
    numeric = plain or [name for name in numeric if _are_measured_digits(table, name)]
    measurements = [name for name in numeric if not _holds_codes(table, name)]
    return measurements or numeric or [name for name in label_columns(table) if name not in passed_over]


def class_labels(table: Table, name: str, argument: str) -> tuple[pd.Series, list[str]]:
    """A column's values, unless as numbers or dates they would lose a class or join two: then its own spellings."""
    values, notes = table.values(name, _ALL_KINDS, argument)
    if values.dtype.kind in _TEXT_KINDS:
        return values, notes
    spelled, spelling_notes = table.labels(name, argument)
    if values.dtype.kind == "m" and table.written is not None:  # The class 07:30 is not called "0 days 07:30:00".
        return spelled, spelling_notes
    is_read = values.notna()
    joins_two = spelled[is_read].nunique() > values.nunique()
    # A word that stands once among numbers is a slip, and too rare to be a class.
    loses_one = spelled[~is_read].dropna().duplicated().any()
    return (spelled, spelling_notes) if joins_two or loses_one else (values, notes)


def feature_values(
    table: Table, names: Sequence[Hashable], argument: str, to_learn: bool = False
) -> tuple[pd.DataFrame, list[str]]:
    """These columns, and the reader's notes on them. In new cases, digits stay text for the classifier to read."""
    columns = {}
    notes = []
    for name in names:
        heading = table.existing(str(name), argument)
        kinds = _NUMBER_KINDS if to_learn and _are_measured_digits(table, heading) else _ALL_KINDS
        columns[name], column_notes = table.values(heading, kinds, argument)
        notes += column_notes
    return pd.DataFrame(columns), notes


def _are_measured_digits(table: Table, name: str) -> bool:
    is_named_as_code = suggests_identifier(name) or suggests_group(name) or name.casefold().endswith("code")
    return table.is_digits(name) and not is_named_as_code and _distinct_values(table, name) > _MOST_PADDED_CODES


def _numbers_cases(table: Table, name: str) -> bool:
    return identifies_rows(table, name) and table.column(name).values.is_unique


def _holds_codes(table: Table, name: str) -> bool:
    """A column that can be read in two ways is kept, so that the user is asked which."""
    return table.is_settled(name) and _distinct_values(table, name) <= _MOST_CODES


def _distinct_values(table: Table, name: str) -> int:
    return table.column(name).values.nunique()
