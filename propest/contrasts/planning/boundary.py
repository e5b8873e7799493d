"""Exact power from the edge of the rejection region, in some √N steps where the double sum takes N.

In large samples, each count of group 1 rejects for one run of group 2's counts, which reaches to an end of
their range. So it is enough to find where each run stops.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest.contrasts.measures import group_cells
from propest.contrasts.method import ContrastMethod
from propest.contrasts.windows import chance_of_excluding, likely_outcomes

# A trials and a true proportion.
Group = tuple[float, float]

# Methods fall out of order near a count of 0 or N. With these variances, the searched count reaches neither
# (the chance is e⁻²⁵), and the other is not so skewed as to bend the edge back.
LEAST_SEARCHED_VARIANCE = 25
_LEAST_OTHER_VARIANCE = 3
_GUESS_ROUNDS = 3
_MIRRORED = {"two-sided": "two-sided", "greater": "less", "less": "greater"}


def variance(group: Group) -> float:
    trials, p = group
    return trials * p * (1 - p)


def has_orderly_edge(other: Group, searched: Group) -> bool:
    return variance(searched) >= LEAST_SEARCHED_VARIANCE and variance(other) >= _LEAST_OTHER_VARIANCE


def chance_of_rejecting(
    test: ContrastMethod, theta: float, first: Group, second: Group, confidence: float, alternative: str
) -> float:
    """The probability that the interval leaves θ out."""
    inverse = float(test.measure.inverse(theta))
    if variance(first) > variance(second):
        return chance_of_rejecting(test, inverse, second, first, confidence, _MIRRORED[alternative])
    if not has_orderly_edge(first, second):
        return chance_of_excluding(test, theta, *first, *second, confidence, alternative)

    trials1, trials2 = first[0], second[0]
    counts1, weights1 = likely_outcomes(*first)
    counts2, weights2 = likely_outcomes(*second)
    chance_before = np.concatenate([[0], np.cumsum(weights2)])
    z = test.critical(confidence, alternative)

    def is_before_edge(is_greater: bool, rows: Integers, places: Integers) -> Flags:
        cells = group_cells(counts1[rows], trials1, counts2[places], trials2)
        if is_greater:
            return test.is_above(cells, theta, z)
        return ~test.is_above(test.measure.swapped(cells), inverse, z)

    # Moving group 1 by θ turns the test into one of no effect, nearly enough for a guess.
    moved = trials1 * np.clip(test.measure.first_at(counts1 / trials1, inverse), 0, 1)
    power = 0.0
    if alternative != "less":
        guess = _pooled_edge(moved, trials1, trials2, -z) - counts2[0]
        power += weights1 @ chance_before[edges(partial(is_before_edge, True), guess, counts2.size)]
    if alternative != "greater":
        guess = _pooled_edge(moved, trials1, trials2, z) - counts2[0]
        power += weights1 @ (1 - chance_before[edges(partial(is_before_edge, False), guess, counts2.size)])
    return min(float(power), 1.0)


def _pooled_edge(counts1: Floats, trials1: float, trials2: float, z: float) -> Floats:
    """The count of group 2 at which the pooled z test is z. Every method's edge is near it."""
    counts2 = counts1 * trials2 / trials1
    for _ in range(_GUESS_ROUNDS):
        pooled = np.clip((counts1 + counts2) / (trials1 + trials2), 0, 1)
        error = np.sqrt(pooled * (1 - pooled) * (1 / trials1 + 1 / trials2))
        counts2 = trials2 * (counts1 / trials1 + z * error)
    return counts2


def edges(is_before: Callable[[Integers, Integers], Flags], guess: Floats, places: int | Integers) -> Integers:
    """For each row, how many places lie before its edge. Steps double from the guess until halving is shorter."""
    before = np.full(guess.size, -1)
    after = np.full(guess.size, places)
    rows = np.arange(guess.size)
    probe = np.clip(guess, 0, places - 1).astype(np.int64)
    step = 1
    while rows.size:
        found = is_before(rows, probe)
        before[rows[found]] = probe[found]
        after[rows[~found]] = probe[~found]
        middle = (before[rows] + after[rows]) // 2
        probe = np.where(found, np.minimum(probe + step, middle), np.maximum(probe - step, middle))
        is_open = after[rows] - before[rows] > 1
        rows, probe = rows[is_open], probe[is_open]
        step *= 2
    return after
