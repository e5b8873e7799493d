"""Naive Bayes: the features are taken as independent within a class, so their log-shares and variances add."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propest._core.checks import Floats
from propest._core.notes import warning
from propest._core.pickling import Picklable
from propest.classification.cases import Cases
from propest.classification.columns import Column, as_numbers
from propest.classification.decision import BASELINE, Scores
from propest.classification.feature import Curve, count, fit_curve
from propest.classification.inputs import correlations

if TYPE_CHECKING:
    import pandas as pd

# A correlation is worth a warning from this size, if it is also this many standard errors from 0.
_NOTABLE_CORRELATION, _NOTABLE_ERRORS = 0.3, 4.0


@dataclass(frozen=True, eq=False)
class Independent(Picklable):
    curves: tuple[Curve, ...]
    log_prior: Floats
    prior_variance: Floats

    def terms(self, frame: "pd.DataFrame") -> Iterator[tuple[Hashable, Scores]]:
        """What the baseline and each feature add to the classes' scores."""
        identity = np.eye(self.log_prior.size)
        each_case = np.ones((len(frame), 1))
        yield BASELINE, Scores(each_case * self.log_prior, each_case[:, None] * np.diag(self.prior_variance))
        for curve in self.curves:
            log_share, variance = curve.weigh(frame[curve.column.name])
            yield curve.column.name, Scores(log_share, variance[:, None] * identity)

    def scores(self, frame: "pd.DataFrame") -> Scores:
        classes = self.log_prior.size
        mean, covariance = np.zeros((len(frame), classes)), np.zeros((len(frame), classes, classes))
        for _, term in self.terms(frame):
            mean += term.mean
            covariance += term.covariance
        return Scores(mean, covariance)


def fit_independent(cases: Cases, columns: tuple[Column, ...], method: str, prior: Floats | None) -> Independent:
    """A prior that is given is certain. One taken from the classes' sizes is not."""
    counts = [count(column, cases.features[column.name], cases.class_index)[0] for column in columns]
    curves = tuple(fit_curve(column, each, method) for column, each in zip(columns, counts, strict=True))
    if prior is None:
        return Independent(curves, np.log(cases.sizes / cases.sizes.sum()), 1 / cases.sizes)
    return Independent(curves, np.log(prior), np.zeros(prior.size))


def correlation_notes(cases: Cases, columns: tuple[Column, ...]) -> tuple[str, ...]:
    """A warning that names the two features whose ranks are most correlated within the classes."""
    import pandas as pd

    values = {}
    for index, column in enumerate(columns):
        given = cases.features[column.name]
        place, missing = column.locate(given)
        values[index] = np.where(missing, np.nan, place if column.edges is None else as_numbers(given))
    ranks = pd.DataFrame(values).rank()
    within = ranks - ranks.groupby(cases.class_index).transform("mean")
    matrix = np.triu(correlations(within.fillna(0.0).to_numpy()), 1)
    first, second = np.unravel_index(np.abs(matrix).argmax(), matrix.shape)
    if abs(matrix[first, second]) < max(_NOTABLE_CORRELATION, _NOTABLE_ERRORS / np.sqrt(len(ranks))):
        return ()
    words = (
        f"The features {columns[first].name!r} and {columns[second].name!r} are correlated within the classes "
        f"({matrix[first, second]:.2f}). Ignoring dependence counts their evidence twice, so the probabilities "
        "are too sure."
    )
    return (warning(words, "dependence"),)
