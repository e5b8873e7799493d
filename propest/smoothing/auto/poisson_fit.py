"""Fitting one model: Poisson counts whose log-intensity is a random walk in its level, slope or curvature.

Each Newton step is a Kalman filter and smoother over (level, slope, curvature). That is linear in the number
of bins, and stays accurate where a banded solve of so stiff a penalty would not.
"""

import math

from propest.checks import Floats
from propest.compiled import vector_kernel

# The rows of the work array, with one column for each bin. NOISE + k is the variance that the k-th derivative
# gains on the way to the next bin. SCORE + k and INFORMATION + k judge a jump (0) or a kink (1) there.
COUNT, USED, LOG_FACTORIAL, ETA, MU, VARIANCE, FILTERED, PULL, WEIGHT = range(9)
GAIN, NOISE, SCORE, INFORMATION, ROWS = 9, 12, 15, 17, 19

MOST_STEPS = 40
# Newton's method stops when a step would gain less than about this much log-probability.
TOLERANCE = 0.1
LOWEST_ETA = -600.0
# The deviations of the first bin's level, slope and curvature, for a span of 1. Wide enough to say nothing.
WIDE = (100.0, 500.0, 1500.0)


@vector_kernel
def _filter(work: Floats, start: int, stop: int, order: int, span: float) -> float:
    """Return the log-evidence of the Poisson likelihood's quadratic expansion about ETA."""
    a0 = a1 = a2 = p01 = p02 = p12 = 0.0
    p00 = WIDE[0] ** 2
    p11 = (WIDE[1] / span) ** 2 if order > 0 else 0.0
    p22 = (WIDE[2] / span**2) ** 2 if order > 1 else 0.0
    evidence, determinant = 0.0, 1.0
    for t in range(start, stop):
        used, eta = work[USED, t], work[ETA, t]
        mu, y = used * work[MU, t], used * work[COUNT, t]
        offset = a0 - eta
        gradient, share = y - mu - mu * offset, 1.0 / (1.0 + mu * p00)
        k0, k1, k2 = p00 * share, p01 * share, p02 * share
        # The expansion at the filtered level, less the prior's price for going there. Nothing large cancels.
        moved = offset * share + k0 * (y - mu)
        evidence += y * eta - mu - used * work[LOG_FACTORIAL, t]
        evidence += (y - mu - 0.5 * mu * moved) * moved - 0.5 * k0 * share * gradient * gradient
        determinant *= share
        if determinant < 1e-200:
            evidence, determinant = evidence + 0.5 * math.log(max(determinant, 1e-320)), 1.0
        a0, a1, a2 = a0 + k0 * gradient, a1 + k1 * gradient, a2 + k2 * gradient
        p11, p12, p22 = p11 - mu * k1 * p01, p12 - mu * k1 * p02, p22 - mu * k2 * p02
        work[FILTERED, t], work[PULL, t], work[WEIGHT, t] = a0, gradient * share, share
        work[GAIN, t], work[GAIN + 1, t], work[GAIN + 2, t] = k0, k1, k2
        q0, q1, q2 = work[NOISE, t], work[NOISE + 1, t], work[NOISE + 2, t]
        a0, a1 = a0 + a1 + 0.5 * a2, a1 + a2
        b0, b1, b2 = k0 + k1 + 0.5 * k2, k1 + p11 + 0.5 * p12, k2 + p12 + 0.5 * p22
        p00 = b0 + b1 + 0.5 * b2 + (q0 + q1 * (1 / 3) + q2 * (1 / 20))
        p01, p02 = b1 + b2 + (q1 * 0.5 + q2 * (1 / 8)), b2 + q2 * (1 / 6)
        p11, p12, p22 = p11 + 2 * p12 + p22 + (q1 + q2 * (1 / 3)), p12 + p22 + q2 * 0.5, p22 + q2
        if p00 <= 0:
            return -1e300
    return evidence + 0.5 * math.log(determinant)


@vector_kernel
def _step(work: Floats, start: int, stop: int) -> float:
    """Move ETA to the smoothed level; return about twice the log-probability that this gains."""
    r0 = r1 = r2 = 0.0
    for t in range(stop - 1, start - 1, -1):
        r1, r2 = r0 + r1, 0.5 * r0 + r1 + r2
        correction = work[GAIN, t] * r0 + work[GAIN + 1, t] * r1 + work[GAIN + 2, t] * r2
        work[FILTERED, t] += correction
        r0 += work[PULL, t] - work[USED, t] * work[MU, t] * correction
    change = 0.0
    for t in range(start, stop):
        old, eta = work[ETA, t], max(work[FILTERED, t], LOWEST_ETA)
        if eta > old + 1.0:  # An exponential overshoots upward.
            eta = min(eta, max(old + 1.0, math.log(work[COUNT, t] + 0.5)))
        mu = math.exp(eta)
        change += work[USED, t] * (abs((mu - work[MU, t]) * (eta - old)) + work[COUNT, t] * (eta - old) ** 2 * 0.1)
        work[ETA, t], work[MU, t] = eta, mu
    return change


@vector_kernel
def fit(work: Floats, start: int, stop: int, order: int, span: float) -> float:
    """Move ETA and MU to the posterior's mode; return Laplace's log-evidence, or −1e300 on failure."""
    for _ in range(MOST_STEPS):
        evidence = _filter(work, start, stop, order, span)
        if evidence <= -1e300:
            break
        if _step(work, start, stop) < 2 * TOLERANCE:
            return evidence
    return -1e300


@vector_kernel
def posterior(work: Floats, start: int, stop: int) -> float:
    """After `fit`, fill in VARIANCE, SCORE and INFORMATION; return the effective number of parameters."""
    r0 = r1 = r2 = n00 = n01 = n02 = n11 = n12 = n22 = parameters = 0.0
    for t in range(stop - 1, start - 1, -1):
        work[SCORE, t], work[INFORMATION, t] = r0, n00
        work[SCORE + 1, t], work[INFORMATION + 1, t] = 0.5 * r0 + r1, 0.25 * n00 + n01 + n11
        r1, r2 = r0 + r1, 0.5 * r0 + r1 + r2
        c0, c1, c2 = 0.5 * n00 + n01 + n02, 0.5 * n01 + n11 + n12, 0.5 * n02 + n12 + n22
        n01, n02, n11, n12, n22 = n00 + n01, c0, n00 + 2 * n01 + n11, c0 + c1, 0.5 * c0 + c1 + c2
        k0, k1, k2, share = work[GAIN, t], work[GAIN + 1, t], work[GAIN + 2, t], work[WEIGHT, t]
        mu = (1 - share) / k0
        m0, m1, m2 = n00 * k0 + n01 * k1 + n02 * k2, n01 * k0 + n11 * k1 + n12 * k2, n02 * k0 + n12 * k1 + n22 * k2
        explained = k0 * m0 + k1 * m1 + k2 * m2
        work[VARIANCE, t] = max(k0 - explained, 0.0)
        parameters += mu * work[VARIANCE, t]
        r0 += work[PULL, t] - mu * (k0 * r0 + k1 * r1 + k2 * r2)
        n00, n01, n02 = n00 + mu * (share - 2 * m0 + mu * explained), n01 - mu * m1, n02 - mu * m2
    return parameters
