"""The automatic de-noiser's band, from the spread of its posterior."""

import numpy as np

from propest._core.checks import Flags, Floats
from propest.intervals.method import Figures
from propest.smoothing.auto.estimate import fit_automatically
from propest.smoothing.bands.limits import band_limits

# A spike in an end bin that holds less than this share is an ordinary overflow, and nothing to report.
NOTABLE_OVERFLOW = 0.03
# More bins than this would bury the note's sentence.
MOST_LISTED = 8


def auto_figures(rows: Floats, confidence: float, simultaneous: bool, may_overflow: bool = True) -> Figures:
    """The automatic curve of each row of counts, with its band."""
    fit = fit_automatically(rows, may_overflow)
    trials = rows.sum(axis=1, keepdims=True)
    estimate = fit.mean / trials
    parameters = fit.parameters if simultaneous else None
    lower, upper = band_limits(rows, fit.mean, fit.sigma, confidence, parameters, may_overflow)

    # With a handful of observations a bin's own interval is wider than the models' approximation says.
    # Even N out of N shows only that p ≥ (1 − ξ)^(1/N), so a bin with the majority gets at least that much room.
    all_in_one_bin = (1 - confidence) ** (1 / trials)
    lower = np.where(estimate > 0.5, np.minimum(lower, all_in_one_bin * estimate), lower)

    notes = _spike_notes(fit.spikes[0], estimate[0]) if len(rows) == 1 else ()
    return Figures(estimate, fit.sigma / trials, np.minimum(lower, estimate), np.maximum(upper, estimate), notes)


def _spike_notes(spikes: Flags, estimate: Floats) -> tuple[str, ...]:
    notable = spikes.copy()
    notable[[0, -1]] &= estimate[[0, -1]] > NOTABLE_OVERFLOW
    places = np.flatnonzero(notable)
    if places.size == 0:
        return ()
    listed = ", ".join(map(str, places[:MOST_LISTED]))
    if places.size > MOST_LISTED:
        listed += ", …"
    return (f"Bin {listed} (counted from 0) stands far above its neighbours, and is kept as a spike.",)
