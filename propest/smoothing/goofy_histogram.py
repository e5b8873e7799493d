"""GOOFY-loess for histograms: start from an estimator, smooth, then restore baseline and scale."""

import numpy as np

from propest.checks import Floats
from propest.intervals.method import Method
from propest.smoothing.goofy import smooth_rows
from propest.smoothing.settings import GoofySettings


def unshrunk_start(rows: Floats, start: Method, confidence: float) -> Floats:
    """The start's estimates, with their shrinkage toward 1/b undone.

    Most starts are a + c·n/N, and come back as n/N. For the others, a and c are a least-squares fit.
    The smoother commutes with this step, so it may come first.
    """
    shares = rows / rows.sum(axis=1, keepdims=True)
    estimates = start.point_estimates(rows, confidence)
    centred, deviation = estimates - estimates.mean(axis=1, keepdims=True), shares - 1 / rows.shape[1]
    spread, common = np.sum(deviation**2, axis=1, keepdims=True), np.sum(centred * deviation, axis=1, keepdims=True)
    return 1 / rows.shape[1] + centred * np.divide(spread, common, out=np.zeros_like(spread), where=common > 0)


def as_proportions(curves: Floats) -> Floats:
    # Rounding leaves specks over empty bins, which would differ between starts and in a band's √p.
    kept = np.where(curves > 1e-12 * curves.max(axis=1, keepdims=True), curves, 0.0)
    return kept / kept.sum(axis=1, keepdims=True)


def goofy_estimates(rows: Floats, settings: GoofySettings, start: Method, confidence: float) -> Floats:
    return as_proportions(smooth_rows(unshrunk_start(rows, start, confidence), settings))
