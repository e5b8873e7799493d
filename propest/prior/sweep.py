"""The integral of (ξ − C)² over p, in one pass along the interval limits.

The limits rise with the count n, so the outcomes that cover p form one run, first ≤ n < stop, and

    C(p) = P(X ≥ first) − P(X ≥ stop),    d/dp P(X ≥ n) = pⁿ⁻¹(1 − p)ᴺ⁻ⁿ / B(n, N − n + 1).

Between two limits C is smooth and its derivatives are cheap, so the two-point Hermite rule

    ∫ f dp ≈ h·(f₀ + f₁)/2 + h²·(f₀′ − f₁′)/12

carries both C and the integral from limit to limit. At a limit, C jumps by the chance of the outcome that
joins or leaves the run. No binomial sum is ever needed.
"""

import math
from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import betainc, betaincinv, kernel, vector_kernel

# The rows of `sweep`'s result.
MISMATCH, MINIMUM = range(2)

# The longest step is this many standard deviations of n/N, over z, since a far tail bends faster.
_STRIDE = 0.2
# At lower confidence the steps grow no longer than at this z.
_LEAST_STRIDE_Z = 2.0
# The sweep keeps this far from 0 and 1, where the logarithms and 1/p are infinite.
_EDGE = 1e-14
# The place of an event that never comes: any number above 1 would do.
_NEVER = 2.0
# With both shapes at least 5z² + 10, the series for a beta quantile gets its tail right to 0.05%.
_SERIES_SHAPE_PER_Z2, _SERIES_LEAST_SHAPE = 5, 10
# A step that changes p and q by less than this share, and a rate's logarithm by less than the second figure, is
# short. The series below are then exact to about 1e-15, and much quicker than log and exp.
_SHORT_STEP, _SHORT_GROWTH = 1 / 64, 0.25
# A rate below this may have underflowed, and cannot be grown from.
_LEAST_RATE = 1e-200


class _Rule(NamedTuple):
    """What fixes every outcome's interval. ``tail`` is (1 − ξ)/2, and ``z`` the normal quantile that leaves it."""

    trials: int
    alpha0: float
    bins: int
    z: float
    tail: float
    is_beta: bool


@kernel
def beta_quantile(a: float, b: float, z: float, tail: float) -> float:
    """The quantile that leaves ``tail`` on the side of z's sign. Large shapes take Cornish and Fisher's series."""
    if min(a, b) < _SERIES_SHAPE_PER_Z2 * z * z + _SERIES_LEAST_SHAPE:
        return betaincinv(a, b, tail) if z < 0 else 1 - betaincinv(b, a, tail)

    # The log-odds has cumulants κᵣ = ψ⁽ʳ⁻¹⁾(a) + (−1)ʳψ⁽ʳ⁻¹⁾(b). Expand them with ψ(a) ≈ −ln s + s²/24.
    s, t = 1 / (a - 0.5), 1 / (b - 0.5)
    variance = s + t - (s**3 + t**3) / 12
    deviation = math.sqrt(variance)
    skew = (t * t - s * s + (s**4 - t**4) / 4) / (variance * deviation)
    excess = 2 * (s**3 + t**3) / variance**2
    fifth = 6 * (t**4 - s**4) / (variance**2 * deviation)

    # The standardised quantile w: terms to second order, then those of third order.
    z2 = z * z
    w = z + skew * (z2 - 1) / 6 + excess * z * (z2 - 3) / 24 - skew**2 * z * (2 * z2 - 5) / 36
    w += fifth * (z2 * (z2 - 6) + 3) / 120 - skew * excess * (z2 * (z2 - 5) + 2) / 24
    w += skew**3 * (z2 * (12 * z2 - 53) + 17) / 324

    # Back from the log-odds, ln(t/s) + (s² − t²)/24 + deviation·w, to a proportion.
    return t / (t + s * math.exp((t * t - s * s) / 24 - deviation * w))


@kernel
def _limit(rule: _Rule, n: int, upper: bool) -> float:
    """One limit of the outcome n. It is not clipped to [0, 1]."""
    if n > rule.trials:
        return _NEVER
    z = rule.z if upper else -rule.z
    a = n + rule.alpha0
    b = rule.trials - n + (rule.bins - 1) * rule.alpha0
    if rule.is_beta:
        return beta_quantile(a, b, z, rule.tail)
    # The mean of Beta(a, b), plus z of its standard deviations.
    return (a + z * math.sqrt(a * b / (a + b + 1))) / (a + b)


@kernel
def _first_beyond(rule: _Rule, p: float, upper: bool) -> int:
    """The first outcome whose limit exceeds p, by bisection."""
    below, above = -1, rule.trials + 1
    while above - below > 1:
        middle = (below + above) // 2
        if _limit(rule, middle, upper) > p:
            above = middle
        else:
            below = middle
    return above


@kernel
def _at_least(n: int, trials: int, p: float) -> float:
    """P(X ≥ n)."""
    if n <= 0:
        return 1.0
    if n > trials:
        return 0.0
    return betainc(float(n), float(trials - n + 1), p)


@kernel
def _rate(n: int, log_ways: Floats, log_p: float, log_q: float) -> float:
    """The derivative of P(X ≥ n) with respect to p. Here and below, q = 1 − p."""
    trials = log_ways.size - 1
    if n <= 0 or n > trials:
        return 0.0
    return math.exp(log_ways[n] + (n - 1) * log_p + (trials - n) * log_q)


@kernel
def _next_rate(rate: float, n: int, log_ways: Floats, p: float, over_q: float) -> float:
    """rate(n + 1) = rate(n)·(N − n)/n·p/q."""
    if rate > _LEAST_RATE:
        return rate * ((log_ways.size - 1 - n) / n * p * over_q)
    return _rate(n + 1, log_ways, math.log(p), math.log(1 - p))


@vector_kernel
def _short_log1p(u: float) -> float:
    """ln(1 + u) to u⁸, in pairs of terms that the processor can work on at once."""
    u2 = u * u
    low = (1 - u * (1 / 2)) + u2 * (1 / 3 - u * (1 / 4))
    high = (1 / 5 - u * (1 / 6)) + u2 * (1 / 7 - u * (1 / 8))
    return u * (low + u2 * u2 * high)


@vector_kernel
def _short_exp(x: float) -> float:
    """eˣ to x¹¹, likewise."""
    x2 = x * x
    x4 = x2 * x2
    low = (1 + x) + x2 * (1 / 2 + x * (1 / 6))
    middle = (1 / 24 + x * (1 / 120)) + x2 * (1 / 720 + x * (1 / 5040))
    high = (1 / 40_320 + x * (1 / 362_880)) + x2 * (1 / 3_628_800 + x * (1 / 39_916_800))
    return low + x4 * (middle + x4 * high)


@kernel
def _bend(gain: float, loss: float, first: int, stop: int, trials: int, over_p: float, over_q: float) -> float:
    """C″, from the rates at both ends of the run: each has the derivative rate·((n − 1)/p − (N − n)/q)."""
    from_successes = gain * (first - 1) - loss * (stop - 1)
    from_failures = gain * (trials - first) - loss * (trials - stop)
    return from_successes * over_p - from_failures * over_q


@kernel
def _chance(p: float, rate: float, next_rate: float, per_trial: float) -> float:
    """P(X = n) = (p·rate(n) + q·rate(n + 1))/N."""
    return (p * rate + (1 - p) * next_rate) * per_trial


@vector_kernel
def _sweep(rule: _Rule, log_ways: Floats, low: float, high: float, points: int) -> tuple[float, float]:
    """The mean of (ξ − C)² and the minimum of C, for one α₀."""
    trials, per_trial = rule.trials, 1 / rule.trials
    stride = _STRIDE / max(rule.z, _LEAST_STRIDE_Z)
    spacing = (high - low) / max(points, 1)
    p, end = max(low, _EDGE), min(high, 1 - _EDGE)

    # The run of covering outcomes at the start, and the p at which each of its ends next moves.
    first = _first_beyond(rule, p, True)
    stop = _first_beyond(rule, p, False)
    leaves_at = _limit(rule, first, True)
    joins_at = _limit(rule, stop, False)

    # error = C − ξ, and C′ = gain − loss.
    error = _at_least(first, trials, p) - _at_least(stop, trials, p) - (1 - 2 * rule.tail)
    log_p, log_q = math.log(p), math.log1p(-p)
    over_p, over_q = 1 / p, 1 / (1 - p)
    gain = _rate(first, log_ways, log_p, log_q)
    loss = _rate(stop, log_ways, log_p, log_q)

    integral, grid_sum, points_passed, least_error = 0.0, 0.0, 0, error
    while p < end:
        old_p, old_error, old_slope = p, error, gain - loss
        old_bend = _bend(gain, loss, first, stop, trials, over_p, over_q)

        # Step to the next event, but by no more than a stride. The 1/N keeps the deviation above 0 at the edges.
        grid_point = low + (points_passed + 0.5) * spacing if points_passed < points else _NEVER
        next_event = min(leaves_at, joins_at, grid_point, end)
        squared_stride = stride * stride * (p * (1 - p) + per_trial) * per_trial
        ahead = max(next_event - p, 0.0)
        if ahead * ahead <= squared_stride:
            p = max(next_event, p)
        else:
            p += math.sqrt(squared_stride)
        h = p - old_p

        # A short step grows each rate by (p/p₀)ⁿ⁻¹·(q/q₀)ᴺ⁻ⁿ. Any other computes it afresh.
        p_change, q_change = h * over_p, -h * over_q
        p_growth, q_growth = _short_log1p(p_change), _short_log1p(q_change)
        gain_growth = (first - 1) * p_growth + (trials - first) * q_growth
        loss_growth = (stop - 1) * p_growth + (trials - stop) * q_growth
        is_short = max(p_change, -q_change) < _SHORT_STEP and max(abs(gain_growth), abs(loss_growth)) < _SHORT_GROWTH
        if is_short and min(gain, loss) > _LEAST_RATE:
            gain *= _short_exp(gain_growth)
            loss *= _short_exp(loss_growth)
        else:
            log_p, log_q = math.log(p), math.log(1 - p)
            gain = _rate(first, log_ways, log_p, log_q)
            loss = _rate(stop, log_ways, log_p, log_q)
        over_pq = 1 / (p * (1 - p))
        over_p, over_q = over_pq * (1 - p), over_pq * p
        bend = _bend(gain, loss, first, stop, trials, over_p, over_q)

        # Hermite's rule with f = C′ gives the new error.
        mean_slope = (old_slope + gain - loss) / 2
        error += h * (mean_slope + h * (old_bend - bend) * (1 / 12))
        least_error = min(least_error, error)

        # The same rule with f = error², so f′ = 2·error·C′, adds to the integral.
        mean_square = (old_error * old_error + error * error) / 2
        integral += h * (mean_square + h * (old_error * old_slope - error * (gain - loss)) * (1 / 6))

        # One event at a time: another at the same p is reached by a step of length 0.
        if p >= grid_point:
            grid_sum += error * error
            points_passed += 1
        elif p >= end:
            break
        elif p >= joins_at:
            next_loss = _next_rate(loss, stop, log_ways, p, over_q)
            stop += 1
            error += _chance(p, loss, next_loss, per_trial)
            loss = next_loss
            joins_at = _limit(rule, stop, False)
        elif p >= leaves_at:
            next_gain = _next_rate(gain, first, log_ways, p, over_q)
            first += 1
            error -= _chance(p, gain, next_gain, per_trial)
            gain = next_gain
            leaves_at = _limit(rule, first, True)
            least_error = min(least_error, error)

    mismatch = grid_sum / points if points else integral / (high - low)
    if rule.is_beta and (low == 0 or high == 1):
        return mismatch, 0.0  # No beta interval reaches the very edge.
    return mismatch, max(least_error + 1 - 2 * rule.tail, 0.0)


@kernel
def sweep(
    log_ways: Floats,
    alphas: Floats,
    bins: int,
    z: float,
    tail: float,
    is_beta: bool,
    low: float,
    high: float,
    points: int,
) -> Floats:
    """Rows MISMATCH and MINIMUM for each α₀, over low ≤ p ≤ high.

    ``log_ways[n]`` is −ln B(n, N − n + 1). With ``points``, the mismatch is the mean over that many even p.
    """
    is_symmetric = bins == 2 and low + high == 1 and points % 2 == 0
    if is_symmetric:  # C(p) = C(1 − p), so half the range is enough.
        high, points = 0.5, points // 2
    result = np.empty((2, alphas.size))
    for k in range(alphas.size):
        rule = _Rule(log_ways.size - 1, alphas[k], bins, z, tail, is_beta)
        result[MISMATCH, k], result[MINIMUM, k] = _sweep(rule, log_ways, low, high, points)
    return result
