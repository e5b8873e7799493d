"""The matched methods: the binomial α₀(N), found when first needed."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from propest._core.checks import Floats, Pair
from propest._core.notes import warning
from propest.binomial.posterior import Posterior, posterior_limits, posterior_moments
from propest.intervals.method import PAPER, BinomialMethod
from propest.prior.fit import best, search
from propest.prior.objective import Problem

# The optimum scatters at small N, so each has its own. Then it is smooth, and beyond the last it is level.
_LAST_SCATTERED = 40
_LAST_ANCHOR = 5120
_SMOOTH_ANCHORS = 15  # Two to each doubling of N.
ANCHORS = np.union1d(
    np.arange(1, _LAST_SCATTERED + 1), np.geomspace(_LAST_SCATTERED, _LAST_ANCHOR, _SMOOTH_ANCHORS).round()
)


@lru_cache(maxsize=8192)
def _optimum(trials: int, confidence: float, posterior: Posterior) -> float:
    steps = search(Problem(trials, confidence, posterior=posterior))
    return best(steps).alpha0


def matched_alpha0(trials: Floats, confidence: float, posterior: Posterior) -> Floats:
    """α₀ for each N, linear in ln N between the anchors. Only the anchors beside some N are optimised."""
    if trials.size == 0:
        return np.empty(trials.shape)
    log_trials = np.log(np.maximum(trials, 1))
    place = np.interp(log_trials, np.log(ANCHORS), np.arange(ANCHORS.size))
    needed = np.union1d(np.floor(place), np.ceil(place)).astype(np.int64)
    optima = [_optimum(int(ANCHORS[anchor]), confidence, posterior) for anchor in needed]
    return np.interp(place, needed, optima)


def matched_method(posterior: Posterior) -> BinomialMethod:
    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        alpha0 = matched_alpha0(trials, confidence, posterior)
        return posterior_limits(n, trials, confidence, bins, alpha0, posterior)

    def moments(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        alpha0 = matched_alpha0(trials, confidence, posterior)
        return posterior_moments(n, trials, alpha0, bins)

    return BinomialMethod(
        name=f"matched-{posterior}",
        label=f"Matched × {posterior}",
        source=PAPER,
        many_bins_note=warning(
            f"The matched-{posterior} prior is matched for 2 bins. With more it is no longer matched, and its "
            f"intervals can cover far less often than they claim. Use per-bin-{posterior} to keep the match.",
            "low-coverage",
        ),
        limits=limits,
        moments=moments,
        closed_form=posterior == "normal",
        is_start=True,
        fewest_trials=0,
    )


def per_bin_method(posterior: Posterior) -> BinomialMethod:
    """The paper's b_eff = 2: each bin against all the others, with the matched prior and no renormalising."""
    matched = matched_method(posterior)

    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return matched.limits(n, trials, confidence, 2)

    def moments(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return matched.moments(n, trials, confidence, 2)

    return replace(
        matched,
        name=f"per-bin-{posterior}",
        label=f"Per bin × {posterior}",
        many_bins_note="The per-bin methods treat each bin as its own binomial, so their estimates sum to more than 1.",
        limits=limits,
        moments=moments,
        is_start=False,
    )
