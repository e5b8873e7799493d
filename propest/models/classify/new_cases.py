"""A classifier fitted on all the labelled cases, and its predictions for a second file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import param

from propest import analyses
from propest._core.errors import InputError
from propest._core.wording import counted
from propest.analyses.classifying.folds import Recipe
from propest.classification.classifier import Classifier
from propest.io.options import ReadOptions
from propest.io.table import Table, parse_table
from propest.models.classify import costs
from propest.models.classify.cases import Labelled, check_size, on_unused_prior
from propest.models.core.loading import AUTOMATIC, Upload
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import UNLINKED
from propest.models.core.report import Report
from propest.models.core.shown_code import call
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import Work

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


class NewCasesView(View):
    key = "new"
    title = "New cases"
    guide = Guide(
        text="""
            Here the classifier learns from all your labelled cases, and then judges a second file that has the same
            feature columns. Each row of the table gives a case's probability, its standard error (σ), the chosen
            class, and whether the case is clear enough to be decided. The table shows the first rows, and the download
            has them all. New cases have no labels to check against, so see “Decisions” for how often the classifier is
            wrong.
        """,
        formula="decide if |P_o − P_crit| ≥ Z × σ, for the probability P_o, the threshold P_crit and the caution Z",
        source="""
            The rule is from the paper's Section 1.1. Section 5 warns that new cases must come from the same
            distribution as the labelled ones.
        """,
    )

    unlabelled: param.Parameter[Upload | None] = param.Parameter(
        precedence=UNLINKED, label="New cases", doc="A file with the same feature columns. It needs no labels."
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.fitted = Output(model, fitted, costs.fitted)
        self.new_table = Output(model, new_table)
        self.new_cases: Output[NewCases] = Output(model, new_cases, _cost)
        self.output = self.new_cases

    def awaited(self) -> set[str]:
        return {_SETTING} if self.unlabelled is None else set()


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
    labelled: Labelled,
    recipe: Recipe,
    fitted: Classifier,
    new_table: NewTable | None,
    z: float,
    p_crit: float,
    prior: float | None,
) -> NewCases:
    """Without a second file, the first one's own rows stand in, to show what the download will hold."""
    new = new_table or NewTable("the labelled table", labelled.table, "new_cases = table")
    training = labelled.training
    check_size(len(fitted.features), new.table.rows)
    samples = None if training.groups is None else labelled.samples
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
        notes=tuple(dict.fromkeys([*found.notes, *on_unused_prior(training, prior), *fitted.notes, *labelled.notes])),
        counted=training.counted if new_table is None else found.counted,
        saved=lambda: replace(fitted, p_crit=p_crit).to_json(),
    )


def _cost(labelled: Labelled, new_table: NewTable | None) -> Iterator[Work]:
    table = new_table.table if new_table else labelled.table
    training = labelled.training
    samples = 0 if training.groups is None else table.column(labelled.samples, _SETTING).values.nunique()
    yield Work(costs.prediction_seconds(training, table.rows, samples), _SETTING)


def _readable(frame: pd.DataFrame) -> pd.DataFrame:
    shown = frame.iloc[:, :_COLUMNS_SHOWN]
    return shown.astype({name: "str" for name in shown if shown[name].dtype.kind in "Mm"})
