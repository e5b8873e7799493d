"""Exact coverage: the probability that a method's interval holds the true p."""

from typing import Any

from numpy.typing import ArrayLike

from propest import checks, limits
from propest.checks import Floats
from propest.intervals import binomial
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import MethodLike, find_binomial_method
from propest.intervals.runs import covering_run


def coverage(
    trials: ArrayLike, p: ArrayLike, method: MethodLike = "wilson", confidence: float = 0.95, bins: int = 2
) -> Any:
    """The exact probability that the interval holds p. Its limits count as covered.

    Parameters
    ----------
    trials, p : array_like
        N and the true proportion. They broadcast against each other.
    method : str or Bayes
    confidence : float
        The nominal confidence ξ.
    bins : int
        The number of bins b, of which p belongs to one. Only Bayesian methods depend on it.

    Returns
    -------
    float or ndarray
    """
    chosen = find_binomial_method(method)
    total, share = checks.broadcast(
        trials=checks.whole_numbers(trials, "trials"), p=checks.numbers_between(p, "p", 0, 1)
    )
    chosen.check_trials(total)
    level, bins = checks.confidence_level(confidence), checks.whole_number(bins, "bins", 2, limits.BINS)
    values = exact_coverage(chosen, total.flatten(), share.flatten(), level, bins).reshape(total.shape)
    return values if values.ndim else float(values)


def exact_coverage(method: BinomialMethod, trials: Floats, p: Floats, confidence: float, bins: int) -> Floats:
    return binomial.run_probabilities(*covering_run(method, trials, p, confidence, bins), trials, p)
