"""Sums over the outcomes of two groups that have more than a negligible probability."""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel
from propest._core.errors import InputError
from propest._core.threads import slices, thread_map
from propest.contrasts.measures import group_cells
from propest.contrasts.method import ContrastMethod

# Each tail that is left out holds less than this.
_NEGLIGIBLE = 1e-14
_LOG_NEGLIGIBLE = -math.log(_NEGLIGIBLE)
# Some tens of seconds of work.
MOST_OUTCOMES = 200_000_000
_OUTCOMES_AT_A_TIME = 50_000


@kernel
def likely_span(trials: float, p: float) -> tuple[int, int]:
    """The first and last outcome that matter, by Bernstein's inequality."""
    mean = trials * p
    if p == 0 or p == 1:
        return int(mean), int(mean)
    third = _LOG_NEGLIGIBLE / 3
    reach = third + math.sqrt(third**2 + 2 * _LOG_NEGLIGIBLE * mean * (1 - p))
    return int(max(mean - reach, 0)), int(min(mean + reach + 1, trials))


@kernel
def likely_outcomes(trials: float, p: float) -> tuple[Floats, Floats]:
    """Consecutive outcomes and their probabilities, built outward from the mode so that any N keeps its digits."""
    first, last = likely_span(trials, p)
    weights = np.ones(last - first + 1)
    mode = min(max(int((trials + 1) * p), first), last)
    for n in range(mode, last):
        weights[n + 1 - first] = weights[n - first] * (trials - n) * p / ((n + 1) * (1 - p))
    for n in range(mode, first, -1):
        weights[n - 1 - first] = weights[n - first] * n * (1 - p) / ((trials - n + 1) * p)
    weights /= weights.sum()

    # The inequality is loose for rare events, so the ends are trimmed by their true probability.
    start, stop = 0, weights.size
    dropped = weights[start]
    while dropped < _NEGLIGIBLE:
        start += 1
        dropped += weights[start]
    dropped = weights[stop - 1]
    while dropped < _NEGLIGIBLE:
        stop -= 1
        dropped += weights[stop - 1]
    return np.arange(first + start, first + stop).astype(np.float64), weights[start:stop]


def require_few_enough(outcomes: int, most: int = MOST_OUTCOMES) -> None:
    if outcomes > most:
        raise InputError(
            f"The exact sum would run over {outcomes:,} outcomes, and the limit is {most:,}. Use smaller samples."
        )


def chance_of_excluding(
    entry: ContrastMethod,
    theta: float,
    trials1: float,
    p1: float,
    trials2: float,
    p2: float,
    confidence: float,
    alternative: str,
) -> float:
    """The probability that the interval leaves θ out."""
    outcomes1, weights1 = likely_outcomes(trials1, p1)
    outcomes2, weights2 = likely_outcomes(trials2, p2)
    require_few_enough(outcomes1.size * outcomes2.size)

    def of_rows(rows: slice) -> float:
        cells = group_cells(outcomes1[rows, None], trials1, outcomes2, trials2)
        outside = entry.excludes(cells, theta, confidence, alternative).reshape(-1, outcomes2.size)
        return float(weights1[rows] @ (outside @ weights2))

    rows_at_a_time = max(_OUTCOMES_AT_A_TIME // outcomes2.size, 1)
    return min(sum(thread_map(of_rows, slices(outcomes1.size, rows_at_a_time))), 1.0)
