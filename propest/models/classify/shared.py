"""What the Classify page's views share: the data, the classes to tell apart, and how they are learnt and decided."""

from dataclasses import replace
from typing import ClassVar

import param

from propest._core.errors import InputError
from propest.analyses.classifying.folds import Folds, Recipe
from propest.classification.classifier import Dependence
from propest.classification.feature import RAW
from propest.models.classify import costs
from propest.models.classify.cases import Labelled, labelled
from propest.models.classify.columns import ALL, NO_SAMPLES, TWO, label_of, labels_in
from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part, Values
from propest.models.core.table_source import TableSource, example_sources, source_choice
from propest.smoothing.registry import DENOISERS

_DENOISERS = {each.label: name for name, each in DENOISERS.items()}
# The penguins' species is so easy to tell that its probabilities are nearly all 1, which shows little.
_OPENING_LABEL = "sex"


class Data(TableSource):
    source = source_choice(example_sources("penguins") | OWN_SOURCES)


class Classes(Part):
    column_settings = ("label", "first", "second", "features", "samples")
    resets: ClassVar = {"label": ("first", "second")}
    settings_for: ClassVar = {"classes": ("first",)}

    label = param.String(label="Label column", doc="The column that names each case's class.")
    among = settings.choice({"All classes": ALL, "Two classes": TWO}, "Tell apart", "Every label, or one from another.")
    first = param.String(label="Class", doc="One of the two classes to tell apart.")
    second = param.String(label="Against", doc="The other class, or all the rest.")
    features = param.String(label="Features", doc="The columns to judge by.")
    samples = param.String(
        label="Sample column", doc="Rows that share a value here are one sample, which is classified as a whole."
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.label = _OPENING_LABEL  # Not its default, to which it returns when other data come.
        self.labelled = Output(model, labelled)

    @property
    def are_two(self) -> bool:
        loaded = self.model.part(Data).loaded.result
        if self.among == TWO or loaded is None:
            return True
        try:
            return len(labels_in(loaded.table, label_of(loaded.table, self.label, self.samples))) == 2
        except InputError:  # The view says what is wrong.
            return True

    def along_with(self, name: str, value: object) -> Values:
        return {"samples": ""} if name == "samples" and value == NO_SAMPLES else {}

    def implied(self, values: Values) -> Values:
        """A link that names data or columns means their likeliest label, and one that speaks of a pair means a pair."""
        implied: Values = {}
        if values.keys() & {"source", "among", "first", "second", "features"}:
            implied["label"] = ""
        if values.keys() & {"first", "second"}:
            implied["among"] = TWO
        return implied

    def unused(self) -> set[str]:
        return {"first", "second"} if self.among == ALL else set()


class Learning(Part):
    ignore_dependence = param.Boolean(
        False, label="Ignore dependence", doc="Take the features as independent, so that shared evidence counts twice."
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
    bins = param.Integer(None, bounds=(2, 300), label="Number of bins", doc="Empty: 100, or fewer for rounded values.")
    folds = param.Integer(
        5,
        bounds=(2, 20),
        softbounds=(2, 10),
        label="Held-out parts (folds)",
        doc="The cases are split into this many parts, each held out in turn.",
    )
    seed = settings.seed()

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.recipe = Output(model, recipe)
        self.fits = Output(model, fits, costs.fits)
        self.raw_fits = Output(model, raw_fits, costs.raw_fits)

    def unused(self) -> set[str]:
        """A prior that is given stays in sight, so that it can be emptied."""
        return set() if self.model.part(Classes).are_two or self.prior is not None else {"prior"}


def recipe(labelled: Labelled, method: str, bins: int | None, prior: float | None, ignore_dependence: bool) -> Recipe:
    """One prior probability says nothing about more than two classes, and the page then leaves it out."""
    dependence: Dependence = "ignore" if ignore_dependence else "allow"
    return Recipe(method, bins, prior if len(labelled.training.cases.classes) == 2 else None, dependence)


def fits(labelled: Labelled, recipe: Recipe, folds: int, seed: int) -> Folds:
    """An output of its own, which keeps the fitted classifiers while Z and P_crit are dragged."""
    return Folds(labelled.training, recipe, folds, seed)


def raw_fits(labelled: Labelled, recipe: Recipe, folds: int, seed: int) -> Folds:
    return Folds(labelled.training, replace(recipe, method=RAW), folds, seed)
