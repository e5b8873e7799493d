"""A figure on a page, which reports clicks and zooms."""

from collections.abc import Callable, Iterable
from typing import Any

import panel as pn
from bokeh import events

from propest.plots.canvas import Canvas
from propest.plots.layers import Layer

_SPARE_HOVERS = 4


class Chart(Canvas, pn.viewable.Viewer):
    # A page has a better way to save its picture than the toolbar's.
    _tools = "pan,box_zoom,wheel_zoom,reset"

    def __init__(
        self,
        x_label: str,
        y_label: str,
        height: int = 440,
        legend: str | None = "above",
        title: str = "",
        **options: Any,
    ) -> None:
        pn.viewable.Viewer.__init__(self)
        Canvas.__init__(self, x_label, y_label, height, legend, title, **options)
        self._layout = pn.Column(sizing_mode="stretch_width", min_height=height)
        self.spare_hovers = _SPARE_HOVERS

    def __panel__(self) -> pn.Column:
        return self._layout

    def draw(self, layers: Iterable[Layer]) -> None:
        super().draw(layers)
        # A figure that gains a tool once it is shown loses its legend and toolbar. So it waits, and takes spares.
        if not len(self._layout):
            for _ in range(self.spare_hovers):
                self._add_hover()
            self._layout.append(pn.pane.Bokeh(self.figure, sizing_mode="stretch_width", margin=(0, 10)))

    def on_click(self, callback: Callable[[float, float], None]) -> None:
        self.figure.on_event(events.Tap, lambda event: callback(event.x, event.y))

    def on_zoom(self, callback: Callable[[tuple[float, float] | None], None]) -> None:
        """Report the visible stretch of x after a zoom or a pan, and None after a reset."""
        self.figure.on_event(events.RangesUpdate, lambda event: callback((event.x0, event.x1)))
        self.figure.on_event(events.Reset, lambda _: callback(None))


def stacked(x_label: str, top: tuple[str, int], bottom: tuple[str, int], **options: Any) -> tuple[Chart, Chart]:
    """Two charts on one x axis, each given as its y label and its height."""
    upper = Chart("", *top, **options)
    upper.figure.xaxis.visible = False
    lower = Chart(x_label, *bottom, x_range=upper.figure.x_range, **options)
    lower.spare_hovers = 1
    lower.figure.yaxis.ticker.desired_num_ticks = 3
    lower.figure.toolbar.update(tools=lower.figure.toolbar.tools[-1:], active_drag=None)
    return upper, lower
