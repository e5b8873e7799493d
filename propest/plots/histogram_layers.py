"""The picture of a histogram and its de-noised curve."""

from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propest._core.checks import Floats
from propest.histograms.histogram import Histogram
from propest.histograms.wording import density_step, place_names
from propest.intervals.closed_form import wilson
from propest.plots import colours
from propest.plots.canvas import Canvas
from propest.plots.layers import BAND_OPACITY, Layer, line
from propest.plots.time_axes import show_times
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy.lines import Lines
from propest.smoothing.overflow import overflow_shares

PROPORTION_AXIS = "Proportion in each bin"
# What a hover calls x, whose own name is a user's word.
POSITION = "Position"

# A line's opacity rises faster than its weight, so that the few heavy ones stand out among hundreds.
_OPACITY_POWER = 1.5
_MOST_OPACITY = 0.8
_LEAST_OPACITY = 0.02
# An overflow's bar stands this far from the edge to this far, as shares of the range.
_OVERFLOW_FROM, _OVERFLOW_TO = 0.01, 0.035


class Curve(Protocol):
    """An estimate with its limits: a result, or a table with these columns."""

    @property
    def estimate(self) -> ArrayLike: ...

    @property
    def lower(self) -> ArrayLike: ...

    @property
    def upper(self) -> ArrayLike: ...


def bars(edges: Floats, counts: ArrayLike) -> Layer:
    counts = np.asarray(counts)
    data = {"left": edges[:-1], "right": edges[1:], "count": counts, "share": counts / max(counts.sum(), 1)}
    outline = {"left": "left", "right": "right", "bottom": 0, "top": "share"}
    look = {"color": colours.GREY, "alpha": 0.35, "line_width": 0.5}
    tips = {"From": "left", "To": "right", "Count": "count", "Share": "share"}
    return Layer("raw", "quad", data, outline | look, "Counts", tips)


def truth_line(x: ArrayLike, truth: ArrayLike) -> Layer:
    return line("truth", x, truth, "Truth", (POSITION, "Truth"), color=colours.TRUTH, line_dash=[6, 3], line_width=2.5)


def curve_and_band(x: ArrayLike, curve: Curve, key: str, label: str, color: str) -> list[Layer]:
    data = {"x": x, "estimate": curve.estimate, "lower": curve.lower, "upper": curve.upper}
    band = {"x": "x", "y1": "lower", "y2": "upper", "color": color, "alpha": BAND_OPACITY}
    stroke = {"x": "x", "y": "estimate", "color": color, "line_width": 3}
    tips = {POSITION: "x", "Estimate": "estimate", "Lower": "lower", "Upper": "upper"}
    return [
        Layer(f"{key}-band", "varea", data, band, label),
        Layer(key, "line", data, stroke, label, tips),
    ]


def lines_through(lines: Lines, x: NDArray, scale: float = 1.0) -> Layer:
    """The fitted lines through one point, each as strong as its weight."""
    relative_weight = lines.weight / lines.weight.max()
    opacity = np.maximum(_MOST_OPACITY * relative_weight**_OPACITY_POWER, _LEAST_OPACITY)
    data = {
        "x0": x[lines.first],
        "x1": x[lines.last],
        "y0": scale * lines.first_value,
        "y1": scale * lines.last_value,
        "weight": lines.weight,
        "alpha": opacity,
    }
    style = {"x0": "x0", "x1": "x1", "y0": "y0", "y1": "y1", "alpha": "alpha", "color": colours.PURPLE}
    return Layer("lines", "segment", data, style, None, {"Weight": "weight"})


def axis_type(histogram: Histogram) -> str:
    if histogram.is_logarithmic:
        return "log"
    return "datetime" if histogram.unit == "date" else "linear"


def height_label(histogram: Histogram) -> str:
    if histogram.is_even:
        return PROPORTION_AXIS
    return f"Density: proportion per {density_step(histogram).name}"


def height_of_all(histogram: Histogram) -> Floats:
    """How high each bin is drawn if it holds everything. Unequal bins show their share as an area."""
    if histogram.is_even:
        return np.ones(histogram.counts.size)
    return density_step(histogram).size / histogram.widths


def with_named_places(layer: Layer, histogram: Histogram) -> Layer:
    """The same layer, with a hover that gives its x as a time where it is one."""
    if histogram.unit == "number":
        return layer
    data = {**layer.data, "place": place_names(np.asarray(layer.data["x"]), histogram)}
    return replace(layer, data=data, tips={**layer.tips, POSITION: "place"})


def inside_the_edges(curve: Denoised) -> Denoised:
    """The curve without its overflow, whose own uncertainty leaves the end bins' limits too. For drawing only."""
    histogram = curve.histogram
    if histogram is None or not any(histogram.overflow):
        return curve
    beyond = overflow_shares(histogram)
    trials = np.full(beyond.size, float(histogram.trials))
    least, most = np.where(beyond > 0, wilson(np.round(beyond * trials), trials, curve.confidence, 2), 0)
    below = np.sqrt(np.maximum((curve.estimate - curve.lower) ** 2 - (beyond - least) ** 2, 0))
    above = np.sqrt(np.maximum((curve.upper - curve.estimate) ** 2 - (most - beyond) ** 2, 0))
    estimate = np.maximum(curve.estimate - beyond, 0)
    return replace(curve, estimate=estimate, lower=np.maximum(estimate - below, 0), upper=estimate + above)


def overflow_bars(
    histogram: Histogram, key: str = "overflow", color: str = colours.VERMILLION, slot: tuple[int, int] = (0, 1)
) -> list[Layer]:
    """A hatched bar outside each edge that values lay beyond. ``slot`` is its place, and how many stand there."""
    shares = overflow_shares(histogram)[[0, -1]]
    overflows = shares > 0
    if not overflows.any():
        return []
    place, places = slot
    near, far = np.linspace(_OVERFLOW_FROM, _OVERFLOW_TO, places + 1)[place : place + 2]
    low, high = np.log(histogram.edges[[0, -1]]) if histogram.is_logarithmic else histogram.edges[[0, -1]]
    sides = low + (high - low) * np.array([[-far, 1 + near], [-near, 1 + far]])
    left, right = np.exp(sides) if histogram.is_logarithmic else sides
    columns = {
        "left": left,
        "right": right,
        "count": np.round(shares * histogram.trials).astype(np.int64),
        "share": shares,
        "height": shares * height_of_all(histogram)[[0, -1]],
    }
    data = {name: values[overflows] for name, values in columns.items()}
    outline = {"left": "left", "right": "right", "bottom": 0, "top": "height"}
    look = {"color": color, "fill_alpha": 0.15, "hatch_pattern": "/", "hatch_color": color, "hatch_scale": 6}
    label = "Beyond the edges" if places == 1 else None
    return [Layer(key, "quad", data, outline | look, label, {"Beyond the edge": "count", "Share": "share"})]


def histogram_bars(histogram: Histogram) -> Layer:
    """What lies within the edges, as shares of all values. `overflow_bars` has the rest."""
    inside = histogram.without_overflow().counts
    layer = bars(histogram.edges, inside)
    data, style, tips = dict(layer.data), dict(layer.style), dict(layer.tips)
    data["share"] = inside / max(histogram.trials, 1)
    if not histogram.is_even:
        data["density"] = np.asarray(data["share"]) * height_of_all(histogram)
        style["top"] = tips["Density"] = "density"
    if histogram.unit != "number":
        names = place_names(histogram.edges, histogram)
        data |= {"start": names[:-1], "end": names[1:]}
        tips |= {"From": "start", "To": "end"}
    return replace(layer, data=data, style=style, tips=tips)


def histogram_curve(histogram: Histogram, curve: Curve, key: str, label: str, color: str) -> list[Layer]:
    """The curve and its band, on the scale of `histogram_bars`, and like them without the overflow."""
    if isinstance(curve, Denoised):
        curve = inside_the_edges(curve)
    band, stroke = curve_and_band(histogram.centres, curve, key, label, color)
    if not histogram.is_even:
        scale = height_of_all(histogram)
        heights = {name: scale * np.asarray(stroke.data[name]) for name in ("estimate", "lower", "upper")}
        tips = {POSITION: "x", "Density": "estimate", "Lower": "lower", "Upper": "upper", "Share of the bin": "share"}
        stroke = replace(stroke, data={**stroke.data, **heights, "share": curve.estimate}, tips=tips)
    stroke = with_named_places(stroke, histogram)
    return [replace(band, data=stroke.data), stroke]


def histogram_canvas(histogram: Histogram, x_label: str, height: int = 440) -> Canvas:
    """Empty axes that suit this histogram."""
    canvas = Canvas(x_label, height_label(histogram), height, legend="above", x_axis_type=axis_type(histogram))
    show_times(canvas.figure, histogram.unit)
    return canvas


def denoised_layers(histogram: Histogram, curve: Curve, confidence: float) -> list[Layer]:
    label = f"De-noised, with its {100 * confidence:g}% band"
    curve_layers = histogram_curve(histogram, curve, "curve", label, colours.GOOFY)
    return [histogram_bars(histogram), *overflow_bars(histogram), *curve_layers]
