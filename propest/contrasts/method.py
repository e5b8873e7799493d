"""What every method for a contrast can do. Each supplies only its lower limit, since swapping gives the upper."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core import bibliography, limits
from propest._core.checks import Flags, Floats, Pair
from propest._core.threads import slices, thread_map
from propest.contrasts.measures import Cells, Measure

# Enough tables to outweigh the cost of starting threads.
_TABLES_FOR_A_THREAD = 20_000


def critical_z(confidence: float, alternative: str) -> float:
    tails = 2 if alternative == "two-sided" else 1
    return float(-special.ndtri((1 - confidence) / tails))


@dataclass(frozen=True, kw_only=True)
class ContrastMethod(ABC):
    name: str
    label: str
    source: str
    # Completes "the p-value is that of ...". The interval inverts the same test, moved to each value of the measure.
    test: str
    measure: Measure
    most_trials: int = limits.TRIALS
    # For pairs: whether it matters how the concordant pairs divide into both and neither.
    splits_concordant: bool = False
    # What testing one table takes on one core. A test that sums over tables takes more for each unit of √N.
    microseconds_a_test: float = 0.3
    microseconds_a_root_of_trials: float = 0.0

    def __post_init__(self) -> None:
        bibliography.check_source(self.source)

    def seconds(self, tests: float, trials: float) -> float:
        """Estimated seconds of one core for this many tests of a table, with this N in the smaller group."""
        microseconds = self.microseconds_a_test + self.microseconds_a_root_of_trials * trials**0.5
        return tests * microseconds / 1e6

    @abstractmethod
    def lower(self, cells: Cells, z: float) -> Floats:
        """The limit that leaves the normal tail beyond z below it."""

    @abstractmethod
    def deviate(self, cells: Cells) -> Floats:
        """The z at which the lower limit is no effect."""

    def is_above(self, cells: Cells, theta: float, z: float) -> Flags:
        """Whether the lower limit is above θ."""
        return self.lower(cells, z) > theta

    def notes(self, cells: Cells) -> list[str]:
        return []

    def level_notes(self, cells: Cells, found: Pair, confidence: float, alternative: str) -> list[str]:
        """The notes that depend on the limits that were found."""
        return []

    def critical(self, confidence: float, alternative: str) -> float:
        """The z that `lower` takes for this claim."""
        return critical_z(confidence, alternative)

    def limits(self, cells: Cells, confidence: float, alternative: str) -> Pair:
        z = self.critical(confidence, alternative)
        lower = np.full(cells.a.size, self.measure.least)
        upper = np.full(cells.a.size, self.measure.most)

        def fill(part: slice) -> None:
            some = cells.where(part)
            if alternative != "less":
                lower[part] = self.lower(some, z)
            if alternative != "greater":
                upper[part] = self.measure.inverse(self.lower(self.measure.swapped(some), z))

        thread_map(fill, slices(cells.a.size, _TABLES_FOR_A_THREAD))
        return lower, upper

    def p_value(self, cells: Cells, alternative: str) -> Floats:
        swapped = self.measure.swapped(cells)
        if alternative != "two-sided":
            return special.ndtr(-self.deviate(cells if alternative == "greater" else swapped))
        larger = np.maximum(self.deviate(cells), self.deviate(swapped))
        return np.minimum(2 * special.ndtr(-larger), 1.0)

    def excludes(self, cells: Cells, theta: float, confidence: float, alternative: str) -> Flags:
        """Whether θ is outside each table's interval, found without the limits where a test gives it sooner."""
        z = self.critical(confidence, alternative)
        outside = np.zeros(cells.a.size, dtype=bool)
        if alternative != "less":
            outside |= self.is_above(cells, theta, z)
        if alternative != "greater":
            outside |= self.is_above(self.measure.swapped(cells), float(self.measure.inverse(theta)), z)
        return outside
