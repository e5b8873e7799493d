"""The tests of several groups without an approximation: over all tables that have the observed totals.

If the groups do not differ, the successes fall among the cases at random, and a table's chance is hypergeometric.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from propest._core.checks import Floats

# NumPy draws no tables with more cases, and the logarithms of their factorials would lose too many digits.
MOST_CASES = 10**9 - 1
# Tables times groups. Summing or drawing so many cells takes a fraction of a second.
_MOST_CELLS = 2_000_000
_MOST_DRAWS = 20_000
_FEWEST_DRAWS = 200
# Statistics that differ only by rounding are ties.
_TIE = 1e-9


class ExactTests(NamedTuple):
    """``draws`` is 0 if every table was summed."""

    p_value: float
    trend_p_value: float
    draws: int


class _Tables(NamedTuple):
    """For each table, Pearson's statistic and the trend's, each without its constant factor, and its weight."""

    spread: Floats
    tilt: Floats
    weight: Floats


def exact_tests(successes: Floats, trials: Floats, scores: Floats) -> ExactTests:
    """``scores`` are centred and scaled. Where the tables are too many, a seeded sample stands for them."""
    total = int(successes.sum())
    expected = trials * total / trials.sum()
    observed = _statistics(successes[None] - expected, trials, scores)
    tables = _every_table(total, trials, expected, scores)
    draws = 0
    if tables is None:
        draws = min(max(_MOST_CELLS // trials.size, _FEWEST_DRAWS), _MOST_DRAWS)
        drawn = np.random.default_rng(0).multivariate_hypergeometric(trials.astype(np.int64), total, draws)
        # The observed table counts as one more, so that the p-value is never 0 and never too small on average.
        tables = _statistics(np.vstack([drawn, successes]) - expected, trials, scores)

    def chance_of_reaching(values: Floats, mark: float) -> float:
        reaches = values >= mark - _TIE * max(mark, 1 / trials.max())
        return float(tables.weight[reaches].sum() / tables.weight.sum())

    return ExactTests(
        chance_of_reaching(tables.spread, observed.spread[0]),
        chance_of_reaching(np.abs(tables.tilt), abs(observed.tilt[0])),
        draws,
    )


def _statistics(excess: Floats, trials: Floats, scores: Floats) -> _Tables:
    return _Tables((excess**2 / trials).sum(axis=1), excess @ scores, np.ones(len(excess)))


def _every_table(total: int, trials: Floats, expected: Floats, scores: Floats) -> _Tables | None:
    """Each group in turn extends every partial table by each count that it can have. None if they get too many."""
    left = np.array([total])
    spread, tilt, log_ways = np.zeros((3, 1))
    cases_after = int(trials.sum())
    for size, mean, score in zip(trials.astype(np.int64), expected, scores, strict=True):
        cases_after -= size
        least = np.maximum(left - cases_after, 0)
        choices = np.minimum(left, size) - least + 1
        if choices.sum() > _MOST_CELLS // trials.size:
            return None
        parent = np.repeat(np.arange(left.size), choices)
        first_child = np.cumsum(choices) - choices
        count = least[parent] + np.arange(parent.size) - first_child[parent]
        left = left[parent] - count
        spread = spread[parent] + (count - mean) ** 2 / size
        tilt = tilt[parent] + (count - mean) * score
        log_ways = log_ways[parent] - gammaln(count + 1) - gammaln(size - count + 1)
    return _Tables(spread, tilt, np.exp(log_ways - log_ways.max()))
