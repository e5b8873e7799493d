"""The cases that a classifier learns from, and the settings that it is fitted with."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from propest._core.checks import Flags, Integers
from propest._core.errors import InputError
from propest.classification.cases import Cases, held_out_folds, select_cases
from propest.classification.classifier import Classifier, Dependence, fit_classifier
from propest.models.core.shown_code import keywords

# Two to learn how samples vary, and one to hold out.
_FEWEST_SAMPLES = 3


@dataclass(frozen=True, eq=False)
class Training:
    """``labels`` and ``groups`` are the caller's, for the rows in ``cases``; ``chosen`` is their choice of classes."""

    cases: Cases
    labels: pd.Series
    chosen: Sequence[object] | None
    groups: NDArray[Any] | None

    @property
    def unit(self) -> str:
        return "case" if self.groups is None else "sample"

    @cached_property
    def truth(self) -> NDArray[Any]:
        """Each case's class, which for one against the rest is not its label."""
        return np.array(self.cases.classes, object)[self.cases.class_index]

    def folds(self, folds: int, seed: int) -> list[Flags]:
        cases = self.cases
        first = self.first_places(np.ones(cases.rows.size, bool))
        sizes = np.bincount(cases.class_index[first], minlength=len(cases.classes))
        fewest = 2 if self.groups is None else _FEWEST_SAMPLES
        if sizes.min() < fewest:
            raise InputError(
                f"Each class needs at least {fewest} {self.unit}s, so that one can be held out; "
                f"{cases.classes[sizes.argmin()]!r} has {sizes.min()}. Choose two classes, or other columns.",
                "label" if self.groups is None else "samples",
            )
        return list(held_out_folds(cases, folds, seed))

    def groups_of(self, kept: Flags) -> NDArray[Any] | None:
        return None if self.groups is None else self.groups[kept]

    def first_places(self, kept: Flags) -> Integers:
        """The place of each kept case, or of each kept sample's first case."""
        places = np.flatnonzero(kept)
        if self.cases.groups is None:
            return places
        _, first = np.unique(self.cases.groups[places], return_index=True)
        return places[np.sort(first)]


@dataclass(frozen=True)
class Recipe:
    """The arguments of `fit_classifier`, by their names there."""

    method: str
    bins: int | None
    priors: float | None
    dependence: Dependence

    def fit(self, training: Training, kept: Flags) -> Classifier:
        features = training.cases.features[kept]
        groups = training.groups_of(kept)
        return fit_classifier(features, training.labels[kept], classes=training.chosen, groups=groups, **vars(self))

    def as_code(self) -> str:
        return keywords(vars(self))


def training_cases(
    features: pd.DataFrame, labels: pd.Series, classes: Sequence[object] | None, groups: pd.Series | None
) -> Training:
    cases = select_cases(features, labels, classes, groups)
    kept_labels = labels.iloc[cases.rows].reset_index(drop=True)
    kept_groups = None if groups is None else groups.to_numpy(object)[cases.rows]
    return Training(cases, kept_labels, classes, kept_groups)
