"""A heat map, drawn by HoloViews."""

import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh import events

from propest.models.core.report import Grid
from propest.plots import colours

_TOOLS = ["pan", "box_zoom", "wheel_zoom", "reset"]


class HeatMap(pn.viewable.Viewer):
    """The labels must be ours: HoloViews puts them into hover text, which is HTML."""

    def __init__(
        self,
        labels: tuple[str, str, str],
        palette: str,
        on_click: Callable[[float, float], None],
        height: int = 500,
        **options: Any,
    ) -> None:
        super().__init__()
        self._labels = labels
        self.on_click = on_click
        # HoloViews keeps options in a global store, where a strong reference would outlive the visit.
        hook = partial(_listen, weakref.proxy(self))
        self._options = {"cmap": palette, "height": height, "clabel": labels[2], "hooks": [hook], **options}
        self._options["active_tools"] = ["box_zoom"]
        self._options["default_tools"] = _TOOLS
        self._layout = pn.Column(sizing_mode="stretch_width", min_height=height)
        self._streams: list[Any] = []
        self._grid: Grid | None = None

    def __panel__(self) -> pn.Column:
        return self._layout

    def show(self, grid: Grid, marks: list[tuple[float, float]]) -> None:
        # Imported here, since it takes a second and most visits never open a heat map.
        import holoviews as hv
        import holoviews.plotting.bokeh

        if not self._streams:
            self._streams = [hv.streams.Pipe(grid), hv.streams.Pipe(marks)]
            image, ring = (
                hv.DynamicMap(f, streams=[s]) for f, s in zip((self._image, self._ring), self._streams, strict=True)
            )
            self._layout.append(
                pn.pane.HoloViews(image * ring, backend="bokeh", sizing_mode="stretch_width", linked_axes=False)
            )
        elif grid is not self._grid:
            self._streams[0].send(grid)
        if marks != self._streams[1].data:
            self._streams[1].send(marks)
        self._grid = grid

    def _image(self, data: Grid) -> Any:
        import holoviews as hv

        x, y, value = (hv.Dimension(name, label=label) for name, label in zip("xyz", self._labels, strict=True))
        is_even = (
            all(np.ptp(np.diff(axis)) < 1e-9 for axis in (data.x, data.y) if axis.size > 1)
            and "logx" not in self._options
        )
        return (hv.Image if is_even else hv.QuadMesh)((data.x, data.y, data.values), [x, y], value).opts(
            backend="bokeh", clim=data.colour_range, colorbar=True, responsive=True, framewise=True,
            tools=["hover"], **self._options,
        )  # fmt: skip

    def _ring(self, data: list[tuple[float, float]]) -> Any:
        import holoviews as hv

        style = {"size": 14, "fill_alpha": 0, "line_color": colours.PURPLE, "line_width": 3}
        return hv.Points(data, ["x", "y"]).opts(backend="bokeh", apply_ranges=False, default_tools=_TOOLS, **style)


def _listen(heat_map: Any, plot: Any, _: object) -> None:
    figure = plot.state
    if "tap" not in figure.subscribed_events:
        figure.toolbar.logo = None
        plot.handles["glyph_renderer"].name = "map"
        figure.on_event(events.Tap, lambda event: heat_map.on_click(event.x, event.y))


def settings_heat_map(label: str, on_click: Callable[[float, float], None], height: int, **options: Any) -> HeatMap:
    ticks = [(length, str(length)) for length in (5, 10, 20, 50, 100, 200, 500)]
    labels = "Longest window", "End weight", label
    return HeatMap(labels, "viridis", on_click, height, logx=True, xticks=ticks, **options)
