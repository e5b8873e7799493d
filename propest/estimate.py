"""The result that every estimator returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Estimate:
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
    """

    estimate: Any
    sigma: Any
    lower: Any
    upper: Any
    counts: Any
    trials: Any
    method: str
    confidence: float
    notes: tuple[str, ...] = ()

    def _columns(self) -> dict[str, Any]:
        return {"count": self.counts, "trials": self.trials, **self._figures()}

    def _figures(self) -> dict[str, Any]:
        return {"estimate": self.estimate, "sigma": self.sigma, "lower": self.lower, "upper": self.upper}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each proportion. A batch is indexed by histogram and bin."""
        import pandas as pd

        shape = np.shape(self.estimate)
        frame = pd.DataFrame({name: np.broadcast_to(v, shape).ravel() for name, v in self._columns().items()})
        if len(shape) == 2:
            frame.index = pd.MultiIndex.from_product(map(range, shape), names=["histogram", "bin"])
        return frame

    def __repr__(self) -> str:
        title = f"{type(self).__name__}({self.method}, {100 * self.confidence:.10g}%)"
        if np.ndim(self.estimate) == 0:
            body = f"{title}: {self.estimate:.6g} in [{self.lower:.6g}, {self.upper:.6g}]"
        else:
            body = f"{title}\n{self.to_frame().to_string(max_rows=12)}"
        return "\n".join([body, *(f"Note: {note}" for note in self.notes)])
