"""A classifier fitted on all the labelled cases, and its predictions for a second file."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from propest import analyses
from propest._core.errors import InputError
from propest._core.wording import counted
from propest.analyses.classifying.folds import Recipe
from propest.classification.classifier import Classifier
from propest.io.options import ReadOptions
from propest.io.table import Table, parse_table
from propest.models.classify.cases import Labelled, check_size
from propest.models.classify.costs import prediction_seconds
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
    return NewTable(
        unlabelled.name, table, "new_cases = " + call("pe.analyses.open_table", repr(unlabelled.name), **options)
    )


def new_cases(
    labelled: Labelled, recipe: Recipe, fitted: Classifier, new_table: NewTable | None, z: float, p_crit: float
) -> NewCases:
    """Without a second file, the first one's own rows stand in, to show what the download will hold."""
    new = new_table or NewTable("the labelled table", labelled.table, "new_cases = table")
    training = labelled.training
    check_size(len(fitted.features), new.table.rows)
    samples = None if training.groups is None else labelled.samples
    decisions = 0 if samples is None else new.table.column(samples, _SETTING).values.nunique()
    check_work(prediction_seconds(training, new.table.rows, decisions), _SETTING)
    try:
        found = analyses.classify(new.table, fitted, samples=samples, z=z, p_crit=p_crit)
    except InputError as error:
        raise InputError(f"{new.name}: {error}", error.argument or _SETTING) from None
    prediction = found.prediction

    caption = (
        f"Of {counted(prediction.decided.size, training.unit)} in {new.name}, "
        f"{counted(int(prediction.decided.sum()), 'is', 'are')} clear enough to decide at caution Z = {z:g}."
    )
    if new_table is None:
        caption = (
            "Choose a file of new cases, with the same columns, to get its predictions. Until then the table shows "
            "the cases that the classifier learnt from, which flatter it."
        )
    fit = call("pe.analyses.labelled_cases(table, **roles).fit", **vars(recipe))
    predict = call("pe.analyses.classify", "new_cases", "classifier", samples=samples, z=z, p_crit=p_crit)
    return NewCases(
        caption=caption,
        table=found.to_frame,
        preview=_readable(found.to_frame().head(_ROWS_SHOWN)),
        code=labelled.script(f"classifier = {fit}", new.code, f"print({predict}.to_frame())"),
        notes=tuple(dict.fromkeys([*found.notes, *fitted.notes, *labelled.notes])),
        counted=training.counted if new_table is None else found.counted,
        saved=lambda: replace(fitted, p_crit=p_crit).to_json(),
    )


def _readable(frame: pd.DataFrame) -> pd.DataFrame:
    shown = frame.iloc[:, :_COLUMNS_SHOWN]
    return shown.astype({name: "str" for name in shown if shown[name].dtype.kind in "Mm"})
