"""The result of comparing two proportions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic

import numpy as np

from propest._core.estimate import Counts, Values
from propest._core.plottable import Plottable

if TYPE_CHECKING:
    import pandas as pd

_ROWS_SHOWN = 12


@dataclass(frozen=True, repr=False, eq=False)
class Contrast(Plottable, Generic[Values, Counts]):
    """The first proportion against the second.

    Attributes
    ----------
    estimate, lower, upper : float or ndarray
        The measure in the sample, and its confidence limits, in the shape of the input. No method adjusts the
        estimate, and it is NaN for a ratio of 0/0.
    p_value : float or ndarray
        For no effect. It is below 1 − confidence exactly when the limits exclude no effect.
    counts : dict
        The input, by the names of its arguments.
    measure, method, alternative : str
    confidence : float
    paired : bool
    notes : tuple of str
        What a reader should know before trusting these figures.
    """

    estimate: Values
    lower: Values
    upper: Values
    p_value: Values
    counts: dict[str, Counts]
    measure: str
    method: str
    confidence: float
    alternative: str
    paired: bool
    notes: tuple[str, ...] = ()

    def to_frame(self) -> "pd.DataFrame":
        """One row for each comparison."""
        import pandas as pd

        figures = {"estimate": self.estimate, "lower": self.lower, "upper": self.upper, "p_value": self.p_value}
        columns = {**self.counts, **figures}
        return pd.DataFrame({name: np.asarray(values).ravel() for name, values in columns.items()})

    def __repr__(self) -> str:
        measure = f"paired {self.measure}" if self.paired else self.measure
        side = "" if self.alternative == "two-sided" else f", {self.alternative}"
        title = f"Contrast({measure}, {self.method}, {100 * self.confidence:.10g}%{side})"
        if np.asarray(self.estimate).ndim == 0:
            estimate = "undefined" if np.isnan(np.asarray(self.estimate)) else f"{self.estimate:.6g}"
            lines = [f"{title}: {estimate} in [{self.lower:.6g}, {self.upper:.6g}], p = {self.p_value:.3g}"]
        else:
            lines = [title, self.to_frame().to_string(max_rows=_ROWS_SHOWN)]
        lines += [f"Note: {note}" for note in self.notes]
        return "\n".join(lines)
