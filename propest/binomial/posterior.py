"""The paper's continuous estimators: a prior α₀, a posterior, and b bins (Eq. 5 to 8).

After n of N observations fall into a bin, its proportion is Beta(n + α₀, N − n + (b − 1)·α₀).
If each bin has an α of its own, it is Beta(n + α, N − n + the sum of the other bins' α).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from propest._core import checks, limits
from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest.binomial.beta import beta_limits
from propest.binomial.normal import clipped, normal_quantile

Posterior = Literal["normal", "beta"]
POSTERIORS: tuple[Posterior, ...] = get_args(Posterior)
# At α₀ = 0 the posterior of an empty bin is improper. Both bounds lie far outside any prior in use.
SMALLEST_ALPHA0, LARGEST_ALPHA0 = 1e-12, 1e6


def _beta_shapes(n: Floats, trials: Floats, alpha0: Floats | float, bins: int) -> Pair:
    return n + alpha0, trials - n + (bins - 1) * alpha0


def posterior_moments(n: Floats, trials: Floats, alpha0: Floats | float, bins: int) -> Pair:
    """The mean p̂ = (n + α₀)/(N + b·α₀), and σ = √(p̂(1 − p̂)/(N + b·α₀ + 1))."""
    inside, outside = _beta_shapes(n, trials, alpha0, bins)
    total = trials + bins * alpha0
    mean = inside / total
    complement = outside / total  # 1 − p̂ would cancel near p̂ = 1.
    return mean, np.sqrt(mean * complement / (total + 1))


def posterior_limits(
    n: Floats, trials: Floats, confidence: float, bins: int, alpha0: Floats | float, posterior: Posterior
) -> Pair:
    """The beta's equal-tailed limits, or p̂ ± z·σ clipped to [0, 1]."""
    if posterior == "beta":
        inside, outside = _beta_shapes(n, trials, alpha0, bins)
        return beta_limits(inside, outside, confidence)
    mean, sigma = posterior_moments(n, trials, alpha0, bins)
    return clipped(mean, normal_quantile(confidence) * sigma)


def beta_moments(inside: Floats, outside: Floats) -> Pair:
    """The mean and the standard deviation of Beta(inside, outside)."""
    total = inside + outside
    mean = inside / total
    return mean, np.sqrt(mean * (outside / total) / (total + 1))


def limits_of_shapes(inside: Floats, outside: Floats, confidence: float, posterior: Posterior) -> Pair:
    """`posterior_limits` for Beta(inside, outside), whatever prior led to it."""
    if posterior == "beta":
        return beta_limits(inside, outside, confidence)
    mean, sigma = beta_moments(inside, outside)
    return clipped(mean, normal_quantile(confidence) * sigma)


@dataclass(frozen=True)
class Bayes(Picklable):
    """A member of the paper's family, for use wherever a method's name is accepted.

    Parameters
    ----------
    alpha0 : float or sequence of float
        The prior's pseudocount in each bin: ½ is Jeffreys', 1 is uniform. A sequence gives each bin its own, so
        ``(a, b)`` is the prior Beta(a, b), for successes and then failures. `coverage` and `expected_length` are
        then those of the first bin, and their ``bins`` must be the sequence's length.
    posterior : {"normal", "beta"}
        Take the limits from a clipped normal with the posterior's moments, or from the beta itself.

    References
    ----------
    Friedman (2016), Eq. 5 to 8.

    Examples
    --------
    Two pseudocounts on each side turn 3 of 20 into 5 of 24:

    >>> import propest as pe
    >>> found = pe.interval(3, 20, pe.Bayes(2, "beta"))
    >>> round(found.estimate, 3), round(found.lower, 3), round(found.upper, 3)
    (0.208, 0.075, 0.388)

    A prior that expects one success in ten, and weighs as much as ten trials:

    >>> round(pe.interval(3, 20, pe.Bayes((1, 9), "beta")).estimate, 3)
    0.133
    """

    alpha0: float | Sequence[float]
    posterior: Posterior = "normal"

    def __post_init__(self) -> None:
        alphas = checks.numbers_between(self.alpha0, "alpha0", SMALLEST_ALPHA0, LARGEST_ALPHA0)
        if alphas.ndim and not (alphas.ndim == 1 and 2 <= alphas.size <= limits.BINS):
            raise InputError(
                f"alpha0 must be one number, or one for each of 2 to {limits.BINS:,} bins; got shape {alphas.shape}.",
                "alpha0",
            )
        alpha0 = tuple(alphas.tolist()) if alphas.ndim else float(alphas)
        posterior = checks.choice(self.posterior, POSTERIORS, "posterior")
        object.__setattr__(self, "alpha0", alpha0)
        object.__setattr__(self, "posterior", posterior)
