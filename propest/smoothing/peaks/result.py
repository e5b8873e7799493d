"""The peaks that a histogram supports, as a table and in words."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.plottable import Plottable
from propest._core.wording import level
from propest.histograms.histogram import Histogram
from propest.histograms.units import describe_step, restore
from propest.histograms.wording import rounded_time

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
_MOST_PLACES_NAMED = 5


@dataclass(frozen=True, repr=False, eq=False)
class Peaks(Plottable):
    """The peaks that a histogram supports, from left to right.

    Attributes
    ----------
    place, lower, upper : ndarray
        Where each peak lies, with confidence limits. For times they are in milliseconds, like the edges.
    z : ndarray
        How many standard errors each peak stands above the shallower of its valleys. A lone peak is held against
        the lowest stretch.
    p_value : ndarray
        At most how often chance would give so clear a peak somewhere.
    slopes : ndarray of int
        For each bin: 1 where the density surely rises, −1 where it surely falls, and 0 where that cannot be told.
    bump : float or None
        The place of the likeliest further peak, which could be chance.
    heap_step : float or None
        The distance between the round numbers at which values heap up.
    confidence : float
    histogram : Histogram
        Bare counts get the edges 0, 1, 2, ...
    notes : tuple of str

    Examples
    --------
    >>> import propest as pe
    >>> pe.peaks([5, 30, 62, 28, 9, 25, 51, 22, 4]).place.tolist()
    [2.5, 6.5]
    """

    place: Floats
    lower: Floats
    upper: Floats
    z: Floats
    p_value: Floats
    slopes: Integers
    bump: float | None
    heap_step: float | None
    confidence: float
    histogram: Histogram
    notes: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """How many peaks the data support. It is at least 1, and there may be more than the data can show."""
        return self.place.size

    def to_frame(self) -> "pd.DataFrame":
        """One row for each peak, with ``place``, ``lower``, ``upper``, ``z`` and ``p_value``."""
        import pandas as pd

        places = {name: restore(getattr(self, name), self.histogram.unit) for name in ("place", "lower", "upper")}
        return pd.DataFrame({**places, "z": self.z, "p_value": self.p_value})

    def describe(self) -> str:
        """Say which peaks are supported.

        Returns
        -------
        str
            A sentence, and a second one if values heap up at round numbers.

        Examples
        --------
        >>> import propest as pe
        >>> pe.peaks([20, 22, 19, 21, 20]).describe()
        'No peak stands out from chance.'
        """
        words = self._supported()
        if self.bump is not None and not self.could_be_flat:
            words += f"; the bump near {named_place(self.bump, self.histogram)} could be chance"
        if self.heap_step is None:
            return f"{words}."
        step = describe_step(self.heap_step, self.histogram.unit)
        return f"{words}. The spikes at steps of {step} are heaps at round numbers, not peaks."

    @property
    def could_be_flat(self) -> bool:
        """Whether even the one peak that every density has does not stand out from chance."""
        return self.count == 1 and self.p_value[0] > 1 - self.confidence and not self.slopes.any()

    def _supported(self) -> str:
        if self.could_be_flat:
            return "No peak stands out from chance"
        number = _NUMBERS[self.count - 1] if self.count <= len(_NUMBERS) else f"{self.count:,}"
        if self.count > _MOST_PLACES_NAMED:
            return f"{number} peaks are supported"
        *others, last = (named_place(place, self.histogram) for place in self.place)
        if not others:
            return f"One peak is supported, near {last}"
        return f"{number} peaks are supported, near {', '.join(others)} and {last}"

    def __repr__(self) -> str:
        title = f"Peaks({level(self.confidence)} confidence): {self.describe()}"
        return "\n".join([title, *(f"Note: {note}" for note in self.notes)])


def named_place(place: float, histogram: Histogram) -> str:
    """A place, about as precisely as its bin is wide."""
    at = np.clip(np.searchsorted(histogram.edges, place), 1, histogram.counts.size)
    width = float(histogram.edges[at] - histogram.edges[at - 1])
    if histogram.unit != "number":
        return rounded_time(place, width, histogram.unit)
    decimals = -math.floor(math.log10(width) + 1e-9)
    # The middle of a bin may fall halfway between two such numbers, and must not be named by an edge.
    if math.isclose(abs(place - round(place, decimals)), width / 2, rel_tol=1e-6):
        decimals += 1
    return f"{round(place, decimals) + 0.0:.15g}".replace("-", "−")
