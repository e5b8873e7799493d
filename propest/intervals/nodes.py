"""Where in p to evaluate the coverage C. It is smooth between interval limits, and jumps at each."""

import numpy as np

from propest._core.checks import Floats
from propest.binomial.runs import covering_run
from propest.intervals.method import BinomialMethod

# Limits that are out of order near n = 0 or N can lie in the range although the covering runs miss their outcomes.
_SPARE_OUTCOMES = 80


def scattered(low: float, high: float, points: int) -> Floats:
    """One point in each of equal stretches, placed by the golden ratio so as not to resonate with n/N."""
    stretch = np.arange(points)
    golden_turns = stretch * (np.sqrt(5) - 1) / 2
    place_within = (0.5 + golden_turns) % 1
    return low + (high - low) * (stretch + place_within) / points


def jumps(
    method: BinomialMethod, trials: int, p_range: tuple[float, float], confidence: float, bins: int, most: int
) -> tuple[Floats, bool]:
    """The sorted limits inside the range, and whether they are all. They come from at most ``most`` outcomes."""
    low, high = p_range
    first, last = covering_run(method, np.full(2, float(trials)), np.array(p_range), confidence, bins)
    lowest_outcome = min(first[0], last[0])  # An empty run has first > last.
    highest_outcome = last[1]
    # A one-sided run reaches 0 or N, and only its other end makes C jump.
    if method.alternative == "greater":
        lowest_outcome = last[0]
    elif method.alternative == "less":
        highest_outcome = first[1]
    start = max(lowest_outcome - _SPARE_OUTCOMES, 0)
    stop = min(highest_outcome + _SPARE_OUTCOMES, trials) + 1

    complete = bool(stop - start <= most)
    n = np.arange(start, stop) if complete else _sample_of_outcomes(start, stop, most)
    limits = np.unique(method.limits(n, np.full(n.size, float(trials)), confidence, bins))
    inside = (limits > low) & (limits < high)
    return limits[inside], complete


def _sample_of_outcomes(start: float, stop: float, most: int) -> Floats:
    """A quarter at each end, where C dips deepest, and half spread over the whole."""
    from_an_end = np.arange(most // 4)
    spread = np.floor(scattered(start, stop, most // 2))
    return np.unique(np.r_[start + from_an_end, spread, stop - 1 - from_an_end])


def beside(points: Floats) -> Floats:
    """Each point's two floating-point neighbours."""
    return np.column_stack([np.nextafter(points, 0), np.nextafter(points, 1)]).ravel()
