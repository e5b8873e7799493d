"""The paper's continuous estimators as interval methods."""

from collections.abc import Sequence

from propest._core.checks import Floats, Pair
from propest.binomial.posterior import Bayes, posterior_limits, posterior_moments
from propest.intervals.method import PAPER, BinomialMethod
from propest.intervals.unequal_prior import unequal_prior_method


def bayes_method(prior: Bayes, name: str | None = None, label: str | None = None) -> BinomialMethod:
    alpha0, posterior = prior.alpha0, prior.posterior
    if isinstance(alpha0, Sequence):
        return unequal_prior_method(alpha0, posterior)

    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return posterior_limits(n, trials, confidence, bins, alpha0, posterior)

    def moments(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return posterior_moments(n, trials, alpha0, bins)

    return BinomialMethod(
        name=name or f"Bayes({alpha0:.6g}, {posterior})",
        label=label or f"α₀ = {alpha0:.4g} × {posterior}",
        limits=limits,
        moments=moments,
        closed_form=posterior == "normal",
        is_start=True,
        fewest_trials=0,
        source=PAPER,
        takes_any_tail=posterior == "beta",
    )
