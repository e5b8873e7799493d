"""Cross-validation: each case, or each sample, is judged by a classifier that never saw it."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats, Integers
from propest._core.progress import Progress, finish
from propest.classification.classifier import Classifier, Dependence
from propest.classification.decision import Prediction
from propest.models.classify.training import Recipe, Training, training_cases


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

    def __init__(self, training: Training, recipe: Recipe, folds: int, seed: int) -> None:
        self.training = training
        self.recipe = recipe
        self.asked = folds
        self.seed = seed
        self.held = training.folds(folds, seed)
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

    def predict(self, fold: int, z: float, p_crit: float) -> Prediction:
        held = self.held[fold]
        groups = self.training.groups_of(held)
        features = self.training.cases.features[held]
        return self.classifiers[fold].predict(features, z, p_crit=p_crit, groups=groups)

    def held_out(self, z: float, p_crit: float) -> HeldOut:
        """The decisions of the folds that are fitted so far."""
        training = self.training
        fitted = range(len(self.classifiers))
        predictions = [self.predict(fold, z, p_crit) for fold in fitted]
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


def predict_held_out(
    features: pd.DataFrame,
    labels: pd.Series,
    classes: Sequence[object] | None,
    groups: pd.Series | None,
    *,
    method: str,
    bins: int | None,
    priors: float | None,
    dependence: Dependence,
    folds: int,
    seed: int,
    z: float,
    p_crit: float,
) -> pd.DataFrame:
    """The page's table of decisions in one call, for the code that it shows."""
    training = training_cases(features, labels, classes, groups)
    fits = Folds(training, Recipe(method, bins, priors, dependence), folds, seed)
    return finish(fits.fitting()).held_out(z, p_crit).frame
