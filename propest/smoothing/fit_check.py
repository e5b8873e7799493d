"""Whether a curve has flattened structure that the counts support."""

from typing import NamedTuple

import numpy as np
from scipy import special

from propest._core.checks import Floats
from propest._core.notes import warning
from propest.histograms.units import Unit, describe

# About how often a curve that is right may be warned of.
FALSE_ALARMS = 0.01
# A miss by this few observations is never reported: the χ² approximation is poor there.
SMALL_MISS = 3
# Added to what a stretch expects when it holds more, so that a few strays where the curve is 0 do not count as proof.
STRAYS = 1.5
# Stretches reach a quarter of the range. Over longer ones, a smoother's errors cancel.
FEWEST_STRETCHES = 4


class _Stretch(NamedTuple):
    deviance: float
    first: int
    stop: int
    observed: float
    expected: float


def flattening_notes(counts: Floats, estimate: Floats, edges: Floats, unit: Unit = "number") -> tuple[str, ...]:
    """Compare counts and curve over stretches of every length, and describe the worst if chance cannot explain it."""
    inner = slice(1, -1)  # An end bin may hold an overflow.
    observed_below = np.r_[0, np.cumsum(counts[inner])]
    expected_below = np.r_[0, np.cumsum(estimate[inner] * counts.sum())]
    longest = max(counts.size // FEWEST_STRETCHES, 1)

    worst = _Stretch(0.0, 0, 0, 0.0, 0.0)
    independent_tests = 0.0
    for length in (2**doublings for doublings in range(longest.bit_length())):
        observed = observed_below[length:] - observed_below[:-length]
        expected = np.maximum(expected_below[length:] - expected_below[:-length], 0)
        deviance = _deviance(observed, expected)
        at = int(np.argmax(deviance))
        first = at + inner.start
        worst = max(worst, _Stretch(deviance[at], first, first + length, observed[at], expected[at]))
        # Overlapping stretches are worth fewer tests than their number, and more than disjoint ones.
        independent_tests += observed.size / np.sqrt(length)

    if special.chdtrc(1, worst.deviance) * independent_tests > FALSE_ALARMS:
        return ()
    ends = edges[[worst.first, worst.stop]]
    low, high = (f"{end:.4g}" if unit == "number" else describe(end, unit) for end in ends)
    words = (
        f"These settings flatten structure that the counts support: from {low} to {high} there are "
        f"{worst.observed:,.0f} observations, where the curve expects {worst.expected:,.0f}. Try shorter windows, "
        "tuned settings or the automatic method."
    )
    return (warning(words, "flattening"),)


def _deviance(observed: Floats, expected: Floats) -> Floats:
    """Poisson's 2·(o·log(o/e) − o + e), which is about χ² with one degree of freedom."""
    allowed = np.where(observed > expected, expected + STRAYS, expected)
    deviance = 2 * special.kl_div(observed, allowed)
    return np.where(np.abs(observed - expected) > SMALL_MISS, deviance, 0)
