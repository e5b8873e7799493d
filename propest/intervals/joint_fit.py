"""The joint estimator's prior, by Morris and Lysy's adjustment for density maximisation.

Each bin has z ~ Binomial(N, p) and p ~ Beta(u, w), with u = r·m and w = r·(1 − m). Write α = −ln r and β = logit m.

    ℓ(α, β) = Σ ln B(z + u, N − z + w) − ln B(u, w)     the log-likelihood
    J(α) = −∂²ℓ/∂β², at the best β for that α          the information about β
    A(α) = α + ℓ − ½·ln J                               the log-posterior, β integrated out by Laplace's method

The fit is the root of A′, because A itself is too large to difference. Bins with equal counts share every term, so
the kernels take each distinct count once: ``hits`` is z, ``misses`` is N − z, and ``repeats`` is how many bins hold it.
"""

import math

from propest._core.checks import Floats
from propest._core.compiled import kernel_calling
from propest.intervals import polygamma
from propest.intervals.polygamma import polygammas, rises

_kernel = kernel_calling(polygamma)

# Both searches end long before these caps, which only rule out an endless loop.
_MOST_BETA_STEPS = 200
_MOST_ALPHA_STEPS = 100
# exp overflows just beyond this β.
_LARGEST_BETA = 700.0
# Far from the root the score is nearly flat, and a full Newton step would overshoot.
_LONGEST_BETA_STEP = 2.0
# β is found more finely than α, so that A′ looks smooth to the search for α.
_BETA_TOLERANCE = 1e-12
_ALPHA_TOLERANCE = 1e-9
# Counts that scatter less than binomial ones have no moment estimate of r, so they start from this excess.
_LEAST_EXCESS_DISPERSION = 0.05
# The moment estimate is usually close, so the bracket's strides start short and then grow.
_FIRST_STRIDE = 0.5
_STRIDE_GROWTH = 1.5
# r = e¹⁰⁰ dwarfs every allowed N.
_LARGEST_ALPHA = 100
# The central difference for A″ has a relative error near the square of this, and stays clear of the noise in A′.
_DIFFERENCE_STEP = 2e-3


@_kernel
def _slope(alpha: float, beta: float, hits: Floats, misses: Floats, repeats: Floats) -> tuple[float, float, float]:
    """A′(α), the best β, which is sought from the given one, and J."""
    r = math.exp(-alpha)

    # ∂ℓ/∂β vanishes where the two rises of ψ are equal. Newton's method on their log-ratio, inside a bracket.
    below, above = -_LARGEST_BETA, _LARGEST_BETA
    for _ in range(_MOST_BETA_STEPS):
        u = r / (1 + math.exp(-beta))
        w = r / (1 + math.exp(beta))
        u_digamma, u_trigamma, u_tetragamma = rises(hits, repeats, u)
        w_digamma, w_trigamma, w_tetragamma = rises(misses, repeats, w)
        log_ratio = math.log(u_digamma / w_digamma)
        fall_with_beta = (u_trigamma / u_digamma + w_trigamma / w_digamma) * -u * w / r
        step = log_ratio / fall_with_beta
        if abs(step) < _BETA_TOLERANCE:
            break
        if step > 0:
            below = beta
        else:
            above = beta
        beta += min(max(step, -_LONGEST_BETA_STEP), _LONGEST_BETA_STEP)
        if not below < beta < above:
            beta = (below + above) / 2

    # J = −(u·w/r)²·T, where T adds up the rises of ψ′.
    curvature = u_trigamma + w_trigamma
    information = -((u * w / r) ** 2) * curvature

    # r·∂ℓ/∂r, in which every bin has the same ψ(N + r) − ψ(r).
    trials = hits[0] + misses[0]
    r_digamma = math.log1p(trials / r) + polygammas(trials + r)[0] - polygammas(r)[0]
    likelihood_slope = u * u_digamma + w * w_digamma - r * repeats.sum() * r_digamma

    # d(ln J)/dr is a total derivative: u and w move with r so that β stays at its best.
    du_dr = w_trigamma / curvature
    dw_dr = u_trigamma / curvature
    from_the_factor = 2 * (du_dr / u + dw_dr / w - 1 / r)
    from_the_curvature = (u_tetragamma * du_dr + w_tetragamma * dw_dr) / curvature
    log_information_slope = from_the_factor + from_the_curvature

    # d/dα = −r·d/dr.
    slope = 1 - likelihood_slope + r * log_information_slope / 2
    return slope, beta, information


@_kernel
def _moment_estimates(hits: Floats, repeats: Floats, trials: float) -> tuple[float, float]:
    """α and β to start from. The counts vary about 1 + N/r times as much as binomial ones, and m is about 1/b."""
    bins = repeats.sum()
    squares = (repeats * (hits - trials / bins) ** 2).sum()
    dispersion = squares / (trials * (1 - 1 / bins))
    excess = max(dispersion - 1, _LEAST_EXCESS_DISPERSION)
    return math.log(excess / trials), -math.log(bins - 1)


@_kernel
def fit(hits: Floats, misses: Floats, repeats: Floats) -> tuple[float, float, float, float]:
    """α, β, the information J about β, and the information I = −A″ about α."""
    alpha, beta = _moment_estimates(hits, repeats, hits[0] + misses[0])
    slope, beta, beta_information = _slope(alpha, beta, hits, misses, repeats)

    # Walk uphill until the slope changes sign. The root then lies between alpha and other.
    other, other_slope = alpha, slope
    stride = math.copysign(_FIRST_STRIDE, slope)
    while slope * other_slope > 0 and abs(alpha) < _LARGEST_ALPHA:
        other, other_slope = alpha, slope
        alpha += stride
        stride *= _STRIDE_GROWTH
        slope, beta, beta_information = _slope(alpha, beta, hits, misses, repeats)

    # False position keeps the bracket, where Newton's steps can diverge.
    for _ in range(_MOST_ALPHA_STEPS):
        if slope == 0:
            break
        step = slope * (alpha - other) / (other_slope - slope)
        if abs(step) < _ALPHA_TOLERANCE:
            break
        new_slope, beta, beta_information = _slope(alpha + step, beta, hits, misses, repeats)
        if new_slope * slope < 0:
            other, other_slope = alpha, slope
        elif abs(new_slope) < abs(slope):
            other_slope *= 1 - new_slope / slope  # Anderson and Björck's damping frees an end that sticks.
        else:
            other_slope *= 0.5  # Their factor would not be positive here.
        alpha += step
        slope = new_slope

    slope_before, _, _ = _slope(alpha - _DIFFERENCE_STEP, beta, hits, misses, repeats)
    slope_after, _, _ = _slope(alpha + _DIFFERENCE_STEP, beta, hits, misses, repeats)
    alpha_information = (slope_before - slope_after) / (2 * _DIFFERENCE_STEP)
    return alpha, beta, beta_information, alpha_information
