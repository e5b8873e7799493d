"""The paper's band for a de-noised histogram: Eq. 9 and 10 with the constants of Table 1."""

import numpy as np

from propest.checks import Floats

BINS = 100
FEWEST_TRIALS, MOST_TRIALS = 40, 12_800

# A₀ and B₀ for each start. The paper's fit to all four together serves any other.
_CONSTANTS = {
    "uniform-normal": (10.00, 561.3),
    "uniform-beta": (10.00, 561.3),
    "joint": (9.47, 574.0),
    "discrete": (10.57, 655.4),
    "matched-normal": (10.50, 623.2),
}
_FULL_SET = (10.14, 590.5)


def constants(start: str) -> tuple[float, float]:
    return _CONSTANTS.get(start, _FULL_SET)


def psi(trials: Floats) -> Floats:
    """The published fit to ρ₀.₉₉(N)."""
    return 0.45371 + 0.43287 * np.exp(-1.6e-4 * trials) * -np.expm1(-1.2296e-2 * trials)


def parametric_sigma(estimate: Floats, trials: Floats | float, a0: float, b0: float) -> Floats:
    """Eq. 9."""
    return np.sqrt(estimate * (1 - estimate) / (a0 * trials + b0))
