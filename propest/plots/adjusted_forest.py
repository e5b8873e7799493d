"""A comparison that allows for the design, above the one that ignores it, and above any strata."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest._core.wording import level
from propest.contrasts.registry import MEASURES
from propest.contrasts.result import Contrast
from propest.designs.stratified import StratifiedContrast
from propest.plots import colours, forest
from propest.plots.canvas import Canvas
from propest.plots.contrast_layers import ContrastScale, figures_in_words, figures_of, tick_as_ratios
from propest.plots.layers import Layer, upright

Compared = Contrast | Contrast[float, int]

# More bars than this cannot be told apart, and would slow the browser.
_MOST_STRATA_DRAWN = 2000
# Among very many rows, a summary takes this share of them, so that it still stands out.
_SHARE_FOR_A_SUMMARY = 0.06
# In pixels.
_ROW_HEIGHT, _MOST_HEIGHT = 36, 520
_SUMMARY_WEIGHT, _ROW_WEIGHT, _CROWD_WEIGHT = 4, 2, 0.8
_CROWD_OPACITY = 0.4


class AdjustedForest(NamedTuple):
    """``names`` and ``figures`` have a text for each row."""

    layers: list[Layer]
    names: list[str]
    figures: list[str]
    axis: str
    height: int

    def draw(self, canvas: Canvas, axes: forest.RowAxes) -> None:
        axes.name(self.names, self.figures)
        canvas.label_axes(self.axis)
        canvas.figure.height = self.height
        canvas.draw(self.layers)


def adjusted_forest(result: Compared, plain: Compared) -> AdjustedForest:
    is_stratified = isinstance(result, StratifiedContrast)
    summaries = figures_of([result, plain])
    strata, strata_names, strata_label = _strata(result)
    scale = ContrastScale(result.measure, np.hstack([summaries, strata]))
    is_crowded = len(strata_names) > forest.MOST_ROWS_NAMED
    step = round(_SHARE_FOR_A_SUMMARY * len(strata_names)) if is_crowded else 1
    rows = 2 * step + len(strata_names)
    places = forest.row_places(rows)

    layers = [scale.no_effect()]
    if strata_names:
        # A layer's style is read once, so each look has a key of its own.
        key, weight = ("crowd", _CROWD_WEIGHT) if is_crowded else ("strata", _ROW_WEIGHT)
        bars, *marks = scale.rows(key, strata, places[2 * step :], colours.BLUE, weight, strata_label, strata_names)
        layers += [replace(bars, style={**bars.style, "alpha": _CROWD_OPACITY}) if is_crowded else bars, *marks]
        if result.measure == "difference" or 0 < result.estimate < np.inf:
            layers.append(upright("common", result.estimate, color=colours.GREEN, line_dash="dotted"))

    names = [""] * (2 * step) + strata_names
    figures = [""] * (2 * step) + figures_in_words(result.measure, strata)
    titles = ("Adjusted", "Crude") if is_stratified else ("With the design", "Ignoring the design")
    for order, (key, colour) in enumerate((("adjusted", colours.GREEN), ("plain", colours.ORANGE))):
        row, own = order * step, summaries[:, [order]]
        names[row] = titles[order]
        figures[row] = figures_in_words(result.measure, own)[0]
        # In a crowd, the axis may skip this row.
        label = f"{names[row]}: {figures[row]}" if is_crowded else names[row]
        layers += scale.rows(key, own, places[[row]], colour, _SUMMARY_WEIGHT, label)

    axis = f"{MEASURES[result.measure]}, first group against second, with its {level(result.confidence)} limits"
    height = min(forest.AROUND_THE_ROWS + _ROW_HEIGHT * rows, _MOST_HEIGHT)
    return AdjustedForest([*layers, scale.frame(rows, step / 2)], names, figures, axis, height)


def _strata(result: Compared) -> tuple[Floats, list[str], str]:
    """Their figures, their names and their entry in the legend. Too many to name are sorted, to show their spread."""
    if not isinstance(result, StratifiedContrast):
        return np.empty((3, 0)), [], ""
    figures = figures_of([result.strata])
    shown = np.arange(len(result.names))
    label = "Each stratum"
    if shown.size > _MOST_STRATA_DRAWN:
        sizes = result.strata.counts["trials1"] + result.strata.counts["trials2"]
        shown = np.argsort(-sizes, kind="stable")[:_MOST_STRATA_DRAWN]
        label = f"The {shown.size:,} largest of {sizes.size:,} strata"
    if shown.size > forest.MOST_ROWS_NAMED:
        shown = shown[np.argsort(figures[0, shown], kind="stable")]
        label += ", sorted"
    return figures[:, shown], [str(result.names[place]) for place in shown], label


def row_axes(canvas: Canvas, measure: str) -> forest.RowAxes:
    axes = forest.RowAxes(canvas.figure)
    if measure != "difference":
        tick_as_ratios(canvas.figure.xaxis[0])
    return axes


def axis_type(measure: str) -> str:
    return "linear" if measure == "difference" else "log"


def adjusted_canvas(result: Compared, plain: Compared) -> Canvas:
    canvas = Canvas("", "", legend="above", x_axis_type=axis_type(result.measure))
    adjusted_forest(result, plain).draw(canvas, row_axes(canvas, result.measure))
    return canvas
