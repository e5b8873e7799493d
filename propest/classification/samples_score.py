"""How well each class explains a sample: a shrunken linear discriminant, with one observation for each sample.

A sample's summaries scatter about their class's mean with the covariance between samples, plus that of its own rows
divided by their number. More rows remove only the second part.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Floats, Integers
from propest._core.pickling import Picklable

# Correlations between d summaries of n samples are shrunk by d / (d + this × n).
_TRUST_IN_CORRELATIONS = 4.0
# A difference between classes is halved where its F statistic is this large, since most summaries tell nothing.
_HALVING_F = 2.0
# In squared normal scores or shares. It keeps a summary that never varied within a class from being decisive.
_LEAST_VARIANCE = 1e-4
# A sample is unlike a class if one of its summaries lies this far into the tail of Student's t.
_UNLIKE_TAIL = 1e-7


@dataclass(frozen=True, eq=False)
class Basis(Picklable):
    """The learning samples' summaries, as in `Summaries`, and each one's class."""

    values: Floats
    rows: Floats
    within: Floats
    class_of: Integers


@dataclass(frozen=True, eq=False)
class Score:
    """Each class's log-likelihood up to a constant, and its variance. ``unlike`` is a summary that fits no class."""

    log_likelihood: Floats
    variance: Floats
    unlike: int | None = None


def score(basis: Basis, weights: Floats, values: Floats, rows: Floats) -> Score:
    """Score one sample against the weighted learning samples. One with no weight has no part in it."""
    kept = np.flatnonzero(weights)
    classes = int(basis.class_of.max()) + 1
    membership = (basis.class_of[kept] == np.arange(classes)[:, None]) * weights[kept]
    known_in_each_class = (membership @ basis.rows[kept] > 0).all(axis=0)
    used = np.flatnonzero((rows > 0) & known_in_each_class)
    if used.size == 0:
        return Score(np.zeros(classes), np.zeros(classes))

    learnt = basis.values[np.ix_(kept, used)]
    learnt_rows = basis.rows[np.ix_(kept, used)]
    present = learnt_rows > 0
    class_weights = membership @ present
    means = membership @ learnt / class_weights
    sizes = class_weights**2 / (membership**2 @ present)  # Kish's effective number of samples.
    freedom = np.maximum(sizes.sum(axis=0) - classes, 1.0)

    shares = weights[kept, None] * present / class_weights.sum(axis=0)
    residuals = np.sqrt(shares * (freedom + classes) / freedom) * (learnt - means[basis.class_of[kept]])
    covariance = _shrunk(residuals.T @ residuals, freedom.mean())
    # The learning samples' scatter already holds the noise of their own rows. A smaller sample has more.
    usual_noise = (shares / np.maximum(learnt_rows, 1)).sum(axis=0)
    further_noise = np.sqrt(np.maximum(1 / rows[used] - usual_noise, 0))
    within = basis.within[np.ix_(used, used)]
    covariance += within * np.outer(further_noise, further_noise)
    # A few samples may agree by luck, but none is known better than its own rows allow.
    np.fill_diagonal(covariance, np.maximum(covariance.diagonal(), within.diagonal() / rows[used]))

    deviations = np.sqrt(covariance.diagonal())
    nearest = np.abs(values[used] - means).min(axis=0) / deviations
    excess = nearest / -special.stdtrit(freedom, _UNLIKE_TAIL)
    unlike = int(used[excess.argmax()]) if excess.max() > 1 else None

    whitening = _whitening(covariance)
    log_likelihood, variance = _discriminate(values[used] @ whitening, means @ whitening, sizes, freedom.mean())
    return Score(log_likelihood, variance, unlike)


def _shrunk(covariance: Floats, freedom: float) -> Floats:
    width = len(covariance)
    shrinkage = width / (width + _TRUST_IN_CORRELATIONS * freedom)
    return (1 - shrinkage) * covariance + np.diag(shrinkage * covariance.diagonal() + _LEAST_VARIANCE)


def _whitening(covariance: Floats) -> Floats:
    """The map to independent summaries that stay closest to the given ones."""
    deviations = np.sqrt(covariance.diagonal())
    variances, axes = np.linalg.eigh(covariance / np.outer(deviations, deviations))
    return (axes / np.sqrt(variances)) @ axes.T / deviations[:, None]


def _discriminate(point: Floats, means: Floats, sizes: Floats, freedom: float) -> tuple[Floats, Floats]:
    """Student's t about each class's shrunken mean, and the variance that the mean's own error gives it."""
    classes, width = means.shape
    centre = (sizes * means).sum(axis=0) / sizes.sum(axis=0)
    f_statistic = (sizes * (means - centre) ** 2).sum(axis=0) / (classes - 1)
    retained = f_statistic**2 / (f_statistic**2 + _HALVING_F**2)
    squares = (point - centre - retained * (means - centre)) ** 2

    distance = squares.sum(axis=1)
    log_likelihood = -(freedom + width) / 2 * np.log1p(distance / freedom)
    slope = (freedom + width) / (freedom + distance)
    variance = slope**2 * (retained * squares / sizes).sum(axis=1)
    return log_likelihood - log_likelihood.max(), variance
