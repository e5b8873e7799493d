"""The joint estimator's posterior mean and variance in each bin, given the prior that `joint_fit` finds.

A bin's share y = z/N shrinks toward the prior's mean m by the factor B = r/(r + N). Both B and m are uncertain, and
each is taken to be a beta variable. With M₁, M₂, M₃ the raw moments of B, δ = y − E[m] and Q = δ² + Var[m]:

    p̂  = y − M₁·δ
    σ² = [y(1 − y)(1 − M₁) + (2y − 1)·δ·(M₁ − M₂) − Q·(M₂ − M₃)]/N + Var[B]·Q + M₁²·Var[m]
"""

import math

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.compiled import kernel_calling
from propest.intervals import joint_fit, polygamma
from propest.intervals.joint_fit import fit

_kernel = kernel_calling(joint_fit, polygamma)


@_kernel
def _shrinkage_moments(alpha: float, information: float, trials: float) -> tuple[float, float, float, float]:
    """M₁, M₂, M₃ and Var[B], for the beta whose size s = I/(B(1 − B)) matches the information about α."""
    m1 = 1 / (1 + trials * math.exp(alpha))
    size = information / (m1 * (1 - m1))
    m2 = m1 * (size * m1 + 1) / (size + 1)
    m3 = m2 * (size * m1 + 2) / (size + 2)
    variance = m1 * (1 - m1) / (size + 1)
    return m1, m2, m3, variance


@_kernel
def _centre_moments(beta: float, information: float) -> tuple[float, float]:
    """E[m] and Var[m], for the Beta(c, d) whose odds have the mean and variance of exp(Normal(β, 1/J))."""
    mean_odds = math.exp(beta + 0.5 / information)
    d = 2 + (1 + mean_odds) / (mean_odds * math.expm1(1 / information))
    c = mean_odds * (d - 1)
    centre = c / (c + d)
    variance = centre * (1 - centre) / (c + d + 1)
    return centre, variance


@_kernel
def _posterior_moments(counts: Floats, repeats: Floats, mean: Floats, variance: Floats) -> None:
    """Fill in p̂ and σ² for each distinct count of one histogram. ``repeats`` says how many bins hold it."""
    trials = (counts * repeats).sum()
    alpha, beta, beta_information, alpha_information = fit(counts, trials - counts, repeats)
    m1, m2, m3, shrinkage_variance = _shrinkage_moments(alpha, alpha_information, trials)
    centre, centre_variance = _centre_moments(beta, beta_information)

    for k in range(counts.size):
        y = counts[k] / trials
        gap = y - centre  # δ
        mean_square_gap = gap * gap + centre_variance  # Q
        mean[k] = y - m1 * gap

        sampling = y * (1 - y) * (1 - m1) + (2 * y - 1) * gap * (m1 - m2) - mean_square_gap * (m2 - m3)
        from_shrinkage = shrinkage_variance * mean_square_gap
        from_centre = m1 * m1 * centre_variance
        variance[k] = sampling / trials + from_shrinkage + from_centre


@_kernel
def distinct_moments(rows: Floats) -> tuple[Floats, Floats, Integers]:
    """p̂ and σ² for each histogram's distinct counts, end to end, and each bin's place among them."""
    histograms, bins = rows.shape
    mean, variance = np.empty(rows.size), np.empty(rows.size)
    where = np.empty(rows.shape, np.int64)
    counts, repeats = np.empty(bins), np.empty(bins)

    filled = 0
    for row in range(histograms):
        distinct = 0
        for column in np.argsort(rows[row]):
            count = rows[row, column]
            if distinct == 0 or count != counts[distinct - 1]:
                counts[distinct] = count
                repeats[distinct] = 0.0
                distinct += 1
            repeats[distinct - 1] += 1
            where[row, column] = filled + distinct - 1
        _posterior_moments(counts[:distinct], repeats[:distinct], mean[filled:], variance[filled:])
        filled += distinct
    return mean[:filled], variance[:filled], where
