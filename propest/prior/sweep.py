"""The integral of (ξ − C)² over p, in one pass along the interval limits.

Between two limits, the chances of missing below and above are each one beta integral. Their derivatives
are cheap, so a Hermite rule carries them from limit to limit, and no binomial sum is ever needed.
"""

import math

import numpy as np

from propest.checks import Floats
from propest.compiled import betainc, betaincinv, kernel

# The longest step, as a share of the estimate's standard deviation, times z.
_STRIDE = 0.2
_EDGE = 1e-14

MISMATCH, MINIMUM = range(2)


@kernel
def beta_quantile(a: float, b: float, z: float, tail: float) -> float:
    """The quantile that leaves ``tail`` on the side of z's sign. Large shapes take Cornish and Fisher's series."""
    if min(a, b) < 5 * z * z + 10:
        return betaincinv(a, b, tail) if z < 0 else 1 - betaincinv(b, a, tail)
    # The cumulants of the log-odds are polygamma functions.
    s, t, z2 = 1 / (a - 0.5), 1 / (b - 0.5), z * z
    variance = s + t - (s**3 + t**3) / 12
    deviation = math.sqrt(variance)
    skew = (t * t - s * s + (s**4 - t**4) / 4) / (variance * deviation)
    excess = 2 * (s**3 + t**3) / variance**2
    fifth = 6 * (t**4 - s**4) / (variance**2 * deviation)
    w = z + skew * (z2 - 1) / 6 + excess * z * (z2 - 3) / 24 - skew**2 * z * (2 * z2 - 5) / 36
    w += fifth * (z2 * (z2 - 6) + 3) / 120 - skew * excess * (z2 * (z2 - 5) + 2) / 24
    w += skew**3 * (z2 * (12 * z2 - 53) + 17) / 324
    return t / (t + s * math.exp((t * t - s * s) / 24 - deviation * w))


@kernel
def _limit(n: int, trials: int, alpha0: float, bins: int, z: float, tail: float, beta: bool) -> float:
    """The upper limit for positive z, else the lower. It is not clipped, and lies beyond 1 past the last outcome."""
    if n > trials:
        return 2.0
    a, b = n + alpha0, trials - n + (bins - 1) * alpha0
    if beta:
        return beta_quantile(a, b, z, tail)
    return (a + z * math.sqrt(a * b / (a + b + 1))) / (a + b)


@kernel
def _first_beyond(p: float, trials: int, alpha0: float, bins: int, z: float, tail: float, beta: bool) -> int:
    below, above = -1, trials + 1
    while above - below > 1:
        middle = (below + above) // 2
        if _limit(middle, trials, alpha0, bins, z, tail, beta) > p:
            above = middle
        else:
            below = middle
    return above


@kernel
def _at_least(n: int, trials: int, p: float) -> float:
    if n <= 0 or n > trials:
        return 1.0 if n <= 0 else 0.0
    return betainc(float(n), float(trials - n + 1), p)


@kernel
def _rate(n: int, log_ways: Floats, log_p: float, log_q: float) -> float:
    """The derivative of P(X ≥ n) with respect to p."""
    trials = log_ways.size - 1
    if n <= 0 or n > trials:
        return 0.0
    return math.exp(log_ways[n] + (n - 1) * log_p + (trials - n) * log_q)


@kernel
def _sweep(
    log_ways: Floats, alpha0: float, bins: int, z: float, tail: float, beta: bool, low: float, high: float, points: int
) -> tuple[float, float]:
    trials, p, end = log_ways.size - 1, max(low, _EDGE), min(high, 1 - _EDGE)
    # The covering outcomes are first ≤ n < stop, so C = P(X ≥ first) − P(X ≥ stop).
    first = _first_beyond(p, trials, alpha0, bins, z, tail, beta)
    stop = _first_beyond(p, trials, alpha0, bins, -z, tail, beta)
    leaves_at = _limit(first, trials, alpha0, bins, z, tail, beta)
    joins_at = _limit(stop, trials, alpha0, bins, -z, tail, beta)
    error = _at_least(first, trials, p) - _at_least(stop, trials, p) - (1 - 2 * tail)
    log_p, log_q = math.log(p), math.log1p(-p)
    gain, loss = _rate(first, log_ways, log_p, log_q), _rate(stop, log_ways, log_p, log_q)
    over_p, over_q, per_trial, stride = 1 / p, 1 / (1 - p), 1 / trials, _STRIDE / max(z, 2.0)
    spacing, point = (high - low) / max(points, 1), 0
    integral, on_grid, least = 0.0, 0.0, error
    while p < end:
        slope = gain - loss
        bend = (gain * (first - 1) - loss * (stop - 1)) * over_p - (
            gain * (trials - first) - loss * (trials - stop)
        ) * over_q
        grid_point = low + (point + 0.5) * spacing if point < points else 2.0
        to = min(leaves_at, joins_at, grid_point, end)
        to = max(min(to, p + stride * math.sqrt((p * (1 - p) + per_trial) * per_trial)), p)
        h, p = to - p, to
        log_p, log_q, over_p, over_q = math.log(p), math.log(1 - p), 1 / p, 1 / (1 - p)
        gain, loss = _rate(first, log_ways, log_p, log_q), _rate(stop, log_ways, log_p, log_q)
        bend -= (gain * (first - 1) - loss * (stop - 1)) * over_p - (
            gain * (trials - first) - loss * (trials - stop)
        ) * over_q
        before, error = error, error + h * ((slope + gain - loss) / 2 + h * bend / 12)
        integral += h * ((before * before + error * error) / 2 + h * (before * slope - error * (gain - loss)) / 6)
        least = min(least, error)
        if p >= grid_point:
            on_grid, point = on_grid + error * error, point + 1
        elif p >= end:
            break
        elif p >= joins_at:
            stop += 1
            earlier, loss = loss, _rate(stop, log_ways, log_p, log_q)
            error += (p * earlier + (1 - p) * loss) * per_trial
            joins_at = _limit(stop, trials, alpha0, bins, -z, tail, beta)
        elif p >= leaves_at:
            first += 1
            earlier, gain = gain, _rate(first, log_ways, log_p, log_q)
            error -= (p * earlier + (1 - p) * gain) * per_trial
            leaves_at = _limit(first, trials, alpha0, bins, z, tail, beta)
            least = min(least, error)
    if beta and (low == 0 or high == 1):
        least = -1.0  # No beta interval reaches the very edge.
    return on_grid / points if points else integral / (high - low), max(least + 1 - 2 * tail, 0.0)


@kernel
def sweep(
    log_ways: Floats, alphas: Floats, bins: int, z: float, tail: float, beta: bool, low: float, high: float, points: int
) -> Floats:
    """Rows MISMATCH and MINIMUM for each α₀. With ``points``, the mismatch is the mean over that many even p.

    ``log_ways[n]`` is −ln B(n, N − n + 1).
    """
    if bins == 2 and low + high == 1 and points % 2 == 0:
        high, points = 0.5, points // 2  # C is symmetric.
    result = np.empty((2, alphas.size))
    for k in range(alphas.size):
        result[MISMATCH, k], result[MINIMUM, k] = _sweep(log_ways, alphas[k], bins, z, tail, beta, low, high, points)
    return result
