"""How much each model of the pool counts, and the average that results.

The evidence alone is the right weight only if the truth is among the models, and it seldom is. It then commits to one
smooth curve too early. So two judges score every model, each with its own linear sum of the same considerations:

    weight ∝ exp(first judge's score) + exp(second judge's score)

Their coefficients are fitted to simulated populations by ``python -m benchmarks.fit_weights``. One judge comes out
trusting the evidence, and prevails where a plain shape fits. The other goes by the estimated squared error.
"""

import json
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel_calling
from propest._core.resources import ASSETS
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto import families
from propest.smoothing.auto import pool as pool_module
from propest.smoothing.auto.ends import CLOSED, CUT, OVERFLOW
from propest.smoothing.auto.families import CURVATURE_WALK, NAMED_FAMILIES, SLOPE_WALK
from propest.smoothing.auto.pool import Pool

kernel = kernel_calling(ends_module, families, pool_module)

TABLE = ASSETS / "calibrations" / "automatic.json"
TABLE_FORMAT, TABLE_VERSION = "propest-automatic", 1

# In the order in which `considerations` gives them. One for each family follows.
_GENERAL = (
    "evidence", "evidence × size", "risk", "log risk", "size",
    "parameters", "complexity", "complexity²", "complexity × size",
    "rigid", "rigid × size", "rigid slope", "rigid curvature",
    "breaks", "heaped", "heap size",
    "cut ends", "overflows", "closed ends", "closed", "closed × rigid", "closed × complexity",
)  # fmt: skip
CONSIDERATIONS = (*_GENERAL, *(f"family: {name}" for name in NAMED_FAMILIES))
FIRST_FAMILY, COLUMNS = len(_GENERAL), len(CONSIDERATIONS)

# The size is log N, and the complexity the log of the effective parameters, each about a typical value.
TYPICAL_TRIALS, TYPICAL_COMPLEXITY = 500.0, 2.0
# The range that the coefficients were fitted on. Beyond it they are not extrapolated.
FEWEST_TRIALS, MOST_TRIALS = 30.0, 15_000.0
MOST_COMPLEXITY = 4.5


class Average(NamedTuple):
    """Each bin's expected count, its variance within and between the models, and their effective parameters."""

    mean: Floats
    within: Floats
    between: Floats
    parameters: float


@cache
def fitted_coefficients() -> Floats:
    """One row for each judge."""
    judges = json.loads(TABLE.read_text(encoding="utf-8"))["judges"]
    return np.array([[judge[name] for name in CONSIDERATIONS] for judge in judges])


@kernel
def _ends_of_kind(traits: Floats, kind: int) -> float:
    return 1.0 * (traits[pool_module.LEFT_END] == kind) + 1.0 * (traits[pool_module.RIGHT_END] == kind)


@kernel
def considerations(pool: Pool, trials: float, level: float) -> Floats:
    """A row for each model. ``level`` is the mean count in an observation's bin, and so the risk of one parameter."""
    models = pool.size[0]
    best_evidence = pool_module.peak(pool)
    least_risk = math.inf
    for model in range(models):
        least_risk = min(least_risk, pool.traits[model, pool_module.RISK])
    size = math.log(min(max(trials, FEWEST_TRIALS), MOST_TRIALS) / TYPICAL_TRIALS)

    table = np.zeros((models, COLUMNS))
    for model in range(models):
        traits = pool.traits[model]
        evidence = traits[pool_module.EVIDENCE] - best_evidence
        risk = (traits[pool_module.RISK] - least_risk) / (2 * level)
        log_parameters = min(math.log(max(traits[pool_module.PARAMETERS], 1.0)), MOST_COMPLEXITY)
        complexity = log_parameters - TYPICAL_COMPLEXITY
        family = int(traits[pool_module.FAMILY])
        rigid = traits[pool_module.IS_RIGID]
        heap_size = math.sqrt(traits[pool_module.HEAPING])
        closed_ends = _ends_of_kind(traits, CLOSED)
        closed = min(closed_ends, 1.0)
        general = (
            evidence, evidence * size, risk, math.log1p(risk), size,
            math.exp(log_parameters), complexity, complexity * complexity, complexity * size,
            rigid, rigid * size, rigid * (family == SLOPE_WALK), rigid * (family == CURVATURE_WALK),
            traits[pool_module.BREAKS], 1.0 * (heap_size > 0), heap_size,
            _ends_of_kind(traits, CUT), _ends_of_kind(traits, OVERFLOW), closed_ends, closed, closed * rigid,
            closed * complexity,
        )  # fmt: skip
        for column in range(FIRST_FAMILY):
            table[model, column] = general[column]
        table[model, FIRST_FAMILY + family] = 1.0
    return table


def normalised(scores: Floats) -> Floats:
    """Weights from the scores, with a model and a judge in the last two axes. Together they sum to 1."""
    weights = np.exp(scores - scores.max(axis=(-2, -1), keepdims=True))
    return weights / weights.sum(axis=(-2, -1), keepdims=True)


@kernel
def average(pool: Pool, weights: Floats, padding: int, trials: float) -> Average:
    """The weighted mean of the curves over the histogram's own bins, each scaled to hold all the observations."""
    bins = pool.means.shape[1] - 2 * padding
    mean, within, between = np.zeros(bins), np.zeros(bins), np.zeros(bins)
    parameters = 0.0
    for model in range(weights.size):
        means, squares = pool.means[model, padding:], pool.squares[model, padding:]
        total = 0.0
        for t in range(bins):
            total += means[t]
        scale, weight = trials / total, weights[model]
        for t in range(bins):
            mean[t] += weight * scale * means[t]
            between[t] += weight * (scale * means[t]) ** 2
            within[t] += weight * scale * scale * max(squares[t] - means[t] ** 2, 0.0)
        parameters += weight * pool.traits[model, pool_module.PARAMETERS]
    for t in range(bins):
        between[t] = max(between[t] - mean[t] ** 2, 0.0)
    return Average(mean, within, between, parameters)
