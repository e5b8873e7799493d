"""Holding out: each case, or each sample, is judged by a classifier that never saw it."""

import math
import threading
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core import checks
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.progress import Progress
from propest.analyses.classifying.labelled import LabelledCases
from propest.classification.cases import PriorsLike, held_out_folds
from propest.classification.classifier import Classifier, Dependence
from propest.classification.decision import Prediction

_MOST_FOLDS = 1000
_LARGEST_SEED = 2**32 - 1
# The fold of a row that no classifier learns from.
_NO_FOLD = -1


class TooFewToHoldOutError(InputError):
    """A classifier can be fitted, but not tested on its own cases."""


@dataclass(frozen=True)
class Recipe:
    """The arguments of `fit_classifier`, by their names there."""

    method: str = "auto"
    bins: int | None = None
    priors: PriorsLike | None = None
    dependence: Dependence = "allow"

    def fit(self, training: LabelledCases, kept: Flags) -> Classifier:
        """``kept`` has an element for each case."""
        rows = np.zeros(len(training.labels), bool)
        rows[training.cases.rows[kept]] = True
        return training.fit(rows, **vars(self))


@dataclass(frozen=True, eq=False)
class HeldOut:
    """One element for each case or sample, in the table's order. ``first`` is its first place among the cases.

    ``stated`` is the probability that was given to the chosen label.
    """

    frame: pd.DataFrame
    first: Integers
    fold: Integers
    probability: Floats
    stated: Floats
    sigma: Floats
    decided: Flags
    right: Flags


class Folds:
    """The classifier of each fold. Each is fitted when first asked for and kept, so Z and P_crit refit nothing."""

    def __init__(self, training: LabelledCases, recipe: Recipe, folds: int, seed: int) -> None:
        self.training = training
        self.recipe = recipe
        self.asked = checks.whole_number(folds, "folds", 2, _MOST_FOLDS)
        self.seed = checks.whole_number(seed, "seed", 0, _LARGEST_SEED)
        _check_enough(training, self.asked)
        self.held = list(held_out_folds(training.cases, self.asked, self.seed))
        _check_every_class_stays(training, self.held)
        self.classifiers: list[Classifier] = []
        self._lock = threading.Lock()

    def fitting(self) -> Iterator[Progress["Folds"]]:
        """One step for each fold that is still to be fitted, and at least one."""
        while True:
            with self._lock:
                if not self.is_done:
                    learning = ~self.held[len(self.classifiers)]
                    self.classifiers.append(self.recipe.fit(self.training, learning))
                done = len(self.classifiers) / len(self.held)
            yield Progress(done, self)
            # Not `is_done`: if another view or visitor has fitted the rest meanwhile, the last step is still owed.
            if done == 1:
                return

    @property
    def is_done(self) -> bool:
        return len(self.classifiers) == len(self.held)

    def held_out(self, z: float, p_crit: float, tailor: bool = False) -> HeldOut:
        """The decisions of the folds that are fitted so far."""
        training = self.training
        fitted = range(len(self.classifiers))
        rows = [training.cases.rows[self.held[fold]] for fold in fitted]
        predictions = [self._predict(self.classifiers[fold], rows[fold], z, p_crit, tailor) for fold in fitted]
        firsts = [training.first_places(self.held[fold]) for fold in fitted]
        order = np.argsort(np.concatenate(firsts))
        first = np.concatenate(firsts)[order]
        fold = np.repeat(fitted, [each.size for each in firsts])[order]

        frame = pd.concat([each.to_frame() for each in predictions]).iloc[order].reset_index(drop=True)
        truth = training.truth[first]
        frame = frame.assign(row=training.cases.rows[first] + 1, true_label=truth)

        label = frame["label"].to_numpy(object)
        probability = frame["probability"].to_numpy()
        stated = probability
        if len(training.cases.classes) == 2:
            stated = np.where(label == training.cases.classes[1], probability, 1 - probability)
        sigma = frame["sigma"].to_numpy()
        return HeldOut(frame, first, fold, probability, stated, sigma, frame["decided"].to_numpy(), label == truth)

    def of_every_row(self, whole: Classifier, z: float, tailor: bool) -> Iterator[tuple[Integers, Prediction]]:
        """Each fold's rows of the table, and their prediction, once all folds are fitted.

        A row without a label goes with the rest of its sample, or else is judged by the ``whole`` classifier.
        """
        training = self.training
        fold_of_row = np.full(len(training.labels), _NO_FOLD)
        for fold, held in enumerate(self.held):
            fold_of_row[training.cases.rows[held]] = fold
        if training.samples is not None:
            fold_of_row = pd.Series(fold_of_row).groupby(training.samples, dropna=False).transform("max").to_numpy()
        for fold in np.unique(fold_of_row):
            rows = np.flatnonzero(fold_of_row == fold)
            classifier = whole if fold == _NO_FOLD else self.classifiers[fold]
            yield rows, self._predict(classifier, rows, z, whole.p_crit, tailor)

    def _predict(self, classifier: Classifier, rows: Integers, z: float, p_crit: float, tailor: bool) -> Prediction:
        training = self.training
        groups = None
        if training.samples is not None and training.groups is not None:
            groups = training.samples.to_numpy(object)[rows]
        return classifier.predict(training.features.iloc[rows], z, p_crit=p_crit, groups=groups, tailor=tailor)


def _check_enough(training: LabelledCases, folds: int) -> None:
    """With a fold held out, each class must keep a case, or two samples to show how samples vary."""
    cases = training.cases
    has_samples = cases.groups is not None
    sizes = pd.Series(cases.groups if has_samples else cases.rows).groupby(cases.class_index).nunique()
    fewest = int(sizes.min())
    kept = fewest - math.ceil(fewest / folds)
    if kept < (1 if training.groups is None else 2):
        rarest = str(cases.classes[int(sizes.argmin())])
        unit = "sample(s)" if has_samples else "case(s)"
        raise TooFewToHoldOutError(
            f"The class {rarest!r} has only {fewest} {unit}, too few to hold some out in {folds} folds. "
            "New cases can still be labelled.",
            "samples" if has_samples else "label",
        )


def _check_every_class_stays(training: LabelledCases, held: list[Flags]) -> None:
    """Samples of mixed labels are dealt by their first case, which can put all of a class into one fold."""
    cases = training.cases
    if any(np.unique(cases.class_index[~each]).size < len(cases.classes) for each in held):
        raise InputError("One fold holds all the cases of a class. Try more folds, or another seed.", "folds")
