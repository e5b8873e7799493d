"""From a caller's groups to a decision on each sample."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Integers
from propest._core.errors import InputError
from propest.classification.cases import Label, Labels
from propest.classification.decision import Prediction, label_array
from propest.classification.samples import SampleModel

if TYPE_CHECKING:
    import pandas as pd

# Far beyond any use. A larger Z is a slip.
_MOST_Z = 1000


def number_samples(groups: ArrayLike, rows: int) -> tuple[Integers, Labels]:
    """Each row's sample, and the samples' names, in order of first appearance."""
    import pandas as pd

    if np.shape(groups) != (rows,) or rows == 0:
        raise InputError(f"groups must name the sample of each of the {rows:,} rows, and at least one.", "groups")
    sample_of_row, names = pd.factorize(pd.Series(groups))
    if sample_of_row.min() < 0:
        raise InputError("groups must name the sample of every row; some are missing.", "groups")
    return sample_of_row, np.asarray(names)


def decide_samples(
    model: SampleModel,
    frame: "pd.DataFrame",
    groups: ArrayLike,
    tailor: bool,
    classes: tuple[Label, ...],
    z: float,
    p_crit: float,
) -> Prediction:
    """One element for each sample, decided by the same rule as a single case."""
    z = checks.number_between(z, "z", 0, _MOST_Z)
    p_crit = checks.number_between(p_crit, "p_crit", 0, 1)
    sample_of_row, names = number_samples(groups, len(frame))
    probabilities, sigmas, objections = model.weigh(frame, sample_of_row, tailor)

    is_pair = len(classes) == 2
    subject = np.ones(names.size, int) if is_pair else probabilities.argmax(axis=1)
    probability = probabilities[np.arange(names.size), subject]
    sigma = sigmas[np.arange(names.size), subject]
    margin = probability - p_crit
    chosen = (margin > 0).astype(int) if is_pair else subject
    clearance = np.abs(margin) if is_pair else margin

    reason = np.full(names.size, "", object)
    if z > 0:
        reason[clearance <= z * sigma] = f"The probability is not {z:g}σ clear of {p_crit:g}."
        for sample, objection in enumerate(objections):
            reason[sample] = objection or reason[sample]
    label = label_array(classes)[chosen]
    return Prediction(probability, sigma, label, reason == "", probabilities, reason, classes, names)
