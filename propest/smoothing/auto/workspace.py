"""The arrays that all models of one histogram share, its typical sizes, and the curve from which each fit starts."""

import math
from typing import NamedTuple

import numpy as np

from propest._core.checks import Flags, Floats
from propest._core.compiled import kernel_calling
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto import poisson_fit, pool
from propest.smoothing.auto.ends import Ends
from propest.smoothing.auto.poisson_fit import COUNT, ETA, LOG_FACTORIAL, MU, USED
from propest.smoothing.auto.pool import EVIDENCE, Pool

kernel = kernel_calling(ends_module, poisson_fit, pool)

# The rows of ``shape``, which has one column for each bin.
(
    JUMP,  # The variance of a jump in the level after this bin,
    KINK,  # and of a jump in the slope.
    ROUGHNESS,  # A factor on the random walk's variance here
    BEST_ETA,  # The η of the current ladder's best rung
    PILOT,  # The η from which a new kind of model starts
    SHAPE_ROWS,  # How many rows there are
) = range(6)

# The first pilot averages each bin's neighbourhood, out to where it holds this many observations: about ±30%.
PILOT_OBSERVATIONS = 12
# Added before taking a logarithm: to a neighbourhood's count, and to a bin's averaged curve.
PILOT_PSEUDO_COUNT, PILOT_FLOOR = 0.1, 1e-4
# Sizes for data in one bin, or all in spikes. A curvature needs three bins.
LEAST_SPAN, LEAST_VARIANCE, LEAST_LEVEL = 3.0, 0.5, 1e-9
# An open tail is followed beyond the data for this share of their span, and further by this over N.
MARGIN_SHARE, SPARSE_MARGIN = 0.6, 10


class Workspace(NamedTuple):
    work: Floats  # See `poisson_fit`.
    shape: Floats
    pool: Pool
    level: float  # The mean count in an observation's bin
    spread: float  # The observations' standard deviation, in bins
    span: float  # From the first occupied bin to the last
    margin: int  # How many bins beyond the data an open end is fitted


@kernel
def _span_and_spread(counts: Floats, total: float) -> tuple[float, float]:
    first, last = counts.size, 0
    first_moment = second_moment = 0.0
    for t in range(counts.size):
        if counts[t] > 0:
            first, last = min(first, t), t
            first_moment += counts[t] * t
            second_moment += counts[t] * t * t
    variance = max(second_moment / total - (first_moment / total) ** 2, 0.0)
    return max(last - first + 1.0, LEAST_SPAN), math.sqrt(variance + LEAST_VARIANCE)


@kernel
def _local_mean(below: Floats, t: int) -> float:
    """The mean count near bin ``t``. ``below[k]`` is the total of the first k bins."""
    bins = below.size - 1
    reach, held = 0, 0.0
    low = high = t
    while held < PILOT_OBSERVATIONS and reach < bins:
        low, high = max(t - reach, 0), min(t + reach, bins - 1)
        held = below[high + 1] - below[low]
        reach = 2 * reach + 1
    return (held + PILOT_PSEUDO_COUNT) / (high - low + 1)


@kernel
def prepare(counts: Floats, spikes: Flags) -> Workspace:
    bins = counts.size
    work = np.zeros((poisson_fit.ROWS, bins))
    smooth_counts, below = np.zeros(bins), np.zeros(bins + 1)
    for t in range(bins):
        work[COUNT, t] = counts[t]
        work[LOG_FACTORIAL, t] = math.lgamma(counts[t] + 1)
        smooth_counts[t] = 0.0 if spikes[t] else counts[t]
        below[t + 1] = below[t] + smooth_counts[t]
    total = max(below[bins], 1.0)

    shape = np.zeros((SHAPE_ROWS, bins))
    level = 0.0
    for t in range(bins):
        shape[PILOT, t] = math.log(_local_mean(below, t))
        level += smooth_counts[t] * math.exp(shape[PILOT, t]) / total

    span, spread = _span_and_spread(smooth_counts, total)
    # The last term lets a few observations, whose span says little, reach across the range.
    margin = int(span * (MARGIN_SHARE + SPARSE_MARGIN / total) + bins / total)
    return Workspace(work, shape, pool.empty_pool(bins), max(level, LEAST_LEVEL), spread, span, margin)


@kernel
def start_from(space: Workspace, ends: Ends, row: int) -> None:
    """Let the next fit start from this row of ``shape``."""
    for t in range(ends.start, ends.stop):
        space.work[ETA, t] = space.shape[row, t]
        space.work[MU, t] = math.exp(space.shape[row, t])


@kernel
def reset_shape(space: Workspace, ends: Ends) -> None:
    """Begin a model with no breaks and an even roughness, from the pilot."""
    for t in range(space.shape.shape[1]):
        space.shape[JUMP, t] = space.shape[KINK, t] = 0.0
        space.shape[ROUGHNESS, t] = 1.0
    start_from(space, ends, PILOT)


@kernel
def refine_pilot(space: Workspace) -> None:
    """Make the average of the models so far the pilot."""
    models = space.pool
    peak = pool.peak(models)
    average = np.zeros(space.shape.shape[1])
    total = 0.0
    for model in range(models.size[0]):
        weight = math.exp(models.traits[model, EVIDENCE] - peak)
        total += weight
        for t in range(average.size):
            average[t] += weight * models.means[model, t]
    for t in range(average.size):
        if space.work[USED, t] > 0:
            space.shape[PILOT, t] = math.log(average[t] / total + PILOT_FLOOR)
