"""From a curve and its σ to limits that respect what the counts can and cannot rule out.

A count's square root has a deviation near 1/2 whatever its mean, so limits are even on that scale:
(√μ ± z·σ/(2√μ))². They are then widened where the fit knows less than it claims: over empty bins and at the ends.
The constants of that widening are empirical: what vouches for them is the coverage of simulated histograms.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from propest._core.checks import Floats, Pair
from propest.binomial.normal import normal_quantile

# A smooth curve crosses a high level about this often for each effective parameter.
CROSSINGS = 3.0
# Keeps 0/0 away where a curve has underflowed; its square is still a float.
TINY = 1e-150
# A lone empty bin has a gap of this many bins. No shorter gap is counted on.
SHORTEST_GAP = 4
# An empty bin may be truly empty if the curve expects fewer observations than this on the way to an occupied one.
HARDLY_EXPECTED = 0.2
# An end bin may hide an overflow if the data come within one part in this many of the range,
# and it holds less than this count. A larger overflow shows, and the fit allows for it.
NEAR_THE_END, HIDDEN_OVERFLOW = 6, 10

_ENDS = [0, -1]


def band_limits(
    rows: Floats, centre: Floats, sigma: Floats, confidence: float, parameters: Floats | None, may_overflow: bool = True
) -> Pair:
    """Limits for the proportions, from a centre and a σ in counts.

    They hold bin by bin; or, given each curve's effective number of ``parameters``, for the whole curve at once.
    ``may_overflow`` is False if the end bins are known to hold nothing from beyond their edges.
    """
    if parameters is None:
        return _limits_at(rows, centre, sigma, np.array(normal_quantile(confidence)), may_overflow)
    # Šidák's correction, for as many independent chances to miss as the curve has.
    chances = np.clip(CROSSINGS * parameters, 1, rows.shape[1])
    z = np.array([[normal_quantile(confidence ** (1 / each))] for each in chances])
    return _widened_to_hold_everywhere(rows, *_limits_at(rows, centre, sigma, z, may_overflow), confidence)


def _limits_at(rows: Floats, centre: Floats, sigma: Floats, z: Floats, may_overflow: bool) -> Pair:
    lower, upper = _even_on_the_root_scale(centre, sigma, z)

    empty = rows == 0
    left, right = _distances_to_data(rows)
    nearest = np.minimum(left, right)
    beyond_the_data = np.isinf(left) | np.isinf(right)

    # A run of empty bins rules out only so much: a level tail with `unseen` observations could have left it empty.
    unseen = z * z / 2 + 1  # About −log of the chance beyond z.
    gap = np.where(beyond_the_data, 2 * nearest, left + right) + 2
    level_tail = unseen / np.maximum(gap, SHORTEST_GAP)
    upper = np.where(empty & (centre < 1), np.maximum(upper, level_tail), upper)

    may_be_nothing = beyond_the_data | (empty & (nearest * centre < HARDLY_EXPECTED))
    lower = np.where(may_be_nothing, 0.0, lower)

    # An end bin that the tail comes close to may also hold what lies beyond it, so only its own count limits it.
    if may_overflow:
        end_counts = rows[:, _ENDS]
        may_hide_one = (nearest[:, _ENDS] <= rows.shape[1] / NEAR_THE_END) & (end_counts < HIDDEN_OVERFLOW)
        _, own_upper = _own_limits(end_counts, z)
        upper[:, _ENDS] = np.maximum(upper[:, _ENDS], np.where(may_hide_one, own_upper, 0))

    trials = rows.sum(axis=1, keepdims=True)
    return lower / trials, np.minimum(upper / trials, 1.0)


def _even_on_the_root_scale(centre: Floats, sigma: Floats, z: Floats) -> Pair:
    root = np.sqrt(centre)
    # σ/(2√μ) is the deviation of √μ to first order. It blows up as μ → 0, where √σ takes over.
    first_order = sigma / (2 * np.maximum(root, TINY))
    reach = z * np.minimum(first_order, np.maximum(np.sqrt(sigma), TINY))
    return np.maximum(root - reach, 0) ** 2, (root + reach) ** 2


def _own_limits(counts: Floats, z: Floats | float) -> Pair:
    """What a Poisson count says of its mean, unaided: from (√n − z/2)² to (√(n + ½) + z/2)²."""
    lower = np.maximum(np.sqrt(counts) - z / 2, 0) ** 2
    upper = (np.sqrt(counts + 0.5) + z / 2) ** 2
    return lower, upper


def _distances_to_data(rows: Floats) -> Pair:
    """How far each bin is from an occupied one, to its left and to its right. Infinite if there is none."""
    place = np.arange(rows.shape[1], dtype=np.float64)
    occupied = rows > 0
    previous = np.maximum.accumulate(np.where(occupied, place, -np.inf), axis=1)
    following = np.minimum.accumulate(np.where(occupied, place, np.inf)[:, ::-1], axis=1)[:, ::-1]
    return place - previous, following - place


def _with_neighbours(values: Floats) -> Floats:
    """A third axis holds each bin's value and those on either side."""
    padded = np.pad(values, ((0, 0), (1, 1)), "edge")
    return sliding_window_view(padded, 3, axis=1)


def _widened_to_hold_everywhere(rows: Floats, lower: Floats, upper: Floats, confidence: float) -> Pair:
    """Allow for where a whole curve is first missed: a steep side misplaced by a bin, and an overflow not yet seen."""
    trials = rows.sum(axis=1, keepdims=True)
    wide_lower = _with_neighbours(lower).min(axis=2)
    wide_upper = _with_neighbours(upper).max(axis=2)
    unseen_overflow = -np.log1p(-confidence) / trials  # The "rule of three", at any confidence.
    wide_upper[:, _ENDS] = np.maximum(wide_upper[:, _ENDS], unseen_overflow)

    # No limit moves beyond what its bin's own count rules out.
    least, most = _own_limits(rows, normal_quantile(confidence ** (1 / rows.shape[1])))
    lower = np.minimum(lower, np.maximum(wide_lower, least / trials))
    upper = np.maximum(upper, np.minimum(wide_upper, most / trials))
    return lower, np.minimum(upper, 1.0)
