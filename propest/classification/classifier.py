"""A naive Bayes classifier on de-noised histograms, which knows when not to decide."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from propest import checks
from propest.checks import Flags, Floats
from propest.classification.decision import Prediction, decide
from propest.classification.feature import Feature, fit_feature
from propest.errors import InputError
from propest.smoothing.denoise import DENOISERS

if TYPE_CHECKING:
    import pandas as pd

METHODS = (*DENOISERS, "raw")


@dataclass(frozen=True, eq=False)
class Cases:
    """The rows that belong to one of the two classes. ``rows`` are their places in the input."""

    features: "pd.DataFrame"
    is_second: Flags
    classes: tuple[Any, Any]
    rows: checks.Integers
    notes: tuple[str, ...]

    def prior_log_odds(self, priors: Any) -> tuple[float, float]:
        """And their variance: a prior that is given is certain, and one taken from the classes' sizes is not."""
        if priors is None:
            first, second = np.bincount(self.is_second)
            return float(np.log(second / first)), float(1 / first + 1 / second)
        if isinstance(priors, Mapping):
            priors = [priors.get(label, np.nan) for label in self.classes]
        weights = checks.as_floats(priors, "priors")
        weights = np.array([1 - weights, weights]) if weights.ndim == 0 else weights
        if weights.shape != (2,) or not np.all((weights > 0) & np.isfinite(weights)):
            raise InputError(f"priors must give each of {self.classes} a probability above 0; got {priors}.", "priors")
        return float(np.log(weights[1] / weights[0])), 0.0


@dataclass(frozen=True, eq=False)
class Classifier:
    """The result of `fit_classifier`. ``classes`` holds the two labels; probabilities are of the second."""

    classes: tuple[Any, Any]
    p_crit: float
    notes: tuple[str, ...]
    _columns: tuple[Any, ...] = field(repr=False)
    _features: dict[Any, Feature] = field(repr=False)
    _prior: tuple[float, float] = field(repr=False)

    def predict(self, features: Any, z: float = 2, *, p_crit: float | None = None) -> Prediction:
        """Classify each row, and withhold the decision where |P_o − P_crit| < z·σ. Missing features are skipped."""
        frame = _as_frame(features, len(self._columns))
        if not all(name in frame for name in self._features):
            by_place = not hasattr(features, "keys") or self._columns == tuple(range(len(self._columns)))
            if not by_place or frame.shape[1] != len(self._columns):
                raise InputError(
                    f"features must have the columns {list(self._columns)}; got {list(frame)}.", "features"
                )
            frame = frame.set_axis(self._columns, axis=1)
        elif not hasattr(features, "keys") and frame.shape[1] != len(self._columns):
            raise InputError(f"features must have {len(self._columns)} column(s); got {frame.shape[1]}.", "features")
        log_ratio, variance = weigh(self._features, frame)
        threshold = self.p_crit if p_crit is None else p_crit
        return decide(log_ratio + self._prior[0], variance + self._prior[1], self.classes, z, threshold)


def _as_frame(features: Any, columns: int = 1) -> "pd.DataFrame":
    import pandas as pd

    try:
        is_one_case = columns > 1 and not isinstance(features, Mapping) and np.ndim(features) == 1
        frame = pd.DataFrame([features] if is_one_case or np.isscalar(features) else features)
    except (ValueError, TypeError) as error:
        raise InputError(f"features must be a table with one case in each row ({error}).", "features") from None
    if frame.columns.has_duplicates:
        raise InputError("Two features have the same name.", "features")
    return frame.reset_index(drop=True).infer_objects()


def select_cases(features: Any, labels: Any, classes: Any) -> Cases:
    import pandas as pd

    frame = _as_frame(features)
    if np.ndim(labels) != 1 or len(labels) != len(frame):
        raise InputError(f"labels must hold one label for each of the {len(frame):,} cases.", "labels")
    given = pd.Series(labels).reset_index(drop=True)
    found = sorted(given.dropna().unique().tolist(), key=lambda label: (isinstance(label, str), label))
    chosen = found if classes is None else list(classes) if isinstance(classes, list | tuple) else [classes]
    listed = ", ".join(map(repr, found[:12])) + ", …" * (len(found) > 12)
    if len(found) < 2 or len(chosen) not in (1, 2) or len(set(chosen) & set(found)) < len(chosen):
        raise InputError(f"Choose two classes, or one against the rest. The labels are: {listed}.", "classes")
    pair = tuple(label for label in found if label in chosen) if len(chosen) == 2 else (f"not {chosen[0]}", chosen[0])
    kept = (given.isin(chosen) if len(chosen) == 2 else given.notna()).to_numpy()
    notes = (f"{given.isna().sum():,} case(s) have no label, and are left out.",) * bool(given.hasnans)
    is_second = (given[kept] == pair[1]).to_numpy(bool)
    return Cases(frame[kept].reset_index(drop=True), is_second, (pair[0], pair[1]), np.flatnonzero(kept), notes)


def fit_features(
    frame: "pd.DataFrame", is_second: Flags, method: str, bins: int | None
) -> tuple[dict[Any, Feature], tuple[str, ...]]:
    fitted = {name: fit_feature(column, is_second, method, bins) for name, column in frame.items()}
    notes = tuple(f"The feature {name!r} is not used: {why}." for name, why in fitted.items() if isinstance(why, str))
    return {name: each for name, each in fitted.items() if isinstance(each, Feature)}, notes


def weigh(features: Mapping[Any, Feature], frame: "pd.DataFrame") -> Floats:
    """The features are taken as independent, so their log-ratios add, and so do the variances."""
    return sum((np.array(each.weigh(frame[name])) for name, each in features.items()), np.zeros((2, len(frame))))


def fit_classifier(
    features: Any,
    labels: Any,
    *,
    classes: Any = None,
    priors: Any = None,
    p_crit: float = 0.5,
    method: str = "auto",
    bins: int | None = None,
) -> Classifier:
    """Learn one de-noised histogram for each class and feature.

    Parameters
    ----------
    features : DataFrame or array_like
        One case in each row. Text columns are categories, which are not smoothed.
    labels : array_like
    classes : optional
        Needed with more than two labels: a pair of them, or one label to set against the rest.
    priors : optional
        The second class's probability, a pair, or a mapping from label. The default is the classes' sizes.
    p_crit : float
        The probability above which the second class is chosen.
    method : {"auto", "goofy", "tuned", "raw"}
    bins : int, optional
        As in `histogram`.
    """
    cases, threshold = select_cases(features, labels, classes), checks.number_between(p_crit, "p_crit", 0, 1)
    fitted, notes = fit_features(cases.features, cases.is_second, checks.choice(method, METHODS, "method"), bins)
    if not fitted:
        raise InputError(" ".join(["No feature can be used.", *notes]), "features")
    return Classifier(
        cases.classes, threshold, cases.notes + notes, tuple(cases.features), fitted, cases.prior_log_odds(priors)
    )


def held_out_folds(cases: Cases, folds: int, seed: int) -> Iterator[Flags]:
    """Which cases each fold holds out. Both classes are shared out evenly."""
    if np.bincount(cases.is_second, minlength=2).min() < 2:
        raise InputError("Each class needs at least two cases, so that one can be held out.", "classes")
    order = np.lexsort((np.random.default_rng(seed).random(cases.is_second.size), cases.is_second))
    fold = np.argsort(order) % folds
    return (fold == each for each in range(min(folds, order.size)))
