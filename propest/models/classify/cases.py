"""The labelled cases that the Classify page works on."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import pandas as pd

from propest._core.errors import InputError
from propest._core.wording import counted
from propest.classification.classifier import Dependence
from propest.io.table import Table
from propest.models.classify.columns import (
    ALL,
    REST,
    class_pair,
    feature_columns,
    label_column,
    labels_in,
)
from propest.models.classify.training import Recipe, Training, training_cases
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import python_lines

# These keep the redrawing after a drag, which refits nothing, short enough for a shared server.
MOST_FEATURES = 40
MOST_CASES = 200_000
# NumPy's letters for every kind of column that a table has.
_ALL_KINDS = "ifObM"


@dataclass(frozen=True, eq=False)
class Labelled:
    """``code`` defines ``features``, ``labels``, ``classes`` and ``groups``. ``samples`` may name a column."""

    training: Training
    table: Table
    samples: str
    code: tuple[str, ...]
    notes: tuple[str, ...]

    def script(self, import_line: str, *lines: str) -> str:
        """Code that loads these cases, and goes on with these lines."""
        return python_lines(*self.code, *lines, imports=[import_line] if import_line else [])


def labelled(loaded: Loaded, label: str, among: str, first: str, second: str, features: str, samples: str) -> Labelled:
    table = loaded.table
    samples = table.heading(samples) if samples else samples
    label_name = label_column(table, label, samples)
    label_of_text = labels_in(table, label_name)
    feature_names = feature_columns(table, label_name, features, samples)
    check_size(len(feature_names), table.rows)

    classes = None
    if among != ALL:
        # With one class, the library sets it against the rest. An unknown label goes on, for the library to name.
        pair = class_pair(table, label_name, first, second)
        classes = [label_of_text.get(text, text) for text in pair if text != REST]
    if samples == label_name:
        raise InputError("The sample column cannot be the label column too.", "samples")
    groups = table.column(samples, "samples").values if samples else None
    frame, column_notes = column_values(table, feature_names, "features")
    training = training_cases(frame, table.column(label_name).values, classes, groups)

    notes = [*table.notes, *column_notes, *training.cases.notes]
    if missing := int(training.cases.features.isna().to_numpy().sum()):
        notes.append(f"{counted(missing, 'missing feature value is', 'missing feature values are')} skipped.")
    notes += loaded.notes

    code = (
        loaded.code,
        f"features, labels, classes = table[{feature_names}], table[{label_name!r}], {classes}",
        f"groups = table[{samples!r}]" if samples else "groups = None",
    )
    return Labelled(training, table, samples, code, tuple(notes))


def recipe(labelled: Labelled, method: str, bins: int | None, prior: float | None, ignore_dependence: bool) -> Recipe:
    """One prior probability says nothing about more than two classes, and the page then hides it."""
    dependence: Dependence = "ignore" if ignore_dependence else "allow"
    return Recipe(method, bins, prior if len(labelled.training.cases.classes) == 2 else None, dependence)


def column_values(table: Table, names: Sequence[Hashable], setting: str) -> tuple[pd.DataFrame, list[str]]:
    """These columns, and the reader's notes on them."""
    columns = {}
    notes = []
    for name in names:
        columns[name], column_notes = table.values(str(name), _ALL_KINDS, setting)
        notes += column_notes
    return pd.DataFrame(columns), notes


def check_size(features: int, cases: int) -> None:
    if not 1 <= features <= MOST_FEATURES:
        raise InputError(f"Choose from 1 to the limit of {MOST_FEATURES} features; got {features}.", "features")
    if cases > MOST_CASES:
        raise InputError(f"This page has a limit of {MOST_CASES:,} cases; got {cases:,}. The library has none.")
