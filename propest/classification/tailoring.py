"""A basis set for each test sample: the Discussion of the paper.

With h the de-noised histograms, the weights w ≥ 0 of the learning samples sum to 1 and minimise

    |Σ w·h − h_test|² + penalty·Σ w²

No label is seen. The penalty shares the weight among samples that match equally well.
"""

from collections.abc import Sequence

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest.classification.samples_score import Basis, Score, score
from propest.classification.samples_summary import Scale
from propest.smoothing.denoise import denoise

# Only this many of the nearest samples may take weight, which bounds the time for each test sample.
_MOST_CANDIDATES = 100
# The penalty is the squared distance to the neighbour of this rank, so it follows the noise and not the batches.
_NEIGHBOUR = 3
# Keeps the solution unique among identical samples.
_LEAST_PENALTY = 1e-9
# The weight of the equation Σ w = 1. Distances between histograms are of order 1 at most.
_CONSTRAINT = 1e3
# Fewer rows have no shape to de-noise.
_FEWEST_ROWS_TO_SMOOTH = 10
# This part of the weight is spread evenly, so that no class is left without samples.
_EVEN_PART = 0.05
# The classes' shares of a basis set are drawn toward their usual ones by this many samples.
_PRIOR_SAMPLES = 1.0


def shapes_of(scales: Sequence[Scale], counts: Sequence[Integers], method: str | None) -> Floats:
    """Each sample's histograms, end to end, de-noised unless ``method`` is None. A feature that it lacks is NaN."""
    parts = []
    for scale, own_counts in zip(scales, counts, strict=True):
        rows = own_counts.sum(axis=1)
        shares = own_counts / np.where(rows > 0, rows, np.nan)[:, None]
        smoothed = rows >= _FEWEST_ROWS_TO_SMOOTH
        if method is not None and not scale.categories and smoothed.any():
            shares[smoothed] = denoise(own_counts[smoothed], method).estimate
        parts.append(shares)
    return np.hstack(parts)


def matching_weights(shapes: Floats, target: Floats) -> Floats:
    """The weights under which the rows of ``shapes`` pool to ``target``, as nearly as they can."""
    from scipy.optimize import nnls

    known = ~np.isnan(target)
    # A feature that a learning sample lacks matches nothing.
    differences = np.nan_to_num(shapes[:, known]) - target[known]
    distances = (differences**2).sum(axis=1)
    candidates = np.argsort(distances, kind="stable")[:_MOST_CANDIDATES]
    penalty = distances[candidates[:_NEIGHBOUR][-1]] + _LEAST_PENALTY

    size = candidates.size
    equations = np.vstack([differences[candidates].T, np.sqrt(penalty) * np.eye(size), np.full(size, _CONSTRAINT)])
    wanted = np.zeros(len(equations))
    wanted[-1] = _CONSTRAINT
    weights = np.zeros(len(shapes))
    weights[candidates] = nnls(equations, wanted)[0]
    return weights / weights.sum()


def tailored_score(basis: Basis, matching: Floats, allowed: Flags, values: Floats, rows: Floats) -> Score:
    """Score a sample against the basis set that the ``matching`` weights make of the ``allowed`` learning samples."""
    weights = np.zeros(allowed.size)
    weights[allowed] = (1 - _EVEN_PART) * matching + _EVEN_PART / matching.size
    local = score(basis, weights, values, rows)

    # Matching draws every class toward the sample. What that hides shows in how much of each class it took.
    usual_shares = np.bincount(basis.class_of[allowed]) / matching.size
    effective_samples = 1 / (matching**2).sum()
    taken = effective_samples * np.bincount(basis.class_of[allowed], matching) + _PRIOR_SAMPLES * usual_shares
    return Score(local.log_likelihood + np.log(taken / usual_shares), local.variance + 1 / (taken + 1))
