"""Smooth curves through the scattered optima α₀(N)."""

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats, Integers
from propest.prior.objective import LEAST_ALPHA0
from propest.smoothing.goofy.smooth import smooth

# Near the paper's B₀ at every ξ.
_B0_GUESS = 5.0
# exp(k) may lie far beyond either end of the range searched, but must not overflow.
_LARGEST_K = 20
# B₀ stays above −1, where the pole would reach N = 1, and goes no higher than the largest N allowed.
_LEAST_B0, _MOST_B0 = -0.9, 1e5

# Measured at 95%, for N from 1 up to anything from 30 to 1,000: the formula explains 0.90 to 0.98 of α₀'s variance
# with the normal posterior, and 0.14 to 0.73 with the beta.
LEAST_EXPLAINED = 0.8
# Among large N alone α₀ hardly varies, so a formula that is this close everywhere fits whatever share it explains.
_NEGLIGIBLE_MISS = 0.02

# GOOFY-loess's usual shortest window, and a second cycle, since the optima scatter widely at small N.
_SHORTEST_WINDOW, _CYCLES = 10, 2


def exponential(trials: ArrayLike, k: float, b0: float) -> Floats:
    """The paper's form, α₀ = exp(kN/(N + B₀))."""
    sizes = np.asarray(trials, dtype=np.float64)
    return np.exp(k * (sizes / (sizes + b0)))


def fit_exponential(trials: Integers, alpha0: Floats) -> tuple[float, float]:
    """k and B₀ by least squares."""
    from scipy.optimize import least_squares

    def misfits(constants: Floats) -> Floats:
        k, b0 = constants
        return exponential(trials, k, b0) - alpha0

    k_guess = np.log(alpha0[-1])  # α₀ tends to exp(k) as N grows.
    bounds = [-_LARGEST_K, _LEAST_B0], [_LARGEST_K, _MOST_B0]
    k, b0 = least_squares(misfits, [k_guess, _B0_GUESS], bounds=bounds).x
    return float(k), float(b0)


def explained_share(alpha0: Floats, fitted: Floats) -> float:
    """R², the share of α₀'s variance that the fit accounts for. It is 0 for a fit no better than a constant."""
    unexplained = float(np.mean((alpha0 - fitted) ** 2))
    variance = float(alpha0.var())
    return 0.0 if unexplained >= variance else 1 - unexplained / variance


def is_good_fit(alpha0: Floats, fitted: Floats) -> bool:
    is_close = np.allclose(fitted, alpha0, rtol=_NEGLIGIBLE_MISS, atol=0)
    return is_close or explained_share(alpha0, fitted) >= LEAST_EXPLAINED


def goofy_trend(trials: Integers, alpha0: Floats) -> Floats:
    """GOOFY-loess against ln N, kept positive so that a search can start from it."""
    curve = smooth(alpha0, np.log(trials), l_min=min(_SHORTEST_WINDOW, trials.size), cycles=_CYCLES)
    return np.maximum(curve, LEAST_ALPHA0)
