"""Exact coverage of the intervals for pairs, as a sum over the multinomial outcomes."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from propest._core import checks
from propest._core.checks import Floats
from propest._core.compiled import kernel
from propest.contrasts.measures import Cells, flat_cells
from propest.contrasts.method import ContrastMethod
from propest.contrasts.registry import DEFAULT, checked_level, find_method
from propest.contrasts.windows import likely_outcomes, require_few_enough

# So many outcomes are held at once, in some hundreds of megabytes.
_MOST_OUTCOMES = 5_000_000
# Up to here the log-gamma function keeps a term's relative error under 1e-6.
_MOST_PAIRS = 10**8
# An outcome's limits cost about as much as so many tests of one value.
_TESTS_FOR_A_ROOT = 8
# Probabilities that should add up to 1 may overshoot it by this much.
_ROUNDING = 1e-12
_LOG_NEGLIGIBLE = -45.0


def paired_coverage(
    pairs: int,
    p_only_first: ArrayLike,
    p_only_second: ArrayLike,
    measure: str = "difference",
    method: str = DEFAULT,
    confidence: float = 0.95,
    alternative: str = "two-sided",
    p_both: ArrayLike | None = None,
) -> Floats | float:
    """The exact coverage of `paired_contrast`: a float, or an array if the probabilities broadcast to one.

    ``p_both`` matters only to ratios and to Newcombe's method. Unless given, it is half of the concordant share.
    """
    entry = find_method(measure, method, paired=True)
    level, side = checked_level(confidence, alternative)
    size = checks.whole_number(pairs, "pairs", 1, _MOST_PAIRS)
    chances, shape = cell_probabilities(p_only_first, p_only_second, p_both)
    result = exact_paired_coverage(entry, size, chances, level, side)
    return result.reshape(shape) if shape else float(result[0])


def cell_probabilities(
    p_only_first: ArrayLike, p_only_second: ArrayLike, p_both: ArrayLike | None
) -> tuple[Cells, tuple[int, ...]]:
    first, second, both = checks.broadcast(
        p_only_first=checks.numbers_between(p_only_first, "p_only_first", 0, 1),
        p_only_second=checks.numbers_between(p_only_second, "p_only_second", 0, 1),
        p_both=checks.numbers_between(0 if p_both is None else p_both, "p_both", 0, 1),
    )
    total = np.asarray(first + second + both)
    checks.require(total, total <= 1 + _ROUNDING, "the sum of the cells' probabilities", "at most 1")
    neither = np.maximum(1 - total, 0)
    if p_both is None:
        both = neither = neither / 2
    return flat_cells(both, first, second, neither), total.shape


def outcome_count(entry: ContrastMethod, pairs: int) -> int:
    free_cells = 3 if entry.splits_concordant else 2
    return math.comb(pairs + free_cells, free_cells)


def exact_paired_coverage(
    entry: ContrastMethod, pairs: int, chances: Cells, confidence: float, alternative: str
) -> Floats:
    truth = entry.measure.value(chances)
    if not entry.splits_concordant:  # Then all the concordant pairs may as well be in one cell.
        chances = Cells(np.zeros(truth.size), chances.b, chances.c, chances.a + chances.d)
    points = np.column_stack(chances)

    if truth.size > _TESTS_FOR_A_ROOT and outcome_count(entry, pairs) <= _MOST_OUTCOMES // _TESTS_FOR_A_ROOT:
        every = np.arange(pairs + 1.0)
        cells = _outcomes(pairs, every if entry.splits_concordant else every[:1], every, every)
        lower, upper = entry.limits(cells, confidence, alternative)
        return _from_table(np.column_stack(cells), _log_ways(cells, pairs), lower, upper, points, truth)

    result = np.empty(truth.size)
    for k, point in enumerate(points):
        a, b, c = (likely_outcomes(float(pairs), p)[0] for p in point[:3])
        require_few_enough(a.size * b.size * c.size, _MOST_OUTCOMES)
        cells = _outcomes(pairs, a, b, c)
        missed = cells.where(entry.excludes(cells, float(truth[k]), confidence, alternative))
        logs = _log_ways(missed, pairs) + sum(special.xlogy(cell, p) for cell, p in zip(missed, point, strict=True))
        result[k] = max(1 - np.exp(logs).sum(), 0)
    return result


def _outcomes(pairs: int, a: Floats, b: Floats, c: Floats) -> Cells:
    a, b = a[:, None, None], b[:, None]
    cells = flat_cells(a, b, c, pairs - a - b - c)
    return cells.where(cells.d >= 0)


def _log_ways(cells: Cells, pairs: int) -> Floats:
    return special.gammaln(pairs + 1) - special.gammaln(np.array(cells) + 1).sum(axis=0)


@kernel
def _from_table(
    counts: Floats, log_ways: Floats, lower: Floats, upper: Floats, points: Floats, truth: Floats
) -> Floats:
    result = np.empty(truth.size)
    for k in range(truth.size):
        log_chances = np.log(points[k])
        total = 0.0
        for outcome in range(log_ways.size):
            if not lower[outcome] <= truth[k] <= upper[outcome]:
                continue
            log_term = log_ways[outcome]
            for cell in range(log_chances.size):
                if counts[outcome, cell] > 0:
                    log_term += counts[outcome, cell] * log_chances[cell]
            if log_term > _LOG_NEGLIGIBLE:
                total += math.exp(log_term)
        result[k] = min(total, 1.0)
    return result
