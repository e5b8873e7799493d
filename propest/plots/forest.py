"""A forest plot: a row for each interval, with its name on the left and its figures on the right."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from bokeh import models
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from propest._core.wording import decimals_for, percent
from propest.plots import colours
from propest.plots.layers import Columns, Layer, frame

# With more rows, only some are named until the visitor zooms in.
MOST_ROWS_NAMED = 30
# The pixels that the axis and the legend take.
AROUND_THE_ROWS = 90
PLAIN_LABEL = "Ignoring the design (Wilson)"
# In rows.
_BELOW_ITS_ROW = 0.25
_LONGEST_NAME = 32
_MARGIN_OF_SPAN = 0.04
# The names are data to this code, and Bokeh draws what it returns as plain text.
# A phone has room for short names only, and none for the figures, which the hover gives too.
_NAME_OF_TICK = """
const name = names[-tick] ?? ""
if (window.innerWidth >= 600 || name.length <= on_a_phone) return name
return on_a_phone ? name.slice(0, on_a_phone) + "…" : ""
"""
_LONGEST_NAME_ON_A_PHONE = 17


class RowAxes:
    """Turns a figure's y axis into names of rows. Row k is drawn at y = −k, so that the first is on top."""

    def __init__(self, plot: figure) -> None:
        self._left = plot.yaxis[0]
        self._right = models.LinearAxis()
        plot.add_layout(self._right, "right")
        self._shown: tuple[list[str], list[str]] | None = None
        ticker = models.AdaptiveTicker(min_interval=1, desired_num_ticks=MOST_ROWS_NAMED - 6, num_minor_ticks=0)
        for axis, on_a_phone in ((self._left, _LONGEST_NAME_ON_A_PHONE), (self._right, 0)):
            axis.update(ticker=ticker, major_tick_line_color=None, axis_line_color=None)
            axis.formatter = models.CustomJSTickFormatter(
                args={"names": [], "on_a_phone": on_a_phone}, code=_NAME_OF_TICK, tags=["rows"]
            )
            axis.major_label_text_font_size = "12px"
        plot.ygrid.ticker = ticker
        plot.xaxis.formatter = percent_ticks()
        plot.y_range.range_padding = 0

    def name(self, left: Sequence[str], right: Sequence[str]) -> None:
        names = [_shortened(each) for each in left], list(right)
        if names == self._shown:
            return
        self._shown = names
        for axis, each in zip((self._left, self._right), names, strict=True):
            axis.formatter.args = {**axis.formatter.args, "names": each}


def percent_ticks() -> models.CustomJSTickFormatter:
    """As many digits as a tick needs, at any zoom."""
    return models.CustomJSTickFormatter(code="return `${Number((100 * tick).toPrecision(12))}%`", tags=["percent"])


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def limits_in_words(rows: pd.DataFrame) -> list[str]:
    decimals = decimals_for((rows.upper - rows.lower).median())
    figures = rows[["estimate", "lower", "upper"]].to_numpy()
    return ["{}  ({} to {})".format(*(percent(each, decimals) for each in row)) for row in figures]


def row_places(rows: int) -> np.ndarray:
    return -np.arange(rows, dtype=np.float64)


def row_columns(rows: pd.DataFrame, *names: str) -> dict[str, np.ndarray]:
    """What `intervals` draws, and these further columns for its tips."""
    return {name: rows[name].to_numpy() for name in ("y", "estimate", "lower", "upper", *names)}


def intervals(
    key: str, data: Columns, label: str | None, color: str, tips: Mapping[str, str], weight: float = 2
) -> list[Layer]:
    """``data`` has the columns y, estimate, lower and upper, and those that ``tips`` names."""
    bar = {"x0": "lower", "x1": "upper", "y0": "y", "y1": "y", "color": color, "line_width": weight}
    dot = {"x": "estimate", "y": "y", "color": color, "size": 1 + 3 * weight}
    named = {**tips, "Estimate": "estimate", "Lower": "lower", "Upper": "upper"}
    return [Layer(f"{key}-bars", "segment", data, bar, label), Layer(key, "scatter", data, dot, label, named)]


def plain_intervals(rows: pd.DataFrame, drop: float = _BELOW_ITS_ROW) -> list[Layer]:
    """What ignoring the design would give, just below each row. ``rows`` has the columns of an analysis, and y."""
    data = {name: rows[f"plain_{name}"].to_numpy() for name in ("estimate", "lower", "upper")}
    return intervals("plain", {"y": rows.y.to_numpy() - drop, **data}, PLAIN_LABEL, colours.ORANGE, {}, weight=1.5)


def shrinkage(y: ArrayLike, observed: ArrayLike, color: str) -> Layer:
    """A ring where each row's own count would put it."""
    ring = {"x": "observed", "y": "y", "size": 9, "fill_color": None, "line_color": color, "line_width": 2}
    data = {"y": y, "observed": observed}
    return Layer("observed", "scatter", data, ring, "Observed share", {"Observed": "observed"})


def forest_frame(low: float, high: float, rows: int) -> Layer:
    margin = _MARGIN_OF_SPAN * (high - low) / 2
    return frame((low - margin, high + margin), (0.4 - rows, 0.6))
