"""What repeated looks do to an interval: the exact chance that every one so far has held the truth.

The distribution of the count goes from look to look by convolution, and each look removes the counts that miss.
"""

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits, threads
from propest._core.checks import Floats, Integers, Pair
from propest._core.compiled import kernel_calling
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest.binomial import outcome_sums
from propest.binomial.mixture import accepted_runs
from propest.binomial.runs import covering_run, end_to_end
from propest.contrasts import windows
from propest.contrasts.windows import likely_outcomes
from propest.intervals.anytime import planned_size, strength_for, threshold_for
from propest.intervals.method import BinomialMethod
from propest.intervals.one_sided import find_sided_method
from propest.intervals.registry import MethodLike

# Some tens of seconds of work.
_MOST_PRODUCTS = 50_000_000_000
# Holds the limits of every likely count of these looks to about 10 MB.
_LOOKS_AT_ONCE = 2000


def coverage_over_looks(
    looks: ArrayLike,
    p: ArrayLike,
    method: MethodLike = "wilson",
    confidence: float = 0.95,
    bins: int = 2,
    *,
    alternative: Alternative = "two-sided",
) -> Floats:
    """The exact chance that every interval so far has held p, when one growing sample is looked at again and again.

    Parameters
    ----------
    looks : array_like
        The sample size at each look, in rising order. Each counts all the trials so far.
    p : float or array_like
        The true proportion.
    method, confidence, bins, alternative
        As for `coverage`.

    Returns
    -------
    ndarray
        One chance for each look, of which the first is the usual coverage. Several p give a row each.

    See Also
    --------
    Anytime : Limits for which this chance never falls below the confidence.

    Examples
    --------
    >>> import propest as pe
    >>> looks = range(1, 1001)
    >>> [pe.coverage_over_looks(looks, 0.3, each)[-1].round(3).item() for each in ("wilson", pe.Anytime(planned=1000))]
    [0.466, 0.982]
    """
    level = checks.confidence_level(confidence)
    chosen = find_sided_method(method, alternative, level)
    sizes = _checked_looks(looks)
    chosen.check_trials(sizes)
    shares = checks.numbers_between(p, "p", 0, 1)
    bins = checks.whole_number(bins, "bins", 2, limits.BINS)

    each_share = shares.ravel().tolist()
    if (products := sum(convolution_products(sizes, share) for share in each_share)) > _MOST_PRODUCTS:
        raise InputError(
            f"The exact sum would have {products:,.0f} terms, and the limit is {_MOST_PRODUCTS:,}. "
            "Use fewer looks, or smaller samples.",
            "looks",
        )
    rows = [_held_so_far(chosen, sizes, share, level, bins) for share in each_share]
    return np.reshape(rows, (*shares.shape, sizes.size))


def _checked_looks(looks: ArrayLike) -> Floats:
    sizes = checks.whole_numbers(looks, "looks", 1)
    if sizes.ndim != 1 or sizes.size == 0:
        raise InputError(
            f"looks must list the sample size at each look, such as [100, 200, 300]; got shape {sizes.shape}.", "looks"
        )
    checks.require(sizes[1:], np.diff(sizes) > 0, "looks", "rising, since each counts all the trials so far")
    return sizes.copy()  # Contiguous and writable, so that each kernel compiles once.


def convolution_products(sizes: Floats, p: float) -> float:
    """At most so many products carry the count's distribution through these looks."""
    gaps = np.diff(sizes, prepend=0)
    low, high = outcome_sums.likely_outcomes(np.array([sizes - gaps, gaps]), np.array(p))
    return float((high - low + 1).prod(axis=0).sum())


def _held_so_far(method: BinomialMethod, sizes: Floats, p: float, confidence: float, bins: int) -> Floats:
    gaps = np.diff(sizes, prepend=0)
    held = np.empty(sizes.size)
    start, mass = 0, np.ones(1)
    for part in threads.slices(sizes.size, _LOOKS_AT_ONCE):
        accepted = _accepted(method, sizes[part], p, confidence, bins)
        held[part], start, mass = _carried(start, mass, gaps[part], p, *accepted)
    # Rounding must not make it rise, or pass 1.
    return np.minimum.accumulate(np.minimum(held, 1.0))


def _accepted(
    method: BinomialMethod, sizes: Floats, p: float, confidence: float, bins: int
) -> tuple[Floats, Floats, Integers, Floats]:
    """Each look's run of likely counts that cover p, and then the look and the count of each hole in a run."""
    first, last = outcome_sums.likely_outcomes(sizes, np.array(p))
    # Limits fall out of order only near n = 0 and N, which a wide distribution does not reach.
    has_one_run = method.monotone | (sizes * p * (1 - p) > outcome_sums.WIDE**2)
    run_first, run_last = _run(method, sizes[has_one_run], p, confidence, bins)
    first[has_one_run] = np.maximum(first[has_one_run], run_first)
    last[has_one_run] = np.minimum(last[has_one_run], run_last)

    counts_to_try = np.where(has_one_run, 0, last - first + 1).astype(np.int64)
    look = np.repeat(np.arange(sizes.size, dtype=np.int64), counts_to_try)
    n = first[look] + end_to_end(counts_to_try)[1]
    lower, upper = method.limits(n, sizes[look], confidence, bins) if n.size else (n, n)
    misses = (p < lower) | (p > upper)
    return first, last, look[misses], n[misses]


def _run(method: BinomialMethod, sizes: Floats, p: float, confidence: float, bins: int) -> Pair:
    planned = planned_size(method.name)
    if planned is None:
        return covering_run(method, sizes, np.full(sizes.size, p), confidence, bins)
    # The mixture tests a count directly, at a small part of the cost of its limits.
    first, last = accepted_runs(sizes, p, strength_for(planned), threshold_for(confidence))
    if method.alternative == "greater":
        return np.zeros(sizes.size), last
    return first, sizes if method.alternative == "less" else last


@kernel_calling(windows)
def _carried(
    start: int, mass: Floats, gaps: Floats, p: float, first: Floats, last: Floats, hole_looks: Integers, holes: Floats
) -> tuple[Floats, int, Floats]:
    """What is left after each look, and the state after the last: ``mass[i]`` belongs to the count ``start + i``."""
    held = np.zeros(gaps.size)
    gains, chances = likely_outcomes(gaps[0], p)
    hole = 0
    for look in range(gaps.size):
        if look and gaps[look] != gaps[look - 1]:
            gains, chances = likely_outcomes(gaps[look], p)
        new_start = int(first[look])
        new_mass = np.zeros(max(int(last[look]) - new_start + 1, 0))
        for k in range(gains.size):
            shift = start + int(gains[k]) - new_start
            source, target, chance = mass[max(-shift, 0) :], new_mass[max(shift, 0) :], chances[k]
            for i in range(min(source.size, target.size)):
                target[i] += chance * source[i]
        while hole < holes.size and hole_looks[hole] == look:
            new_mass[int(holes[hole]) - new_start] = 0.0
            hole += 1
        start, mass = new_start, new_mass
        held[look] = mass.sum()
    return held, start, mass
