"""Intervals with a formula: an estimate ± z standard errors, and hybrids of two Wilson intervals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from propest._core.checks import Flags, Floats, Pair
from propest._core.notes import warning
from propest.contrasts.measures import Cells
from propest.contrasts.method import ContrastMethod

# Between these a p-value runs from one half to the smallest float.
_LEAST_Z, _MOST_Z = 1e-12, 38.0
_BISECTIONS = 52


@dataclass(frozen=True, kw_only=True)
class Normal(ContrastMethod):
    """A difference ± z standard errors, after adding imagined cases to the cells."""

    added: tuple[int, int, int, int] = (0, 0, 0, 0)

    def _form(self, cells: Cells) -> Pair:
        return self.measure.normal_form(Cells(*(cell + more for cell, more in zip(cells, self.added, strict=True))))

    def lower(self, cells: Cells, z: float) -> Floats:
        centre, sigma = self._form(cells)
        return np.maximum(centre - z * sigma, -1.0)

    def deviate(self, cells: Cells) -> Floats:
        return _standardised(*self._form(cells))


@dataclass(frozen=True, kw_only=True)
class LogNormal(ContrastMethod):
    """The logarithm of a ratio ± z standard errors. Where a zero makes that infinite, another method stands in."""

    stand_in: ContrastMethod

    def _is_undefined(self, cells: Cells) -> Flags:
        first, second = self.measure.sides(cells)
        return (first == 0) | (second == 0)

    def lower(self, cells: Cells, z: float) -> Floats:
        undefined = self._is_undefined(cells)
        centre, sigma = self.measure.normal_form(cells.where(~undefined))
        lower = np.empty(undefined.size)
        lower[~undefined] = np.exp(centre - z * sigma)
        lower[undefined] = self.stand_in.lower(cells.where(undefined), z)
        return lower

    def deviate(self, cells: Cells) -> Floats:
        undefined = self._is_undefined(cells)
        deviate = np.empty(undefined.size)
        deviate[~undefined] = _standardised(*self.measure.normal_form(cells.where(~undefined)))
        deviate[undefined] = self.stand_in.deviate(cells.where(undefined))
        return deviate

    def notes(self, cells: Cells) -> list[str]:
        if not self._is_undefined(cells).any():
            return []
        words = (
            f"The {self.name} interval is undefined where a count is zero, "
            f"so the {self.stand_in.label} interval and its p-value are given there."
        )
        return [warning(words, "stand-in")]


def _standardised(centre: Floats, sigma: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(centre == 0, 0.0, centre / sigma)


@dataclass(frozen=True, kw_only=True)
class Hybrid(ContrastMethod):
    """A formula with no test behind it. Its p-value is the level at which a limit reaches no effect."""

    formula: Callable[[Cells, Floats | float], Floats]

    def lower(self, cells: Cells, z: float) -> Floats:
        return self.formula(cells, z)

    def deviate(self, cells: Cells) -> Floats:
        return self._reach(cells) - self._reach(self.measure.swapped(cells))

    def _reach(self, cells: Cells) -> Floats:
        """The largest z that keeps the lower limit above no effect, or 0 if none does."""
        is_above = self.formula(cells, _LEAST_Z) > self.measure.no_effect
        reach = np.zeros(is_above.size)
        if not is_above.any():
            return reach
        some = cells.where(is_above)
        z = np.zeros(some.a.size)
        step = _MOST_Z
        for _ in range(_BISECTIONS):
            step /= 2
            z[self.formula(some, z + step) > self.measure.no_effect] += step
        reach[is_above] = z
        return reach


def _wilson(n: Floats, trials: Floats, z: Floats | float) -> Pair:
    """For a z of each table's own, and for the half counts of a continuity correction."""
    n = np.clip(n, 0, trials)
    outer = 2 * n + z**2 + z * np.sqrt(z**2 + 4 * n * (trials - n) / trials)
    upper = np.where(n == trials, 1.0, outer / (2 * (trials + z**2)))
    return 2 * n**2 / (trials * outer), upper


def newcombe(cells: Cells, z: Floats | float, correction: float = 0.0) -> Floats:
    """Methods 10 and 11 of Newcombe (1998b)."""
    a, b, c, d = cells
    first, second = a / (a + b), c / (c + d)
    lower1, _ = _wilson(a - correction, a + b, z)
    _, upper2 = _wilson(c + correction, c + d, z)
    return np.maximum(first - second - np.hypot(first - lower1, upper2 - second), -1.0)


def newcombe_cc(cells: Cells, z: Floats | float) -> Floats:
    return newcombe(cells, z, correction=0.5)


def paired_newcombe(cells: Cells, z: Floats | float) -> Floats:
    """Method 10 of Newcombe (1998c)."""
    a, b, c, d = cells
    pairs = cells.total
    cross = a * d - b * c
    cross = np.where(cross > 0, np.maximum(cross - pairs / 2, 0), cross)
    margins = (a + b) * (c + d) * (a + c) * (b + d)
    correlation = cross / np.sqrt(np.maximum(margins, 1))  # An empty margin makes the cross product 0 too.
    down = (a + b) / pairs - _wilson(a + b, pairs, z)[0]
    up = _wilson(a + c, pairs, z)[1] - (a + c) / pairs
    reach = np.sqrt(np.maximum(down**2 - 2 * correlation * down * up + up**2, 0))
    return np.maximum((b - c) / pairs - reach, -1.0)


def paired_bonett_price_ratio(cells: Cells, z: Floats | float) -> Floats:
    """Bonett and Price (2006)."""
    a, b, c, _ = cells
    first, second = a + b, a + c
    either = np.maximum(a + b + c, 1)  # With no success at all, the limit is 0 whatever this is.
    sigma = np.sqrt((b + c + 2) / ((first + 1) * (second + 1)))
    sigma1 = np.sqrt(1 / (first + 1) - 1 / (either + 2))
    sigma2 = np.sqrt(1 / (second + 1) - 1 / (either + 2))
    shared_z = z * sigma / (sigma1 + sigma2)
    return _wilson(first, either, shared_z)[0] / _wilson(second, either, shared_z)[1]
