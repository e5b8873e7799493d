"""Counts in bins."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest.histograms.sample import Sample
from propest.histograms.units import UNITS, Unit, describe, measure, restore

if TYPE_CHECKING:
    import pandas as pd

# Edges that were printed with few digits are a little uneven.
_WIDTH_TOLERANCE = 0.03


def is_even(edges: Floats) -> bool:
    widths = np.diff(edges)
    return bool(np.ptp(widths) <= 2 * _WIDTH_TOLERANCE * widths.mean())


@dataclass(frozen=True, repr=False, eq=False)
class Histogram(Plottable):
    """Counts, and the edges of their bins.

    Attributes
    ----------
    counts : ndarray of int
    edges : ndarray
        One more than the counts, rising. A bin holds its left edge; the last holds both.
    notes : tuple of str
        What was left out, or moved to an end bin, and why.
    unit : {"number", "date", "duration", "time of day"}
        For times the edges are milliseconds: since 1970 for dates, and since midnight for times of day.
        Edges that are given as dates or durations set the unit themselves.
    below, above : int
        How many values from beyond the edges, or censored, are counted in the first and in the last bin.
    open_ends : (bool, bool)
        Whether the first and the last bin are open bands such as "85+", whose outer edge is assumed.
    suggests_log : bool
        Whether the values are so skewed that a logarithmic axis would show them better.
    sample : Sample or None
        The observations, from which the mean and the quantiles are taken. None for ready-made counts.

    Examples
    --------
    >>> import propest as pe
    >>> pe.Histogram([12, 30, 41], [0, 1, 5, 15]).is_even
    False
    """

    counts: Integers
    edges: Floats
    notes: tuple[str, ...] = ()
    unit: Unit = "number"
    below: int = 0
    above: int = 0
    open_ends: tuple[bool, bool] = (False, False)
    suggests_log: bool = False
    sample: Sample | None = None

    def __post_init__(self) -> None:
        counts = checks.count_rows(self.counts)
        edges, unit = measure(self.edges, "edges")
        if unit == "number":
            unit = checks.choice(self.unit, UNITS, "unit") if self.unit not in UNITS else self.unit
        if counts.ndim != 1 or edges.shape != (counts.size + 1,):
            raise InputError(
                f"A histogram needs one more edge than counts; got shapes {edges.shape} and {counts.shape}.", "edges"
            )
        checks.require(edges, np.isfinite(edges), "edges", "finite")
        checks.require(edges[1:], edges[1:] > edges[:-1], "edges", "rising")
        object.__setattr__(self, "counts", counts.astype(np.int64))
        object.__setattr__(self, "edges", edges)
        object.__setattr__(self, "unit", unit)

    @property
    def trials(self) -> int:
        return int(self.counts.sum())

    @property
    def is_logarithmic(self) -> bool:
        """Whether the bins are equally wide on a logarithmic axis, and only there."""
        is_positive = self.unit != "date" and bool(self.edges[0] > 0)
        return is_positive and not is_even(self.edges) and is_even(np.log(self.edges))

    @property
    def is_even(self) -> bool:
        """Whether the bins are equally wide, on a linear or a logarithmic axis."""
        return is_even(self.edges) or self.is_logarithmic

    @property
    def centres(self) -> Floats:
        left, right = self.edges[:-1], self.edges[1:]
        return np.sqrt(left) * np.sqrt(right) if self.is_logarithmic else left / 2 + right / 2

    @property
    def widths(self) -> Floats:
        """On the logarithmic axis if the bins are even there, and otherwise on the linear one."""
        return np.diff(np.log(self.edges) if self.is_logarithmic else self.edges)

    @property
    def overflow(self) -> tuple[int, int]:
        """How many values of the first and of the last bin lie beyond its edge. An open band has no such edge."""
        return 0 if self.open_ends[0] else self.below, 0 if self.open_ends[1] else self.above

    def without_overflow(self) -> "Histogram":
        """The same bins, with only the values that lie within their edges."""
        below, above = self.overflow
        if not below and not above:
            return self
        counts = self.counts.copy()
        counts[0] -= below
        counts[-1] -= above
        return replace(self, counts=counts, below=self.below - below, above=self.above - above)

    def require_even_bins(self) -> None:
        """Raise an InputError unless the bins are equally wide."""
        if not self.is_even:
            widths = np.diff(self.edges)
            raise InputError(
                f"The bins have unequal widths, from {widths.min():.6g} to {widths.max():.6g}, on a linear and on a "
                "logarithmic axis.",
                "counts",
            )

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        edges = restore(self.edges, self.unit)
        return pd.DataFrame({"left": edges[:-1], "right": edges[1:], "count": self.counts})

    def __repr__(self) -> str:
        low, high = (f"{end:g}" if self.unit == "number" else describe(end, self.unit) for end in self.edges[[0, -1]])
        title = f"Histogram({self.trials:,} values in {self.counts.size} bins, {low} to {high})"
        return "\n".join([title, *(f"Note: {note}" for note in self.notes)])


def even_counts(counts: ArrayLike | Histogram, fewest_bins: int) -> Floats:
    """One histogram or a batch, fit for smoothing: its bins are equally wide, and none of its rows is empty."""
    if isinstance(counts, Histogram):
        counts.require_even_bins()
    numbers = checks.count_rows(counts.counts if isinstance(counts, Histogram) else counts, fewest_bins)
    checks.whole_numbers(numbers.sum(axis=-1), "the total of the counts", 1)
    return numbers
