"""Which pairs of features say more together than apart."""

import numpy as np
from scipy import special

from propest._core.checks import Floats, Integers
from propest.classification.inputs import correlations

_MOST_AT_ONCE = 6
# The chance that any pair is proposed where none matters.
_FALSE_ALARM = 0.2
# In σ. The product of two far values would have too much leverage.
_MOST_FACTOR = 2.5
# An input that is this correlated with an earlier one would only repeat its pairs.
_COPY = 0.98


def products(values: Floats, pairs: Integers) -> Floats:
    factors = np.clip(values[:, pairs], -_MOST_FACTOR, _MOST_FACTOR)
    return factors[:, :, 0] * factors[:, :, 1]


def telling_pairs(values: Floats, owner: Integers, taken: Integers, residuals: Floats, curvature: Floats) -> Integers:
    """The pairs of inputs whose product best explains the residuals, by score tests with Bonferroni's limit."""
    is_original = ~np.any(np.triu(np.abs(correlations(values)), 1) > _COPY, axis=0)
    is_candidate = (owner[:, None] < owner) & is_original[:, None] & is_original
    is_candidate[taken[:, 0], taken[:, 1]] = False
    candidates = np.argwhere(is_candidate)
    if not candidates.size:
        return candidates

    factors = np.clip(values, -_MOST_FACTOR, _MOST_FACTOR)
    squares = factors**2
    free = residuals.shape[1]
    statistic = np.zeros(len(candidates))
    for contrast in range(free):
        score = factors.T @ (factors * residuals[:, contrast, None])
        information = squares.T @ (squares * curvature[:, contrast, contrast, None])
        # The 1 stands for the ridge, and keeps a product that is nearly always 0 from looking sure.
        statistic += score[is_candidate] ** 2 / (information[is_candidate] + 1)
    best = np.argsort(-statistic, kind="stable")[:_MOST_AT_ONCE]
    return candidates[best[statistic[best] > special.chdtri(free, _FALSE_ALARM / len(candidates))]]
