"""Fitting one model: Poisson counts whose log-intensity is a random walk in its level, slope or curvature.

    yₜ ~ Poisson(μₜ),   μₜ = exp(ηₜ),   ηₜ = levelₜ + εₜ,   αₜ = (level, slope, curvature)

                                    ⎡ 1  1  ½ ⎤
    αₜ₊₁ = T·αₜ + noise,        T = ⎢ 0  1  1 ⎥
                                    ⎣ 0  0  1 ⎦

εₜ is each bin's own departure from the curve, as where people round. Its variance is ``heaping``, which may be 0.
Each Newton step toward the posterior's mode is a Kalman filter and smoother. That is linear in the number of bins, and
stays accurate where a banded solve of so stiff a penalty would not.

The letters are those of Durbin and Koopman (2012), chapters 4 and 10:
a and P are the state's mean and covariance, r and N the smoother's score and information. Their elements are spelled
out as scalars (``p01`` is P₀₁), which keeps them in registers.
"""

import math

from propest._core.checks import Floats
from propest._core.compiled import vector_kernel

# The rows of the work array, which has one column for each bin.
(
    COUNT,  # y
    USED,  # 1 if the bin's count is part of the fit, else 0
    LOG_FACTORIAL,  # log y!
    LEVEL_NOISE,  # The variance that the level gains on the way to the next bin,
    SLOPE_NOISE,  # and the slope,
    CURVATURE_NOISE,  # and the curvature.
    ETA,  # η
    MU,  # μ
    VARIANCE,  # The posterior variance of η
    LEVEL,  # The filtered level, and then the smoothed one
    PRECISION,  # With what precision the count sees the level
    PULL,  # The innovation over its variance, v/F
    KEPT,  # The share of the level's predicted variance that is left once the count is seen
    LEVEL_GAIN,  # k, the filtered covariance of the level with itself,
    SLOPE_GAIN,  # with the slope,
    CURVATURE_GAIN,  # and with the curvature.
    JUMP_SCORE,  # The log-evidence's first derivative in the size of a jump after this bin,
    KINK_SCORE,  # and of a kink.
    JUMP_INFORMATION,  # Minus its second derivative, for a jump,
    KINK_INFORMATION,  # and for a kink.
    ROWS,  # How many rows there are
) = range(21)
# For each order of model, the row of the derivative that wanders.
NOISE_OF_ORDER = (LEVEL_NOISE, SLOPE_NOISE, CURVATURE_NOISE)

# The log-evidence of a fit that failed. It is finite, so that differences of evidence are never NaN.
FAILED = -1e300
# A fit starts from its neighbour's and needs only a few steps. One that takes this many is not converging.
MOST_STEPS = 40
# Newton's method stops when a step would gain less than about this much log-probability.
TOLERANCE = 0.1
# Where μ is far below the count, a step changes μ little but matters. This share of y·Δη² keeps the method going.
COUNT_CURVATURE = 0.1
# The quadratic expansion of an exponential overshoots upward, and is trusted for a rise of η by only this much.
LONGEST_RISE = 1.0
# exp underflows near −745.
LOWEST_ETA = -600.0
# The determinant is a running product, to save a log in each bin. It is emptied into the sum before it can underflow.
SMALL_PRODUCT, LEAST_PRODUCT = 1e-200, 1e-320
# The deviations of the first bin's level, slope and curvature, for a span of 1. Wide enough to say nothing.
WIDE = (100.0, 500.0, 1500.0)


@vector_kernel
def _filter(work: Floats, start: int, stop: int, order: int, span: float, heaping: float) -> float:
    """The forward pass. Return the log-evidence of the Poisson likelihood's quadratic expansion about ETA."""
    a0 = a1 = a2 = 0.0
    p01 = p02 = p12 = 0.0
    p00 = WIDE[0] ** 2
    p11 = (WIDE[1] / span) ** 2 if order > 0 else 0.0
    p22 = (WIDE[2] / span**2) ** 2 if order > 1 else 0.0
    evidence, determinant = 0.0, 1.0
    for t in range(start, stop):
        # To second order, log p(y | η + d) = log p(y | η) + (y − μ)·d − μ·d²/2. An unused bin has y = μ = 0.
        used, eta = work[USED, t], work[ETA, t]
        mu = used * work[MU, t]
        y = used * work[COUNT, t]
        evidence += y * eta - mu - used * work[LOG_FACTORIAL, t]

        # Integrating ε out leaves the same form in the level, with both terms shrunk, and a constant.
        shrinkage = 1.0 / (1.0 + mu * heaping)
        evidence += 0.5 * heaping * shrinkage * (y - mu) ** 2
        determinant *= shrinkage
        excess = (y - mu) * shrinkage
        precision = mu * shrinkage
        offset = a0 - eta  # d at the predicted level
        gradient = excess - precision * offset

        # So the count is an observation of the level with that precision h, and k = P·e₀ / (1 + h·P₀₀).
        kept = 1.0 / (1.0 + precision * p00)
        k0, k1, k2 = p00 * kept, p01 * kept, p02 * kept

        # The expansion at the filtered level, less the prior's price for going there. Nothing large cancels.
        moved = offset * kept + k0 * excess  # d at the filtered level
        price = 0.5 * k0 * kept * gradient * gradient
        evidence += (excess - 0.5 * precision * moved) * moved - price
        determinant *= kept
        if determinant < SMALL_PRODUCT:
            evidence += 0.5 * math.log(max(determinant, LEAST_PRODUCT))
            determinant = 1.0

        # Update: a ← a + k·gradient, and P ← P − h·k·e₀ᵀP, whose first row is k itself.
        a0 += k0 * gradient
        a1 += k1 * gradient
        a2 += k2 * gradient
        p11 -= precision * k1 * p01
        p12 -= precision * k1 * p02
        p22 -= precision * k2 * p02
        work[LEVEL, t] = a0
        work[PRECISION, t] = precision
        work[PULL, t] = gradient * kept
        work[KEPT, t] = kept
        work[LEVEL_GAIN, t], work[SLOPE_GAIN, t], work[CURVATURE_GAIN, t] = k0, k1, k2

        # Predict: a ← T·a, and P ← T·P·Tᵀ + Q. b is the first row of T·P.
        # Q integrates each derivative's white noise over one bin, which gives the fractions.
        q0, q1, q2 = work[LEVEL_NOISE, t], work[SLOPE_NOISE, t], work[CURVATURE_NOISE, t]
        a0 = a0 + a1 + 0.5 * a2
        a1 = a1 + a2
        b0 = k0 + k1 + 0.5 * k2
        b1 = k1 + p11 + 0.5 * p12
        b2 = k2 + p12 + 0.5 * p22
        p00 = b0 + b1 + 0.5 * b2 + (q0 + q1 * (1 / 3) + q2 * (1 / 20))
        p01 = b1 + b2 + (q1 * (1 / 2) + q2 * (1 / 8))
        p02 = b2 + q2 * (1 / 6)
        p11 = p11 + 2 * p12 + p22 + (q1 + q2 * (1 / 3))
        p12 = p12 + p22 + q2 * (1 / 2)
        p22 = p22 + q2
        if p00 <= 0:  # Rounding has destroyed the covariance.
            return FAILED
    return evidence + 0.5 * math.log(determinant)


@vector_kernel
def _smooth(work: Floats, start: int, stop: int) -> None:
    """The backward pass: correct each filtered LEVEL by kᵀr, which is what the later counts say of it."""
    r0 = r1 = r2 = 0.0
    for t in range(stop - 1, start - 1, -1):
        r2 = 0.5 * r0 + r1 + r2  # r ← Tᵀ·r
        r1 = r0 + r1
        correction = work[LEVEL_GAIN, t] * r0 + work[SLOPE_GAIN, t] * r1 + work[CURVATURE_GAIN, t] * r2
        work[LEVEL, t] += correction
        r0 += work[PULL, t] - work[PRECISION, t] * correction


@vector_kernel
def _step(work: Floats, start: int, stop: int, heaping: float) -> float:
    """Move ETA to the smoothed level plus ε. Return Σ μ·Δη², about twice the log-probability that this gains."""
    change = 0.0
    for t in range(start, stop):
        old = work[ETA, t]
        eta = work[LEVEL, t]
        if heaping > 0 and work[USED, t] > 0:
            unexplained = work[COUNT, t] - work[MU, t] * (1 + eta - old)
            eta += heaping * unexplained / (1 + work[MU, t] * heaping)
        eta = max(eta, LOWEST_ETA)
        if eta > old + LONGEST_RISE:  # It may rise further only as far as its own count.
            own_count = math.log(work[COUNT, t] + 0.5)
            eta = min(eta, max(old + LONGEST_RISE, own_count))
        mu = math.exp(eta)
        moved = eta - old
        change += work[USED, t] * (abs((mu - work[MU, t]) * moved) + work[COUNT, t] * moved**2 * COUNT_CURVATURE)
        work[ETA, t], work[MU, t] = eta, mu
    return change


@vector_kernel
def fit(work: Floats, start: int, stop: int, order: int, span: float, heaping: float) -> float:
    """Move ETA and MU to the posterior's mode. Return Laplace's log-evidence, or FAILED."""
    for _ in range(MOST_STEPS):
        evidence = _filter(work, start, stop, order, span, heaping)
        if evidence <= FAILED:
            break
        _smooth(work, start, stop)
        if _step(work, start, stop, heaping) < 2 * TOLERANCE:
            return evidence
    return FAILED


@vector_kernel
def posterior(work: Floats, start: int, stop: int, heaping: float) -> float:
    """After `fit`, fill in VARIANCE and the rows that judge breaks. Return the effective parameters, Σ μ·var(η)."""
    r0 = r1 = r2 = 0.0
    n00 = n01 = n02 = n11 = n12 = n22 = 0.0
    parameters = 0.0
    for t in range(stop - 1, start - 1, -1):
        # A break shifts the next state by u: (1, 0, 0) for a jump, (½, 1, 0) for a kink midway between the bins.
        # Its score is uᵀr, and its information uᵀN·u.
        work[JUMP_SCORE, t] = r0
        work[JUMP_INFORMATION, t] = n00
        work[KINK_SCORE, t] = 0.5 * r0 + r1
        work[KINK_INFORMATION, t] = 0.25 * n00 + n01 + n11

        # Step back: r ← Tᵀ·r, and N ← Tᵀ·N·T. c is the last column of N·T.
        r2 = 0.5 * r0 + r1 + r2
        r1 = r0 + r1
        c0 = 0.5 * n00 + n01 + n02
        c1 = 0.5 * n01 + n11 + n12
        c2 = 0.5 * n02 + n12 + n22
        n11 = n00 + 2 * n01 + n11
        n01 = n00 + n01
        n02 = c0
        n12 = c0 + c1
        n22 = 0.5 * c0 + c1 + c2

        # var(η) = k₀ − kᵀN·k: the filtered variance, less what the later counts explain. m is N·k.
        k0, k1, k2 = work[LEVEL_GAIN, t], work[SLOPE_GAIN, t], work[CURVATURE_GAIN, t]
        kept = work[KEPT, t]
        precision = work[PRECISION, t]
        m0 = n00 * k0 + n01 * k1 + n02 * k2
        m1 = n01 * k0 + n11 * k1 + n12 * k2
        m2 = n02 * k0 + n12 * k1 + n22 * k2
        explained = k0 * m0 + k1 * m1 + k2 * m2
        level_variance = max(k0 - explained, 0.0)
        shrinkage = 1 - precision * heaping
        work[VARIANCE, t] = (level_variance * shrinkage + heaping) * shrinkage
        parameters += precision * (level_variance * shrinkage + heaping)

        # Take in this bin's count: r ← e₀·v/F + Lᵀr, and N ← e₀e₀ᵀ/F + LᵀN·L, with L = I − h·k·e₀ᵀ.
        r0 += work[PULL, t] - precision * (k0 * r0 + k1 * r1 + k2 * r2)
        n00 += precision * (kept - 2 * m0 + precision * explained)
        n01 -= precision * m1
        n02 -= precision * m2
    return parameters
