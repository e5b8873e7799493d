"""A multinomial logistic fit with a ridge penalty, whose strengths are cross-validated.

K classes have K − 1 free scores, taken along orthonormal contrasts so that no class is special. A ``shared`` input
has a value for each contrast and one weight. A ``plain`` input has one value and a weight for each contrast.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Integers

_MOST_NEWTON_STEPS, _MOST_HALVINGS = 50, 30
# In units of log-likelihood, of which a difference of one barely matters.
_CONVERGED = 1e-3
_LEAST_GAIN = 0.05
# The search multiplies and divides each strength by this, at most so many times from 1.
_STRENGTH_STEP, _MOST_STEPS = 4.0, 7
# The intercept is all but free.
_INTERCEPT_PENALTY = 1e-2
# The kind of a weight that has no strength to choose.
INTERCEPT = -1


def inverse(matrix: Floats) -> Floats:
    return np.asarray(np.linalg.inv(matrix), np.float64)


def contrasts(classes: int) -> Floats:
    """Helmert's: a row for each class, and orthonormal columns that sum to 0."""
    steps = np.arange(1, classes)
    basis = np.triu(np.ones((classes, classes - 1)))
    basis[steps, steps - 1] = -steps
    return basis / np.sqrt(steps * (steps + 1))


class Design(NamedTuple):
    """``shared`` is cases × contrasts × inputs, and ``plain`` cases × inputs. The shared weights come first."""

    shared: Floats
    plain: Floats

    def rows(self, kept: Flags) -> "Design":
        return Design(self.shared[kept], self.plain[kept])

    def scores(self, weights: Floats) -> Floats:
        _, free, shared = self.shared.shape
        return self.shared @ weights[:shared] + self.plain @ weights[shared:].reshape(free, -1).T

    def gradient(self, residuals: Floats) -> Floats:
        return np.r_[np.tensordot(residuals, self.shared, 2), (residuals.T @ self.plain).ravel()]

    def block(self, contrast: int) -> slice:
        """Where the plain weights of one contrast lie."""
        start = self.shared.shape[2] + contrast * self.plain.shape[1]
        return slice(start, start + self.plain.shape[1])

    def information(self, curvature: Floats) -> Floats:
        _, free, shared = self.shared.shape
        weighted = curvature * self.shared if free == 1 else curvature @ self.shared
        upper = np.zeros((self.block(free).start,) * 2)
        upper[:shared, :shared] = np.tensordot(self.shared, weighted, ([0, 1], [0, 1]))
        for first in range(free):
            upper[:shared, self.block(first)] = weighted[:, first].T @ self.plain
            for second in range(first, free):
                scaled = self.plain * curvature[:, first, second, None]
                upper[self.block(first), self.block(second)] = self.plain.T @ scaled
        return np.triu(upper) + np.triu(upper, 1).T

    def spread(self, covariance: Floats) -> Floats:
        """The covariance of each case's scores, from that of the weights."""
        cases, free, shared = self.shared.shape
        spread = np.empty((cases, free, free))
        for first in range(free):
            moved = self.shared[:, first] @ covariance[:shared] + self.plain @ covariance[self.block(first)]
            by_contrast = moved[:, shared:].reshape(cases, free, self.plain.shape[1])
            spread[:, first] = np.einsum("nka,na->nk", self.shared, moved[:, :shared])
            spread[:, first] += np.einsum("nkb,nb->nk", by_contrast, self.plain)
        return spread


@dataclass(frozen=True, eq=False)
class Fit:
    """The weights, their covariance over training sets, the held-out log-loss, and the best strengths' steps."""

    weights: Floats
    covariance: Floats
    loss: float
    steps: Integers


def log_loss(scores: Floats, class_index: Integers) -> float:
    by_class = contrasts(scores.shape[1] + 1) @ scores.T
    by_class -= by_class.max(axis=0)
    return float(np.log(np.exp(by_class).sum(axis=0)).sum() - by_class[class_index, np.arange(class_index.size)].sum())


def slopes(scores: Floats, class_index: Integers) -> tuple[Floats, Floats]:
    """Each case's residual and curvature: the first and minus the second derivative of its log-likelihood."""
    basis = contrasts(scores.shape[1] + 1)
    chances = special.softmax(basis @ scores.T, axis=0).T
    expected = chances @ basis
    second_moment = np.tensordot(chances, basis[:, :, None] * basis[:, None, :], 1)
    return basis[class_index] - expected, second_moment - expected[:, :, None] * expected[:, None, :]


def maximise(design: Design, class_index: Integers, penalty: Floats, start: Floats) -> tuple[Floats, Floats]:
    """The weights of greatest penalised likelihood, by Newton's method, and the Hessian there."""

    def cost(weights: Floats) -> float:
        return log_loss(design.scores(weights), class_index) + float(penalty @ weights**2) / 2

    weights, least = start, cost(start)
    for _ in range(_MOST_NEWTON_STEPS):
        residuals, curvature = slopes(design.scores(weights), class_index)
        gradient = design.gradient(residuals) - penalty * weights
        hessian = design.information(curvature) + np.diag(penalty)
        step = np.linalg.solve(hessian, gradient)
        if gradient @ step < _CONVERGED:
            return weights + step, hessian
        for _ in range(_MOST_HALVINGS):
            if (tried := cost(weights + step)) < least:
                break
            step /= 2
        weights, least = weights + step, tried
    return weights, hessian


def _validated(
    design: Design, class_index: Integers, penalty: Floats, start: Floats, fold: Integers | None
) -> tuple[Floats, float]:
    """The weights and their held-out loss. With no ``fold``, one Newton step leaves out each case in turn."""
    weights, hessian = maximise(design, class_index, penalty, start)
    scores = design.scores(weights)
    if fold is None:
        pulls, spread = _pulls(design, class_index, weights, inverse(hessian))
        scores -= np.einsum("nkl,nl->nk", spread, pulls)
    else:
        for held in (fold == each for each in np.unique(fold)):
            without, _ = maximise(design.rows(~held), class_index[~held], penalty, weights)
            scores[held] = design.rows(held).scores(without)
    return weights, log_loss(scores, class_index)


def _pulls(design: Design, class_index: Integers, weights: Floats, laplace: Floats) -> tuple[Floats, Floats]:
    """Each case's residual, enlarged by its leverage (Rad and Maleki, 2020), and the spread of its scores."""
    residuals, curvature = slopes(design.scores(weights), class_index)
    spread = design.spread(laplace)
    if residuals.shape[1] == 1:
        return residuals / (1 - curvature * spread)[:, 0], spread
    kept = np.eye(residuals.shape[1]) - curvature @ spread
    return np.einsum("nkl,nl->nk", inverse(kept), residuals), spread


def _scatter(design: Design, class_index: Integers, weights: Floats, penalty: Floats) -> Floats:
    """The covariance of the weights over training sets, by the jackknife.

    Laplace's would add the ridge's own spread, which is vast along directions that no training set would move.
    """
    _, curvature = slopes(design.scores(weights), class_index)
    laplace = inverse(design.information(curvature) + np.diag(penalty))
    pulls, _ = _pulls(design, class_index, weights, laplace)
    return laplace @ design.information(pulls[:, :, None] * pulls[:, None, :]) @ laplace


def fit_ridge(
    design: Design, class_index: Integers, kind: Integers, scale: Floats, fold: Integers | None, steps: Integers
) -> Fit:
    """Search from ``steps`` for a strength for each ``kind`` of weight. A penalty is that strength times ``scale``."""
    tried: dict[tuple[int, ...], tuple[Floats, float]] = {}

    def penalty_at(steps: Integers) -> Floats:
        return np.where(kind == INTERCEPT, _INTERCEPT_PENALTY, _STRENGTH_STEP ** steps[kind] * scale)

    def loss_at(steps: Integers, start: Floats) -> float:
        if tuple(steps) not in tried:
            tried[tuple(steps)] = _validated(design, class_index, penalty_at(steps), start, fold)
        return tried[tuple(steps)][1]

    loss_at(steps, np.zeros(kind.size))
    moves = np.eye(steps.size, dtype=int)[np.unique(kind[kind != INTERCEPT])]
    has_moved = True
    while has_moved:
        has_moved = False
        for move in (*moves, *-moves):
            while np.abs(steps + move).max() <= _MOST_STEPS:
                weights, loss = tried[tuple(steps)]
                if not loss_at(steps + move, weights) < loss - _LEAST_GAIN:
                    break
                steps = steps + move
                has_moved = True

    # Each fit counts by its held-out likelihood, which is steadier than taking the best.
    losses = np.array([loss for _, loss in tried.values()])
    shares = special.softmax(-losses)
    weights = shares @ np.array([weights for weights, _ in tried.values()])
    covariance = _scatter(design, class_index, weights, penalty_at(shares @ np.array(list(tried))))
    return Fit(weights, covariance, float(shares @ losses), steps)
