"""The classifier as a scikit-learn estimator. This is the only module that loads scikit-learn."""

import warnings
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.notes import warnings_in
from propest._core.pickling import Picklable
from propest.classification.cases import FeaturesLike, Labels, PriorsLike
from propest.classification.classifier import fit_classifier
from propest.classification.decision import Prediction

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils import Tags
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError('ScikitClassifier needs scikit-learn 1.6 or later: pip install "propest[scikit]".') from error


class ScikitClassifier(ClassifierMixin, BaseEstimator, Picklable):
    """`fit_classifier` as a scikit-learn estimator, for pipelines, cross-validation and searches.

    A DataFrame may hold text, categories and missing values, and needs no encoding or scaling.
    `predict` labels every case, as scikit-learn expects; `decide` also says which labels to stand by.

    Parameters
    ----------
    priors, p_crit, method, bins, dependence
        As in `fit_classifier`.

    Attributes
    ----------
    classifier_ : Classifier
        The fitted classifier, which has the notes, explains its decisions and can be saved.
    classes_ : ndarray
        The labels, in the order of the columns of `predict_proba`.

    Examples
    --------
    >>> import propest as pe
    >>> from sklearn.model_selection import cross_val_score
    >>> penguins = pe.load_example("penguins")
    >>> features = penguins[["island", "bill_length_mm", "flipper_length_mm"]]
    >>> scores = cross_val_score(pe.ScikitClassifier(), features, penguins.species, cv=3)
    >>> bool(scores.mean() > 0.9)
    True
    """

    def __init__(
        self,
        *,
        priors: PriorsLike | None = None,
        p_crit: float = 0.5,
        method: str = "auto",
        bins: int | None = None,
        dependence: Literal["allow", "ignore"] = "allow",
    ) -> None:
        self.priors = priors
        self.p_crit = p_crit
        self.method = method
        self.bins = bins
        self.dependence = dependence

    def fit(self, X: FeaturesLike, y: ArrayLike) -> Self:
        """Learn from the cases in the rows of ``X`` and their labels ``y``, and return the estimator."""
        labels = validate_data(self, y=y)
        check_classification_targets(labels)
        features = self._checked(X, fitting=True)
        if np.unique(labels).size < 2:
            raise InputError("y holds only one class; a classifier needs at least two.", "y")

        self.classifier_ = fit_classifier(
            features,
            labels,
            priors=self.priors,
            p_crit=self.p_crit,
            method=self.method,
            bins=self.bins,
            dependence=self.dependence,
        )
        self.classes_ = np.array(self.classifier_.classes, dtype=labels.dtype)
        return self

    def decide(self, X: FeaturesLike, z: float = 2) -> Prediction:
        """The whole `Prediction` for each row of ``X``, with σ and the decisions withheld at ``z``."""
        check_is_fitted(self)
        return self.classifier_.predict(self._checked(X, fitting=False), z)

    def predict(self, X: FeaturesLike) -> Labels:
        """The label of each row of ``X``, whether decided or not."""
        return self._decide_aloud(X).label.astype(self.classes_.dtype)

    def predict_proba(self, X: FeaturesLike) -> Floats:
        """A row of probabilities for each row of ``X``, with a column for each of ``classes_``."""
        return self._decide_aloud(X).probabilities

    def _decide_aloud(self, X: FeaturesLike) -> Prediction:
        """An array cannot carry notes, so the warnings among them are raised as Python's."""
        prediction = self.decide(X)
        for note in warnings_in(prediction.notes):
            warnings.warn(str(note), UserWarning, stacklevel=3)
        return prediction

    def _checked(self, X: FeaturesLike, fitting: bool) -> FeaturesLike:
        """A DataFrame is passed on whole, since an array would lose its categories."""
        import pandas as pd

        if not isinstance(X, pd.DataFrame):
            return validate_data(self, X, reset=fitting, dtype=None, ensure_all_finite=False)
        validate_data(self, X, reset=fitting, skip_check_array=True)
        # scikit-learn matches columns by place unless their names are text.
        return X if hasattr(self, "feature_names_in_") else X.set_axis(range(X.shape[1]), axis="columns")

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.input_tags.string = True
        return tags
