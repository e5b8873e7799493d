"""A classifier on de-noised histograms, which knows when not to decide."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.errors import InputError
from propest._core.pickling import State
from propest.classification import first_release
from propest.classification.cases import FeaturesLike, Label, PriorsLike, as_frame, select_cases
from propest.classification.decision import Prediction, Scores, decide_among
from propest.classification.dependent import Dependent, fit_dependent, size_notes
from propest.classification.explanation import explanation
from propest.classification.feature import RAW, usable_columns
from propest.classification.independent import Independent, correlation_notes, fit_independent
from propest.classification.recoding import recoded
from propest.classification.samples import SampleModel, learn_samples
from propest.classification.samples_decision import decide_samples
from propest.classification.saved import Saveable
from propest.smoothing.registry import DENOISERS

if TYPE_CHECKING:
    import pandas as pd

Dependence = Literal["allow", "ignore"]


@dataclass(frozen=True, eq=False)
class Classifier(Saveable):
    """The result of `fit_classifier`.

    Attributes
    ----------
    classes : tuple
        The labels, in the order of the columns of `Prediction.probabilities`.
    p_crit : float
        The probability above which the second class is chosen, or the likeliest of more than two is decided.
    notes : tuple of str
        The cases and the features that were left out, and why, and any warning.
    dependence : {"allow", "ignore"}
        Whether dependence between the features is allowed for.

    Examples
    --------
    >>> import propest as pe
    >>> penguins = pe.load_example("penguins")
    >>> classifier = pe.fit_classifier(penguins[["body_mass_g"]], penguins.sex)
    >>> classifier.classes
    ('female', 'male')
    >>> classifier.notes
    ('11 case(s) have no label, and are left out.',)
    """

    classes: tuple[Label, ...]
    p_crit: float
    notes: tuple[str, ...]
    dependence: Dependence
    _columns: tuple[Hashable, ...] = field(repr=False)
    _model: Dependent | Independent = field(repr=False)
    _samples: SampleModel | str = field(repr=False)  # Text says why whole samples cannot be classified.

    def __setstate__(self, state: State) -> None:
        super().__setstate__(first_release.upgraded(state))

    @property
    def features(self) -> tuple[Hashable, ...]:
        """The names of the features in use."""
        return tuple(curve.column.name for curve in self._model.curves)

    def predict(
        self,
        features: FeaturesLike,
        z: float = 2,
        *,
        p_crit: float | None = None,
        groups: ArrayLike | None = None,
        tailor: bool = False,
    ) -> Prediction:
        """Classify each case, and withhold the decision where |P_o − P_crit| < z·σ.

        Parameters
        ----------
        features : DataFrame, mapping or array_like
            One case in each row, or a single case. Named columns are matched by name, and others by place.
            Values may be missing. A case with a value far from all that were fitted is withheld, with the reason.
            A category may be coded as 1 for True, "Y" for "yes", or in another letter case. The prediction's
            ``notes`` warn of values that are not recognised.
        z : float
            How many σ the probability must lie from P_crit for a decision. With 0, every case is decided.
        p_crit : float, optional
            Replaces the classifier's own threshold.
        groups : array_like, optional
            The sample that each row belongs to. Each sample is then classified as a whole, in order of first
            appearance. The classifier must have been fitted with ``groups`` too.
        tailor : bool
            With ``groups``, also weight the learning samples so that their pooled distribution matches each sample's.

        Returns
        -------
        Prediction
            Each case's probability, its σ, its label, and whether that is decided.

        Examples
        --------
        Flippers of 185 mm and of 225 mm tell the species, but one of 206 mm could be either.

        >>> import propest as pe
        >>> penguins = pe.load_example("penguins")
        >>> classifier = pe.fit_classifier(penguins[["flipper_length_mm"]], penguins.species, classes="Gentoo")
        >>> prediction = classifier.predict([185, 206, 225])
        >>> prediction.decided.tolist()
        [True, False, True]
        >>> prediction.label[prediction.decided].tolist()
        ['not Gentoo', 'Gentoo']
        """
        frame, notes = self._as_fitted(features)
        threshold = self.p_crit if p_crit is None else p_crit
        if groups is None:
            if tailor:
                raise InputError("tailor needs groups, since only a sample has a distribution to match.", "tailor")
            prediction = decide_among(self._scores(frame), self.classes, z, threshold, self._objections(frame))
        elif isinstance(self._samples, str):
            raise InputError(f"Whole samples cannot be classified: {self._samples}.", "groups")
        else:
            prediction = decide_samples(self._samples, frame, groups, tailor, self.classes, z, threshold)
        return replace(prediction, notes=notes)

    def explain(self, features: FeaturesLike) -> "pd.DataFrame":
        """What each feature added to the log-odds of each case's label against its nearest rival.

        Parameters
        ----------
        features : DataFrame, mapping or array_like
            As in `Classifier.predict`.

        Returns
        -------
        DataFrame
            The columns are case (its place, from 0), feature, class, value, contribution and sigma. Each case has a
            row for the baseline, each feature and each pair in use, whose contributions sum to the log-odds.

        Examples
        --------
        >>> import propest as pe
        >>> penguins = pe.load_example("penguins")
        >>> classifier = pe.fit_classifier(penguins[["flipper_length_mm"]], penguins.species, classes="Gentoo")
        >>> classifier.explain([225])[["feature", "class", "value"]]
                     feature   class value
        0           baseline  Gentoo  None
        1  flipper_length_mm  Gentoo   225
        """
        frame, _ = self._as_fitted(features)
        total = self._scores(frame)
        labels = decide_among(total, self.classes, 0, self.p_crit).label
        chosen = np.array([self.classes.index(label) for label in labels], int)
        return explanation(frame, self._model.terms(frame), total, chosen, self.classes)

    def _scores(self, frame: "pd.DataFrame") -> Scores:
        return self._model.scores(frame)

    def _objections(self, frame: "pd.DataFrame") -> dict[int, str]:
        """For each row that is unlike the training cases, the first feature that makes it so."""
        objections: dict[int, str] = {}
        for curve in reversed(self._model.curves):
            objections |= curve.column.objections(frame[curve.column.name])
        return objections

    def _as_fitted(self, features: FeaturesLike) -> tuple["pd.DataFrame", tuple[str, ...]]:
        return recoded(self._with_fitted_columns(features), (curve.column for curve in self._model.curves))

    def _with_fitted_columns(self, features: FeaturesLike) -> "pd.DataFrame":
        """The features as a table whose columns have the names that were fitted."""
        width = len(self._columns)
        frame = as_frame(features, width)
        same_width = frame.shape[1] == width
        given_names = hasattr(features, "keys")
        fitted_names = self._columns != tuple(range(width))

        if all(name in frame for name in self.features):
            # Without names, a column too many or too few may have shifted the others.
            if not given_names and not same_width:
                raise InputError(f"features must have {width} column(s); got {frame.shape[1]}.", "features")
            return frame

        names_disagree = given_names and fitted_names
        if names_disagree or not same_width:
            raise InputError(f"features must have the columns {list(self._columns)}; got {list(frame)}.", "features")
        return frame.set_axis(list(self._columns), axis=1)


def fit_classifier(
    features: FeaturesLike,
    labels: ArrayLike,
    *,
    classes: Label | Sequence[Label] = None,
    priors: PriorsLike | None = None,
    p_crit: float = 0.5,
    method: str = "auto",
    bins: int | None = None,
    dependence: Dependence = "allow",
    groups: ArrayLike | None = None,
) -> Classifier:
    """Learn one de-noised histogram for each class and feature, and how to weigh the features together.

    Parameters
    ----------
    features : DataFrame, mapping or array_like
        One case in each row. Text, booleans, categoricals and whole-number codes with gaps are categories,
        which are not smoothed. Values may be missing. A column of identifiers is left out, with a note.
    labels : array_like
        Each case's class. Cases without one are left out, with a note.
    classes : label or sequence of labels, optional
        The labels to tell apart, or one label to set against the rest. The default is all of them.
        They are put in sorted order, and the one label comes second.
    priors : float, sequence or mapping, optional
        The second class's probability, or a weight for each class, in order or by label.
        The default is the classes' sizes.
    p_crit : float
        The probability above which the second class is chosen, or the likeliest of more than two is decided.
    method : str
        A method of `denoise`, such as "auto", "goofy" or "tuned"; or "raw" for no smoothing.
    bins : int, optional
        As in `histogram`.
    dependence : {"allow", "ignore"}
        "allow" weighs the features together, in a cross-validated ridge logistic fit. "ignore" is naive Bayes,
        in which correlated features count the same evidence twice; a note then says so. A model too large for
        "allow", with over 3,000 weights, falls back on "ignore" with a warning.
    groups : array_like, optional
        The sample that each case belongs to. Cross-validation never splits one, and if each has a single label,
        `Classifier.predict` can classify whole samples.

    Returns
    -------
    Classifier
        Its `Classifier.predict` classifies new cases.

    References
    ----------
    Friedman (2016), Sections 1 and 5.

    Examples
    --------
    >>> import propest as pe
    >>> penguins = pe.load_example("penguins")
    >>> features = penguins[["bill_length_mm", "flipper_length_mm"]]
    >>> classifier = pe.fit_classifier(features, penguins.species, classes=("Adelie", "Chinstrap"))
    >>> prediction = classifier.predict({"bill_length_mm": [37, 51], "flipper_length_mm": [188, 198]})
    >>> prediction.label.tolist()
    ['Adelie', 'Chinstrap']
    >>> prediction.probability.round(1).tolist()
    [0.0, 1.0]
    """
    cases = select_cases(features, labels, classes, groups)
    threshold = checks.number_between(p_crit, "p_crit", 0, 1)
    method_name = checks.choice(method, [*DENOISERS, RAW], "method")
    allows = checks.choice(dependence, ["allow", "ignore"], "dependence") == "allow"
    prior = cases.prior(priors)
    columns, notes = usable_columns(cases.features, cases.class_index, bins)
    if not columns:
        raise InputError(" ".join(["No feature can be used.", *notes]), "features")

    too_large = size_notes(cases, columns) if allows else ()
    model: Dependent | Independent
    if allows and not too_large:
        model = fit_dependent(cases, columns, method_name, prior)
    else:
        model = fit_independent(cases, columns, method_name, prior)
        notes += too_large or correlation_notes(cases, columns)
    samples, sample_notes = learn_samples(cases, groups, columns, prior, method_name)
    notes += sample_notes
    return Classifier(
        classes=cases.classes,
        p_crit=threshold,
        notes=cases.notes + notes,
        dependence="allow" if isinstance(model, Dependent) else "ignore",
        _columns=tuple(cases.features.columns),
        _model=model,
        _samples=samples,
    )
