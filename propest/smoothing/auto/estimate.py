"""The automatic de-noiser's curve and its standard error."""

from dataclasses import dataclass

import numpy as np

from propest._core import threads
from propest._core.checks import Flags, Floats
from propest.smoothing.auto import weights
from propest.smoothing.auto.lumps import lump_variance
from propest.smoothing.auto.search import fit_models
from propest.smoothing.auto.spikes import find_spikes
from propest.smoothing.auto.weights import Average
from propest.smoothing.auto.workspace import Workspace

# A tail is followed beyond the range for this share of the bins, and for at least the three that fix a curvature.
PADDING_SHARE, LEAST_PADDING = 0.12, 3
# The posterior is narrowest just where a model is wrong, at a peak that it has not quite resolved.
CAUTION = 1.05
# About 50 ms of work: enough to outweigh a thread's overhead, and little enough to share out evenly.
BINS_IN_A_TASK = 1600
# Knowing the total divides a bin's variance by at most this, unless the bin holds nearly everything.
MOST_SHRINKAGE = 4


@dataclass(frozen=True, eq=False)
class AutoFit:
    """Each bin's expected count with its σ, each row's effective number of parameters, and the bins kept as spikes."""

    mean: Floats
    sigma: Floats
    parameters: Floats
    spikes: Flags


def fit_automatically(rows: Floats, may_overflow: bool = True, allow_for_lumps: bool = True) -> AutoFit:
    """Average the models of each row of counts, on all cores. ``may_overflow`` is False if no end bin holds one."""
    spikes = find_spikes(rows)

    def fit_some(task: slice) -> list[Average]:
        return [_average_models(*each, may_overflow) for each in zip(rows[task], spikes[task], strict=True)]

    tasks = threads.slices(len(rows), max(1, BINS_IN_A_TASK // rows.shape[1]))
    averages = [each for some in threads.thread_map(fit_some, tasks) for each in some]
    mean, within, between, parameters = (np.array(each) for each in zip(*averages, strict=True))

    trials = rows.sum(axis=1, keepdims=True)
    variance = _given_the_total(within, mean, trials) + between
    if allow_for_lumps:
        variance += lump_variance(rows, mean, variance)
    return AutoFit(mean, CAUTION * np.sqrt(variance), parameters, spikes)


def pool_of(counts: Floats, spikes: Flags, may_overflow: bool) -> tuple[Workspace, int]:
    """The fitted models of one histogram, and how many empty bins were added on each side."""
    padding = max(round(PADDING_SHARE * counts.size), LEAST_PADDING)
    beyond = np.zeros(padding)
    padded_counts = np.concatenate([beyond, counts, beyond])
    padded_spikes = np.concatenate([beyond > 0, spikes, beyond > 0])
    return fit_models(padded_counts, padded_spikes, padding, may_overflow), padding


def _average_models(counts: Floats, spikes: Flags, may_overflow: bool) -> Average:
    space, padding = pool_of(counts, spikes, may_overflow)
    if space.pool.size[0] == 0:  # All is in spikes, so each count is its own mean and variance.
        return Average(counts, within=counts, between=np.zeros(counts.size), parameters=1.0)
    trials = float(counts.sum())
    table = weights.considerations(space.pool, trials, space.level)
    by_judge = weights.normalised(table @ weights.fitted_coefficients().T)
    return weights.average(space.pool, by_judge.sum(axis=1), padding, trials)


def _given_the_total(variance: Floats, mean: Floats, trials: Floats) -> Floats:
    """The models let the total vary, though it is known. Take out its part of the variance, μ²/N.

    The difference of two approximations can vanish, so it has a floor: the binomial's factor 1 − p at the least.
    """
    elsewhere = trials - mean + 0.5  # The half count keeps a bin that holds everything from certainty.
    floor = variance / np.maximum(MOST_SHRINKAGE, trials / elsewhere)
    return np.maximum(variance - mean**2 / trials, floor)
