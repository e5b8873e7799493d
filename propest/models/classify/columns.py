"""The columns and the classes that the Classify page's settings stand for. An empty one means the likeliest."""

from propest._core.errors import InputError
from propest.analyses.classifying.columns import MOST_LABELS, class_labels, label_column, likeliest_features
from propest.io.table import Table

# The value of the ``second`` setting that sets the first class against all others.
REST = "(all the rest)"
# The values of the ``among`` setting.
ALL = "all"
TWO = "two"
# What the selector of the sample column calls an empty setting.
NO_SAMPLES = "(each row on its own)"


def label_of(table: Table, label: str, samples: str) -> str:
    return label_column(table, label or None, table.heading(samples) if samples else None)


def labels_in(table: Table, label: str) -> dict[str, object]:
    """Each label by its text."""
    found = class_labels(table, label, "label")[0].dropna().unique().tolist()
    if not 2 <= len(found) <= MOST_LABELS:
        raise InputError(f"The label must have from 2 to {MOST_LABELS} different values; got {len(found):,}.", "label")
    return {str(value): value for value in sorted(found)}


def feature_columns(table: Table, label: str, features: str, samples: str) -> list[str]:
    """``features`` has a name on each line. Without any, the columns of measurements are used."""
    taken = (label_of(table, label, samples), samples)
    if features:
        distinct_names = dict.fromkeys(map(table.heading, features.split("\n")))
        return [name for name in distinct_names if name not in taken]
    return likeliest_features(table, taken)


def class_pair(table: Table, label: str, first: str, second: str) -> tuple[str, str]:
    names = list(labels_in(table, label))
    first = first or names[0]
    if not second or second == first:
        second = next(name for name in names if name != first)
    return first, second
