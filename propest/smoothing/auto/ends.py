"""The ways in which a histogram can end, which bins each leaves to the fit, and what each adds to the evidence.

TAIL      The curve goes on beyond the range, where nothing was seen. Empty bins are added there, and fitted.
CUT       The curve goes on, but what lay beyond the range was not counted.
OVERFLOW  The end bin also holds whatever lies beyond it.
CLOSED    The support stops in a jump, in the outermost occupied bin (the edge) or beyond it.
"""

import math
from typing import NamedTuple

from propest._core.checks import Flags, Floats
from propest._core.compiled import gammainc, kernel_calling
from propest.smoothing.auto import poisson_fit
from propest.smoothing.auto.poisson_fit import COUNT, LOG_FACTORIAL, MU, USED

kernel = kernel_calling(poisson_fit)

TAIL, CUT, OVERFLOW, CLOSED, KINDS = range(5)

# An overflow is the rest of the curve's tail, or about as large as its neighbours, or anything at all.
TAIL_PRIOR, NEIGHBOURS_PRIOR, ANYTHING_PRIOR = 0.6, 0.1, 0.1
# Added to the neighbours' counts, so that empty ones do not rule an overflow out.
PSEUDO_COUNT = 0.3
# The gamma shape of the doubt about an extrapolated tail: a deviation of about a third.
TAIL_SHAPE = 10.0
# A level or rising tail would hold infinitely much, so it is taken to fall by at least this share in each bin.
SLOWEST_DECAY = 0.02
# An end is judged against a curve, which needs this many occupied bins.
FEWEST_OCCUPIED = 3
# Floors that keep quotients and logarithms finite where a curve has fallen to nothing.
LEAST_EDGE_MU, LEAST_TAIL_MU, LEAST_CHANCE = 1e-6, 1e-9, 1e-300


class Ends(NamedTuple):
    """A model covers the bins from ``start`` up to ``stop``. ``left`` and ``right`` are kinds of end.

    ``padding`` empty bins stand on each side of the histogram's own.
    """

    start: int
    stop: int
    left: int
    right: int
    padding: int


@kernel
def _one_side(counts: Floats, spikes: Flags, kind: int, padding: int, margin: int, used: Floats) -> int:
    """Where the model starts, counted from this side, or −1 if the counts do not allow the kind."""
    end = padding
    has_overflow = kind in (OVERFLOW, CLOSED) and counts[end] > 0 and not spikes[end]
    if kind == CLOSED and counts[end + 1] > 0:  # No gap parts the end bin from the rest, so it is the edge.
        has_overflow = False
    edge = end + 1 if has_overflow else end
    while edge < counts.size - 1 and (counts[edge] == 0 or spikes[edge]):
        edge += 1

    if kind == OVERFLOW and not has_overflow:
        return -1
    if kind == CUT and edge - end >= padding:  # The tail has run out before the end, so a cut changes nothing.
        return -1
    if has_overflow:
        used[end] = 0.0
    if kind == CLOSED:
        used[edge] = 0.0  # The support may cover only part of it.
        return edge
    return max(edge - margin, 0 if kind == TAIL else end)


@kernel
def set_ends(work: Floats, spikes: Flags, left: int, right: int, padding: int, margin: int) -> tuple[Ends, int]:
    """Set USED for these kinds of end. Also return how many occupied bins are left to fit: 0 if they are impossible."""
    counts, used = work[COUNT], work[USED]
    for t in range(counts.size):
        used[t] = 0.0 if spikes[t] else 1.0
    # [::1] gives both calls one array type, so that numba compiles the function once.
    start = _one_side(counts[::1], spikes[::1], left, padding, margin, used[::1])
    from_the_right = _one_side(counts[::-1], spikes[::-1], right, padding, margin, used[::-1])
    ends = Ends(start, counts.size - from_the_right, left, right, padding)

    occupied = 0
    for t in range(counts.size):
        if counts[t] * used[t] > 0:
            occupied += 1
    if start < 0 or from_the_right < 0:
        return ends, 0
    if occupied < FEWEST_OCCUPIED and (left != TAIL or right != TAIL):
        return ends, 0
    return ends, occupied


@kernel
def at_least(count: float, mean: float) -> float:
    """P(Y ≥ count) for a Poisson Y."""
    return max(gammainc(count, mean), LEAST_CHANCE)


@kernel
def overflow(work: Floats, end: int, inward: int, on_curve: bool) -> tuple[float, float, float]:
    """For an end bin that also holds what lies beyond: its log-evidence, and its expected count's mean and variance.

    ``inward`` is the step to its neighbour, and ``on_curve`` says whether the fitted curve reaches it.
    """
    y = work[COUNT, end]
    # Unrelated to the curve, y is geometric with its two neighbours' sum as the mean, or has the law 1/((y+1)(y+2)).
    usual = PSEUDO_COUNT + work[COUNT, end + inward] + work[COUNT, end + 2 * inward]
    like_neighbours = NEIGHBOURS_PRIOR * (usual / (usual + 1)) ** y / (usual + 1)
    anything = ANYTHING_PRIOR / ((y + 1) * (y + 2))
    unrelated = like_neighbours + anything
    if not on_curve:
        return math.log(unrelated), y, y

    # A geometric tail holds μ/decay. With a gamma prior of that mean, y is negative binomial.
    mu = max(work[MU, end], LEAST_TAIL_MU)
    decay = max(1 - mu / max(work[MU, end + inward], LEAST_TAIL_MU), SLOWEST_DECAY)
    rate = TAIL_SHAPE * decay / mu
    log_ways = math.lgamma(y + TAIL_SHAPE) - math.lgamma(TAIL_SHAPE) - work[LOG_FACTORIAL, end]
    as_tail = TAIL_PRIOR * math.exp(log_ways - TAIL_SHAPE * math.log1p(1 / rate) - y * math.log1p(rate))

    # The posterior mixes Gamma(y + shape, 1 + rate) with the count itself, whose mean and variance are y.
    share = as_tail / (as_tail + unrelated)
    shrunk = (y + TAIL_SHAPE) / (1 + rate)
    mean = y + share * (shrunk - y)
    variance = share * shrunk / (1 + rate) + (1 - share) * (y + share * (shrunk - y) ** 2)
    return math.log(as_tail + unrelated), mean, variance


@kernel
def ends_evidence(work: Floats, ends: Ends, span: float) -> float:
    """The log-probability of the counts that the ends kept out of the fit."""
    first_bin, last_bin = ends.padding, work.shape[1] - 1 - ends.padding
    evidence = 0.0
    for kind, edge, end, inward in ((ends.left, ends.start, first_bin, 1), (ends.right, ends.stop - 1, last_bin, -1)):
        if kind == CLOSED:
            # Integrating out where the support stops leaves P(Y ≥ y)/μ, times a prior density of about 1/span.
            mu = max(work[MU, edge], LEAST_EDGE_MU)
            evidence += math.log(at_least(work[COUNT, edge], mu) / (mu * span + 1))
        already_counted = kind == CLOSED and edge == end
        if work[USED, end] == 0 and not already_counted:
            evidence += overflow(work, end, inward, ends.start <= end < ends.stop)[0]
    return evidence
