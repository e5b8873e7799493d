"""Intervals that hold every value which a score test, or an exact conditional test, does not reject."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats
from propest.binomial.beta import with_tail_above, with_tail_below
from propest.contrasts import roots, scores
from propest.contrasts.measures import Cells
from propest.contrasts.method import ContrastMethod

_KINDS = {
    ("difference", False): scores.DIFFERENCE,
    ("ratio", False): scores.RATIO,
    ("odds-ratio", False): scores.ODDS_RATIO,
    ("difference", True): scores.PAIRED_DIFFERENCE,
    ("ratio", True): scores.PAIRED_RATIO,
    ("odds-ratio", True): scores.PAIRED_ODDS_RATIO,
}
# Added to every cell, so that the search starts from a finite guess.
_PADDING = 0.5
# Beside an empty cell the skewness-corrected statistic can turn back while it is near ±1, so that a low level has
# several roots. Below this z, the limits themselves say what is covered.
_LEAST_Z_WITH_ONE_ROOT = 1.25
# The kernels would overflow on ratios beyond this, which lie outside every finite limit.
_LARGEST_RATIO = 1e40


@dataclass(frozen=True, kw_only=True)
class InvertedTest(ContrastMethod):
    @abstractmethod
    def deviate_at(self, cells: Cells, theta: float) -> Floats:
        """The z at which the lower limit is θ."""

    def deviate(self, cells: Cells) -> Floats:
        deviate = self.deviate_at(cells, self.measure.no_effect)
        return np.where(self.measure.allows_least(cells), -np.inf, deviate)

    def is_above(self, cells: Cells, theta: float, z: float) -> Flags:
        is_extreme = abs(theta) == 1 if self.measure.is_difference else not 1 / _LARGEST_RATIO < theta < _LARGEST_RATIO
        may_turn_back = z < _LEAST_Z_WITH_ONE_ROOT and theta != self.measure.no_effect
        if is_extreme or may_turn_back:
            return super().is_above(cells, theta, z)
        return (self.deviate_at(cells, theta) > z) & ~self.measure.allows_least(cells)

    def _root(self, test: roots.Test, cells: Cells, z: float, threshold: float) -> Floats:
        sought = ~self.measure.allows_least(cells)
        some = cells.where(sought)
        centre, sigma = self.measure.normal_form(some, _PADDING)
        places = roots.lower_limits(test, *some, threshold, centre - z * sigma, sigma)
        lower = np.full(sought.size, self.measure.least)
        lower[sought] = np.clip(places, -1, 1) if self.measure.is_difference else np.exp(places)
        return lower


@dataclass(frozen=True, kw_only=True)
class Score(InvertedTest):
    inflated: bool = False
    skewed: bool = False

    @property
    def _test(self) -> roots.Test:
        return _KINDS[self.measure.name, self.measure.paired], self.inflated, self.skewed

    def lower(self, cells: Cells, z: float) -> Floats:
        return self._root(self._test, cells, z, z)

    def deviate_at(self, cells: Cells, theta: float) -> Floats:
        return roots.statistics(self._test, *cells, theta)

    def notes(self, cells: Cells) -> list[str]:
        if self.inflated and (cells.total == 1).any():
            return ["With one pair the factor N/(N − 1) on the variance is undefined, so it is left out."]
        return []


@dataclass(frozen=True, kw_only=True)
class Conditional(InvertedTest):
    """Cornfield's limits for the odds ratio, which invert Fisher's exact test on each side."""

    def lower(self, cells: Cells, z: float) -> Floats:
        threshold = float(np.sqrt(-2 * special.log_ndtr(-z)))
        return self._root((scores.CONDITIONAL, False, False), cells, z, threshold)

    def deviate_at(self, cells: Cells, theta: float) -> Floats:
        return -special.ndtri(roots.conditional_tails(*cells, theta))


@dataclass(frozen=True, kw_only=True)
class PairedConditional(InvertedTest):
    """Clopper and Pearson's limits for the share of discordant pairs that favour the first, as odds."""

    def lower(self, cells: Cells, z: float) -> Floats:
        only_first = np.maximum(cells.b, 1)
        tail = special.ndtr(-z)
        share = with_tail_below(only_first, cells.c + 1, tail)
        rest = with_tail_above(cells.c + 1, only_first, tail)
        return np.where(cells.b == 0, 0.0, share / rest)

    def deviate_at(self, cells: Cells, theta: float) -> Floats:
        tail = special.betainc(np.maximum(cells.b, 1), cells.c + 1, theta / (1 + theta))
        return np.asarray(-special.ndtri(tail), dtype=np.float64)
