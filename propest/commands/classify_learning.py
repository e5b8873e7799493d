"""Learning from a file's labelled rows, and judging each by a classifier that never saw it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from propest._core import checks
from propest._core.checks import Flags, Integers
from propest._core.errors import InputError
from propest.classification.cases import held_out_folds, select_cases
from propest.classification.classifier import Classifier, Dependence, fit_classifier
from propest.commands.classify_results import record_notes, results_by_row

_MOST_FOLDS = 1000
_LARGEST_SEED = 2**32 - 1
# The fold of a row that no classifier learns from.
_NO_FOLD = -1


class TooFewToHoldOutError(InputError):
    """A classifier can be fitted, but not tested on its own cases."""


@dataclass(frozen=True, eq=False)
class Learning:
    """A file's rows, with or without labels, and how to fit them."""

    features: pd.DataFrame
    labels: pd.Series
    groups: pd.Series | None
    dependence: Dependence
    p_crit: float | None

    @cached_property
    def is_by_sample(self) -> bool:
        """Whether there are samples, each of one class."""
        return self.groups is not None and bool(self.labels.groupby(self.groups).nunique().max() <= 1)

    def fit(self, rows: Flags | slice = slice(None)) -> Classifier:
        return fit_classifier(
            self.features[rows],
            self.labels[rows],
            p_crit=0.5 if self.p_crit is None else self.p_crit,
            dependence=self.dependence,
            groups=None if self.groups is None else self.groups[rows],
        )

    def held_out(
        self, whole: Classifier, folds: int, seed: int, z: float, tailor: bool
    ) -> tuple[pd.DataFrame, list[str]]:
        """Each row's result, and notes. A row without a label is judged by the ``whole`` classifier."""
        folds = checks.whole_number(folds, "folds", 2, _MOST_FOLDS)
        seed = checks.whole_number(seed, "seed", 0, _LARGEST_SEED)
        samples = self.groups if self.is_by_sample else None
        fold_of_row = self._fold_of_row(folds, seed)

        parts = []
        for fold in np.unique(fold_of_row):
            held = fold_of_row == fold
            held_samples = None if samples is None else samples[held]
            classifier = whole if fold == _NO_FOLD else self._fit_without(held, whole)
            prediction = classifier.predict(self.features[held], z, groups=held_samples, tailor=tailor)
            parts.append(results_by_row(prediction, held_samples).set_axis(np.flatnonzero(held)))
        results = pd.concat(parts).sort_index()

        notes = record_notes(results, self.labels, samples, "held-out")
        if unlabelled := np.sum(fold_of_row == _NO_FOLD):
            notes.append(f"The {unlabelled:,} row(s) without a label are classified from all the labelled ones.")
        return results, notes

    def _fold_of_row(self, folds: int, seed: int) -> Integers:
        cases = select_cases(self.features, self.labels, None, self.groups)
        self._check_enough(folds)
        fold_of_row = np.full(len(self.labels), _NO_FOLD)
        for fold, held in enumerate(held_out_folds(cases, folds, seed)):
            fold_of_row[cases.rows[held]] = fold
        if self.groups is None:
            return fold_of_row
        # A row without a label goes with the rest of its sample.
        return pd.Series(fold_of_row).groupby(self.groups, dropna=False).transform("max").to_numpy()

    def _check_enough(self, folds: int) -> None:
        """With a fold held out, each class must keep a case, or two samples to show how samples vary."""
        units = pd.Series(self.labels.index) if self.groups is None else self.groups
        sizes = units.groupby(self.labels).nunique()
        fewest = int(sizes.min())
        kept = fewest - int(np.ceil(fewest / folds))
        if kept < (2 if self.is_by_sample else 1):
            unit = "case(s)" if self.groups is None else "sample(s)"
            raise TooFewToHoldOutError(
                f"The class {str(sizes.idxmin())!r} has only {fewest} {unit}, too few to hold some out "
                f"in {folds} folds. A second file can still be labelled."
            )

    def _fit_without(self, held: Flags, whole: Classifier) -> Classifier:
        classifier = self.fit(~held)
        if classifier.classes != whole.classes:
            raise InputError("One fold holds all the cases of a class. Try more folds, or another seed.", "folds")
        return classifier
