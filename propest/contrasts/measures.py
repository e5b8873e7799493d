"""The 2 × 2 table, and the three measures of its contrast."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from propest._core.checks import Flags, Floats, Pair


class Cells(NamedTuple):
    """Flat arrays of counts: the successes and failures of group 1 and then of group 2.

    For pairs they are both, only first, only second and neither.
    """

    a: Floats
    b: Floats
    c: Floats
    d: Floats

    def where(self, kept: Flags | slice) -> "Cells":
        return Cells(*(cell[kept] for cell in self))

    @property
    def total(self) -> Floats:
        return self.a + self.b + self.c + self.d


def flat_cells(a: Floats, b: Floats, c: Floats, d: Floats) -> Cells:
    """Fresh contiguous copies, so that each kernel compiles for one type of array."""
    return Cells(*(cell.flatten() for cell in np.broadcast_arrays(a, b, c, d)))


def group_cells(successes1: Floats, trials1: Floats | float, successes2: Floats, trials2: Floats | float) -> Cells:
    return flat_cells(successes1, trials1 - successes1, successes2, trials2 - successes2)


@dataclass(frozen=True)
class Measure:
    name: str
    paired: bool

    @property
    def is_difference(self) -> bool:
        return self.name == "difference"

    @property
    def no_effect(self) -> float:
        return 0.0 if self.is_difference else 1.0

    @property
    def least(self) -> float:
        return -1.0 if self.is_difference else 0.0

    @property
    def most(self) -> float:
        return 1.0 if self.is_difference else np.inf

    def swapped(self, cells: Cells) -> Cells:
        """Second against first."""
        a, b, c, d = cells
        return Cells(a, c, b, d) if self.paired else Cells(c, d, a, b)

    def inverse(self, values: Floats | float) -> Floats:
        """The measure of the swapped table."""
        if self.is_difference:
            return np.subtract(0.0, values)
        with np.errstate(divide="ignore", over="ignore"):
            return np.divide(1.0, values)

    def sides(self, cells: Cells) -> Pair:
        """What is subtracted or divided. The cells may be counts or probabilities."""
        a, b, c, d = cells
        if self.name == "odds-ratio":
            return (b, c) if self.paired else (a * d, b * c)
        if not self.paired:
            return a / (a + b), c / (c + d)
        if self.is_difference:
            return b / cells.total, c / cells.total
        return a + b, a + c

    def value(self, cells: Cells) -> Floats:
        """The measure itself. A true value of 0/0 has equal sides, so it is taken as no effect."""
        first, second = self.sides(cells)
        if self.is_difference:
            return first - second
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where(first == second, 1.0, first / second)

    def first_at(self, second: Floats | float, theta: float) -> Floats:
        """The p₁ at which the measure is θ, given p₂. It may lie outside 0 to 1."""
        if self.is_difference:
            return np.add(second, theta)
        scaled = np.multiply(second, theta)
        return scaled if self.name == "ratio" else scaled / (1 - second + scaled)

    def estimate(self, cells: Cells) -> Floats:
        """The measure in a sample, which is NaN where it is 0/0."""
        return np.where(self.is_undefined(cells), np.nan, self.value(cells))

    def is_undefined(self, cells: Cells) -> Flags:
        first, second = self.sides(cells)
        return (first == 0) & (second == 0) & (not self.is_difference)

    def allows_least(self, cells: Cells) -> Flags:
        """Whether the least value of the measure fits the counts perfectly, so that no test can reject it."""
        first, second = self.sides(cells)
        return (first == 0) & (second == 1) if self.is_difference else first == 0

    def normal_form(self, cells: Cells, added: float = 0.0) -> Pair:
        """The difference, or the logarithm of a ratio, and its standard error, after adding to every cell."""
        padded = Cells(*(cell + added for cell in cells))
        a, b, c, d = padded
        value = self.value(padded)
        if self.is_difference and self.paired:
            variance = ((b + c) * (a + d) + 4 * b * c) / padded.total**3
        elif self.is_difference:
            variance = a * b / (a + b) ** 3 + c * d / (c + d) ** 3
        elif self.name == "ratio" and self.paired:
            variance = (b + c) / ((a + b) * (a + c))
        elif self.name == "ratio":
            variance = b / (a * (a + b)) + d / (c * (c + d))
        elif self.paired:
            variance = 1 / b + 1 / c
        else:
            variance = 1 / a + 1 / b + 1 / c + 1 / d
        return value if self.is_difference else np.log(value), np.sqrt(variance)
