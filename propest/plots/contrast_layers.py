"""The picture of a contrast: a row for each comparison, beside the line of no difference."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bokeh import models

from propest._core import wording
from propest._core.checks import Floats
from propest.contrasts.measures import Measure
from propest.contrasts.registry import MEASURES
from propest.contrasts.result import Contrast
from propest.plots import colours, forest
from propest.plots.canvas import Canvas
from propest.plots.layers import Layer, dots, frame, upright

# On the logarithmic axis, a limit of 0 or infinity is drawn this factor beyond every finite figure.
_BEYOND = 3.0
_MARGIN = 0.05
_ROW_HEIGHT, _LEAST_HEIGHT, _MOST_HEIGHT = 24, 160, 600
_RATIO_TICKS = """
const {start, end} = cb_data
if (!(start > 0 && end > start && isFinite(end))) return []
const decades = Math.log10(end / start)
if (decades < 0.7) return [0.1, 0.5, 0.9].map((share) => Number((start * (end / start) ** share).toPrecision(3)))
const stride = Math.ceil(decades / 6)
const ticks = []
for (let power = stride * Math.floor(Math.log10(start) / stride); 10 ** power <= end; power += stride)
  ticks.push(...(decades < 3 ? [1, 2, 5] : [1]).map((digit) => digit * 10 ** power))
return ticks.filter((tick) => start <= tick && tick <= end)
"""


def contrast_layers(results: Sequence[Contrast], colour: str, weight: float = 2) -> list[Layer]:
    """Either all are differences, or all are ratios of some kind, which need a logarithmic axis."""
    figures = figures_of(results)
    places = forest.row_places(figures.shape[1])
    scale = ContrastScale(results[0].measure, figures)
    return [scale.no_effect(), *scale.rows("contrast", figures, places, colour, weight), scale.frame(places.size)]


def figures_of(results: Sequence[Contrast | Contrast[float, int]]) -> Floats:
    """The estimates, the lower limits and the upper limits, with a column for each comparison."""
    return np.hstack([np.reshape([each.estimate, each.lower, each.upper], (3, -1)) for each in results])


def figures_in_words(measure: str, figures: Floats) -> list[str]:
    """As a sentence writes them."""
    written, unit = (wording.points, " points") if measure == "difference" else (wording.ratio, "")
    return [
        f"{written(estimate)}{unit}  ({written(lower)} to {written(upper)})"
        for estimate, lower, upper in figures.T.tolist()
    ]


class ContrastScale:
    """An axis with room for these figures, and for no effect."""

    def __init__(self, measure: str, figures: Floats) -> None:
        self._measure = Measure(measure, paired=False)
        if self._measure.is_difference:
            self._left, self._right = np.nanmin(figures, initial=0), np.nanmax(figures, initial=0)
            self._margin = _MARGIN * (self._right - self._left or 1)
        else:
            finite = figures[(figures > 0) & np.isfinite(figures)]
            self._left, self._right = finite.min(initial=1) / _BEYOND, finite.max(initial=1) * _BEYOND
            self._margin = 0

    def no_effect(self) -> Layer:
        return upright("no-effect", self._measure.no_effect, "No effect", color=colours.GREY, line_dash="dashed")

    def frame(self, rows: int, top: float = 0.5) -> Layer:
        return frame((self._left - self._margin, self._right + self._margin), (0.5 - rows, top))

    def rows(
        self,
        key: str,
        figures: Floats,
        places: Floats,
        colour: str,
        weight: float,
        label: str | None = None,
        names: Sequence[str] = (),
    ) -> list[Layer]:
        """A bar and a dot for each comparison, and an arrow where a limit is 0 or infinite."""
        estimate, lower, upper = np.clip(figures, self._left, self._right)
        true = dict(zip(("true_estimate", "true_lower", "true_upper"), np.char.mod("%.6g", figures), strict=True))
        data = {"y": places, "estimate": estimate, "lower": lower, "upper": upper, **true}
        tips = {"Estimate": "true_estimate", "Lower": "true_lower", "Upper": "true_upper"}
        if names:
            data["name"] = np.array(names, object)
            tips = {"Name": "name", **tips}
        bars, points = forest.intervals(key, data, label, colour, {}, weight)
        layers = [bars, replace(points, tips=tips)]
        ends = ("0", figures[1] < self._left, self._left, 1), ("infinity", figures[2] > self._right, self._right, -1)
        for limit, is_open, end, turn in ends:
            if is_open.any():
                arrow = {"marker": "triangle", "angle": turn * np.pi / 2, "size": min(6 * weight, 12), "color": colour}
                layers.append(dots(f"{key}-{limit}", np.full(is_open.sum(), end), places[is_open], None, None, **arrow))
        return layers


def tick_as_ratios(axis: models.Axis) -> None:
    """Plain numbers, with 1 among them. Over less than two powers of ten, Bokeh would tick evenly and skip it."""
    axis.ticker = models.CustomJSTicker(major_code=_RATIO_TICKS)
    axis.formatter = models.CustomJSTickFormatter(code="return `${Number(tick.toPrecision(6))}`", tags=["number"])


def contrast_canvas(result: Contrast, *others: Contrast) -> Canvas:
    """With ``others``, each row is one method for the same comparison."""
    results = result, *others
    is_difference = Measure(result.measure, result.paired).is_difference
    rows = sum(np.size(each.estimate) for each in results)
    canvas = Canvas(
        f"{MEASURES[result.measure]}, with its {100 * result.confidence:g}% limits"
        + ("" if others else f" ({result.method})"),
        "Place in the input, from 0" if rows > 1 and not others else "",
        height=min(_LEAST_HEIGHT + _ROW_HEIGHT * rows, _MOST_HEIGHT),
        x_axis_type="linear" if is_difference else "log",
    )
    if not is_difference:
        tick_as_ratios(canvas.figure.xaxis[0])
    canvas.draw(contrast_layers(results, colours.method_style(result.method)["color"]))
    if others:
        canvas.name_ticks("y", {-row: each.method for row, each in enumerate(results)})
    elif rows <= forest.MOST_ROWS_NAMED:
        canvas.name_ticks("y", {-row: str(row) if rows > 1 else "" for row in range(rows)})
    return canvas
