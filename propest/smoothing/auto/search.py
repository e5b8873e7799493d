"""Which models are tried, and how likely each is before the counts are seen.

A model has an order (the derivative that wanders: level, slope or curvature), a smoothing length, a tilt
(whether it is rougher where the density is high or low), any breaks, and a kind of end on each side.
"""

import math
from typing import NamedTuple

import numpy as np

from propest.checks import Flags, Floats
from propest.compiled import kernel_calling
from propest.smoothing.auto import average, poisson_fit
from propest.smoothing.auto.average import CLOSED, MEAN, OPEN, OVERFLOW, PEAK, SQUARE, TOTAL
from propest.smoothing.auto.poisson_fit import COUNT, ETA, INFORMATION, LOG_FACTORIAL, MU, NOISE, SCORE, USED

kernel = kernel_calling(average, poisson_fit)

JUMP, KINK = range(2)
# Rows of a model's shape: the variance of its jumps and kinks, the roughness of each place, and the best ETA.
ROUGHNESS, BEST_ETA, PILOT = 2, 3, 4
FAILED = -1e300

# Log-priors and sizes, set on simulated histograms of 28 shapes, 50 to 10,000 observations and 60 to 140 bins.
ORDER_LOG_PRIORS = (0.0, -0.5, -1.0)
RIGID_LOG_PRIOR = 0.5
CLOSED_LOG_PRIOR = -1.5
BREAK_LOG_PRIORS = (-4.0, -2.0)
JUMP_SIZE, KINK_SIZE = 1.0, 3.0  # The kink's is the change of slope times the data's deviation.
# An order, the power of the relative density that scales its roughness, and a log-prior.
TILTS = ((2, 3.0, 0.0), (1, 2.0, -1.0), (2, -1.5, -1.0), (1, -1.5, -1.5))

# The roughest model lets the log-intensity gain this variance in one bin; the stiffest spans this share of the data.
MOST_NOISE, LONGEST_SHARE = 50.0, 0.3
# A ladder of lengths stops this far below its best rung. The gap is wide, since there can be two peaks.
LADDER_DEPTH = 9.0
# Tilts and breaks are tried for the kinds of end that come this close to the best.
CONTENDER_DEPTH = 7.0
MOST_BREAKS = 8


class Data(NamedTuple):
    """``level`` is the mean count at an observation; ``spread`` is the deviation and ``span`` the extent, in bins."""

    work: Floats
    shape: Floats
    sums: Floats
    tally: Floats
    level: float
    spread: float
    span: float


class Ends(NamedTuple):
    start: int
    stop: int
    kinds: tuple[int, int]
    log_prior: float


@kernel
def _one(data: Data, ends: Ends, order: int, length: float, log_prior: float) -> float:
    work, shape = data.work, data.shape
    noise = 1 / (data.level * length ** (2 * order + 2))
    for t in range(ends.start, ends.stop):
        work[NOISE, t], work[NOISE + 1, t], work[NOISE + 2, t] = shape[JUMP, t], shape[KINK, t], 0.0
        work[NOISE + order, t] += noise * shape[ROUGHNESS, t]
    evidence = poisson_fit.fit(work, ends.start, ends.stop, order, data.span)
    if not FAILED < evidence < 1e300:
        _restore(data, ends, PILOT)
        return FAILED
    # The filter's first state says nothing. Charge instead for a slope and a curvature of the usual size.
    for k in range(1, order + 1):
        evidence += math.log(poisson_fit.WIDE[k] * (data.spread / data.span) ** k)
    evidence += average.ends_evidence(work, ends.start, ends.stop, ends.kinds, data.span)
    evidence += ends.log_prior + log_prior
    average.include(work, ends.start, ends.stop, ends.kinds, evidence, data.sums, data.tally)
    return evidence


@kernel
def _restore(data: Data, ends: Ends, row: int) -> None:
    for t in range(ends.start, ends.stop):
        data.work[ETA, t], data.work[MU, t] = data.shape[row, t], math.exp(data.shape[row, t])


@kernel
def _ladder(data: Data, ends: Ends, order: int, first: float, log_prior: float) -> tuple[float, float]:
    """Try lengths up from the first, then down. Return the best evidence and its length, and keep its ETA."""
    ratio = math.exp(1 / (order + 1))
    best, best_length, longest = FAILED, first, LONGEST_SHARE * data.span
    shortest = (MOST_NOISE * data.level) ** (-0.5 / (order + 1))
    first = max(min(first, longest), shortest)
    for factor in (ratio, 1 / ratio):
        length = first if factor > 1 else first / ratio
        while length >= shortest:
            # The longest rung stands for all beyond it: a uniform, exponential or normal density.
            is_top = factor > 1 and length * ratio > longest
            prior = log_prior + ORDER_LOG_PRIORS[order] + (RIGID_LOG_PRIOR if is_top else 0.0)
            evidence = _one(data, ends, order, 2 * longest if is_top else length, prior)
            if evidence > best:
                best, best_length = evidence, length
                for t in range(ends.start, ends.stop):
                    data.shape[BEST_ETA, t] = data.work[ETA, t]
            if is_top or evidence < best - LADDER_DEPTH:
                break
            length *= factor
        _restore(data, ends, BEST_ETA if best > FAILED else PILOT)
    return best, best_length


@kernel
def _plain(data: Data, ends: Ends) -> None:
    for t in range(data.shape.shape[1]):
        data.shape[JUMP, t], data.shape[KINK, t], data.shape[ROUGHNESS, t] = 0.0, 0.0, 1.0
    _restore(data, ends, PILOT)


@kernel
def _tilt(data: Data, ends: Ends, power: float) -> None:
    _plain(data, ends)
    for t in range(ends.start, ends.stop - 1):
        relative = (math.exp(data.shape[PILOT, t]) + math.exp(data.shape[PILOT, t + 1])) / (2 * data.level)
        data.shape[ROUGHNESS, t] = (relative + 0.04) ** power


@kernel
def _add_break(data: Data, ends: Ends, kind: int) -> float:
    """Spread one break over the places that the last fit asks for; return the log-prior of knowing them."""
    work, size = data.work, (JUMP_SIZE if kind == JUMP else KINK_SIZE / data.spread) ** 2
    poisson_fit.posterior(work, ends.start, ends.stop)
    gains, peak, total, price = work[SCORE + kind], FAILED, 0.0, 0.0
    for t in range(ends.start, ends.stop - 1):
        widening = 1 + size * max(work[INFORMATION + kind, t], 0.0)
        gains[t] = 0.5 * (gains[t] ** 2 * size / widening - math.log(widening))
        peak = max(peak, gains[t])
    for t in range(ends.start, ends.stop - 1):
        gains[t] = math.exp(gains[t] - peak)
        total += gains[t]
    for t in range(ends.start, ends.stop - 1):
        share = gains[t] / total
        if share > 1e-9:
            # The true place lies between the bins' borders, so the neighbours get some room too.
            data.shape[kind, t] += size * share
            data.shape[kind, max(t - 1, ends.start)] += size * share * 0.02
            data.shape[kind, t + 1] += size * share * 0.02
            price += share * math.log(share * data.span)
    return BREAK_LOG_PRIORS[kind] - max(price, 0.0)


@kernel
def _with_breaks(data: Data, ends: Ends, order: int, kind: int, best: float, length: float) -> None:
    _plain(data, ends)
    log_prior = 0.0
    for _ in range(MOST_BREAKS):
        # A stiffer fit than the best shows where a break is needed, instead of bending to follow it.
        if _one(data, ends, order, 1.6 * length, -1e12) == FAILED:
            return
        log_prior += _add_break(data, ends, kind)
        evidence, length = _ladder(data, ends, order, length, log_prior)
        if evidence < best:
            return
        best = evidence


@kernel
def _set_pilot(data: Data) -> None:
    for t in range(data.shape.shape[1]):
        if data.work[USED, t] > 0:
            data.shape[PILOT, t] = math.log(data.sums[MEAN, t] / data.tally[TOTAL] + 1e-4)


@kernel
def _side(counts: Floats, spikes: Flags, kind: int, margin: int, used: Floats) -> tuple[int, float]:
    """Where the model starts, counted from this end, and the log-probability of what it leaves out."""
    own_end = kind != OPEN and counts[0] > 0 and not spikes[0]
    first = 1 if own_end else 0
    while first < counts.size - 1 and (counts[first] == 0 or spikes[first]):
        first += 1
    if (kind == OVERFLOW and not own_end) or (kind == CLOSED and first == 1 and own_end):
        return 0, FAILED
    if own_end:
        used[0] = 0.0
    if kind == CLOSED:
        used[first] = 0.0
        return first, CLOSED_LOG_PRIOR
    return max(first - margin, 0), 0.0


@kernel
def _ends(data: Data, spikes: Flags, left: int, right: int, margin: int) -> tuple[Ends, int]:
    """Set USED for these kinds of end. Also return how many occupied bins are left to fit."""
    counts, used, occupied = data.work[COUNT], data.work[USED], 0
    for t in range(counts.size):
        used[t] = 0.0 if spikes[t] else 1.0
    start, left_prior = _side(counts[::1], spikes[::1], left, margin, used[::1])
    short, right_prior = _side(counts[::-1], spikes[::-1], right, margin, used[::-1])
    for t in range(counts.size):
        occupied += counts[t] * used[t] > 0
    possible = left_prior > FAILED and right_prior > FAILED and (occupied >= 3 or left == right == OPEN)
    return Ends(start, counts.size - short, (left, right), left_prior + right_prior), occupied * possible


@kernel
def _prepare(counts: Floats, spikes: Flags, sums: Floats, tally: Floats) -> tuple[Data, int]:
    bins = counts.size
    work, shape = np.zeros((poisson_fit.ROWS, bins)), np.zeros((5, bins))
    total = first_moment = second_moment = level = 0.0
    first, last = bins, 0
    for t in range(bins):
        work[COUNT, t], work[LOG_FACTORIAL, t] = counts[t], math.lgamma(counts[t] + 1)
        y = 0.0 if spikes[t] else counts[t]
        work[MU, t] = total = total + y
        if y > 0:
            first, last = min(first, t), t
            first_moment, second_moment = first_moment + y * t, second_moment + y * t * t
    total, span = max(total, 1.0), max(last - first + 1.0, 3.0)
    spread = math.sqrt(max(second_moment / total - (first_moment / total) ** 2, 0.0) + 0.5)
    for t in range(bins):
        # The first guess averages each bin's neighbourhood, out to where it holds a few observations.
        reach, held, low, high = 0, 0.0, t, t
        while held < 12 and reach < bins:
            low, high, reach = max(t - reach, 0), min(t + reach, bins - 1), 2 * reach + 1
            held = work[MU, high] - (work[MU, low - 1] if low else 0.0)
        shape[PILOT, t] = math.log((held + 0.1) / (high - low + 1))
        level += 0.0 if spikes[t] else counts[t] * math.exp(shape[PILOT, t]) / total
    margin = int(span * (0.6 + 10 / total) + bins / total)
    return Data(work, shape, sums, tally, max(level, 1e-9), spread, span), margin


@kernel
def _one_histogram(counts: Floats, spikes: Flags, sums: Floats, tally: Floats) -> None:
    data, margin = _prepare(counts, spikes, sums, tally)
    evidence, lengths, length = (
        np.full((9, 3), FAILED),
        np.zeros((9, 3)),
        data.spread * (data.level * data.span) ** -0.1,
    )
    for pair in range(9):
        ends, occupied = _ends(data, spikes, pair // 3, pair % 3, margin)
        for order in range(min(occupied - 1, 2), -1, -1):
            _plain(data, ends)
            evidence[pair, order], lengths[pair, order] = _ladder(data, ends, order, length, 0.0)
            length = lengths[pair, order] if evidence[pair, order] >= tally[PEAK] else length
            if order == 1 and max(evidence[pair, 1], evidence[pair, 2]) < tally[PEAK] - 2 * LADDER_DEPTH:
                break
    plain_peak = tally[PEAK]
    if tally[TOTAL] > 0:
        _set_pilot(data)
    for pair in range(9):
        if (
            evidence[pair, 2] == FAILED
            or max(evidence[pair, 0], evidence[pair, 1], evidence[pair, 2]) < plain_peak - CONTENDER_DEPTH
        ):
            continue
        ends, _ = _ends(data, spikes, pair // 3, pair % 3, margin)
        for order, power, log_prior in TILTS:
            _tilt(data, ends, power)
            _ladder(data, ends, order, lengths[pair, order], log_prior)
        for order, kind in ((1, KINK), (0, JUMP), (2, JUMP)):
            _with_breaks(data, ends, order, kind, evidence[pair, order], lengths[pair, order])


@kernel
def average_models(rows: Floats, spikes: Flags) -> tuple[Floats, Floats, Floats]:
    """The posterior mean and variance of each bin's expected count, and each row's effective parameters."""
    mean, variance, parameters = np.empty(rows.shape), np.empty(rows.shape), np.ones(len(rows))
    for row in range(len(rows)):
        sums, tally = np.zeros((2, rows.shape[1])), np.zeros(3)
        tally[PEAK] = -1e11
        _one_histogram(rows[row], spikes[row], sums, tally)
        for t in range(rows.shape[1]):
            if tally[TOTAL] > 0:
                mean[row, t] = sums[MEAN, t] / tally[TOTAL]
                variance[row, t] = max(sums[SQUARE, t] / tally[TOTAL] - mean[row, t] ** 2, 0.0)
                parameters[row] = tally[average.PARAMETERS] / tally[TOTAL]
            else:  # All is in spikes, so there is nothing to smooth.
                mean[row, t] = variance[row, t] = rows[row, t]
    return mean, variance, parameters
