"""Which models are tried.

A model has a family, a smoothing length, an amount of heaping, any breaks, and a kind of end on each side. There are
too many to try all. So one family finds the likely ends, and then the likely heaping; the others follow with those.
"""

import math

import numpy as np

from propest._core.checks import Flags, Floats
from propest._core.compiled import kernel_calling
from propest.smoothing.auto import breaks, families, ladder, poisson_fit, pool, workspace
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto.ends import KINDS, OVERFLOW, TAIL, Ends, set_ends
from propest.smoothing.auto.families import (
    COMMON_FAMILIES,
    CURVATURE_WALK,
    FAMILIES,
    NO_BREAKS,
    PLAIN_FAMILIES,
    SLOPE_WALK,
    Family,
)
from propest.smoothing.auto.ladder import Candidate
from propest.smoothing.auto.poisson_fit import COUNT, FAILED
from propest.smoothing.auto.workspace import PILOT, ROUGHNESS, Workspace, reset_shape

kernel = kernel_calling(breaks, ends_module, families, ladder, poisson_fit, pool, workspace)

# Added to the relative density, so that an empty tail is neither rigid nor infinitely rough.
TILT_FLOOR = 0.04
# A warped axis has its origin this many of the data's deviations before their steep side.
WARP_OFFSET = 0.15
# The first ladder starts at the data's deviation times about N to this power, like a rule of thumb for a bandwidth.
FIRST_LENGTH_POWER = -0.1
# The other families are tried for at most this many pairs of ends, if they come this close to the best.
CONTENDERS, CONTENDER_DEPTH = 3, 5.0
# The deviations of a bin's log-intensity from the curve that are tried: from barely visible to a comb.
HEAP_SIZES = (0.1, 0.25, 0.6, 1.4)
# More heaping is tried unless it loses this much log-evidence.
HEAPING_DEPTH = 0.5
# All families take heaping on only if it gains this much.
HEAPING_TOLL = 1.5
# For each kind of end, by how much log-evidence it must beat a tail to be searched first.
END_DOUBTS = (0.0, 1.5, 2.0, 2.0)
PAIRS = KINDS * KINDS


@kernel
def _doubt(pair: int) -> float:
    return END_DOUBTS[pair // KINDS] + END_DOUBTS[pair % KINDS]


@kernel
def _try_ends(space: Workspace, spikes: Flags, padding: int, may_overflow: bool) -> tuple[Floats, Floats]:
    """Find the best left end beside a tail on the right, and then the best right end beside that.

    Return the best log-evidence and length of the slope's walk, for each pair of ends.
    """
    evidence = np.full(PAIRS, FAILED)
    lengths = np.full(PAIRS, space.spread * (space.level * space.span) ** FIRST_LENGTH_POWER)
    best_pair = 0
    for side in range(2):
        best_left = best_pair // KINDS
        for kind in range(KINDS):
            left, right = (kind, TAIL) if side == 0 else (best_left, kind)
            if (side == 1 and kind == TAIL) or (kind == OVERFLOW and not may_overflow):
                continue
            ends, occupied = set_ends(space.work, spikes, left, right, padding, space.margin)
            if occupied == 0:
                continue
            order = min(occupied - 1, SLOPE_WALK)  # A polynomial of degree m needs m + 1 points.
            pair = left * KINDS + right
            reset_shape(space, ends)
            evidence[pair], lengths[pair] = ladder.climb(space, Candidate(order, ends, 0.0, 0, 0.0), lengths[best_pair])
            if evidence[pair] - _doubt(pair) > evidence[best_pair] - _doubt(best_pair):
                best_pair = pair
    return evidence, lengths


@kernel
def _try_heaping(space: Workspace, ends: Ends, best: float, length: float) -> tuple[float, float, float]:
    """Return the likeliest variance of heaping, with its log-evidence and length. The arguments are those for none."""
    likeliest = 0.0
    for size in HEAP_SIZES:
        reset_shape(space, ends)
        evidence, found = ladder.climb(space, Candidate(SLOPE_WALK, ends, size * size, 0, 0.0), length)
        if evidence < best - HEAPING_DEPTH:
            break
        if evidence > best + HEAPING_TOLL * (likeliest == 0):
            likeliest, best, length = size * size, evidence, found
    return likeliest, best, length


@kernel
def _steep_side(counts: Floats) -> tuple[int, float]:
    """The outermost occupied bin on the side that is nearer to the mean, and that mean."""
    first, last = counts.size, 0
    total = moment = 0.0
    for t in range(counts.size):
        if counts[t] > 0:
            first, last = min(first, t), t
            total += counts[t]
            moment += counts[t] * t
    mean = moment / total
    return (first if mean - first <= last - mean else last), mean


@kernel
def _begin(space: Workspace, ends: Ends, family: Family) -> None:
    """Begin a model from the pilot, with its family's roughness along the axis."""
    reset_shape(space, ends)
    shape = space.shape
    if family.tilt != 0:
        for t in range(ends.start, ends.stop - 1):
            between_bins = (math.exp(shape[PILOT, t]) + math.exp(shape[PILOT, t + 1])) / 2
            shape[ROUGHNESS, t] = (between_bins / space.level + TILT_FLOOR) ** family.tilt
    if family.warp != 0:
        side, mean = _steep_side(space.work[COUNT])
        inward = 1 if mean >= side else -1
        offset = WARP_OFFSET * space.spread
        for t in range(ends.start, ends.stop - 1):
            distance = max(inward * (t + 0.5 - side), 0.0) + offset
            stretch = (distance / (abs(mean - side) + offset)) ** family.warp
            # On an axis stretched by s, a walk in derivative m gains 1/s^(2m + 1) as much variance in a bin.
            shape[ROUGHNESS, t] = stretch ** -(2 * family.walk + 1)


@kernel
def _try_families(space: Workspace, ends: Ends, heaping: float, count: int, slope: tuple[float, float]) -> None:
    """Try the first ``count`` families. ``slope`` is the best log-evidence and length of the slope's walk."""
    evidence = np.full(PLAIN_FAMILIES, slope[0])
    lengths = np.full(PLAIN_FAMILIES, slope[1])
    for place in range(count):
        if place == SLOPE_WALK:
            continue
        family = FAMILIES[place]
        candidate = Candidate(place, ends, heaping, 0, 0.0)
        _begin(space, ends, family)
        if family.breaks != NO_BREAKS:
            breaks.try_breaks(space, candidate, evidence[family.walk], lengths[family.walk])
        elif place < PLAIN_FAMILIES:
            evidence[place], lengths[place] = ladder.climb(space, candidate, lengths[place])
        else:
            ladder.climb(space, candidate, lengths[family.walk])


@kernel
def fit_models(counts: Floats, spikes: Flags, padding: int, may_overflow: bool) -> Workspace:
    """Fill the pool of one histogram, which has ``padding`` empty bins added on each side."""
    space = workspace.prepare(counts, spikes)
    evidence, lengths = _try_ends(space, spikes, padding, may_overflow)
    if space.pool.size[0] == 0:
        return space
    promise = np.array([evidence[pair] - _doubt(pair) for pair in range(PAIRS)])
    most_promise = promise[np.argmax(promise)]
    workspace.refine_pilot(space)

    heaping = 0.0
    for rank in range(CONTENDERS):
        pair = int(np.argmax(promise))
        if promise[pair] < most_promise - CONTENDER_DEPTH:
            break
        ends, occupied = set_ends(space.work, spikes, pair // KINDS, pair % KINDS, padding, space.margin)
        if occupied <= CURVATURE_WALK:
            break
        slope = evidence[pair], lengths[pair]
        promise[pair] = FAILED
        if rank == 0:
            heaping, with_heaping, length = _try_heaping(space, ends, slope[0], slope[1])
            _try_families(space, ends, heaping, len(FAMILIES), (with_heaping, length))
        else:
            _try_families(space, ends, heaping, COMMON_FAMILIES, slope)
    return space
