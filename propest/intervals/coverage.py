"""Exact coverage, the probability that a method's interval holds the true p, and expected length."""

from collections.abc import Callable
from functools import partial
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits, threads
from propest._core.checks import Floats
from propest._core.estimate import Alternative
from propest.binomial.exact import exact_coverage, exact_length
from propest.intervals.method import BinomialMethod
from propest.intervals.one_sided import find_sided_method
from propest.intervals.registry import MethodLike

# Two plain numbers give a float. ArrayLike includes them too, which is why the overloads overlap.
_Number = float | np.integer | np.floating
# Takes the method, flat arrays of N and p, the confidence and the number of bins.
_Measure = Callable[[BinomialMethod, Floats, Floats, float, int], Floats]

# Holds each array of simulated counts to 8 MB.
_DRAWS_AT_ONCE = 1_000_000


@overload
def coverage(
    trials: _Number,
    p: _Number,
    method: MethodLike = ...,
    confidence: float = ...,
    bins: int = ...,
    *,
    alternative: Alternative = ...,
    runs: int | None = ...,
    seed: int = ...,
) -> float: ...
@overload
def coverage(
    trials: ArrayLike,
    p: ArrayLike,
    method: MethodLike = ...,
    confidence: float = ...,
    bins: int = ...,
    *,
    alternative: Alternative = ...,
    runs: int | None = ...,
    seed: int = ...,
) -> Floats: ...
def coverage(
    trials: ArrayLike,
    p: ArrayLike,
    method: MethodLike = "wilson",
    confidence: float = 0.95,
    bins: int = 2,
    *,
    alternative: Alternative = "two-sided",
    runs: int | None = None,
    seed: int = 0,
) -> float | Floats:
    """The exact probability that the interval holds p. Its limits count as covered.

    Parameters
    ----------
    trials, p : array_like
        N and the true proportion. They broadcast against each other.
    method : str, Bayes, Discrete or Anytime
        Any method of `interval`.
    confidence : float
        The nominal confidence ξ.
    bins : int
        The number of bins b, of which p belongs to one. Only Bayesian methods depend on it.
    alternative : {"two-sided", "greater", "less"}
        Judge the interval, the lower bound or the upper bound, as in `interval`.
    runs, seed : int, optional
        With ``runs``, return the hit rate of that many simulated experiments instead of the exact sum.

    Returns
    -------
    float or ndarray
        The coverage C, in the broadcast shape of ``trials`` and ``p``.

    See Also
    --------
    coverage_summary : The mean and the minimum over a range of p.
    simulate_coverage : For methods that need a whole histogram.

    References
    ----------
    Brown, Cai and DasGupta (2001).

    Examples
    --------
    >>> import propest as pe
    >>> round(pe.coverage(20, 0.1), 3)
    0.957

    One more trial can make Wald's interval much worse:

    >>> pe.coverage([591, 592], 0.005, "wald").round(3).tolist()
    [0.945, 0.792]
    """
    if runs is None:
        return _check_and_measure(exact_coverage, trials, p, method, confidence, bins, alternative)
    runs = checks.whole_number(runs, "runs", 1, limits.RUNS)
    hit_rate = partial(_hit_rate, runs, checks.random_seed(seed))
    return _check_and_measure(hit_rate, trials, p, method, confidence, bins, alternative)


@overload
def expected_length(
    trials: _Number,
    p: _Number,
    method: MethodLike = ...,
    confidence: float = ...,
    bins: int = ...,
    *,
    alternative: Alternative = ...,
) -> float: ...
@overload
def expected_length(
    trials: ArrayLike,
    p: ArrayLike,
    method: MethodLike = ...,
    confidence: float = ...,
    bins: int = ...,
    *,
    alternative: Alternative = ...,
) -> Floats: ...
def expected_length(
    trials: ArrayLike,
    p: ArrayLike,
    method: MethodLike = "wilson",
    confidence: float = 0.95,
    bins: int = 2,
    *,
    alternative: Alternative = "two-sided",
) -> float | Floats:
    """The interval's mean length over all outcomes, which is what its coverage costs.

    Parameters
    ----------
    trials, p : array_like
        N and the true proportion. They broadcast against each other.
    method : str, Bayes, Discrete or Anytime
        Any method of `interval`.
    confidence : float
        The nominal confidence ξ.
    bins : int
        The number of bins b, of which p belongs to one. Only Bayesian methods depend on it.
    alternative : {"two-sided", "greater", "less"}
        Judge the interval, the lower bound or the upper bound, as in `interval`.

    Returns
    -------
    float or ndarray
        The mean of upper − lower, in the broadcast shape of ``trials`` and ``p``. A bound's other limit is 0 or 1.

    Examples
    --------
    Four times the trials halve the length:

    >>> import propest as pe
    >>> pe.expected_length([100, 400], 0.3).round(2).tolist()
    [0.18, 0.09]
    """
    return _check_and_measure(exact_length, trials, p, method, confidence, bins, alternative)


def _check_and_measure(
    measure: _Measure,
    trials: ArrayLike,
    p: ArrayLike,
    method: MethodLike,
    confidence: float,
    bins: int,
    alternative: str,
) -> float | Floats:
    level = checks.confidence_level(confidence)
    chosen = find_sided_method(method, alternative, level)
    trials, p = checks.aligned(trials=trials, p=p)
    total = checks.whole_numbers(trials, "trials")
    share = checks.numbers_between(p, "p", 0, 1)
    total, share = checks.broadcast(trials=total, p=share)
    chosen.check_trials(total)
    bins = checks.whole_number(bins, "bins", 2, limits.BINS)

    values = measure(chosen, total.flatten(), share.flatten(), level, bins)
    return values.reshape(total.shape) if total.ndim else values.item()


def _hit_rate(
    runs: int, seed: int, method: BinomialMethod, trials: Floats, p: Floats, confidence: float, bins: int
) -> Floats:
    generator = np.random.default_rng(seed)
    runs_at_once = max(1, _DRAWS_AT_ONCE // max(p.size, 1))
    hits = np.zeros(p.size)
    for part in threads.slices(runs, runs_at_once):
        shape = part.stop - part.start, p.size
        n = generator.binomial(trials.astype(np.int64), p, shape)
        figures = method.for_counts(n.astype(np.float64), trials, confidence, bins)
        held = (figures.lower <= p) & (p <= figures.upper)
        hits += held.sum(axis=0)
    return hits / runs
