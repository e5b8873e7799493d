"""The fitted models of one histogram: each one's curve and variance, and the traits by which it is weighed."""

import math
from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.compiled import kernel_calling
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto import poisson_fit
from propest.smoothing.auto.ends import CLOSED, LEAST_EDGE_MU, Ends, at_least, overflow
from propest.smoothing.auto.poisson_fit import COUNT, MU, USED, VARIANCE

kernel = kernel_calling(ends_module, poisson_fit)

# The columns of ``traits``, which has one row for each model.
(
    EVIDENCE,  # Laplace's log-evidence
    FAMILY,  # Its place in `families.FAMILIES`
    HEAPING,  # The variance of each bin's own departure from the curve
    IS_RIGID,  # 1 on a ladder's top rung, else 0
    BREAKS,  # How many jumps or kinks
    LEFT_END,  # The kind of end on each side
    RIGHT_END,
    PARAMETERS,  # The effective number of parameters
    RISK,  # Stein's estimate of the squared error, in counts², less a constant
    TRAITS,  # How many columns there are
) = range(10)

# A model this far below the best log-evidence so far is not kept: even tempered, its weight would be next to nothing.
NEGLIGIBLE = 10.0
# Room for models. When it is full, the one with the least evidence gives way.
CAPACITY = 128
# A bin that is outside the fit is neither free nor tied to the curve, and counts as half a parameter.
LEFT_OUT_PARAMETERS = 0.5
# The support is followed beyond its edge until the chance that it goes on is this small.
LEAST_REACH = 1e-6


class Pool(NamedTuple):
    """The first ``size[0]`` rows are filled. ``means`` and ``squares`` are E[λ] and E[λ²] of each expected count."""

    means: Floats
    squares: Floats
    traits: Floats
    size: Integers


@kernel
def empty_pool(bins: int) -> Pool:
    size = np.zeros(1, np.int64)
    return Pool(np.empty((CAPACITY, bins)), np.empty((CAPACITY, bins)), np.empty((CAPACITY, TRAITS)), size)


@kernel
def peak(pool: Pool) -> float:
    """The best log-evidence so far."""
    best = poisson_fit.FAILED
    for model in range(pool.size[0]):
        best = max(best, pool.traits[model, EVIDENCE])
    return best


@kernel
def make_room(pool: Pool, evidence: float) -> int:
    """The row for a model with this evidence, or −1 if it is not worth keeping."""
    if evidence < peak(pool) - NEGLIGIBLE:
        return -1
    if pool.size[0] < CAPACITY:
        pool.size[0] += 1
        return pool.size[0] - 1
    weakest = 0
    for model in range(CAPACITY):
        if pool.traits[model, EVIDENCE] < pool.traits[weakest, EVIDENCE]:
            weakest = model
    return weakest if pool.traits[weakest, EVIDENCE] < evidence else -1


@kernel
def _add_closed_edge(work: Floats, edge: int, outward: int, means: Floats, squares: Floats) -> None:
    """Add the edge bin of a support that stops in it or beyond it, and the empty bins that the support may reach."""
    y = work[COUNT, edge]
    mu = max(work[MU, edge], LEAST_EDGE_MU)
    curve_variance = mu * mu * min(work[VARIANCE, edge], 1.0)  # μ²·var(η), while that expansion holds

    # The support fills the bin with chance P(Y = y)/P(Y ≥ y). If not, λ is Gamma(y + 1) cut off at μ.
    full = 1 - at_least(y + 1, mu) / at_least(y, mu)
    full = min(max(full, 0.0), 1.0)
    partial_mean = min((y + 1) * at_least(y + 2, mu) / at_least(y + 1, mu), mu)
    partial_variance = min(partial_mean, mu * mu / 12)  # The gamma's, or that of a uniform on (0, μ)
    mean = full * mu + (1 - full) * partial_mean
    square = full * mu * mu + (1 - full) * (partial_mean**2 + partial_variance) + min(curve_variance, mean)
    means[edge] += mean
    squares[edge] += square

    # Each further bin stayed empty with chance exp(−μ). `covered` is the share of it that the support should cover.
    covered = full * -math.expm1(-mu) / mu
    place = edge + outward
    while 0 <= place < means.size and covered > LEAST_REACH:
        if work[USED, place] > 0:
            means[place] += covered * mu
            # The divisor joins the limits of a small μ, where the bin is all or nothing, and a large one.
            squares[place] += covered * (mu * mu + curve_variance) / (1 + mu / 2)
        covered *= math.exp(-mu)
        place += outward


@kernel
def keep_curve(work: Floats, ends: Ends, heaping: float, pool: Pool, model: int) -> None:
    """Write the model that was fitted last into its row, with the traits that come from its curve."""
    means, squares = pool.means[model], pool.squares[model]
    means[:] = 0.0
    squares[:] = 0.0
    parameters = poisson_fit.posterior(work, ends.start, ends.stop, heaping)
    covariance = 0.0  # Between the curve and the counts

    first_bin, last_bin = ends.padding, means.size - 1 - ends.padding
    for t in range(means.size):
        on_curve = ends.start <= t < ends.stop
        if (t == ends.start and ends.left == CLOSED) or (t == ends.stop - 1 and ends.right == CLOSED):
            outward = -1 if t == ends.start else 1
            _add_closed_edge(work, t, outward, means, squares)
            parameters += LEFT_OUT_PARAMETERS
            covariance += LEFT_OUT_PARAMETERS * work[COUNT, t]
        elif work[USED, t] == 0:
            mean = variance = work[COUNT, t]  # A spike is its own estimate.
            if on_curve and t in (first_bin, last_bin):
                inward = 1 if t == first_bin else -1
                _, mean, variance = overflow(work, t, inward, on_curve)
            means[t] += mean
            squares[t] += mean * mean + variance
            parameters += LEFT_OUT_PARAMETERS
            covariance += variance
        elif on_curve:
            # var(λ) = μ²·var(η), but no more than μ, which the bin's count would give unaided.
            mu = work[MU, t]
            leverage = min(mu * work[VARIANCE, t], 1.0)
            means[t] += mu
            squares[t] += mu * (mu + leverage)
            covariance += work[COUNT, t] * leverage

    misfit = 0.0
    for t in range(first_bin, last_bin + 1):
        misfit += (work[COUNT, t] - means[t]) ** 2
    pool.traits[model, PARAMETERS] = parameters
    pool.traits[model, RISK] = misfit + 2 * covariance
