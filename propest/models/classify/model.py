"""The Classify page's model."""

from typing import Any

import param

from propest._core.errors import InputError
from propest.models.classify import costs
from propest.models.classify.cases import MOST_CASES, labelled, recipe
from propest.models.classify.caution import caution, raw_fits
from propest.models.classify.columns import ALL, NO_SAMPLES, TWO, label_of, labels_in
from propest.models.classify.decisions import decisions, fits
from propest.models.classify.densities import densities
from propest.models.classify.new_cases import fitted, new_cases, new_table
from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES, Upload
from propest.models.core.model import UNLINKED
from propest.models.core.output import Output
from propest.models.core.table_source import TableModel, example_sources, source_choice
from propest.smoothing.registry import DENOISERS

_DENOISERS = {each.label: name for name, each in DENOISERS.items()}
# The penguins' species is so easy to tell that its probabilities are nearly all 1, which shows little.
_OPENING_LABEL = "sex"


class ClassifyModel(TableModel):
    column_settings = ("label", "first", "second", "features", "samples", "case")

    view = settings.choice(
        {"Decisions": "decisions", "Cost of caution": "caution", "Class densities": "densities", "New cases": "new"}
    )
    source = source_choice(example_sources("penguins") | OWN_SOURCES)
    label = param.String(label="Label column", doc="The column that names each case's class.")
    among = settings.choice({"All classes": ALL, "Two classes": TWO}, "Tell apart", "Every label, or one from another.")
    first = param.String(label="Class", doc="One of the two classes to tell apart.")
    second = param.String(label="Against", doc="The other class, or all the rest.")
    features = param.String(label="Features", doc="The columns to judge by.")
    samples = param.String(
        label="Sample column", doc="Rows that share a value here are one sample, which is classified as a whole."
    )
    ignore_dependence = param.Boolean(
        False, label="Ignore dependence", doc="Take the features as independent, so that shared evidence counts twice."
    )
    case = param.Integer(
        None, bounds=(1, MOST_CASES), label="Row to explain", doc="Or click a case. Empty: the surest wrong one."
    )
    unlabelled: param.Parameter[Upload | None] = param.Parameter(
        precedence=UNLINKED, label="New cases", doc="A file with the same feature columns. It needs no labels."
    )
    z = param.Number(
        2.0,
        bounds=(0, 1000),
        softbounds=(0, 6),
        step=0.1,
        label="Caution Z",
        doc="A case is left undecided while its probability is within Z standard errors of the threshold.",
    )
    p_crit = param.Number(
        0.5,
        bounds=(0, 1),
        softbounds=(0.01, 0.99),
        step=0.01,
        label="Threshold P_crit",
        doc="With two classes, the one on the axis is chosen above this probability. With more, a decision needs it.",
    )
    prior = param.Number(
        None,
        bounds=(0, 1),
        inclusive_bounds=(False, False),
        label="Prior probability",
        doc="The chance of the class on the axis, before any feature is seen. Empty: its share of the cases.",
    )
    method = settings.choice(_DENOISERS, "De-noiser", "What smooths the histograms.", default="auto")
    bins = param.Integer(None, bounds=(2, 300), label="Bins b", doc="Empty: 100, or fewer for rounded values.")
    folds = param.Integer(
        5,
        bounds=(2, 20),
        softbounds=(2, 10),
        label="Folds",
        doc="The cases are split into this many parts, each held out in turn.",
    )
    seed = settings.seed()

    def __init__(self, **given: Any) -> None:
        super().__init__(**({"label": _OPENING_LABEL} | self.implied(given) | given))
        self.labelled = Output(self, labelled)
        self.recipe = Output(self, recipe)
        self.fits = Output(self, fits, costs.fits)
        self.decisions = Output(self, decisions)
        self.raw_fits = Output(self, raw_fits, costs.raw_fits)
        self.caution = Output(self, caution)
        self.densities = Output(self, densities, costs.densities)
        self.fitted = Output(self, fitted, costs.fitted)
        self.new_table = Output(self, new_table)
        self.new_cases = Output(self, new_cases)

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        """A link that names data or columns means their likeliest label, and one that speaks of a pair means a pair."""
        implied = {}
        if values.keys() & {"source", "among", "first", "second", "features"}:
            implied["label"] = ""
        if values.keys() & {"first", "second"}:
            implied["among"] = TWO
        return implied

    def has_two_classes(self) -> bool:
        loaded = self.loaded.result
        if self.among == TWO or loaded is None:
            return True
        try:
            return len(labels_in(loaded.table, label_of(loaded.table, self.label, self.samples))) == 2
        except InputError:  # The view says what is wrong.
            return True

    def choose_at(self, rank: float, probability: float) -> None:
        if self.decisions.result is not None:
            self.case = self.decisions.result.row_near(rank, probability)

    def change(self, name: str, value: Any) -> None:
        if name == "samples" and value == NO_SAMPLES:
            value = ""
        if name == "label":
            self.update_and_reset({name: value}, stale=("first", "second", "case"))
        elif name in ("among", "first", "second", "samples"):
            self.update_and_reset({name: value}, stale=("case",))
        else:
            super().change(name, value)
