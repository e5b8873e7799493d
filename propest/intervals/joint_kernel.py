"""The joint estimator's fit: a binomial-beta hierarchy, by Morris and Lysy's adjusted density maximisation.

Bins have p ~ Beta(u, w), with u = r·m and w = r·(1 − m). The fit is the root of A′(α), where α = −ln r and
A is the log-posterior with m integrated out by Laplace's method. A itself is too large to difference.
"""

import math

import numpy as np

from propest.checks import Floats, Integers
from propest.compiled import kernel

_STEP = 2e-3


@kernel
def polygammas(x: float) -> tuple[float, float, float]:
    """ψ(x) − ln x, ψ′(x) and ψ″(x)."""
    first = second = third = 0.0
    start = x
    while x < 10:
        t = 1 / x
        first, second, third = first - t, second + t * t, third - 2 * t * t * t
        x += 1
    if x != start:
        first += math.log(x / start)
    t = 1 / x
    s = t * t
    first -= t / 2 + s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s * (1 / 240 - s / 132))))
    second += t + s / 2 + t * s * (1 / 6 - s * (1 / 30 - s * (1 / 42 - s * (1 / 30 - s * 5 / 66))))
    third -= s + t * s + s * s * (1 / 2 - s * (1 / 6 - s * (1 / 6 - s * (3 / 10 - s * 5 / 6))))
    return first, second, third


@kernel
def _rises(counts: Floats, repeats: Floats, base: float) -> tuple[float, float, float]:
    """The sums over bins of f(count + base) − f(base), for f = ψ, ψ′ and ψ″."""
    base_first, base_second, base_third = polygammas(base)
    first = second = third = 0.0
    for k in range(counts.size):
        if counts[k] > 0:
            a, b, c = polygammas(counts[k] + base)
            first += repeats[k] * (math.log1p(counts[k] / base) + a - base_first)
            second += repeats[k] * (b - base_second)
            third += repeats[k] * (c - base_third)
    return first, second, third


@kernel
def _slope(alpha: float, beta: float, hits: Floats, misses: Floats, repeats: Floats) -> tuple[float, float, float]:
    """A′(α), with the best β = logit m, found from the given one, and the information J about β."""
    r, below, above = math.exp(-alpha), -700.0, 700.0
    for _ in range(200):
        u, w = r / (1 + math.exp(-beta)), r / (1 + math.exp(beta))
        u1, u2, u3 = _rises(hits, repeats, u)
        w1, w2, w3 = _rises(misses, repeats, w)
        step = math.log(u1 / w1) / ((u2 / u1 + w2 / w1) * -u * w / r)
        if abs(step) < 1e-12:
            break
        below, above = (beta, above) if step > 0 else (below, beta)
        beta += min(max(step, -2.0), 2.0)
        if not below < beta < above:
            beta = (below + above) / 2
    trials, curvature = hits[0] + misses[0], u2 + w2
    shared = math.log1p(trials / r) + polygammas(trials + r)[0] - polygammas(r)[0]
    likelihood_slope = u * u1 + w * w1 - r * repeats.sum() * shared
    du, dw = w2 / curvature, u2 / curvature
    information_slope = 2 * (du / u + dw / w - 1 / r) + (u3 * du + w3 * dw) / curvature
    return 1 - likelihood_slope + r * information_slope / 2, beta, -((u * w / r) ** 2) * curvature


@kernel
def _fit(hits: Floats, misses: Floats, repeats: Floats) -> tuple[float, float, float, float]:
    """α, β, J and the information I about α."""
    bins, trials = repeats.sum(), hits[0] + misses[0]
    dispersion = (repeats * (hits - trials / bins) ** 2).sum() / (trials * (1 - 1 / bins))
    alpha = math.log(max(dispersion - 1, 0.05) / trials)
    slope, beta, information = _slope(alpha, -math.log(bins - 1), hits, misses, repeats)
    other, other_slope, stride = alpha, slope, math.copysign(0.5, slope)
    while slope * other_slope > 0 and abs(alpha) < 100:
        other, other_slope, alpha, stride = alpha, slope, alpha + stride, 1.5 * stride
        slope, beta, information = _slope(alpha, beta, hits, misses, repeats)
    # False position with Anderson and Björck's damping keeps the bracket, where Newton's steps can diverge.
    for _ in range(100):
        step = 0.0 if slope == 0 else slope * (alpha - other) / (other_slope - slope)
        if abs(step) < 1e-9:
            break
        new_slope, beta, information = _slope(alpha + step, beta, hits, misses, repeats)
        if new_slope * slope < 0:
            other, other_slope = alpha, slope
        else:
            other_slope *= 1 - new_slope / slope if abs(new_slope) < abs(slope) else 0.5
        alpha, slope = alpha + step, new_slope
    before = _slope(alpha - _STEP, beta, hits, misses, repeats)[0]
    after = _slope(alpha + _STEP, beta, hits, misses, repeats)[0]
    return alpha, beta, information, (before - after) / (2 * _STEP)


@kernel
def _posterior_moments(counts: Floats, repeats: Floats, mean: Floats, variance: Floats) -> None:
    """Fill in the mean and variance for each distinct count. ``repeats`` says how many bins hold it."""
    trials = (counts * repeats).sum()
    alpha, beta, beta_information, alpha_information = _fit(counts, trials - counts, repeats)
    m1 = 1 / (1 + trials * math.exp(alpha))
    size = alpha_information / (m1 * (1 - m1))
    m2 = m1 * (size * m1 + 1) / (size + 1)
    m3 = m2 * (size * m1 + 2) / (size + 2)
    shrinkage_variance = m1 * (1 - m1) / (size + 1)
    odds = math.exp(beta + 0.5 / beta_information)
    d = 2 + (1 + odds) / (odds * math.expm1(1 / beta_information))
    c = odds * (d - 1)
    centre = c / (c + d)
    centre_variance = centre * (1 - centre) / (c + d + 1)
    for k in range(counts.size):
        y = counts[k] / trials
        gap = y - centre
        square = gap * gap + centre_variance
        mean[k] = y - m1 * gap
        within = y * (1 - y) * (1 - m1) + (2 * y - 1) * gap * (m1 - m2) - square * (m2 - m3)
        variance[k] = within / trials + shrinkage_variance * square + m1 * m1 * centre_variance


@kernel
def distinct_moments(rows: Floats) -> tuple[Floats, Floats, Integers]:
    """The posterior mean and variance for each histogram's distinct counts, and each bin's place among them."""
    mean, variance, where = np.empty(rows.size), np.empty(rows.size), np.empty(rows.shape, np.int64)
    counts, repeats, done = np.empty(rows.shape[1]), np.empty(rows.shape[1]), 0
    for row in range(len(rows)):
        found = 0
        for place in np.argsort(rows[row]):
            if found == 0 or rows[row, place] != counts[found - 1]:
                counts[found], repeats[found], found = rows[row, place], 0.0, found + 1
            repeats[found - 1] += 1
            where[row, place] = done + found - 1
        _posterior_moments(counts[:found], repeats[:found], mean[done:], variance[done:])
        done += found
    return mean[:done], variance[:done], where
