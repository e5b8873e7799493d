"""Which of a table's columns are the label and the features, and which labels are the classes.

An empty setting stands for the likeliest choice.
"""

from propest._core.errors import InputError
from propest.io.table import Table

# A column with more values than this is a measurement or a name, and would swamp the selector.
MOST_LABELS = 100
# Numbers with no more values than this are codes, such as a year or a group, rather than measurements.
_MOST_CODES = 3
# The value of the ``second`` setting that sets the first class against all others.
REST = "(all the rest)"
# The values of the ``among`` setting.
ALL = "all"
TWO = "two"
# What the selector of the sample column calls an empty setting.
NO_SAMPLES = "(each row on its own)"

# NumPy's letters for the kinds of column.
_TEXT_KINDS = "Ob"
_NUMBER_KINDS = "if"


def label_columns(table: Table) -> list[str]:
    """The columns with few enough values to be labels; text first."""
    names = [*table.names_of(_TEXT_KINDS), *table.names_of(_NUMBER_KINDS)]
    settled = [name for name in names if table.is_settled(name)]
    return [name for name in settled if 2 <= _distinct_values(table, name) <= MOST_LABELS]


def label_column(table: Table, label: str, samples: str = "") -> str:
    if label:
        return table.heading(label)
    options = [name for name in label_columns(table) if name != samples]
    if not options:
        raise InputError(f"No column has from 2 to {MOST_LABELS} different values, so none can be the label.", "label")
    return options[0]


def labels_in(table: Table, label: str) -> dict[str, object]:
    """Each label by its text."""
    column = table.column(label_column(table, label), "label")
    found = column.values.dropna().unique().tolist()
    if not 2 <= len(found) <= MOST_LABELS:
        raise InputError(f"The label must have from 2 to {MOST_LABELS} different values; got {len(found):,}.", "label")
    return {str(value): value for value in sorted(found)}


def feature_columns(table: Table, label: str, features: str, samples: str) -> list[str]:
    """``features`` has a name on each line. Without any, the columns of measurements are used."""
    taken = (label_column(table, label, samples), samples)
    if features:
        distinct_names = dict.fromkeys(map(table.heading, features.split("\n")))
        return [name for name in distinct_names if name not in taken]
    numeric = [name for name in table.names_of(_NUMBER_KINDS) if name not in taken]
    measurements = [name for name in numeric if not _holds_codes(table, name)]
    return measurements or numeric


def class_pair(table: Table, label: str, first: str, second: str) -> tuple[str, str]:
    names = list(labels_in(table, label))
    first = first or names[0]
    if not second or second == first:
        second = next(name for name in names if name != first)
    return first, second


def _holds_codes(table: Table, name: str) -> bool:
    """A column that can be read in two ways is kept, so that the visitor is asked which."""
    return table.is_settled(name) and _distinct_values(table, name) <= _MOST_CODES


def _distinct_values(table: Table, name: str) -> int:
    return table.column(name).values.nunique()
