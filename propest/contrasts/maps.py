"""Coverage over a grid of true proportions: exact for small samples, and simulated with a fixed seed beyond."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.contrasts.coverage import exact_coverage, true_values
from propest.contrasts.inverted import Conditional
from propest.contrasts.measures import flat_cells, group_cells
from propest.contrasts.paired_coverage import cell_probabilities, exact_paired_coverage, outcome_count, paired_coverage
from propest.contrasts.registry import DEFAULT, checked_level, find_method

__all__ = ["MOST_EXACT_OUTCOMES", "CoverageMap", "coverage_map", "paired_coverage", "paired_coverage_map"]

# As for two groups of 500.
MOST_EXACT_OUTCOMES = 501**2
RUNS = 2000
_SEED = 0
# The conditional test takes some √N steps for each table, so its maps have fewer runs and a largest size.
_CONDITIONAL_RUNS = 500
_MOST_CONDITIONAL_TRIALS = 100_000


@dataclass(frozen=True, eq=False)
class CoverageMap:
    """``values[i, j]`` is the coverage at the j-th first probability and the i-th second. Exact maps have 0 runs."""

    values: Floats
    runs: int = 0
    notes: tuple[str, ...] = ()

    @property
    def is_simulated(self) -> bool:
        return self.runs > 0


def coverage_map(
    trials1: int,
    trials2: int,
    p1: ArrayLike,
    p2: ArrayLike,
    measure: str = "difference",
    method: str = DEFAULT,
    confidence: float = 0.95,
    alternative: str = "two-sided",
) -> CoverageMap:
    """For two independent groups, with p₁ along each row."""
    entry = find_method(measure, method)
    level, side = checked_level(confidence, alternative)
    size1 = checks.whole_number(trials1, "trials1", 1, entry.most_trials)
    size2 = checks.whole_number(trials2, "trials2", 1, entry.most_trials)
    first, second = _axis(p1, "p1"), _axis(p2, "p2")
    across, down = np.meshgrid(first, second)
    if (size1 + 1) * (size2 + 1) <= MOST_EXACT_OUTCOMES:
        values = exact_coverage(entry, float(size1), across.ravel(), float(size2), down.ravel(), level, side)
        return CoverageMap(values.reshape(across.shape))

    runs = RUNS
    if isinstance(entry, Conditional):
        runs = _CONDITIONAL_RUNS
        if min(size1, size2) > _MOST_CONDITIONAL_TRIALS:
            raise InputError(
                f"A map of the exact method needs a group of at most {_MOST_CONDITIONAL_TRIALS:,}. Use {DEFAULT}."
            )
    generator = np.random.default_rng(_SEED)
    drawn1 = generator.binomial(size1, first[:, None], (first.size, runs)).astype(float)
    drawn2 = generator.binomial(size2, second[:, None], (second.size, runs)).astype(float)
    truth = true_values(entry, across, down).reshape(across.shape)
    values = np.empty(across.shape)
    for i, j in np.ndindex(values.shape):
        cells = group_cells(drawn1[j], size1, drawn2[i], size2)
        values[i, j] = 1 - entry.excludes(cells, float(truth[i, j]), level, side).mean()
    return _simulated(values, runs, level)


def paired_coverage_map(
    pairs: int,
    p_only_first: ArrayLike,
    p_only_second: ArrayLike,
    measure: str = "difference",
    method: str = DEFAULT,
    confidence: float = 0.95,
    alternative: str = "two-sided",
) -> CoverageMap:
    """For pairs, whose concordant share divides evenly. It is NaN where the two probabilities add up to over 1."""
    entry = find_method(measure, method, paired=True)
    level, side = checked_level(confidence, alternative)
    size = checks.whole_number(pairs, "pairs", 1, entry.most_trials)
    across, down = np.meshgrid(_axis(p_only_first, "p_only_first"), _axis(p_only_second, "p_only_second"))
    possible = (across + down <= 1) | np.isclose(across + down, 1, rtol=1e-14, atol=0)
    chances, _ = cell_probabilities(across[possible], down[possible], None)
    values = np.full(across.shape, np.nan)
    if outcome_count(entry, size) <= MOST_EXACT_OUTCOMES:
        values[possible] = exact_paired_coverage(entry, size, chances, level, side)
        return CoverageMap(values)

    generator = np.random.default_rng(_SEED)
    covered = []
    for point, theta in zip(np.column_stack(chances), entry.measure.value(chances).tolist(), strict=True):
        cells = flat_cells(*generator.multinomial(size, point, RUNS).T.astype(float))
        covered.append(1 - entry.excludes(cells, theta, level, side).mean())
    values[possible] = covered
    return _simulated(values, RUNS, level)


def _axis(values: ArrayLike, name: str) -> Floats:
    return checks.numbers_between(values, name, 0, 1).ravel()


def _simulated(values: Floats, runs: int, confidence: float) -> CoverageMap:
    error = math.sqrt(confidence * (1 - confidence) / runs)
    note = (
        f"Past {MOST_EXACT_OUTCOMES:,} possible outcomes the map is simulated. Each point has {runs:,} runs, "
        f"and a standard error of about {100 * error:.1g} percentage points."
    )
    return CoverageMap(values, runs, (note,))
