"""The observations behind a histogram, kept so that its summaries do not depend on the bins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propest._core.checks import Floats
from propest._core.pickling import Picklable


@dataclass(frozen=True)
class Moments:
    """``spread`` is the standard deviation, and ``kurtosis`` is 3 for a normal distribution."""

    size: int
    mean: float
    spread: float
    skewness: float
    kurtosis: float


def moments_of(values: Floats, weights: Floats | None = None) -> Moments:
    """``weights`` are counts."""
    size = values.size if weights is None else round(float(weights.sum()))
    mean = float(np.average(values, weights=weights))
    # Scaled, so that powers of huge values cannot overflow.
    scale = float(np.abs(values - mean).max()) or 1.0
    offsets = (values - mean) / scale
    squares = offsets * offsets
    second, third, fourth = (
        float(np.average(each, weights=weights)) for each in (squares, squares * offsets, squares**2)
    )
    if second == 0:
        return Moments(size, mean, 0.0, 0.0, 3.0)
    spread = scale * (second * size / max(size - 1, 1)) ** 0.5
    return Moments(size, mean, spread, third / second**1.5, fourth / second**2)


@dataclass(frozen=True, eq=False, repr=False)
class Sample(Picklable):
    """Sorted values. Censored ones stand at a best guess in ``values``, and at their extremes in the other two."""

    values: Floats
    least: Floats
    most: Floats
    floor: float = -np.inf
    ceiling: float = np.inf

    @cached_property
    def moments(self) -> Moments:
        return moments_of(self.values)

    @cached_property
    def extreme_moments(self) -> tuple[Moments | None, Moments | None]:
        """With censored values at their least, and at their most. None where they have no such limit."""
        return self._moments_if_finite(self.least), self._moments_if_finite(self.most)

    def _moments_if_finite(self, values: Floats) -> Moments | None:
        if values is self.values:
            return self.moments
        return moments_of(values) if np.isfinite(values[[0, -1]]).all() else None
