"""How close an estimate is to a known truth."""

import numpy as np

from propest._core.checks import Floats


def signal_to_noise(estimates: Floats, truth: Floats) -> Floats:
    """The paper's S/N for each histogram: the truth's spread over the RMS error."""
    error = np.sqrt(np.mean((estimates - truth) ** 2, axis=-1))
    return truth.std() / np.maximum(error, np.finfo(float).eps)


def matching_raw_trials(error: float, truth: Floats, alpha0: float = 1.0) -> float:
    """The N at which the raw estimate (n + α₀)/(N + bα₀) has this RMS error on average.

    Its mean square error is (N·spread + bias)/(N + bα₀)², so N is the larger root of a quadratic.
    """
    prior_weight = truth.size * alpha0
    spread, bias = float(np.mean(truth * (1 - truth))), float(np.mean((alpha0 - prior_weight * truth) ** 2))
    square = max(error**2, np.finfo(float).tiny ** 0.25)
    discriminant = spread**2 + 4 * square * (bias - prior_weight * spread)
    if discriminant < 0:
        return 0.0
    return max((spread + float(np.sqrt(discriminant))) / (2 * square) - prior_weight, 0.0)


def known_digits(figure: float) -> float:
    """N_eq, or its ratio to N, to two digits. It goes as the square of a noisy S/N, and has no more."""
    return float(f"{figure:.2g}")


def about(figure: float) -> str:
    """N_eq in words, such as "about 3,000"."""
    return f"about {known_digits(figure):,.15g}" if np.isfinite(figure) else "unknown"
