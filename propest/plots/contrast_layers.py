"""The picture of a contrast: a row for each comparison, beside the line of no effect."""

from dataclasses import replace

import numpy as np
from bokeh import models

from propest.contrasts.measures import Measure
from propest.contrasts.registry import MEASURES
from propest.contrasts.result import Contrast
from propest.plots import colours, forest
from propest.plots.canvas import Canvas
from propest.plots.layers import dots, frame, upright

# On the logarithmic axis, a limit of 0 or infinity is drawn this factor beyond every finite figure.
_BEYOND = 3.0
_MARGIN = 0.05
_ROW_HEIGHT, _LEAST_HEIGHT, _MOST_HEIGHT = 24, 160, 600


def contrast_canvas(result: Contrast, *others: Contrast) -> Canvas:
    """With ``others``, each row is one method for the same comparison."""
    results = result, *others
    measure = Measure(result.measure, result.paired)
    figures = np.hstack([np.reshape([each.estimate, each.lower, each.upper], (3, -1)) for each in results])
    rows = figures.shape[1]
    places = forest.row_places(rows)
    if measure.is_difference:
        left, right = figures.min(initial=0), figures.max(initial=0)
        margin = _MARGIN * (right - left or 1)
        span = left - margin, right + margin
    else:
        finite = figures[(figures > 0) & np.isfinite(figures)]
        left, right = finite.min(initial=1) / _BEYOND, finite.max(initial=1) * _BEYOND
        span = left, right

    canvas = Canvas(
        f"{MEASURES[result.measure]}, with its {100 * result.confidence:g}% limits"
        + ("" if others else f" ({result.method})"),
        "Place in the input, from 0" if rows > 1 and not others else "",
        height=min(_LEAST_HEIGHT + _ROW_HEIGHT * rows, _MOST_HEIGHT),
        x_axis_type="linear" if measure.is_difference else "log",
    )
    if not measure.is_difference:
        canvas.figure.xaxis.formatter = models.CustomJSTickFormatter(
            code="return `${Number(tick.toPrecision(6))}`", tags=["number"]
        )
    colour = colours.method_style(result.method)["color"]
    estimate, lower, upper = np.clip(figures, left, right)
    true = dict(zip(("true_estimate", "true_lower", "true_upper"), np.char.mod("%.6g", figures), strict=True))
    data = {"y": places, "estimate": estimate, "lower": lower, "upper": upper, **true}
    bars, points = forest.intervals("contrast", data, None, colour, {})
    tips = {"Estimate": "true_estimate", "Lower": "true_lower", "Upper": "true_upper"}
    layers = [
        upright("no-effect", measure.no_effect, "No effect", color=colours.GREY, line_dash="dashed"),
        bars,
        replace(points, tips=tips),
        frame(span, (0.5 - rows, 0.5)),
    ]
    for key, is_open, end, turn in (("0", figures[1] < left, left, 1), ("infinity", figures[2] > right, right, -1)):
        if is_open.any():
            arrow = {"marker": "triangle", "angle": turn * np.pi / 2, "size": 12, "color": colour}
            layers.append(dots(key, np.full(is_open.sum(), end), places[is_open], None, None, **arrow))
    canvas.draw(layers)
    if others:
        canvas.name_ticks("y", {-row: each.method for row, each in enumerate(results)})
    elif rows <= forest.MOST_ROWS_NAMED:
        canvas.name_ticks("y", {-row: str(row) if rows > 1 else "" for row in range(rows)})
    return canvas
