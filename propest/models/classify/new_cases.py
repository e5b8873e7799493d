"""A classifier fitted on all the labelled cases, and its predictions for a second file."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from propest._core.errors import InputError
from propest._core.wording import counted
from propest.classification.classifier import Classifier
from propest.io.options import ReadOptions
from propest.io.table import Table, parse_table
from propest.models.classify.cases import Labelled, check_size, column_values
from propest.models.classify.costs import prediction_seconds
from propest.models.classify.training import Recipe
from propest.models.core.loading import AUTOMATIC, Upload
from propest.models.core.report import Report
from propest.models.core.shown_code import call
from propest.models.core.work_limits import check_work

_SETTING = "unlabelled"
_ROWS_SHOWN = 15
_COLUMNS_SHOWN = 30


@dataclass(frozen=True, eq=False)
class NewTable:
    """``code`` defines ``new_cases``."""

    name: str
    table: Table
    code: str


@dataclass(frozen=True, eq=False, kw_only=True)
class NewCases(Report):
    """``saved`` gives the classifier as the text of its file, and ``preview`` is the start of the table."""

    preview: pd.DataFrame
    saved: Callable[[], str] = field(repr=False)


def fitted(labelled: Labelled, recipe: Recipe) -> Classifier:
    training = labelled.training
    return recipe.fit(training, np.ones(training.cases.rows.size, bool))


def new_table(unlabelled: Upload | None, separator: str, decimal: str, encoding: str, missing: str) -> NewTable | None:
    """The second file is read as the first one is, or -999 could be missing in one and a measurement in the other."""
    if unlabelled is None:
        return None
    selectors = {"separator": separator, "decimal": decimal, "encoding": encoding}
    options: dict[str, object] = {name: value for name, value in selectors.items() if value != AUTOMATIC}
    if missing.split():
        options["missing"] = tuple(missing.split())
    try:
        table = parse_table(unlabelled.data, ReadOptions(**options))  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(f"{unlabelled.name}: {error}", _SETTING) from None
    return NewTable(unlabelled.name, table, "new_cases = " + call("pe.read_table", repr(unlabelled.name), **options))


def new_cases(
    labelled: Labelled, recipe: Recipe, fitted: Classifier, new_table: NewTable | None, z: float, p_crit: float
) -> NewCases:
    """Without a second file, the first one's own rows stand in, to show what the download will hold."""
    new = new_table or NewTable("the labelled table", labelled.table, "new_cases = table")
    names = [str(name) for name in fitted.features]
    check_size(len(names), new.table.rows)
    if lacking := [name for name in names if new.table.heading(name) not in new.table.columns]:
        raise InputError(f"{new.name} lacks the column(s) {', '.join(map(repr, lacking))}.", _SETTING)
    features, notes = column_values(new.table, names, _SETTING)
    headings = [new.table.heading(name) for name in names]
    features_code = f"new_cases[{headings}]" + ("" if headings == names else f".set_axis({names}, axis=1)")

    groups = None
    groups_code = "None"
    if labelled.samples:
        groups = new.table.column(labelled.samples, _SETTING).values
        groups_code = f"new_cases[{new.table.heading(labelled.samples)!r}]"
    samples = 0 if groups is None else groups.nunique()
    check_work(prediction_seconds(labelled.training, new.table.rows, samples), _SETTING)
    prediction = fitted.predict(features, z, p_crit=p_crit, groups=groups)

    def table() -> pd.DataFrame:
        found = prediction.to_frame().reset_index(drop=True)
        return _beside(found, new.table.to_frame()) if groups is None else found

    unit = labelled.training.unit
    caption = (
        f"Of {counted(prediction.decided.size, unit)} in {new.name}, "
        f"{counted(int(prediction.decided.sum()), 'is', 'are')} clear enough to decide at caution Z = {z:g}."
    )
    if new_table is None:
        caption = (
            "Choose a file of new cases, with the same columns, to get its predictions. Until then the table shows "
            "the cases that the classifier learnt from, which flatter it."
        )
    fit = call("pe.fit_classifier", "features", "labels", "classes=classes", "groups=groups", recipe.as_code())
    predict = call("classifier.predict", features_code, f"groups={groups_code}", z=z, p_crit=p_crit)
    return NewCases(
        caption=caption,
        table=table,
        preview=_readable(table().head(_ROWS_SHOWN)),
        code=labelled.script("", f"classifier = {fit}", new.code, f"print({predict}.to_frame())"),
        notes=tuple(dict.fromkeys([*new.table.notes, *notes, *fitted.notes, *labelled.notes])),
        saved=lambda: replace(fitted, p_crit=p_crit).to_json(),
    )


def _beside(predictions: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """The visitor's own columns follow, so that each row can be recognised. None is lost to a clash of names."""
    renamed = {name: f"{name} (given)" for name in given if name in predictions}
    return pd.concat([predictions, given.rename(columns=renamed).reset_index(drop=True)], axis=1)


def _readable(frame: pd.DataFrame) -> pd.DataFrame:
    shown = frame.iloc[:, :_COLUMNS_SHOWN]
    return shown.astype({name: "str" for name in shown if shown[name].dtype.kind in "Mm"})
