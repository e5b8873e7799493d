"""A Bokeh figure that is redrawn by updating its sources in place, which is what keeps a drag smooth."""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
from bokeh import models
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from propest.plots.glyphs import renderer_of
from propest.plots.layers import FRAME, Columns, Layer
from propest.plots.marks import told_apart

# A lower figure has no room for all the toolbar's buttons, and would hide the last ones.
_HEIGHT_FOR_ALL_TOOLS = 300
_WRAPPING_LEGEND = """
:host { width: max-content; max-width: calc(100% - 8px); height: max-content; }
.bk-grid { display: flex; flex-wrap: wrap; width: auto; gap: 0 10px; }
"""
# By NumPy's kind of dtype.
_HOVER_FORMATS = {"f": "{0,0.[000000]}", "i": "{0,0}", "M": "{%F %T}"}


class Canvas:
    """``legend`` is the side that it stands on. A ``title`` marks one of several small figures."""

    _tools = "pan,box_zoom,wheel_zoom,reset,save"

    def __init__(
        self,
        x_label: str,
        y_label: str,
        height: int = 440,
        legend: str | None = "right",
        title: str = "",
        **options: object,
    ) -> None:
        self.figure = figure(
            height=height,
            sizing_mode="stretch_width",
            tools=self._tools,
            active_drag="box_zoom",
            min_border_left=70,
            **options,
        )
        self.figure.toolbar.logo = None
        if isinstance(self.figure.x_range, models.DataRange1d):
            self.figure.x_range.range_padding = 0.02
        self._labels = ("", "")
        self._tick_names: dict[str, Mapping[int, str]] = {"x": {}, "y": {}}
        self._renderers: dict[str, models.GlyphRenderer] = {}
        self._marks: dict[str, dict[str, object]] = {}
        self._hovers: list[models.HoverTool] = []
        self._listed: list[tuple[str, str]] = []
        self.label_axes(x_label, y_label)
        self._legend = self._add_legend(legend)
        if title:
            self._add_title(title)
        if title or height < _HEIGHT_FOR_ALL_TOOLS:
            dropped = (models.PanTool, models.WheelZoomTool)
            self.figure.toolbar.tools = [tool for tool in self.figure.tools if not isinstance(tool, dropped)]

    def _add_legend(self, side: str | None) -> models.Legend:
        """Beside the frame, where it covers no data."""
        legend = models.Legend(location="top_left", click_policy="mute", padding=4, margin=4, visible=False)
        legend.glyph_width = 30  # Long enough to show a dash.
        # One that appears late would stretch to fill its panel, which then grows to fit it, without end.
        legend.stylesheets = [":host { width: max-content; height: max-content; }"]
        if side == "above":
            legend.update(orientation="horizontal", padding=0, stylesheets=[_WRAPPING_LEGEND])
        if side:
            self.figure.add_layout(legend, side)
        else:
            self.figure._legend_elsewhere = legend
        return legend

    def _add_title(self, title: str) -> None:
        self.figure.update(
            title=models.Title(text=models.PlainText(title)),
            min_border_left=55,
            min_border_right=14,
            toolbar_location="above",
        )

    def label_axes(self, x_label: str, y_label: str | None = None) -> None:
        y_label = self._labels[1] if y_label is None else y_label
        # PlainText, since a bare string would have $$ read as TeX.
        if x_label != self._labels[0]:
            self.figure.xaxis.axis_label = models.PlainText(x_label)
        if y_label != self._labels[1]:
            self.figure.yaxis.axis_label = models.PlainText(y_label)
        self._labels = (x_label, y_label)

    def name_ticks(self, axis: Literal["x", "y"], names: Mapping[int, str]) -> None:
        """Label an axis with names at whole numbers."""
        if names == self._tick_names[axis]:
            return
        self._tick_names[axis] = names
        labels = {place: models.PlainText(name) for place, name in names.items()}
        axes = self.figure.xaxis if axis == "x" else self.figure.yaxis
        axes[0].update(ticker=list(names), major_label_overrides=labels)

    def draw(self, layers: Iterable[Layer]) -> None:
        """Show these layers and no others."""
        shown = {layer.key: layer for layer in told_apart(layers)}
        source_of_data: dict[int, models.ColumnDataSource] = {}
        for key, layer in shown.items():
            if key not in self._renderers:
                self._add(layer, source_of_data.get(id(layer.data)))
            self._mark(layer)
            source = self._renderers[key].data_source
            is_first_with_its_data = source_of_data.setdefault(id(layer.data), source) is source
            if is_first_with_its_data or source not in source_of_data.values():
                _update(source, layer.data)
        for key, renderer in self._renderers.items():
            renderer.visible = key in shown
        self._fill_legend(shown.values())

    def _add(self, layer: Layer, shared: models.ColumnDataSource | None) -> None:
        source = shared or models.ColumnDataSource(_as_arrays(layer.data))
        renderer = renderer_of(layer, source)
        self.figure.renderers.append(renderer)
        self._renderers[layer.key] = renderer
        for span in (self.figure.x_range, self.figure.y_range):
            if isinstance(span, models.DataRange1d):
                span.only_visible = True
                if layer.key == FRAME:
                    span.renderers = [renderer]
        if layer.tips:
            self._attach_hover(layer, renderer)

    def _mark(self, layer: Layer) -> None:
        """A layer's dash or marker depends on what is drawn with it, and so can change."""
        mark = {trait: layer.style[trait] for trait in ("line_dash", "marker") if trait in layer.style}
        if self._marks.setdefault(layer.key, mark) != mark:
            self._marks[layer.key] = mark
            self._renderers[layer.key].glyph.update(**mark)

    def _attach_hover(self, layer: Layer, renderer: models.GlyphRenderer) -> None:
        tips = [(label, _hover_field(column, layer.data)) for label, column in layer.tips.items()]
        dates = {f"@{column}": "datetime" for column, values in layer.data.items() if _kind(values) == "M"}
        fitting = (each for each in self._hovers if each.tooltips == tips or not each.renderers)
        hover = next(fitting, None) or self._add_hover()
        hover.update(tooltips=tips, formatters=dates, renderers=[*hover.renderers, renderer])

    def _add_hover(self) -> models.HoverTool:
        hover = models.HoverTool(renderers=[], visible=False, limit=1)
        self._hovers.append(hover)
        self.figure.add_tools(hover)
        return hover

    def _fill_legend(self, layers: Iterable[Layer]) -> None:
        listed = [(layer.label, layer.key) for layer in layers if layer.label]
        if listed == self._listed:
            return
        self._listed = listed
        by_label: dict[str, list[models.GlyphRenderer]] = {}
        for label, key in listed:
            by_label.setdefault(label, []).append(self._renderers[key])
        items = [models.LegendItem(label={"value": label}, renderers=each) for label, each in by_label.items()]
        self._legend.update(items=items, visible=bool(items))


def legend_of(plot: models.Plot) -> list[models.LegendItem]:
    """Also where a grid of figures shows the entries for them all."""
    legends = [plot._legend_elsewhere] if hasattr(plot, "_legend_elsewhere") else plot.legend
    return [item for legend in legends for item in legend.items]


def _kind(values: ArrayLike) -> str:
    return np.asarray(values).dtype.kind


def _as_arrays(data: Columns) -> dict[str, np.ndarray]:
    return {name: np.asarray(values) for name, values in data.items()}


def _hover_field(column: str, data: Columns) -> str:
    return f"@{column}" + _HOVER_FORMATS.get(_kind(data[column]), "")


def _update(source: models.ColumnDataSource, data: Columns) -> None:
    """Send only the columns that changed."""
    fresh = _as_arrays(data)
    changed = {}
    keeps_its_length = True
    for name, values in fresh.items():
        old = source.data.get(name, ())
        if not np.array_equal(values, old, equal_nan=values.dtype.kind == "f"):
            changed[name] = values
            keeps_its_length &= len(values) == len(old)
    if not keeps_its_length:
        source.data = fresh
    elif changed:
        source.data.update(changed)
