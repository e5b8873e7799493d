"""The arithmetic of two groups within strata. Each stratum is a table of `Cells` that holds both groups.

A ratio is ΣR/ΣS, with R = ad/n and S = bc/n for odds, or R = an₂/n and S = cn₁/n for proportions (Mantel and
Haenszel, 1959). The variance of its logarithm is that of Robins, Breslow and Greenland (1986), or of Greenland and
Robins (1985). The difference is the mean of the strata's, weighted by n₁n₂/n, with Sato's (1989) variance.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Floats
from propest.contrasts.measures import Cells, Measure

# The customary addition to each cell, here only where the standard error would be 0.
_PADDING = 0.5
# Cochran's rule for a χ² test: at most a fifth of the fitted counts are below 5.
_SMALL_COUNT, _MOST_SMALL = 5, 0.2
# A shift of the statistic by this many standard deviations turns a test at 5% into one at about 8%.
_MOST_SHIFT = 0.25


class Common(NamedTuple):
    """``z`` is the normal deviate against no effect. The limits lie where it would be ± the given quantile."""

    estimate: float
    lower: float
    upper: float
    z: float
    is_padded: bool = False


class Homogeneity(NamedTuple):
    p_value: float
    is_rough: bool = False


def common_effect(cells: Cells, measure: Measure, quantile: float) -> Common:
    if measure.is_difference:
        return _difference(cells, quantile)
    above, below = (float(terms.sum()) for terms in _ratio_terms(cells, measure))
    if above == below == 0:
        return Common(math.nan, 0.0, math.inf, 0.0)
    if above == 0 or below == 0:
        # There is no logarithm. But ΣR − θΣS has the variance θW, which gives the one limit (Sato, 1990).
        z = (above - below) / math.sqrt(_score_variance(cells, measure))
        bound = (z / quantile) ** 2
        return Common(math.inf, bound, math.inf, z) if above else Common(0.0, 0.0, 1 / bound, z)

    variance = _log_variance(cells, measure)
    sigma = math.sqrt(variance or _log_variance(_padded(cells), measure))
    estimate = above / below
    factor = math.exp(quantile * sigma)
    return Common(estimate, estimate / factor, estimate * factor, math.log(estimate) / sigma, variance == 0)


def _padded(cells: Cells) -> Cells:
    return Cells(*(cell + _PADDING for cell in cells))


def _difference(cells: Cells, quantile: float) -> Common:
    a, b, c, d = cells
    each = a / (a + b) - c / (c + d)
    has_no_spread = not (a * b + c * d).any() and bool(np.ptp(each) == 0)
    estimate, variance = _sato(cells)
    if has_no_spread:
        estimate, variance = float(each[0]), _sato(_padded(cells))[1]
    sigma = math.sqrt(variance)
    lower = max(estimate - quantile * sigma, -1.0)
    upper = min(estimate + quantile * sigma, 1.0)
    return Common(estimate, lower, upper, estimate / sigma, has_no_spread)


def _sato(cells: Cells) -> tuple[float, float]:
    """The common difference, and its variance."""
    a, b, c, d = cells
    n1, n2, n = a + b, c + d, cells.total
    weight = np.sum(n1 * n2 / n)
    difference = np.sum((a * d - b * c) / n) / weight
    p = (n1**2 * c - n2**2 * a + n1 * n2 * (n2 - n1) / 2) / n**2
    q = (a * d + b * c) / (2 * n)
    return float(difference), float((difference * p.sum() + q.sum()) / weight**2)


def _ratio_terms(cells: Cells, measure: Measure) -> tuple[Floats, Floats]:
    a, b, c, d = cells
    n = cells.total
    if measure.name == "odds-ratio":
        return a * d / n, b * c / n
    return a * (c + d) / n, c * (a + b) / n


def _score_variance(cells: Cells, measure: Measure) -> float:
    a, b, c, d = cells
    n = cells.total
    if measure.name == "odds-ratio":
        return float(np.sum((a * d * (b + c + 1) + b * c * (a + d + 1)) / n**2))
    return float(np.sum((a * d * (a + b) + b * c * (c + d)) / n**2))


def _log_variance(cells: Cells, measure: Measure) -> float:
    r, s = _ratio_terms(cells, measure)
    above, below = r.sum(), s.sum()
    if measure.name == "ratio":
        return float(_score_variance(cells, measure) / (above * below))
    p = (cells.a + cells.d) / cells.total
    q = (cells.b + cells.c) / cells.total
    return float((p @ r / above**2 + (p @ s + q @ r) / (above * below) + q @ s / below**2) / 2)


def cmh_deviate(cells: Cells) -> float:
    """The signed root of the Cochran-Mantel-Haenszel statistic, without a correction for continuity."""
    a, b, c, d = cells
    n = cells.total
    variance = np.sum((a + b) * (c + d) * (a + c) * (b + d) / (n**2 * (n - 1)))
    return float(np.sum((a * d - b * c) / n) / np.sqrt(variance)) if variance else 0.0


def room_to_vary(cells: Cells) -> float:
    """How far the margins let Σa lie from its expectation, on the nearer side (Mantel and Fleiss, 1980)."""
    a, b, c, d = cells
    expected = np.sum((a + b) * (a + c) / cells.total)
    least = np.sum(a - np.minimum(a, d))
    most = np.sum(a + np.minimum(b, c))
    return float(min(expected - least, most - expected))


def homogeneity(cells: Cells) -> Homogeneity:
    """Breslow and Day's test that all odds ratios are equal, with Tarone's (1985) correction."""
    cells = cells.where((cells.a + cells.c > 0) & (cells.b + cells.d > 0))
    above, below = (terms.sum() for terms in _ratio_terms(cells, Measure("odds-ratio", paired=False)))
    freedom = cells.a.size - 1
    if freedom < 1 or above == 0 or below == 0:
        return Homogeneity(math.nan)

    excess = _excess(cells, above / below)
    fitted = np.array([cells.a - excess, cells.b + excess, cells.c + excess, cells.d - excess])
    variance = 1 / np.sum(1 / fitted, axis=0)
    statistic = np.sum(excess**2 / variance) - excess.sum() ** 2 / variance.sum()

    # Each stratum's term has a mean of about n/(n − 1) instead of 1, which adds up over many small strata.
    shift = np.sum(1 / (cells.total - 1)) / math.sqrt(2 * freedom)
    is_rough = shift > _MOST_SHIFT or np.mean(fitted < _SMALL_COUNT) > _MOST_SMALL
    return Homogeneity(float(special.chdtrc(freedom, max(statistic, 0))), bool(is_rough))


def _excess(cells: Cells, odds_ratio: float) -> Floats:
    """The x for which (a − x)(d − x) = odds ratio · (b + x)(c + x), in a form that holds at an odds ratio of 1."""
    a, b, c, d = cells
    constant = a * d - odds_ratio * b * c
    slope = a + d + odds_ratio * (b + c)
    return 2 * constant / (slope + np.sqrt(slope**2 - 4 * (1 - odds_ratio) * constant))
