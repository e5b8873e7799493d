"""How far a population may depart from its fitted curve, in lumps that the sample is too small to show.

A bin's expected count is taken to be μ·(1 + τ·noise). Each τ has a prior chance, which the scatter of the counts
about the curve then updates. So the allowance fades as a large sample proves smooth, and not before.
"""

import numpy as np

from propest._core.checks import Floats

# The values of τ, from a population with no lumps to one with heaps, and their prior chances.
SIZES = np.array([0.0, 0.02, 0.05, 0.1, 0.18, 0.35])
CHANCES = np.array([0.3, 0.2, 0.25, 0.15, 0.07, 0.03])
# A residual is far from normal where less than this is expected, and says next to nothing of τ.
LEAST_EXPECTED = 1.0


def lump_variance(counts: Floats, mean: Floats, variance: Floats) -> Floats:
    """What lumps add to each bin's variance, for rows of counts with their curves and the curves' own variance."""
    # The curve follows a share variance/μ of each count, and so of each lump.
    unfollowed = 1 - np.minimum(variance / np.maximum(mean, np.finfo(float).tiny), 1.0)
    noise = mean * unfollowed
    visibility = SIZES[:, None, None] ** 2 * noise

    is_telling = noise >= LEAST_EXPECTED
    squared_z = (counts - mean) ** 2 / np.maximum(noise, LEAST_EXPECTED)
    misfit = np.log1p(visibility) + squared_z / (1 + visibility)
    log_likelihood = -0.5 * np.sum(misfit * is_telling, axis=2, keepdims=True)
    posterior = CHANCES[:, None, None] * np.exp(log_likelihood - log_likelihood.max(axis=0))
    posterior /= posterior.sum(axis=0)
    return noise * np.sum(posterior * visibility / (1 + visibility), axis=0)
