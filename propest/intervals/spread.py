"""The exact run-to-run spread of ρ = σ̂/σ, which the paper's Discussion asks for.

One run gives n, and so an estimate p̂(n) and its claimed error σ̂(n). The true error σ is the standard deviation of
p̂(n) over n ~ Binomial(N, p). So ρ takes one value for each outcome, with that outcome's probability.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.limits import BINS
from propest._core.pickling import Picklable
from propest.binomial.outcome_sums import likely_outcomes
from propest.intervals.registry import MethodLike, find_binomial_method

if TYPE_CHECKING:
    import pandas as pd

# Every likely outcome is listed, which here is 8,500 of them.
MOST_TRIALS = 10**6
# A sum of probabilities that falls short of a share only by rounding has reached it.
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False, repr=False)
class SigmaSpread(Picklable):
    """The distribution of σ̂/σ, from `sigma_spread`.

    Attributes
    ----------
    successes, ratio, probability : ndarray
        Each outcome n, its σ̂/σ and its probability. The outcomes left out have about 1e-16 between them.
    sigma : float
        The true σ: the standard deviation of the estimate from run to run.
    """

    successes: Integers
    ratio: Floats
    probability: Floats
    sigma: float

    @property
    def mean(self) -> float:
        """The mean of σ̂/σ."""
        return float(self.probability @ self.ratio)

    @property
    def deviation(self) -> float:
        """The standard deviation of σ̂/σ."""
        return _deviation(self.ratio, self.probability)

    def quantile(self, share: float = 0.01) -> float:
        """The least σ̂/σ at or below which lie at least this share of runs. By default it is the 1% point."""
        wanted = checks.single(share, "share")
        checks.require(wanted, (wanted > 0) & (wanted < 1), "share", "between 0 and 1, such as 0.01")
        order = np.argsort(self.ratio, kind="stable")
        reached = np.searchsorted(np.cumsum(self.probability[order]), wanted * (1 - _ROUNDING))
        return float(self.ratio[order[min(int(reached), order.size - 1)]])

    def to_frame(self) -> "pd.DataFrame":
        """A row for each outcome."""
        import pandas as pd

        return pd.DataFrame({"successes": self.successes, "ratio": self.ratio, "probability": self.probability})

    def __repr__(self) -> str:
        return f"SigmaSpread(sigma={self.sigma:.4g}, mean={self.mean:.4g}, 1% point={self.quantile():.4g})"


def sigma_spread(
    trials: int, p: float, method: MethodLike = "uniform-normal", confidence: float = 0.95, bins: int = 2
) -> SigmaSpread:
    """How one run's σ̂ compares with the true run-to-run σ of the estimate, exactly.

    Parameters
    ----------
    trials : int
        N, from 1 to a million.
    p : float
        The true proportion, between 0 and 1.
    method : str, Bayes or Discrete
        Any method of `interval`. Its ``estimate`` and ``sigma`` are used, and not its limits.
    confidence : float
        The nominal confidence ξ, which matters only where the prior is matched to it.
    bins : int
        The number of bins b, of which p belongs to one.

    Returns
    -------
    SigmaSpread
        Dividing σ̂ by ``quantile(0.01)`` makes it at least σ in 99% of runs or more.

    References
    ----------
    Friedman (2016), Fig. 13 and Discussion.

    Examples
    --------
    Of 40 trials at p = 0.1, more than one run in a hundred has no success, and then Wald's σ̂ is 0:

    >>> import propest as pe
    >>> pe.sigma_spread(40, 0.1, "wald").quantile(0.01)
    0.0
    >>> round(pe.sigma_spread(40, 0.1, "uniform-normal").quantile(0.01), 3)
    0.515
    """
    chosen = find_binomial_method(method)
    total = np.array([float(checks.whole_number(trials, "trials", 1, MOST_TRIALS))])
    chosen.check_trials(total)
    share = checks.number_between(p, "p", 0, 1)
    level = checks.confidence_level(confidence)
    bins = checks.whole_number(bins, "bins", 2, BINS)
    if share in (0, 1):
        raise InputError(f"At p = {share:g} every run is the same, so σ is 0. Choose a p between 0 and 1.", "p")

    first, last = likely_outcomes(total, np.array([share]))
    n = np.arange(first[0], last[0] + 1)
    probability = _probabilities(n, total[0], share)
    estimate, claimed = chosen.moments(n, np.full(n.size, total[0]), level, bins)
    sigma = _deviation(estimate, probability)
    if sigma == 0:
        raise InputError("The estimate is the same in every likely run, so σ is 0. Try a larger N.", "trials")
    return SigmaSpread(n.astype(np.int64), claimed / sigma, probability, sigma)


def _probabilities(n: Floats, trials: float, p: float) -> Floats:
    """For consecutive outcomes that hold all the probability, from the ratios P(n)/P(n − 1)."""
    log_steps = np.log((trials - n[1:] + 1) / n[1:]) + np.log(p) - np.log1p(-p)
    log_weights = np.r_[0, np.cumsum(log_steps)]
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def _deviation(values: Floats, probability: Floats) -> float:
    from_likeliest = values - values[probability.argmax()]  # Values that are all alike then give exactly 0.
    centred = from_likeliest - probability @ from_likeliest
    return float(np.sqrt(probability @ centred**2))
