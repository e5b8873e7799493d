"""The exact chance that an interval for two groups excludes no effect."""

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest.contrasts.coverage import checked_groups
from propest.contrasts.registry import DEFAULT, checked_level, find_method
from propest.contrasts.windows import chance_of_excluding


def power(
    trials1: ArrayLike,
    p1: ArrayLike,
    trials2: ArrayLike,
    p2: ArrayLike,
    measure: str = "difference",
    method: str = DEFAULT,
    confidence: float = 0.95,
    alternative: str = "two-sided",
) -> Floats | float:
    """P(p-value < 1 − confidence): a float, or an array if the arguments broadcast to one.

    Only likely outcomes are summed, and a score method needs only its statistic at no effect.
    """
    entry = find_method(measure, method)
    level, side = checked_level(confidence, alternative)
    groups = checked_groups(entry, trials1, p1, trials2, p2)
    result = np.empty(groups[0].shape)
    for place in np.ndindex(result.shape):
        size1, first, size2, second = (float(values[place]) for values in groups)
        result[place] = chance_of_excluding(entry, entry.measure.no_effect, size1, first, size2, second, level, side)
    return result if result.ndim else float(result)
