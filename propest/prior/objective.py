"""What is asked of α₀ at one N."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from propest._core import checks, limits
from propest._core.checks import Floats, Pair
from propest.binomial.normal import normal_quantile
from propest.binomial.posterior import POSTERIORS, Posterior, posterior_limits
from propest.prior import sweep

GridName = Literal["exact", "paper"]
# How many evenly spaced p the mismatch is averaged over. With none, it is integrated.
GRIDS: dict[GridName, int] = {"exact": 0, "paper": 1000}

# Where a search begins: a prior this weak acts as none at all.
LEAST_ALPHA0 = 1e-4
# A search reaches at least this far, well past the optimum at any usual confidence.
_LEAST_REACH = 20.0

# Rough times of one sweep, in microseconds. They also set how fine a scan is, so results depend on them.
MICROSECONDS_A_TRIAL = 0.05
_MICROSECONDS_A_SWEEP = 1
_MICROSECONDS_FOR_BETA = 40  # The quantiles near the edges, which the series cannot give.

# An outcome this much rarer than the commonest adds nothing to the mean length.
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Problem:
    """Checked settings; see `propest.optimize_prior` for their meaning."""

    trials: int
    confidence: float = 0.95
    bins: int = 2
    posterior: Posterior = "normal"
    p_range: tuple[float, float] = (0.0, 1.0)
    grid: GridName = "exact"

    def __post_init__(self) -> None:
        checked = {
            "trials": checks.whole_number(self.trials, "trials", 1, limits.PRIOR_TRIALS),
            "confidence": checks.confidence_level(self.confidence),
            "bins": checks.whole_number(self.bins, "bins", 2, limits.BINS),
            "posterior": checks.choice(self.posterior, POSTERIORS, "posterior"),
            "p_range": checks.proportion_range(self.p_range),
            "grid": checks.choice(self.grid, GRIDS, "grid"),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def most_alpha0(self) -> float:
        """Where the search ends. The normal posterior's optimum grows like z²/2, and this is four times that."""
        return max(_LEAST_REACH, 2 * self._z**2)

    @property
    def cost(self) -> float:
        """About how many microseconds one α₀ takes."""
        low, high = self.p_range
        stops = self.trials * (high - low) + GRIDS[self.grid]
        microseconds = _MICROSECONDS_A_SWEEP + MICROSECONDS_A_TRIAL * stops
        if self.posterior == "beta":
            microseconds += _MICROSECONDS_FOR_BETA
        return microseconds

    def mismatch(self, alphas: ArrayLike) -> Floats:
        """For each α₀, the mean of (ξ − C)² over the range of p."""
        return self._swept(alphas)[sweep.MISMATCH]

    def minimum_coverage(self, alphas: ArrayLike) -> Floats:
        """For each α₀, the least C over the range of p."""
        return self._swept(alphas)[sweep.MINIMUM]

    def mean_length(self, alphas: ArrayLike) -> Floats:
        """For each α₀, the interval's expected length when p is spread evenly over the range."""
        n, chances = self._outcome_chances
        trials = np.array(float(self.trials))
        lengths = []
        for alpha0 in np.asarray(alphas, dtype=np.float64):
            lower, upper = posterior_limits(n, trials, self.confidence, self.bins, alpha0, self.posterior)
            lengths.append(chances @ (upper - lower))
        return np.array(lengths)

    def _swept(self, alphas: ArrayLike) -> Floats:
        priors = np.array(alphas, dtype=np.float64)
        tail = (1 - self.confidence) / 2
        is_beta = self.posterior == "beta"
        low, high = self.p_range
        return sweep.sweep(self._log_ways, priors, self.bins, self._z, tail, is_beta, low, high, GRIDS[self.grid])

    @cached_property
    def _z(self) -> float:
        return normal_quantile(self.confidence)

    @cached_property
    def _log_ways(self) -> Floats:
        """−ln B(n, N − n + 1) = ln N! − ln (n − 1)! − ln (N − n)!, for each n. The entry for 0 is never read."""
        log_factorials = special.gammaln(np.arange(1.0, self.trials + 2))
        from_one_to_n = log_factorials[-1] - log_factorials[:-1] - log_factorials[-2::-1]
        return np.concatenate([[0.0], from_one_to_n])

    @cached_property
    def _outcome_chances(self) -> Pair:
        """The outcomes that matter when p is spread evenly over the range, and their probabilities."""
        n = np.arange(self.trials + 1.0)
        low, high = self.p_range
        # The integral of P(X = n) over p is in proportion to the mass of Beta(n + 1, N − n + 1) in the range.
        a, b = n + 1, self.trials - n + 1
        mass = special.betainc(a, b, high) - special.betainc(a, b, low)
        kept = mass > _NEGLIGIBLE * mass.max()
        return n[kept], mass[kept] / mass[kept].sum()
