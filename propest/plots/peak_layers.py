"""Marks on the peaks that a histogram supports, and a strip that shows where its density rises and falls."""

import numpy as np
from numpy.typing import ArrayLike

from propest.histograms.histogram import Histogram
from propest.plots import colours
from propest.plots.histogram_layers import POSITION, height_of_all, histogram_bars, overflow_bars, with_named_places
from propest.plots.layers import Layer
from propest.smoothing.peaks.result import Peaks

# As shares of the highest point: how far a mark floats above the curve, and how thick the strip is.
_LIFT = 0.06
_STRIP = 0.04
# Each slope's key, label and colour, and the part of the strip's height that it fills. So the strip reads without
# colour too: a rise is in its upper part, a fall in its lower part, and the rest is a thin line.
_SLOPES = {
    1: ("rises", "Surely rises", colours.SKY, (0.35, 1.0)),
    -1: ("falls", "Surely falls", colours.VERMILLION, (0.0, 0.65)),
    0: ("unsure", "Cannot be told", colours.GREY, (0.4, 0.6)),
}


def peak_marks(
    peaks: Peaks,
    histogram: Histogram,
    heights: ArrayLike,
    key: str = "peaks",
    color: str = colours.PURPLE,
    label: str | None = "Supported peak",
) -> list[Layer]:
    """A triangle over each peak of a curve that has these heights at the bins, on a bar between the place's limits."""
    curve = np.asarray(heights, dtype=np.float64)
    shown = slice(0 if peaks.could_be_flat else None)
    x = peaks.place[shown]
    y = np.interp(x, histogram.centres, curve) + _LIFT * curve.max()
    data = {"x": x, "y": y, "lower": peaks.lower[shown], "upper": peaks.upper[shown], "p": peaks.p_value[shown]}
    bar = {"x0": "lower", "x1": "upper", "y0": "y", "y1": "y", "color": color, "line_width": 1.5}
    mark = {"x": "x", "y": "y", "color": color, "marker": "inverted_triangle", "size": 11}
    limits = {"From": "lower", "To": "upper"} if histogram.unit == "number" else {}
    marks = with_named_places(
        Layer(key, "scatter", data, mark, label, {POSITION: "x", **limits, "p-value": "p"}), histogram
    )
    return [Layer(f"{key}-limits", "segment", marks.data, bar, label), marks]


def slope_strip(peaks: Peaks, histogram: Histogram, y: float, height: float) -> list[Layer]:
    """The strip reaches from ``y`` up to ``y + height``. All three layers are always there, though some be empty."""
    cuts = np.r_[0, np.flatnonzero(np.diff(peaks.slopes)) + 1, peaks.slopes.size]
    layers = []
    for slope, (key, label, colour, (foot, top)) in _SLOPES.items():
        runs = np.flatnonzero(peaks.slopes[cuts[:-1]] == slope)
        data = {
            "left": histogram.edges[cuts[runs]],
            "right": histogram.edges[cuts[runs + 1]],
            "bottom": np.full(runs.size, y + foot * height),
            "top": np.full(runs.size, y + top * height),
        }
        style = {**{side: side for side in data}, "color": colour, "line_width": 0}
        layers.append(Layer(f"slope-{key}", "quad", data, style, label))
    return layers


def peaks_layers(peaks: Peaks) -> list[Layer]:
    """The bars, with the marks above them and the strip below."""
    histogram = peaks.histogram
    heights = histogram.without_overflow().counts / histogram.trials * height_of_all(histogram)
    thickness = _STRIP * heights.max()
    # Raw bars are ragged, so the marks clear them all.
    marks = peak_marks(peaks, histogram, np.full(heights.size, heights.max()))
    strip = slope_strip(peaks, histogram, -1.5 * thickness, thickness)
    return [histogram_bars(histogram), *overflow_bars(histogram), *marks, *strip]
