"""A band for GOOFY-loess at any settings, which allows for the bias of smoothing too.

The automatic curve stands in for the truth. Histograms drawn from it are smoothed, and what the smoother flattens
shows as their bias.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from propest._core.checks import Floats
from propest.smoothing.auto.estimate import AutoFit, fit_automatically
from propest.smoothing.bands.limits import band_limits

# Three full groups of the smoother's 32 lanes, which fix σ to about 7%.
RESAMPLES = 96
# The bias is known no better than the automatic curve is, and the worst of many bins is known less well still.
POINTWISE_CAUTION, SIMULTANEOUS_CAUTION = 1.05, 1.2
# Keeps bins that expect next to nothing from swelling the count of parameters.
LEAST_EXPECTED = 0.1
# Enough for a class's histograms. A larger batch is a simulation's, and will not come again.
_PILOTS_KEPT, _MOST_CELLS_KEPT = 64, 10_000


def pilot_fit(rows: Floats) -> AutoFit:
    """The automatic fit. The latest are kept, since a slider asks for the same one at every step."""
    if rows.size > _MOST_CELLS_KEPT:
        return fit_automatically(rows)
    return _kept_pilot(rows.astype(np.float64).tobytes(), len(rows))


@lru_cache(_PILOTS_KEPT)
def _kept_pilot(counts: bytes, histograms: int) -> AutoFit:
    return fit_automatically(np.frombuffer(counts).reshape(histograms, -1).copy())


def resample(expected: Floats, runs: int) -> Floats:
    """Histograms drawn from these expected counts. The seed is fixed, so that results are repeatable."""
    trials = expected.sum()
    drawn = np.random.default_rng(0).multinomial(round(trials), expected / trials, runs)
    return drawn.astype(np.float64)


def bootstrap_band(
    rows: Floats, estimate: Floats, smoother: Callable[[Floats], Floats], confidence: float, simultaneous: bool
) -> tuple[Floats, Floats, Floats]:
    """σ and the limits around ``estimate``, which is what ``smoother`` makes of the rows of counts."""
    pilot = pilot_fit(rows)
    trials = rows.sum(axis=1, keepdims=True)
    bias, spread = np.empty(rows.shape), np.empty(rows.shape)
    for row, expected in enumerate(pilot.mean):
        curves = smoother(resample(expected, RESAMPLES)) * trials[row]
        bias[row] = curves.mean(axis=0) - expected
        spread[row] = curves.std(axis=0, ddof=1)

    # Removing the bias must not empty a bin that the pilot fills.
    centre = np.maximum(estimate * trials - bias, pilot.mean / 2)
    sigma = np.maximum(spread, pilot.sigma)
    parameters = None
    if simultaneous:
        sigma *= SIMULTANEOUS_CAUTION
        # Σ var(curve)/var(count) is how many parameters' worth of noise the smoother follows.
        followed = np.sum(spread**2 / np.maximum(pilot.mean, LEAST_EXPECTED), axis=1)
        parameters = np.maximum(followed, pilot.parameters)
    else:
        sigma *= POINTWISE_CAUTION
    lower, upper = band_limits(rows, centre, sigma, confidence, parameters)
    return np.hypot(sigma, bias) / trials, np.minimum(lower, estimate), np.maximum(upper, estimate)
