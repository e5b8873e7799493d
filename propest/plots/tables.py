"""Pictures of what the commands write, where that is a table and no result with a ``.plot()``."""

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest.analyses import Series
from propest.analyses.answers.sentences import effect_in_words
from propest.plots import colours, forest
from propest.plots.canvas import Canvas
from propest.plots.layers import dots, line

_ROW_PIXELS = 28
_MOST_PIXELS = 900
_LEGEND_PIXELS = 40
_AXIS_TYPES = {"M": "datetime", "m": "timedelta"}


def proportions_canvas(table: pd.DataFrame, confidence: float) -> Canvas:
    """A row goes by its group and category, or else by its method."""
    naming = [column for column in ("group", "category") if column in table] or ["method"]
    names = [", ".join(map(str, row)) for row in table[naming].itertuples(index=False)]
    rows = table.assign(y=forest.row_places(len(table)))
    height = min(forest.AROUND_THE_ROWS + _ROW_PIXELS * len(rows), _MOST_PIXELS)
    has_design = "design_effect" in rows
    axis = f"Proportion, with its {100 * confidence:g}% limits"
    canvas = Canvas(axis, "", height + _LEGEND_PIXELS, "above") if has_design else Canvas(axis, "", height)
    figures = forest.limits_in_words(rows)
    label = "With the design" if has_design else None
    layers = forest.intervals("rows", forest.row_columns(rows), label, colours.BLUE, {})
    if has_design:
        effects = map(effect_in_words, rows.design_effect)
        figures = [f"{limits}   {effect}" for limits, effect in zip(figures, effects, strict=True)]
        layers += forest.plain_intervals(rows)
    forest.RowAxes(canvas.figure).name(names, figures)
    reached = rows.filter(["lower", "upper", "plain_lower", "plain_upper"]).to_numpy()
    canvas.draw([*layers, forest.forest_frame(reached.min(), reached.max(), len(rows))])
    return canvas


def series_canvas(series: Series, curve: Floats) -> Canvas:
    order = np.argsort(series.places)
    x = series.places[order]
    kind = _AXIS_TYPES.get(series.x.dtype.kind, "linear")
    canvas = Canvas(series.x_name, series.y_name, legend="above", x_axis_type=kind)
    points = dots("data", x, series.y[order], "Data", color=colours.GREY, size=4, alpha=0.55)
    canvas.draw([points, line("curve", x, curve[order], "GOOFY-loess", color=colours.GOOFY, line_width=3)])
    return canvas
