"""The result that every estimator returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, Literal, TypeVar, get_args

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.plottable import Plottable

if TYPE_CHECKING:
    import pandas as pd
    import typing_extensions

    # A bare `Estimate` holds arrays. Python 3.11 has no defaults of its own for type variables.
    Values = typing_extensions.TypeVar("Values", default=Floats, covariant=True)
    Counts = typing_extensions.TypeVar("Counts", default=Integers, covariant=True)
else:
    Values = TypeVar("Values", covariant=True)
    Counts = TypeVar("Counts", covariant=True)

Alternative = Literal["two-sided", "greater", "less"]
ALTERNATIVES: tuple[Alternative, ...] = get_args(Alternative)

_ROWS_SHOWN = 12
_SIDE_IN_A_TITLE = {"two-sided": "", "greater": " lower bound", "less": " upper bound"}


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Plottable, Generic[Values, Counts]):
    """Estimated proportions with their uncertainty.

    Attributes
    ----------
    estimate, sigma, lower, upper : float or ndarray
        The proportion, its standard deviation and its confidence limits, in the shape of the input.
    counts, trials : int or ndarray
        The input: n and N.
    method : str
    confidence : float
    notes : tuple of str
        What a reader should know before trusting these figures.
    alternative : {"two-sided", "greater", "less"}
        With "greater" only ``lower`` is a confidence limit, and with "less" only ``upper``.
    """

    estimate: Values
    sigma: Values
    lower: Values
    upper: Values
    counts: Counts
    trials: int | Integers
    method: str
    confidence: float
    notes: tuple[str, ...] = ()
    alternative: Alternative = field(default="two-sided", kw_only=True)

    def _columns(self) -> dict[str, object]:
        return {"count": self.counts, "trials": self.trials, **self._figures()}

    def _figures(self) -> dict[str, object]:
        return {"estimate": self.estimate, "sigma": self.sigma, "lower": self.lower, "upper": self.upper}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each proportion. A batch is indexed by histogram and bin."""
        import pandas as pd

        shape = np.asarray(self.estimate).shape
        frame = pd.DataFrame()
        for name, values in self._columns().items():
            frame[name] = np.broadcast_to(np.asarray(values), shape).ravel()
        if len(shape) == 2:
            frame.index = pd.MultiIndex.from_product([range(size) for size in shape], names=["histogram", "bin"])
        return frame

    def __repr__(self) -> str:
        title = (
            f"{type(self).__name__}({self.method}, {100 * self.confidence:.10g}%{_SIDE_IN_A_TITLE[self.alternative]})"
        )
        if np.asarray(self.estimate).ndim == 0:
            lines = [f"{title}: {self.estimate:.6g} in [{self.lower:.6g}, {self.upper:.6g}]"]
        else:
            lines = [title, self.to_frame().to_string(max_rows=_ROWS_SHOWN)]
        lines += [f"Note: {note}" for note in self.notes]
        return "\n".join(lines)
