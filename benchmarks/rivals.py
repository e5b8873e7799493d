"""Rivals of the de-noisers that work from counts, and choose their own smoothing. Each row is one histogram."""

import numpy as np
from scipy.interpolate import BSpline

from propest.smoothing.loess import loess

# LOESS tries windows that span these shares of the bins.
SPANS = np.geomspace(0.05, 1, 14)
SPLINES, DEGREE = 30, 3
PENALTIES = np.geomspace(1e5, 1e-2, 22)
NEWTON_STEPS = 8
# Empty tails would otherwise send their coefficients towards minus infinity in a single step.
LONGEST_STEP = 3


def _best_of(curves: list[np.ndarray], losses: list[np.ndarray]) -> np.ndarray:
    best = np.argmin(losses, axis=0)
    return np.array(curves)[best, np.arange(best.size)]


def chosen_loess(counts: np.ndarray) -> np.ndarray:
    """The span minimises an unbiased estimate of the squared error, as leaving out one observation would."""
    bins = counts.shape[1]
    curves, risks = [], []
    for window in np.unique(np.maximum(SPANS * bins, 4).astype(int)):
        smoother = loess(np.eye(bins), np.arange(float(bins)), window)
        curve = counts @ smoother
        curves.append(curve.clip(0))
        risks.append(np.sum((counts - curve) ** 2, axis=1) + 2 * counts @ np.diag(smoother))
    return _best_of(curves, risks)


def penalised_spline(counts: np.ndarray) -> np.ndarray:
    """Eilers and Marx's Poisson P-spline, with second differences and the penalty chosen by REML."""
    knots = np.arange(-DEGREE, SPLINES + 1) / (SPLINES - DEGREE)
    centres = (np.arange(counts.shape[1]) + 0.5) / counts.shape[1]
    basis = BSpline.design_matrix(centres, knots, DEGREE).toarray()
    differences = np.diff(np.eye(SPLINES), 2, axis=0)

    coefficients = np.log(counts.mean(axis=1, keepdims=True)) * np.ones(SPLINES)
    curves, losses = [], []
    for penalty in PENALTIES:
        roughness = penalty * differences.T @ differences
        for _ in range(NEWTON_STEPS):
            means = np.exp(coefficients @ basis.T)
            curvature = (basis.T * means[:, None, :]) @ basis + roughness
            slope = (counts - means) @ basis - coefficients @ roughness
            step = np.linalg.solve(curvature, slope[..., None])[..., 0]
            coefficients += step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / LONGEST_STEP, 1)
        logs = coefficients @ basis.T
        misfit = 2 * np.sum(np.exp(logs) - counts * logs, axis=1)
        cost = np.sum(coefficients @ roughness * coefficients, axis=1)
        complexity = np.linalg.slogdet(curvature)[1] - len(differences) * np.log(penalty)
        curves.append(np.exp(logs))
        losses.append(misfit + cost + complexity)
    return _best_of(curves, losses)


FROM_COUNTS = {"P-spline": penalised_spline, "LOESS, span from the data": chosen_loess}
