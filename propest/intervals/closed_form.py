"""Customary intervals that are a formula in n and N. None of them depends on the number of bins."""

import numpy as np

from propest.checks import Floats
from propest.intervals.method import Pair, clipped, normal_quantile, sample_proportion


def wald(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    share, sigma = sample_proportion(n, trials, confidence, bins)
    return clipped(share, normal_quantile(confidence) * sigma)


def _score_limits(n: Floats, trials: Floats, z: float) -> Pair:
    far_root = n + z * z / 2 + z * np.sqrt(n * (trials - n) / trials + z * z / 4)
    # The roots' product gives the lower one without cancellation, and exactly 0 at n = 0.
    lower = n * n / (trials * far_root)
    return lower, np.where(n == trials, 1.0, np.minimum(far_root / (trials + z * z), 1.0))


def wilson(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    return _score_limits(n, trials, normal_quantile(confidence))
