"""How well a classifier does on cases that it never saw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core.notes import distinct
from propest._core.progress import finish
from propest.analyses.classifying.folds import Folds, HeldOut, Recipe
from propest.analyses.classifying.labelled import labelled_cases
from propest.analyses.classifying.trade_off import trade_off, trade_off_table
from propest.analyses.counted import Analysis
from propest.analyses.tables import TableLike
from propest.classification.cases import Label, PriorsLike
from propest.classification.classifier import Dependence
from propest.classification.feature import RAW


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class CrossValidation(Analysis):
    """The result of `cross_validate`.

    Attributes
    ----------
    z, p_crit, tailor
        As they were given.
    """

    z: float
    p_crit: float
    tailor: bool
    _fits: Folds
    _held_out: HeldOut

    def to_frame(self) -> pd.DataFrame:
        """A row for each case or sample: its prediction, its first ``row`` in the table from 1, and ``true_label``."""
        return self._held_out.frame.copy()

    def cost_of_caution(self) -> pd.DataFrame:
        """The share decided and the error among those, as Z moves. Raw histograms are fitted too, to compare with."""
        fits = self._fits
        raw = finish(Folds(fits.training, replace(fits.recipe, method=RAW), fits.asked, fits.seed).fitting())
        curves = {each.recipe.method: trade_off(each, self.z, self.p_crit, self.tailor) for each in (raw, fits)}
        return trade_off_table(curves)

    def _answer(self) -> str:
        decided, right = self._held_out.decided, self._held_out.right
        promised = np.sum(1 - self._held_out.stated[decided])
        return (
            f"Of {decided.size:,} held-out {self._fits.training.unit}s, {decided.sum():,} are decided. "
            f"Of those, {np.sum(decided & ~right):,} are wrong, where their probabilities promise {promised:,.1f}."
        )


def cross_validate(
    table: TableLike,
    *,
    label: str | None = None,
    features: str | Sequence[str] | None = None,
    samples: str | None = None,
    classes: Label | Sequence[Label] = None,
    method: str = "auto",
    bins: int | None = None,
    priors: PriorsLike | None = None,
    dependence: Dependence = "allow",
    folds: int = 5,
    seed: int = 0,
    z: float = 2,
    p_crit: float = 0.5,
    tailor: bool = False,
) -> CrossValidation:
    """Judge each labelled case, or each sample, by a classifier that learnt from the others.

    Parameters
    ----------
    table : Table, DataFrame or path
    label, features, samples, classes : optional
        As in `labelled_cases`.
    method, bins, priors, dependence : optional
        As in `propest.fit_classifier`.
    folds : int
        The cases are split into this many parts, each held out in turn. Every class is shared out evenly, and no
        sample is split.
    seed : int
        For the split.
    z, p_crit, tailor : optional
        As in `propest.Classifier.predict`.

    Returns
    -------
    CrossValidation
        With ``to_frame()``, ``cost_of_caution()``, ``counted`` and ``notes``.

    Examples
    --------
    >>> import propest as pe
    >>> tested = pe.analyses.cross_validate(pe.load_example("penguins"), label="species", folds=2)
    >>> decisions = tested.to_frame()
    >>> len(decisions), bool((decisions.label == decisions.true_label).mean() > 0.95)
    (344, True)
    """
    training = labelled_cases(table, label=label, features=features, samples=samples, classes=classes)
    fits = finish(Folds(training, Recipe(method, bins, priors, dependence), folds, seed).fitting())
    return CrossValidation(
        counted=training.counted,
        notes=distinct(training.notes, fits.classifiers[0].notes),
        z=z,
        p_crit=p_crit,
        tailor=tailor,
        _fits=fits,
        _held_out=fits.held_out(z, p_crit, tailor),
    )
