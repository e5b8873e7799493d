"""What a Bokeh figure shows at this moment, as plain data that another thread can draw.

Whatever is not understood is refused, so that nothing is missing from a figure in silence.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from bokeh import models
from bokeh.core.property.vectorization import Field, Value
from bokeh.util.serialization import convert_datetime_type

from propest._core.errors import InputError
from propest.plots.canvas import legend_of
from propest.plots.layers import FRAME

# These guide the eye or the mouse, or are read separately.
_NO_DATA = (models.Axis, models.Grid, models.Legend, models.ColorBar, models.ToolbarPanel)
_TIME_AXES = {"DatetimeAxis": "date", "TimedeltaAxis": "duration"}


@dataclass(frozen=True)
class Shades:
    """A colour for each value. An open end is that of the values."""

    palette: tuple[str, ...]
    low: float | None
    high: float | None
    is_log: bool
    below: str | None
    above: str | None
    missing: str


@dataclass(frozen=True, eq=False)
class Mark:
    """One glyph. Each trait is one value or a column, with times in milliseconds. ``shaded`` traits hold values."""

    name: str
    glyph: str
    traits: Mapping[str, Any]
    shaded: Mapping[str, Shades]
    label: str | None


@dataclass(frozen=True)
class Scale:
    """One axis. ``style`` says how its ticks read, unless they have ``names``. Axes that move together share a key."""

    key: str
    label: str
    is_log: bool
    is_shown: bool
    limits: tuple[float | None, float | None]
    style: str
    names: Mapping[float, str] | None


@dataclass(frozen=True, eq=False)
class Panel:
    """``height`` is in pixels, on the screen. ``side`` is the text to the right of a forest's rows."""

    title: str
    height: int
    x: Scale
    y: Scale
    side: Mapping[float, str]
    marks: tuple[Mark, ...]
    colour_bar: tuple[str, Shades] | None

    def words(self) -> list[str]:
        names = [name for each in (self.x.names, self.y.names, self.side) for name in (each or {}).values()]
        labels = [mark.label or "" for mark in self.marks]
        texts = [str(text) for mark in self.marks for text in np.ravel(mark.traits.get("text", ()))]
        bar = self.colour_bar[0] if self.colour_bar else ""
        return [self.title, self.x.label, self.y.label, bar, *names, *labels, *texts]


def refuse(what: str) -> NoReturn:
    raise InputError(f"This picture holds a {what}, which a figure for print cannot show.")


def snapshot(plot: models.Plot) -> Panel:
    around = [*plot.left, *plot.right, *plot.above, *plot.below, *plot.center]
    for each in around:
        if each.visible and not isinstance(each, _NO_DATA):
            refuse(type(each).__name__)
    items = [item for item in legend_of(plot) if item.visible]
    labels = {renderer.id: item.label.value for item in items for renderer in item.renderers}
    marks = [_mark(renderer, labels.get(renderer.id)) for renderer in plot.renderers if renderer.visible]
    frame = next((mark for mark in marks if mark.name == FRAME), None)
    x_axis = next(iter(plot.xaxis), None)
    y_axis, *further = list(plot.yaxis) or [None]
    bars = [each for each in around if isinstance(each, models.ColorBar) and each.visible]
    return Panel(
        title=_words(plot.title),
        height=plot.height,
        x=_scale(x_axis, plot.x_range, plot.x_scale, frame.traits["x"] if frame else None),
        y=_scale(y_axis, plot.y_range, plot.y_scale, frame.traits["y"] if frame else None),
        side=(_names(further[0]) or {}) if further else {},
        marks=tuple(mark for mark in marks if mark is not frame),
        colour_bar=(_words(bars[0].title), _shades(bars[0].color_mapper)) if bars else None,
    )


def _words(text: Any) -> str:
    """Of a title, a PlainText or a string."""
    return _words(text.text) if hasattr(text, "text") else str(text or "")


def _mark(renderer: models.GlyphRenderer, label: str | None) -> Mark:
    columns = renderer.data_source.data
    traits = {}
    shaded = {}
    for name, value in renderer.glyph.properties_with_values().items():
        if isinstance(value, models.ColorMapper):
            shaded["image"] = _shades(value)
        elif isinstance(value, Value):
            traits[name] = value.value
        elif not isinstance(value, Field):
            traits[name] = value
        elif value.field in columns:
            traits[name] = _column(columns[value.field])
        if isinstance(getattr(value, "transform", None), models.Transform):
            shaded[name] = _shades(value.transform)
    return Mark(renderer.name or "", type(renderer.glyph).__name__, traits, shaded, label)


def _column(values: Any) -> np.ndarray:
    column = np.asarray(values)
    if column.dtype.kind == "M":
        column = column - np.datetime64(0, "s")
    return column / np.timedelta64(1, "ms") if column.dtype.kind == "m" else column


def _shades(mapper: models.Transform) -> Shades:
    if not isinstance(mapper, models.LinearColorMapper | models.LogColorMapper):
        refuse(type(mapper).__name__)
    is_log = isinstance(mapper, models.LogColorMapper)
    ends = mapper.low_color, mapper.high_color
    return Shades(tuple(mapper.palette), mapper.low, mapper.high, is_log, *ends, mapper.nan_color)


def _scale(axis: models.Axis | None, span: models.Range, scale: models.Scale, frame: np.ndarray | None) -> Scale:
    if isinstance(span, models.FactorRange):
        refuse("FactorRange")
    is_log = isinstance(scale, models.LogScale)
    limits = _limits(span, frame, is_log)
    if axis is None:
        return Scale(span.id, "", is_log, False, limits, "number", None)
    return Scale(span.id, _words(axis.axis_label), is_log, axis.visible, limits, _style(axis), _names(axis))


def _limits(span: models.Range, frame: np.ndarray | None, is_log: bool) -> tuple[float | None, float | None]:
    """A browser reports what it shows, zoomed or not. Without one there is the frame, or else the data decide."""
    start, end = (_position(each) for each in (span.start, span.end))
    if frame is None or frame[0] == frame[1]:
        return start, end
    ends = np.log(frame) if is_log else frame
    padded = ends + np.ptp(ends) * getattr(span, "range_padding", 0) * np.array([-0.5, 0.5])
    low, high = np.exp(padded) if is_log else padded
    return low if start is None else start, high if end is None else end


def _position(value: Any) -> float | None:
    place = float(value) if isinstance(value, int | float | np.floating) else convert_datetime_type(value)
    return place if np.isfinite(place) else None


def _style(axis: models.Axis) -> str:
    """A formatter in JavaScript names its style in a tag."""
    if isinstance(axis.formatter, models.CustomJSTickFormatter):
        return axis.formatter.tags[0] if axis.formatter.tags else refuse("tick formatter without a tag")
    if "%" in str(getattr(axis.formatter, "format", "")) and isinstance(axis.formatter, models.NumeralTickFormatter):
        return "percent"
    return _TIME_AXES.get(type(axis).__name__, "number")


def _names(axis: models.Axis) -> dict[float, str] | None:
    if _style(axis) == "rows":
        return {-row: name for row, name in enumerate(axis.formatter.args["names"])}
    if not isinstance(axis.ticker, models.FixedTicker):
        return None
    given = {float(place): _words(name) for place, name in axis.major_label_overrides.items()}
    pattern = "{:.0%}" if _style(axis) == "percent" else "{:g}"
    return {place: given.get(place, pattern.format(place)) for place in axis.ticker.ticks}
