"""De-noising a histogram, and the registry of de-noisers."""

import numpy as np
from numpy.typing import ArrayLike

from propest import checks
from propest.checks import Floats
from propest.intervals.estimates import totals
from propest.intervals.method import clipped, normal_quantile
from propest.intervals.registry import MethodLike, find_method
from propest.io.histogram import Histogram
from propest.smoothing import published_band
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy_histogram import goofy_estimates
from propest.smoothing.settings import SHORTEST_WINDOW, GoofySettings, complete_settings, suggested_settings


def denoise(
    counts: ArrayLike | Histogram,
    method: str = "goofy",
    confidence: float = 0.95,
    start: MethodLike | None = None,
    l_min: int | None = None,
    l_max: int | None = None,
    w_t: float | None = None,
    cycles: int | None = None,
    *,
    weights: str | None = None,
    benchmark: str | None = None,
) -> Denoised:
    """Estimate the smooth distribution behind a histogram, with a confidence band."""
    name = checks.choice(method, ["goofy"], "method")
    level = checks.confidence_level(confidence)
    notes: tuple[str, ...] = ()
    if isinstance(counts, Histogram):
        counts.require_even_bins()
        notes = counts.notes
    numbers = checks.count_rows(counts.counts if isinstance(counts, Histogram) else counts, SHORTEST_WINDOW)
    rows = np.atleast_2d(numbers)
    trials, bins = checks.whole_numbers(rows.sum(axis=1), "the total of the counts", 1), rows.shape[1]
    edges = counts.edges if isinstance(counts, Histogram) else np.arange(bins + 1.0)
    first = find_method(start or "uniform-normal", "start")
    given = {"l_min": l_min, "l_max": l_max, "w_t": w_t, "cycles": cycles, "weights": weights, "benchmark": benchmark}
    groups: dict[GoofySettings, list[float]] = {}
    for total in np.unique(trials):
        groups.setdefault(complete_settings(total, bins, **given).within(bins), []).append(total)
    estimate = np.empty(rows.shape)
    for settings, members in groups.items():
        chosen = np.isin(trials, members)
        estimate[chosen] = goofy_estimates(rows[chosen], settings, first, level)
    sigma = published_band.parametric_sigma(estimate, trials[:, None], *published_band.constants(first.name))
    sigma /= published_band.psi(trials[:, None])
    lower, upper = clipped(estimate, normal_quantile(level) * sigma)
    whole = numbers.astype(np.int64)
    estimate, sigma, lower, upper = (a.reshape(numbers.shape) for a in (estimate, sigma, lower, upper))
    notes += _band_notes(trials, bins, groups)
    used = next(iter(groups)) if len(groups) == 1 else None
    return Denoised(estimate, sigma, lower, upper, whole, totals(whole), name, level, notes, edges, used)


def _band_notes(trials: Floats, bins: int, groups: dict[GoofySettings, list[float]]) -> tuple[str, ...]:
    reasons = []
    if bins != published_band.BINS:
        reasons.append(f"b = {bins}, not {published_band.BINS}")
    if trials.min() < published_band.FEWEST_TRIALS or trials.max() > published_band.MOST_TRIALS:
        reasons.append("N is outside 40 to 12,800")
    if any(settings != suggested_settings(total, bins) for settings, each in groups.items() for total in each):
        reasons.append("the settings are not the suggested ones")
    if not reasons:
        return ()
    return (f"The band's published constants do not apply ({'; '.join(reasons)}), so it is only a rough guide.",)
