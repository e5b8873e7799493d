"""From log-odds and their variance to a probability, its σ and a decision."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from propest._core import checks
from propest._core.checks import Flags, Floats, Pair
from propest._core.notes import is_warning
from propest._core.pickling import State
from propest._core.plottable import Plottable
from propest.classification.cases import Label, Labels

if TYPE_CHECKING:
    import pandas as pd

# P_o is a smooth function of the log-odds, so this many Gauss-Hermite nodes give σ to more digits than matter.
_QUADRATURE_NODES = 24
# Far beyond any use. A larger Z is a slip.
_MOST_Z = 1000
# The same as in the repr of an Estimate.
_ROWS_SHOWN = 12
# The name of the term that does not depend on the features.
BASELINE = "baseline"


class Scores(NamedTuple):
    """Each case's log-probabilities but for a constant (cases × classes), and their covariance."""

    mean: Floats
    covariance: Floats

    def along(self, direction: Floats) -> Pair:
        """The mean and the variance of a weighted sum of each case's scores."""
        variance = np.einsum("nk,nkl,nl->n", direction, self.covariance, direction)
        return (self.mean * direction).sum(axis=1), np.maximum(variance, 0.0)


@dataclass(frozen=True, repr=False, eq=False)
class Prediction(Plottable):
    """The result of `Classifier.predict`, with one element for each case.

    Attributes
    ----------
    probability, sigma : ndarray
        P_o and its uncertainty. With two classes it is the probability of the second, and with more that of ``label``.
    label : ndarray
        The class on P_o's side of P_crit, or the likeliest of more than two, whether decided or not.
    decided : ndarray of bool
        False where P_o is not Z·σ clear of P_crit, or the case is unlike those that were fitted.
    probabilities : ndarray
        A row for each case, and a column for each of ``classes``.
    reason : ndarray of str
        Why each case is withheld, or "" if it is decided.
    classes : tuple
        The labels, in the order of the columns of ``probabilities``.
    groups : ndarray or None
        The samples' names, where whole samples were classified.
    notes : tuple of str
        Which values were read in another coding, and a warning for each feature with values that were not recognised.

    Examples
    --------
    Eight cases are too few to be sure, even where three in four point one way.

    >>> import propest as pe
    >>> classifier = pe.fit_classifier(list("aaabbbba"), [0, 0, 0, 0, 1, 1, 1, 1], dependence="ignore")
    >>> prediction = classifier.predict(["a", "b"])
    >>> prediction.probability.round(2).tolist()
    [0.33, 0.67]
    >>> prediction.label.tolist()
    [0, 1]
    >>> prediction.decided.tolist()
    [False, False]
    """

    probability: Floats
    sigma: Floats
    label: Labels
    decided: Flags
    probabilities: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    reason: NDArray[np.object_] = field(default_factory=lambda: np.zeros(0, object))
    classes: tuple[Label, ...] = ()
    groups: Labels | None = None
    notes: tuple[str, ...] = ()

    def __setstate__(self, state: State) -> None:
        if "probabilities" not in state:  # The first release had two classes, and one reason to withhold a case.
            probabilities = np.column_stack([1 - state["probability"], state["probability"]])
            reason = np.where(state["decided"], "", "The probability is not clear of the threshold.").astype(object)
            state = state | {"probabilities": probabilities, "reason": reason}
        super().__setstate__(state)

    def to_frame(self) -> "pd.DataFrame":
        """The prediction as a table.

        Returns
        -------
        DataFrame
            One row for each case, with the columns probability, sigma, label, decided and reason.
            More than two classes add a column "P(label)" for each, and samples add the column group.

        Examples
        --------
        >>> import propest as pe
        >>> classifier = pe.fit_classifier(list("aaabbbba"), [0, 0, 0, 0, 1, 1, 1, 1], dependence="ignore")
        >>> classifier.predict(["a", "b"]).to_frame().iloc[:, :4].round(1)
           probability  sigma  label  decided
        0          0.3    0.2      0    False
        1          0.7    0.2      1    False
        """
        import pandas as pd

        table = pd.DataFrame({name: getattr(self, name) for name in ("probability", "sigma", "label", "decided")})
        if self.classes:
            table["reason"] = self.reason
        if len(self.classes) > 2:
            table[[f"P({label})" for label in self.classes]] = self.probabilities
        if self.groups is not None:
            table["group"] = self.groups
        return table

    def __repr__(self) -> str:
        title = f"Prediction({self.decided.sum():,} of {self.decided.size:,} decided)"
        notes = (f"{'Warning' if is_warning(note) else 'Note'}: {note}" for note in self.notes)
        return "\n".join([title, self.to_frame().to_string(max_rows=_ROWS_SHOWN), *notes])


def decide(log_odds: Floats, variance: Floats, classes: tuple[Label, ...], z: float, p_crit: float) -> Prediction:
    """`decide_among` for two classes, from the log-odds of the second."""
    second = np.array([0.0, 1.0])
    scores = Scores(log_odds[:, None] * second, variance[:, None, None] * np.diag(second))
    return decide_among(scores, classes, z, p_crit)


def decide_among(
    scores: Scores, classes: tuple[Label, ...], z: float, p_crit: float, objections: Mapping[int, str] | None = None
) -> Prediction:
    """Choose a class, and stand by it where P_o is z·σ clear of P_crit and the case's row has no objection."""
    z = checks.number_between(z, "z", 0, _MOST_Z)
    p_crit = checks.number_between(p_crit, "p_crit", 0, 1)
    is_pair = len(classes) == 2
    subject = np.ones(len(scores.mean), int) if is_pair else scores.mean.argmax(axis=1)
    is_subject = np.eye(len(classes), dtype=bool)[subject]
    others = np.where(is_subject, -np.inf, scores.mean)
    log_odds = scores.mean[is_subject] - np.logaddexp.reduce(others, axis=1)
    _, variance = scores.along(is_subject - special.softmax(others, axis=1))
    probability = special.expit(log_odds)
    sigma = _sigma(log_odds, variance)

    margin = probability - p_crit
    chosen = (margin > 0).astype(int) if is_pair else subject
    clearance = np.abs(margin) if is_pair else margin
    reason = np.full(margin.size, "", object)
    if z > 0:
        is_close = (clearance < z * sigma) | (margin == 0)  # A tie is no decision, even where σ is 0.
        reason[is_close] = f"The probability is not {z:g}σ clear of {p_crit:g}."
        for row, objection in (objections or {}).items():
            reason[row] = objection

    probabilities = special.softmax(scores.mean, axis=1)
    return Prediction(probability, sigma, label_array(classes)[chosen], reason == "", probabilities, reason, classes)


def label_array(classes: tuple[Label, ...]) -> Labels:
    # NumPy would turn the 3 of ("not 3", 3) into text.
    same_type = len({type(label) for label in classes}) == 1
    if same_type and not isinstance(classes[0], tuple):
        return np.array(classes)
    return np.fromiter(classes, dtype=object)


def _sigma(log_odds: Floats, variance: Floats) -> Floats:
    """The RMS change of P_o when the log-odds are normal. For a small variance that is P_o(1 − P_o)·√variance."""
    # The change is the same for 1 − P_o, and the smaller of the two keeps its digits.
    centre = -np.abs(log_odds)
    smaller_probability = special.expit(centre)
    deviation = np.sqrt(variance)

    weighted_squares = np.zeros(log_odds.shape)
    nodes, weights = special.roots_hermitenorm(_QUADRATURE_NODES)
    for node, weight in zip(nodes, weights, strict=True):
        change = special.expit(centre + node * deviation) - smaller_probability
        weighted_squares += weight * change**2
    total_weight = np.sqrt(2 * np.pi)
    return np.sqrt(weighted_squares / total_weight)
