"""The running average over fitted models, and what a model's two ends add to its evidence."""

import math

from propest.checks import Floats
from propest.compiled import gammainc, kernel_calling
from propest.smoothing.auto import poisson_fit
from propest.smoothing.auto.poisson_fit import COUNT, LOG_FACTORIAL, MU, USED, VARIANCE

# The rows of the sums, with one column for each bin, and the places in the tally.
MEAN, SQUARE = range(2)
PEAK, TOTAL, PARAMETERS = range(3)
# A model this far below the best log-evidence has no say.
NEGLIGIBLE = 8.0
# The kinds of end: the curve goes on, its last bin is an overflow, or the support ends in a jump.
OPEN, OVERFLOW, CLOSED = range(3)
# The gamma shape of the doubt about a tail that is extrapolated.
_TAIL_SHAPE = 10.0

kernel = kernel_calling(poisson_fit)


@kernel
def _at_least(count: float, mean: float) -> float:
    return max(gammainc(count, mean), 1e-300)


@kernel
def _add_edge(work: Floats, edge: int, outward: int, weight: float, sums: Floats) -> None:
    y, mu = work[COUNT, edge], max(work[MU, edge], 1e-6)
    reached = _at_least(y, mu)
    full = min(max(1 - _at_least(y + 1, mu) / reached, 0.0), 1.0)
    partly = min((y + 1) * _at_least(y + 2, mu) / _at_least(y + 1, mu), mu)
    spread = mu * mu * min(work[VARIANCE, edge], 1.0)
    mean = full * mu + (1 - full) * partly
    sums[MEAN, edge] += weight * mean
    sums[SQUARE, edge] += weight * (
        full * mu * mu + (1 - full) * (partly**2 + min(partly, mu * mu / 12)) + min(spread, mean)
    )
    chance, place = full * -math.expm1(-mu) / mu, edge + outward
    while 0 <= place < sums.shape[1] and chance > 1e-6:
        if work[USED, place] > 0:
            sums[MEAN, place] += weight * chance * mu
            sums[SQUARE, place] += weight * chance * (mu * mu + spread) / (1 + mu / 2)
        chance, place = chance * math.exp(-mu), place + outward


@kernel
def overflow(work: Floats, end: int, inward: int, on_curve: bool) -> tuple[float, float, float]:
    """For an end bin that also holds what lies beyond: its log-evidence, and its expected count's mean and variance.

    It holds the rest of the curve's tail, or a few times its neighbours, or anything at all.
    """
    y, usual = work[COUNT, end], 0.3 + work[COUNT, end + inward] + work[COUNT, end + 2 * inward]
    unrelated = 0.1 * (usual / (usual + 1)) ** y / (usual + 1) + 0.1 / ((y + 1) * (y + 2))
    if not on_curve:
        return math.log(unrelated), y, y
    mu = max(work[MU, end], 1e-9)
    rate = _TAIL_SHAPE * max(1 - mu / max(work[MU, end + inward], 1e-9), 0.02) / mu
    ways = math.lgamma(y + _TAIL_SHAPE) - math.lgamma(_TAIL_SHAPE) - work[LOG_FACTORIAL, end]
    as_tail = 0.6 * math.exp(ways - _TAIL_SHAPE * math.log1p(1 / rate) - y * math.log1p(rate))
    share, shrunk = as_tail / (as_tail + unrelated), (y + _TAIL_SHAPE) / (1 + rate)
    variance = share * shrunk / (1 + rate) + (1 - share) * (y + share * (shrunk - y) ** 2)
    return math.log(as_tail + unrelated), y + share * (shrunk - y), variance


@kernel
def include(
    work: Floats, start: int, stop: int, kinds: tuple[int, int], evidence: float, sums: Floats, tally: Floats
) -> None:
    """Add the model that was fitted last. A bin that it left out counts as its own estimate."""
    if evidence < tally[PEAK] - NEGLIGIBLE:
        return
    if evidence > tally[PEAK]:
        scale = math.exp(tally[PEAK] - evidence)
        tally[PEAK], tally[TOTAL], tally[PARAMETERS] = evidence, tally[TOTAL] * scale, tally[PARAMETERS] * scale
        for t in range(sums.shape[1]):
            sums[MEAN, t] *= scale
            sums[SQUARE, t] *= scale
    weight, parameters = math.exp(evidence - tally[PEAK]), poisson_fit.posterior(work, start, stop)
    for t in range(sums.shape[1]):
        if (t == start and kinds[0] == CLOSED) or (t == stop - 1 and kinds[1] == CLOSED):
            _add_edge(work, t, -1 if t == start else 1, weight, sums)
            parameters += 0.5
        elif work[USED, t] == 0:
            mean = variance = work[COUNT, t]
            if t in (0, sums.shape[1] - 1) and start <= t < stop:
                _, mean, variance = overflow(work, t, 1 if t == 0 else -1, True)
            sums[MEAN, t] += weight * mean
            sums[SQUARE, t] += weight * (mean * mean + variance)
            parameters += 0.5
        elif start <= t < stop:
            mu = work[MU, t]
            sums[MEAN, t] += weight * mu
            sums[SQUARE, t] += weight * mu * (mu + min(mu * work[VARIANCE, t], 1.0))
    tally[TOTAL] += weight
    tally[PARAMETERS] += weight * parameters


@kernel
def ends_evidence(work: Floats, start: int, stop: int, kinds: tuple[int, int], span: float) -> float:
    evidence = 0.0
    for kind, edge, end, inward in ((kinds[0], start, 0, 1), (kinds[1], stop - 1, work.shape[1] - 1, -1)):
        if kind == CLOSED:  # The support ends somewhere in the edge bin or beyond it; that place is integrated out.
            mu = max(work[MU, edge], 1e-6)
            evidence += math.log(_at_least(work[COUNT, edge], mu) / (mu * span + 1))
        if work[USED, end] == 0 and (edge != end or kind != CLOSED):
            evidence += overflow(work, end, inward, edge == end)[0]
    return evidence
