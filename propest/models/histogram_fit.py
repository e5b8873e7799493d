"""The De-noise page's main result: the curve, and how it compares with the counts and the truth."""

from dataclasses import dataclass

import numpy as np

from propest.checks import Flags, Floats
from propest.intervals.estimates import proportions
from propest.intervals.registry import find_method
from propest.models.histogram_source import Sample
from propest.models.model import Report, python_lines
from propest.simulation.scores import matching_raw_trials, signal_to_noise
from propest.smoothing.denoise import denoise
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy_histogram import unshrunk_start
from propest.smoothing.lines import Lines, lines_through
from propest.smoothing.settings import GoofySettings

MOST_LINES_DRAWN = 1500


@dataclass(frozen=True, eq=False, kw_only=True)
class HistogramFit(Report):
    """``residuals`` are in standard deviations of each count. ``missed`` needs a known truth."""

    sample: Sample
    curve: Denoised
    residuals: Floats
    missed: Flags | None
    selected: int | None
    lines: Lines | None


def chosen_settings(
    suggested: bool, l_min: int, l_max: int, w_t: float, cycles: int, weights: str, benchmark: str
) -> dict[str, float | str]:
    """The arguments to pass on: with suggested settings, the sliders' values are left out."""
    sliders = {} if suggested else {"l_min": l_min, "l_max": l_max, "w_t": w_t, "cycles": cycles}
    return {**sliders, "weights": weights, "benchmark": benchmark}


def describe(settings: GoofySettings) -> str:
    return f"L {settings.l_min}–{settings.l_max}, W_T {settings.w_t:g}, ×{settings.cycles}"


def fit_histogram(sample: Sample, smoothing: dict, start: str, confidence: float, selected: int | None) -> HistogramFit:
    histogram = sample.histogram
    curve = denoise(histogram, "goofy", confidence, start, **smoothing)
    assert curve.settings is not None
    expected = histogram.trials * curve.estimate
    # Where next to nothing is expected, one count would be a residual off the scale.
    residuals = (histogram.counts - expected) / np.sqrt(np.maximum(expected * (1 - curve.estimate), 0.25))
    missed = None if sample.truth is None else (sample.truth < curve.lower) | (sample.truth > curve.upper)
    caption = _caption(sample, curve, start, residuals, missed)
    lines = None
    if selected is not None and selected < histogram.counts.size:
        shares = unshrunk_start(histogram.counts[None].astype(float), find_method(start), confidence)[0]
        lines = lines_through(shares, np.arange(float(shares.size)), selected, curve.settings)
        caption = (
            f"{lines.weight.size:,} fitted lines pass through bin {selected}; stronger colour means more weight. "
            f"Their weighted mean there, {lines.mean:.4f}, is the first cycle's estimate. "
            "Click the bin again to hide them."
        )
        lines = lines.heaviest(MOST_LINES_DRAWN)
    arguments = ", ".join(f"{name}={value!r}" for name, value in vars(curve.settings).items())
    call = f"result = pe.denoise(hist, 'goofy', {confidence}, start={start!r},\n                    {arguments})"
    return HistogramFit(
        caption=caption,
        table=curve.to_frame,
        code=python_lines(*sample.code, call, "print(result.to_frame())", numpy="np." in sample.code[-1]),
        notes=curve.notes,
        sample=sample,
        curve=curve,
        residuals=residuals,
        missed=missed,
        selected=None if lines is None else selected,
        lines=lines,
    )


def _caption(sample: Sample, curve: Denoised, start: str, residuals: Floats, missed: Flags | None) -> str:
    histogram, truth = sample.histogram, sample.truth
    if truth is None or missed is None:
        peak = histogram.centres[np.argmax(curve.estimate)]
        return (
            f"{histogram.trials:,} observations in {histogram.counts.size:,} bins; the de-noised curve peaks at "
            f"{peak:.4g}. {np.sum(np.abs(residuals) > 2)} bins lie more than 2 standard deviations from it, "
            f"where chance alone gives up to about {0.0455 * residuals.size:.0f}."
        )
    before = signal_to_noise(proportions(histogram, start).estimate, truth)
    after = signal_to_noise(curve.estimate, truth)
    needed = matching_raw_trials(float(np.sqrt(np.mean((curve.estimate - truth) ** 2))), truth)
    return (
        f"De-noising takes S/N from {before:.2f} to {after:.2f}: the raw histogram would need about {needed:,.0f} "
        f"observations to match these {histogram.trials:,}. The {100 * curve.confidence:g}% band misses the truth "
        f"in {missed.sum()} of {missed.size:,} bins."
    )
