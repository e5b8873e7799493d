"""The De-noise page's main result: the curves, and how they compare with the counts and the truth."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats
from propest._core.errors import InputError
from propest._core.notes import distinct
from propest.histograms.histogram import Histogram
from propest.intervals.estimates import proportions
from propest.models.core.report import Report
from propest.models.denoise import histogram_captions as captions
from propest.models.denoise.first_link import changed_meanings
from propest.models.denoise.histogram_curves import Curve, lines_through_bin
from propest.models.denoise.histogram_source import Sample
from propest.models.denoise.sliders import MOST_LINES_DRAWN, Smoothing, describe_lines
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy.lines import Lines
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.overflow import overflow_shares
from propest.smoothing.peaks.find import peaks
from propest.smoothing.peaks.result import Peaks
from propest.smoothing.unequal import fitted_bins, needs_grid

# Where next to nothing is expected, one count would be a residual off the scale. With this floor it is 2 at most.
_LEAST_VARIANCE = 0.25
# The columns that describe the histogram, and are the same for every curve.
_BIN_COLUMNS = ["left", "right", "count"]
# What a de-noiser that has no starting estimator is compared with.
_USUAL_START = "uniform-normal"


@dataclass(frozen=True, eq=False, kw_only=True)
class HistogramFit(Report):
    """``curves`` go by their de-noiser's name, and the first is the sliders', if they have one.

    ``residuals`` are in standard deviations of each count. ``missed`` marks where the band misses a known truth.
    ``bare`` names the curves that are drawn without a band.
    """

    sample: Sample
    curves: dict[str, Denoised]
    bare: tuple[str, ...]
    peaks: Peaks | None
    residuals: Floats
    missed: Flags | None
    selected: int | None
    lines: Lines | None

    @property
    def curve(self) -> Denoised:
        return next(iter(self.curves.values()))

    @property
    def settings(self) -> GoofySettings | None:
        return self.curve.settings


def find_peaks(sample: Sample, confidence: float) -> Peaks:
    """They depend on the counts alone. This is an output of its own, so that a drag does not seek them again."""
    return peaks(sample.histogram, confidence)


def fit_histogram(
    sample: Sample,
    supported: Peaks | InputError,
    automatic: Curve | None,
    goofy: Curve | None,
    steering: Smoothing,
    start: str,
    confidence: float,
    selected: int | None,
    first_link: tuple[str, ...],
) -> HistogramFit:
    histogram, truth = sample.histogram, sample.truth
    shown = [each for each in (goofy, automatic) if each is not None]
    curves = [each.denoised for each in shown]
    bare = [each.denoised for each in shown if each.with_band]
    banded = [each.denoised for each in shown if not each.with_band]
    judged = banded[0]
    residuals = _residuals(histogram, curves[0].estimate)

    if truth is None:
        missed = None
        caption = captions.against_counts(histogram)
    else:
        missed = (truth < judged.lower) | (truth > judged.upper)
        raw = proportions(histogram, start if goofy else _USUAL_START)
        caption = captions.against_truth(histogram.trials, raw.estimate, [*banded, *bare], truth, missed)

    if isinstance(supported, Peaks):
        caption += f" {supported.describe()}"
        peak_notes = supported.notes
    else:
        peak_notes = (f"No peaks were sought. {supported}",)

    lines = None
    if goofy is not None and selected is not None and selected in _smoothed_bins(histogram):
        every_line = lines_through_bin(sample, steering, start, confidence, selected)
        caption = describe_lines(every_line, f"bin {selected}")
        lines = every_line.heaviest(MOST_LINES_DRAWN)

    steps = [f"result = {each.code}\nprint(result.to_frame(), result.summary())" for each in shown]
    if isinstance(supported, Peaks):
        steps.append(f"peaks = pe.peaks(hist, {confidence})  # Its describe() gives the sentence.")
    notes = distinct(*((*each.denoised.notes, *each.notes) for each in shown), peak_notes)
    if truth is None and goofy is not None:
        notes += tuple(changed_meanings(first_link))
    return HistogramFit(
        caption=caption,
        table=partial(_table, shown),
        code=sample.script(*steps),
        notes=(*notes, captions.statistics(judged, histogram.unit)),
        counted=sample.counted,
        sample=sample,
        curves={curve.method: curve for curve in curves},
        bare=tuple(curve.method for curve in bare),
        peaks=supported if isinstance(supported, Peaks) else None,
        residuals=residuals,
        missed=missed,
        selected=None if lines is None else selected,
        lines=lines,
    )


def _smoothed_bins(histogram: Histogram) -> range:
    every_bin = range(histogram.counts.size)
    return every_bin[fitted_bins(histogram)] if needs_grid(histogram) else every_bin


def _residuals(histogram: Histogram, shares: Floats) -> Floats:
    """(n − Np) / √(Np(1 − p)) for each bin, without the overflow."""
    shares = shares - overflow_shares(histogram)
    expected = histogram.trials * shares
    variance = np.maximum(expected * (1 - shares), _LEAST_VARIANCE)
    return (histogram.without_overflow().counts - expected) / np.sqrt(variance)


def _table(curves: list[Curve]) -> pd.DataFrame:
    """The first curve's table, and the others' figures under their de-noiser's name."""
    first, *others = (each.with_band() if each.with_band else each.denoised for each in curves)
    frames = [first.to_frame()]
    for other in others:
        figures = other.to_frame().drop(columns=_BIN_COLUMNS)
        frames.append(figures.add_prefix(f"{other.method}_"))
    return pd.concat(frames, axis=1)
