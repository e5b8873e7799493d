"""The last value that an argument may have is taken, and the first beyond it is refused."""

import numpy as np
import pytest

import propest as pe
from propest._core import limits
from propest.prior_curves.curve import sample_sizes
from propest.smoothing.bands.calibration import checked_tolerance

SERIES = np.arange(40.0) % 7
# What takes the argument, values at the edges of its range, and values just beyond.
EDGES = {
    "bins of a prior": (lambda bins: pe.Bayes([1] * bins), [2, limits.BINS], [1, limits.BINS + 1]),
    "bins of a histogram": (lambda bins: pe.histogram(np.sqrt(SERIES), bins), [2, limits.BINS], [0, limits.BINS + 1]),
    "successes": (lambda n: pe.interval(n, 20), [0, 20], [-1, 21]),
    "trials": (lambda trials: pe.interval(0, trials), [1, limits.TRIALS], [-1, limits.TRIALS + 1]),
    "confidence": (lambda confidence: pe.interval(3, 20, confidence=confidence), [0.5, 0.9999], [0, 1]),
    "p": (lambda p: pe.coverage(20, p), [0, 1], [-1e-9, 1 + 1e-9]),
    "cycles": (lambda cycles: pe.smooth(SERIES, cycles=cycles), [1, limits.CYCLES], [0, limits.CYCLES + 1]),
    "shortest window": (lambda l_min: pe.smooth(SERIES, l_min=l_min, l_max=9), [3, 9], [2, 10]),
    "bounds of a curve": (
        lambda bounds: pe.smooth(SERIES, bounds=bounds),
        [(0, None), (None, 6), (0, 6)],
        [0, (0,), (0, 6, 9), (6, 6), (6, 0)],
    ),
    "bounds of a logarithmic axis": (
        lambda bounds: pe.histogram(SERIES + 1, bounds=bounds, log=True),
        [(1e-9, None), (None, 9)],
        [(0, None), (-1, 9)],
    ),
    "sizes of a prior's curve": (
        lambda size: sample_sizes([size, 5], most=2),
        [1, limits.PRIOR_TRIALS],
        [0, limits.PRIOR_TRIALS + 1],
    ),
    "points of a prior's curve": (lambda largest: sample_sizes(largest, most=7), [1, 7], [0, 8]),
    "cases of a tabulation": (
        lambda n: pe.tabulate(["a", "b"], counts=[1, n]),
        [0, limits.TRIALS - 1],
        [-1, limits.TRIALS],
    ),
    "bins of a trial pdf": (lambda bins: pe.trial_pdf(f"histogram({bins})"), ["1,1", "0,1"], ["", "1", "0,0"]),
    "tolerance": (checked_tolerance, [0.5, 0.9999], [0.4999, 1]),
}


@pytest.mark.parametrize(("call", "taken", "refused"), EDGES.values(), ids=EDGES)
def test_both_sides_of_each_edge(call, taken, refused):
    for value in taken:
        call(value)
    for value in refused:
        with pytest.raises(pe.InputError):
            call(value)
