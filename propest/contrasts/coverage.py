"""Exact coverage of the intervals for two independent groups."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats
from propest._core.compiled import kernel_calling, summing_kernel
from propest._core.estimate import Alternative
from propest.contrasts import windows
from propest.contrasts.measures import flat_cells, group_cells
from propest.contrasts.method import ContrastMethod
from propest.contrasts.registry import DEFAULT, checked_level, find_method
from propest.contrasts.windows import chance_of_excluding, likely_outcomes, likely_span
from propest.intervals.anytime import Anytime

# The limits of so many outcomes fit in about 64 MB.
_LARGEST_TABLE = 4_000_000
# An outcome's limits cost about as much as so many tests of one value.
_TESTS_FOR_A_ROOT = 8


@overload
def contrast_coverage(
    trials1: int,
    p1: float,
    trials2: int,
    p2: float,
    measure: str = ...,
    method: str | Anytime = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> float: ...
@overload
def contrast_coverage(
    trials1: ArrayLike,
    p1: ArrayLike,
    trials2: ArrayLike,
    p2: ArrayLike,
    measure: str = ...,
    method: str | Anytime = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Floats: ...
def contrast_coverage(
    trials1: ArrayLike,
    p1: ArrayLike,
    trials2: ArrayLike,
    p2: ArrayLike,
    measure: str = "difference",
    method: str | Anytime = DEFAULT,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Floats | float:
    """The exact probability that the interval from `contrast` holds the true value. Limits count as covered.

    Parameters
    ----------
    trials1, p1, trials2, p2 : float or array_like
        Each group's size and true proportion. They broadcast. Where the true ratio is 0/0, it is taken as 1.
    measure, method, confidence, alternative
        As for `contrast`.

    Returns
    -------
    float or ndarray
        The outcomes that are left out of the sum hold less than 1e-13 together.

    Examples
    --------
    >>> import propest as pe
    >>> pe.contrast_coverage(20, 0.1, 20, 0.05, method="wald") < 0.95 < pe.contrast_coverage(20, 0.1, 20, 0.05)
    True
    """
    entry = find_method(measure, method)
    level, side = checked_level(confidence, alternative)
    groups = checked_groups(entry, trials1, p1, trials2, p2)
    sizes1, first, sizes2, second = (values.ravel() for values in groups)
    result = np.empty(first.size)
    for size1, size2 in set(zip(sizes1.tolist(), sizes2.tolist(), strict=True)):
        same = (sizes1 == size1) & (sizes2 == size2)
        result[same] = exact_coverage(entry, size1, first[same], size2, second[same], level, side)
    return result.reshape(groups[0].shape) if groups[0].ndim else float(result[0])


def checked_groups(
    entry: ContrastMethod, trials1: ArrayLike, p1: ArrayLike, trials2: ArrayLike, p2: ArrayLike
) -> tuple[Floats, ...]:
    trials1, p1, trials2, p2 = checks.aligned_sides({"trials1": trials1, "p1": p1}, {"trials2": trials2, "p2": p2})
    return checks.broadcast(
        trials1=checks.whole_numbers(trials1, "trials1", 1, entry.most_trials),
        p1=checks.numbers_between(p1, "p1", 0, 1),
        trials2=checks.whole_numbers(trials2, "trials2", 1, entry.most_trials),
        p2=checks.numbers_between(p2, "p2", 0, 1),
    )


def true_values(entry: ContrastMethod, p1: Floats, p2: Floats) -> Floats:
    return entry.measure.value(flat_cells(p1, 1 - p1, p2, 1 - p2))


def exact_coverage(
    entry: ContrastMethod, trials1: float, p1: Floats, trials2: float, p2: Floats, confidence: float, alternative: str
) -> Floats:
    """At flat arrays of proportions. Many points share one table of limits; a few test their own likely outcomes."""
    truth = true_values(entry, p1, p2)
    outcomes = (trials1 + 1) * (trials2 + 1)
    if outcomes <= _LARGEST_TABLE and _TESTS_FOR_A_ROOT * outcomes < _likely_count(trials1, p1, trials2, p2):
        cells = group_cells(np.arange(trials1 + 1)[:, None], trials1, np.arange(trials2 + 1), trials2)
        lower, upper = (limit.reshape(int(trials1) + 1, -1) for limit in entry.limits(cells, confidence, alternative))
        return _from_table(lower, upper, p1, p2, truth)
    missed = [
        chance_of_excluding(entry, theta, trials1, first, trials2, second, confidence, alternative)
        for theta, first, second in zip(truth.tolist(), p1.tolist(), p2.tolist(), strict=True)
    ]
    return 1 - np.array(missed)


@kernel_calling(windows)
def _likely_count(trials1: float, p1: Floats, trials2: float, p2: Floats) -> float:
    count = 0.0
    for k in range(p1.size):
        first1, last1 = likely_span(trials1, p1[k])
        first2, last2 = likely_span(trials2, p2[k])
        count += (last1 - first1 + 1) * (last2 - first2 + 1)
    return count


@summing_kernel
def _covered_in_row(lower: Floats, upper: Floats, weights: Floats, theta: float) -> float:
    total = 0.0
    for j in range(weights.size):
        is_covered = (lower[j] <= theta) & (theta <= upper[j])
        weight = weights[j]
        total += weight if is_covered else 0.0
    return total


@kernel_calling(windows)
def _from_table(lower: Floats, upper: Floats, p1: Floats, p2: Floats, truth: Floats) -> Floats:
    result = np.empty(truth.size)
    for k in range(truth.size):
        outcomes1, weights1 = likely_outcomes(lower.shape[0] - 1.0, p1[k])
        outcomes2, weights2 = likely_outcomes(lower.shape[1] - 1.0, p2[k])
        start = int(outcomes2[0])
        total = 0.0
        for i in range(outcomes1.size):
            row = int(outcomes1[i])
            total += weights1[i] * _covered_in_row(lower[row, start:], upper[row, start:], weights2, truth[k])
        result[k] = min(total, 1.0)
    return result
