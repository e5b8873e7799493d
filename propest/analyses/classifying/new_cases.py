"""A classifier's predictions for the rows of a table."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from propest._core.errors import InputError
from propest._core.labels import listed
from propest._core.notes import distinct
from propest.analyses.classifying.columns import class_labels, feature_values
from propest.analyses.counted import Analysis, Counted
from propest.analyses.tables import TableLike, as_table
from propest.classification.classifier import Classifier
from propest.classification.decision import Prediction
from propest.io.table import Table


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Classified(Analysis):
    """The result of `classify`.

    Attributes
    ----------
    prediction : Prediction
        With an element for each row, or for each sample.
    samples : Series or None
        Each row's sample.
    """

    prediction: Prediction
    samples: pd.Series | None
    _table: Table

    def to_frame(self) -> pd.DataFrame:
        """The predictions. A single row's own columns follow, so that it can be recognised."""
        found = self.prediction.to_frame()
        if self.samples is not None:
            return found
        given = self._table.to_frame().reset_index(drop=True)
        renamed = {name: f"{name} (given)" for name in given if name in found}
        return pd.concat([found, given.rename(columns=renamed)], axis=1)

    def _answer(self) -> str:
        return repr(replace(self.prediction, notes=()))  # The analysis prints them itself.


def classify(
    table: TableLike,
    classifier: Classifier,
    *,
    features: Sequence[str] | None = None,
    samples: str | None = None,
    z: float = 2,
    p_crit: float | None = None,
    tailor: bool = False,
) -> Classified:
    """Label the rows of a table, which needs no labels of its own.

    Parameters
    ----------
    table : Table, DataFrame or path
    classifier : Classifier
        From the ``fit`` of `labelled_cases`, from `propest.fit_classifier`, or from a saved file.
    features : sequence of str, optional
        The columns in order, for a classifier whose features have no names. The default is those of its own names.
    samples : str, optional
        Rows that share a value in this column are one sample, which is classified as a whole.
    z, p_crit, tailor : optional
        As in `propest.Classifier.predict`.

    Returns
    -------
    Classified
        With ``prediction``, ``counted``, ``notes`` and ``to_frame()``.

    Examples
    --------
    >>> import pandas as pd
    >>> import propest as pe
    >>> cases = pe.analyses.labelled_cases(pe.load_example("penguins"), label="species", features=["bill_length_mm"])
    >>> pe.analyses.classify(pd.DataFrame({"bill_length_mm": [36.0]}), cases.fit()).to_frame().label.tolist()
    ['Adelie']
    """
    table = as_table(table)
    names = _fitted_names(table, classifier) if features is None else [table.heading(name) for name in features]
    frame, feature_notes = feature_values(table, names, "features")
    sample_names, sample_notes = (None, []) if samples is None else class_labels(table, samples, "samples")
    prediction = classifier.predict(frame, z, p_crit=p_crit, groups=sample_names, tailor=tailor)

    columns = {"Features": ", ".join(table.heading(str(name)) for name in names)}
    if samples is not None:
        columns["Sample"] = table.heading(samples)
    return Classified(
        counted=Counted(rows=table.rows, cases=table.rows, columns=columns),
        notes=distinct(table.notes, feature_notes, sample_notes, prediction.notes),
        prediction=prediction,
        samples=sample_names,
        _table=table,
    )


def _fitted_names(table: Table, classifier: Classifier) -> Sequence[Hashable]:
    names = [str(name) for name in classifier.features]
    if lacking := [name for name in names if table.heading(name) not in table.columns]:
        raise InputError(f"The cases to label have no column {listed(lacking)}. The features are {listed(names)}.")
    return classifier.features
