"""The labelled cases of a table, which a classifier learns from."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from propest._core.checks import Flags, Integers
from propest._core.errors import InputError
from propest._core.labels import listed
from propest._core.notes import distinct, warning
from propest._core.wording import counted
from propest.analyses.classifying.columns import (
    MOST_LABELS,
    class_labels,
    feature_values,
    label_column,
    likeliest_features,
)
from propest.analyses.counted import Analysis, Counted, LeftOut, left_out
from propest.analyses.measurements.cases import unused_frequencies
from propest.analyses.measurements.columns import frequency_columns, is_named_frequency
from propest.analyses.tables import TableLike, as_table
from propest.classification.cases import Cases, Label, select_cases
from propest.classification.classifier import Classifier, fit_classifier
from propest.classification.feature import Feature, fit_features
from propest.io.table import Table

# The value of ``features`` that asks for every column without another role.
EVERY_COLUMN = "all"
# The kind of the warning that a sample's rows have different labels.
MIXED_SAMPLES = "mixed samples"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class LabelledCases(Analysis):
    """The result of `labelled_cases`.

    Attributes
    ----------
    features, labels, samples : DataFrame, Series, and Series or None
        Every row of the table, with a label or without.
    label : str
        The column that names the classes.
    """

    features: pd.DataFrame
    labels: pd.Series
    samples: pd.Series | None
    label: str
    # The caller's choice of classes, and the rows that belong to them.
    chosen: Label | Sequence[Label]
    cases: Cases

    def fit(self, rows: Flags | slice = slice(None), **options: Any) -> Classifier:
        """Learn from all the table's rows, or from some. The options are those of `propest.fit_classifier`."""
        groups = None if self.samples is None else self.samples[rows]
        return fit_classifier(self.features[rows], self.labels[rows], classes=self.chosen, groups=groups, **options)

    def class_shares(self, method: str = "auto", bins: int | None = None) -> pd.DataFrame:
        """Each class's de-noised share of each bin of each feature, with its band."""
        fitted, _ = fit_features(self.cases.features, self.cases.class_index, method, bins)
        return shares_table(fitted, self.cases.classes)

    def to_frame(self) -> pd.DataFrame:
        """The cases that are counted, with their classes in the last column."""
        return self.cases.features.assign(**{self.label: self.truth})

    @cached_property
    def truth(self) -> NDArray[np.object_]:
        """Each case's class, which for one against the rest is not its label."""
        return np.array(self.cases.classes, object)[self.cases.class_index]

    @cached_property
    def groups(self) -> NDArray[np.object_] | None:
        """Each case's sample, if there are samples to classify as a whole."""
        if self.samples is None or _has_mixed_samples(self.cases):
            return None
        return self.samples.to_numpy(object)[self.cases.rows]

    @property
    def unit(self) -> str:
        """What gets a decision."""
        return "case" if self.groups is None else "sample"

    def first_places(self, kept: Flags) -> Integers:
        """The place of each kept case, or of each kept sample's first case."""
        places = np.flatnonzero(kept)
        if self.groups is None or self.cases.groups is None:
            return places
        _, first = np.unique(self.cases.groups[places], return_index=True)
        return places[np.sort(first)]

    def _answer(self) -> str:
        return f"LabelledCases({listed(self.cases.classes)})"


def labelled_cases(
    table: TableLike,
    *,
    label: str | None = None,
    features: str | Sequence[str] | None = None,
    samples: str | None = None,
    classes: Label | Sequence[Label] = None,
) -> LabelledCases:
    """Take the cases whose class is known, ready for learning a classifier.

    Parameters
    ----------
    table : Table, DataFrame or path
    label : str, optional
        The column that names each case's class. The default is the likeliest, which ``counted`` names. Numbers stay
        numbers, unless that would lose or join classes, as with "Placebo" among doses, or "1.1" beside "1.10".
    features : sequence of str or "all", optional
        The columns to judge by, or all that have no other role. The default is the columns of measurements.
    samples : str, optional
        Rows that share a value in this column are one sample, which is classified as a whole.
    classes : label or sequence of labels, optional
        As in `propest.fit_classifier`.

    Returns
    -------
    LabelledCases
        With ``fit(...)``, ``class_shares(...)``, ``counted``, ``notes`` and ``to_frame()``.

    Examples
    --------
    >>> import propest as pe
    >>> cases = pe.analyses.labelled_cases(pe.load_example("penguins"), label="sex", features=["body_mass_g"])
    >>> cases.counted
    Label: sex. Features: body_mass_g. Rows read: 344. Cases counted: 333. Left out: 11 rows with no label.
    >>> cases.fit().classes
    ('female', 'male')
    """
    table = as_table(table)
    samples = None if samples is None else table.heading(samples)
    label = label_column(table, label, samples)
    labels, label_notes = class_labels(table, label, "label")
    sample_names, sample_notes = (None, []) if samples is None else class_labels(table, samples, "samples")
    names = _feature_names(table, features, taken=(label, samples))
    frame, feature_notes = feature_values(table, names, "features", to_learn=True)
    _check_labels(labels, sample_names, classes)
    cases = select_cases(frame, labels, classes, sample_names)

    unlabelled = int(labels.isna().sum())
    lost = left_out(
        LeftOut(unlabelled, "row", "with no label"),
        LeftOut(table.rows - unlabelled - cases.rows.size, "row", "of other classes"),
    )
    columns = {"Label": label, "Features": ", ".join(names)} | ({} if samples is None else {"Sample": samples})
    are_named = features is not None and not (isinstance(features, str) and features == EVERY_COLUMN)
    doubts = _frequency_notes(table, label, measured=names if are_named else [])
    return LabelledCases(
        counted=Counted(rows=table.rows, cases=cases.rows.size, columns=columns, left_out=lost),
        notes=distinct(table.notes, label_notes, sample_notes, feature_notes, doubts, _notes_on(cases)),
        features=frame,
        labels=labels,
        samples=sample_names,
        label=label,
        chosen=classes,
        cases=cases,
    )


def shares_table(features: Mapping[Hashable, Feature], classes: tuple[object, ...]) -> pd.DataFrame:
    if not features:
        raise InputError("No feature can be used.", "features")
    frames = [feature.shares.to_frame().reset_index().assign(feature=str(name)) for name, feature in features.items()]
    # A feature's shares are a batch of histograms, one for each class.
    table = pd.concat(frames).rename(columns={"histogram": "class"})
    table["class"] = table["class"].map(dict(enumerate(classes)))
    return table


def _feature_names(table: Table, features: str | Sequence[str] | None, taken: Sequence[str | None]) -> list[str]:
    if features is None:
        names = likeliest_features(table, taken)
    elif isinstance(features, str) and features == EVERY_COLUMN:
        names = [name for name in table.columns if name not in taken]
    else:
        given = [features] if isinstance(features, str) else features
        names = list(dict.fromkeys(map(table.heading, given)))
    if not names:
        raise InputError("Choose at least one feature, other than the label and the samples.", "features")
    if clashing := [name for name in names if name in taken]:
        raise InputError(
            f"The column {clashing[0]!r} gives the labels or the samples, so it is no feature.", "features"
        )
    return names


def _check_labels(labels: pd.Series, samples: pd.Series | None, classes: Label | Sequence[Label]) -> None:
    found = labels.nunique()
    if found < 2:
        raise InputError(f"The label must have at least 2 different values; got {found}.", "label")
    if found > MOST_LABELS and classes is None:
        raise InputError(f"There are {found:,} different labels; the limit is {MOST_LABELS} classes.", "label")
    if classes is None and samples is not None and samples[labels.notna()].hasnans:
        raise InputError("Every case needs the name of its sample, but some are missing.", "samples")


def _has_mixed_samples(cases: Cases) -> bool:
    if cases.groups is None:
        return False
    return bool(pd.Series(cases.class_index).groupby(cases.groups).nunique().max() > 1)


def _frequency_notes(table: Table, label: str, measured: list[str]) -> list[str]:
    """A "count" that the user has named as a feature is taken for a measurement."""
    alike = [name for name in frequency_columns(table) if name != label]
    doubtful = [name for name in alike if name not in measured or is_named_frequency(name)]
    remedy = "If so, these results do not hold: the classifier needs a row for each case."
    return [unused_frequencies(doubtful, table.rows, remedy)] if doubtful else []


def _notes_on(cases: Cases) -> list[str]:
    notes = list(cases.notes)
    if missing := int(cases.features.isna().to_numpy().sum()):
        notes.append(f"{counted(missing, 'missing feature value is', 'missing feature values are')} skipped.")
    if _has_mixed_samples(cases):
        words = "Some samples have rows with different labels, so each row is classified by itself."
        notes.append(warning(f"{words} No fold splits a sample.", MIXED_SAMPLES))
    return notes
