"""The picture of a de-noised histogram, shared by the page and by the file that the CLI saves."""

from typing import Any

import numpy as np

from dashboards.parts import colours
from dashboards.parts.layers import Layer
from propest.checks import Floats
from propest.io.histogram import Histogram
from propest.smoothing.denoised import Denoised
from propest.smoothing.lines import Lines

PROPORTION_AXIS = "Proportion in each bin"


def bars(
    histogram: Histogram, key: str = "raw", label: str | None = "Raw histogram", color: str = colours.GREY
) -> Layer:
    data = {
        "left": histogram.edges[:-1],
        "right": histogram.edges[1:],
        "count": histogram.counts,
        "share": histogram.counts / histogram.trials,
    }
    style = {
        "left": "left",
        "right": "right",
        "bottom": 0,
        "top": "share",
        "color": color,
        "alpha": 0.35,
        "line_width": 0.5,
    }
    return Layer(key, "quad", data, style, label, {"From": "left", "To": "right", "Count n": "count", "n/N": "share"})


def curve_and_band(x: Floats, curve: Denoised | Any, key: str, label: str, color: str) -> list[Layer]:
    data = {"x": x, "estimate": curve.estimate, "lower": curve.lower, "upper": curve.upper}
    band = {"x": "x", "y1": "lower", "y2": "upper", "color": color, "alpha": 0.22}
    stroke = {"x": "x", "y": "estimate", "color": color, "line_width": 3}
    tips = {"x": "x", "Estimate": "estimate", "Lower": "lower", "Upper": "upper"}
    return [Layer(f"{key}-band", "varea", data, band, label), Layer(key, "line", data, stroke, label, tips)]


def lines_through(lines: Lines, x: Any) -> Layer:
    data = {
        "x0": x[lines.first],
        "x1": x[lines.last],
        "y0": lines.first_value,
        "y1": lines.last_value,
        "weight": lines.weight,
        "alpha": np.maximum(0.8 * (lines.weight / lines.weight.max()) ** 1.5, 0.02),
    }
    style = {"x0": "x0", "x1": "x1", "y0": "y0", "y1": "y1", "alpha": "alpha", "color": colours.PURPLE}
    return Layer("lines", "segment", data, style, None, {"Weight": "weight"})
