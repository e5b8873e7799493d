"""The paper's estimators under a Dirichlet prior in which each bin has its own α."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest.binomial.posterior import Posterior, beta_moments, limits_of_shapes
from propest.intervals.method import PAPER, BinomialMethod, Figures

_ALPHAS_IN_A_LABEL = 3


class _Dirichlet:
    """Each bin's α, and the sum of all the others."""

    def __init__(self, alphas: Sequence[float]) -> None:
        self.own = np.array(alphas)
        # Taking a large α from the total would lose the small ones beside it.
        before = np.r_[0, np.cumsum(self.own[:-1])]
        after = np.r_[np.cumsum(self.own[:0:-1])[::-1], 0]
        self.others = before + after

    def first_bin(self, n: Floats, trials: Floats, bins: int) -> Pair:
        """The shapes of the first bin's posterior."""
        self._check_bins(bins)
        return n + self.own[0], trials - n + self.others[0]

    def every_bin(self, rows: Floats) -> Pair:
        self._check_bins(rows.shape[1])
        return rows + self.own, rows.sum(axis=1, keepdims=True) - rows + self.others

    def _check_bins(self, bins: int) -> None:
        if bins != self.own.size:
            raise InputError(f"The prior has an α for each of {self.own.size:,} bins, but there are {bins:,}.", "bins")


@dataclass(frozen=True, kw_only=True)
class UnequalPriorMethod(BinomialMethod):
    """A single count belongs to the first bin. In a histogram, each bin's limits depend on its place too."""

    prior: _Dirichlet
    posterior: Posterior

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        shapes = self.prior.every_bin(rows)
        return Figures(*beta_moments(*shapes), *limits_of_shapes(*shapes, confidence, self.posterior))

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        estimate, _ = beta_moments(*self.prior.every_bin(rows))
        return estimate


def unequal_prior_method(alphas: Sequence[float], posterior: Posterior) -> UnequalPriorMethod:
    prior = _Dirichlet(alphas)

    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return limits_of_shapes(*prior.first_bin(n, trials, bins), confidence, posterior)

    def moments(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return beta_moments(*prior.first_bin(n, trials, bins))

    every = ", ".join(f"{alpha:.6g}" for alpha in alphas)
    first_few = ", ".join(f"{alpha:.4g}" for alpha in alphas[:_ALPHAS_IN_A_LABEL])
    more = ", …" if len(alphas) > _ALPHAS_IN_A_LABEL else ""
    return UnequalPriorMethod(
        name=f"Bayes(({every}), {posterior})",
        label=f"α = ({first_few}{more}) × {posterior}",
        limits=limits,
        moments=moments,
        closed_form=posterior == "normal",
        fewest_trials=0,
        source=PAPER,
        takes_any_tail=posterior == "beta",
        prior=prior,
        posterior=posterior,
    )
