"""The result of `sample_size`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats, Integers
from propest._core.plottable import Plottable

if TYPE_CHECKING:
    import pandas as pd

Goal = Literal["width", "assurance", "bound", "power"]
FIGURE_LABELS = {
    "width": "Expected width",
    "assurance": "Chance that the width is met",
    "bound": "Upper bound on the failure rate",
    "power": "Power",
}

# 1.1 × 10 is a hair above 11 in floating point, and must not round up to 12.
_ROUNDING = 1e-14


def second_group(trials: ArrayLike, allocation: float) -> Integers:
    """The size of group 2, rounded up."""
    return np.ceil(np.asarray(trials) * allocation * (1 - _ROUNDING)).astype(np.int64)


@dataclass(frozen=True, eq=False, kw_only=True)
class SampleSize(Plottable):
    """A plan. With two groups, every N is that of group 1.

    Attributes
    ----------
    goal : {"width", "assurance", "bound", "power"}
        The figure that must reach the target. It is "assurance" for a width that is to be met with a chosen chance.
    target : float
        The wanted figure.
    trials : int
        The N from which all suffice. This is the one to plan for.
    trials2 : int or None
        The size of group 2 that goes with it.
    first : int
        The first N that suffices. Some larger ones may not.
    achieved : float
        The exact figure at ``trials``.
    assurance : float or None
        In a plan for a width, the exact chance at ``trials`` that a study's interval is no wider.
    checked_from, checked_to : int
        Every N from ``checked_from`` to ``first``, and from ``trials`` to ``checked_to``, was computed.
    sizes, values : ndarray
        The saw-tooth: each N that was computed, and its figure.
    method, confidence
        The interval that the plan is for.
    allocation : float or None
        N₂/N₁.
    sentence : str
        The plan in words, for a protocol.
    notes : tuple of str
    """

    goal: Goal
    target: float
    trials: int
    trials2: int | None
    first: int
    achieved: float
    assurance: float | None = None
    checked_from: int = field(repr=False)
    checked_to: int
    sizes: Integers = field(repr=False)
    values: Floats = field(repr=False)
    method: str
    confidence: float
    allocation: float | None = field(repr=False)
    sentence: str = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)

    def to_frame(self) -> "pd.DataFrame":
        """The saw-tooth as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each N that was computed: ``trials``, with two groups ``trials2``, the figure under
            the goal's name, and ``suffices``.

        Examples
        --------
        >>> import propest as pe
        >>> list(pe.sample_size(bound=0.05).to_frame())
        ['trials', 'bound', 'suffices']
        """
        import pandas as pd

        frame = pd.DataFrame({"trials": self.sizes})
        if self.allocation is not None:
            frame["trials2"] = second_group(self.sizes, self.allocation)
        frame[self.goal] = self.values
        is_a_chance = self.goal in ("power", "assurance")
        frame["suffices"] = self.values >= self.target if is_a_chance else self.values <= self.target
        return frame
