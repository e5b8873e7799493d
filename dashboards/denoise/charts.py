"""What the De-noise page's views share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import panel as pn
from numpy.typing import ArrayLike

from dashboards.parts.chart import stacked
from dashboards.parts.later import Later
from propest.histograms.units import Unit
from propest.models.denoise.marks import Pin
from propest.plots import colours
from propest.plots.histogram_layers import POSITION
from propest.plots.layers import Layer, line
from propest.plots.time_axes import show_times

# Of both charts together, in pixels. At 1366×768 it leaves room for the welcome above, and the buttons below.
_HEIGHT = 445


@dataclass(frozen=True)
class Axes:
    """A zoom lasts until ``subject`` changes. Where ``x_limits`` leave an end open, it follows what is drawn."""

    kind: str
    x_label: str
    y_label: str
    subject: object
    unit: Unit = "number"
    x_limits: tuple[float | None, float | None] = (None, None)


class ChartPair:
    """Two charts on one x axis. Bokeh cannot change an axis's type, so other axes get a fresh pair."""

    def __init__(
        self,
        lower_label: str,
        lower_height: int = 135,
        on_click: Callable[[float], None] | None = None,
        on_zoom: Callable[[tuple[float, float] | None], None] | None = None,
    ) -> None:
        self._lower_label = lower_label
        self._lower_height = lower_height
        self._on_click = on_click
        self._on_zoom = on_zoom
        self._axes: Axes | None = None
        self.layout = pn.Column(sizing_mode="stretch_width", min_height=_HEIGHT)

    def show(self, axes: Axes, upper: Iterable[Layer], lower: Iterable[Layer]) -> None:
        if is_fresh := axes != self._axes:
            self._build(axes)
        self._upper.draw(upper)
        self._lower.draw(lower)
        if is_fresh:
            self.layout[:] = [self._upper, Later(self._lower)]

    def _build(self, axes: Axes) -> None:
        self._axes = axes
        upper = axes.y_label, _HEIGHT - self._lower_height
        lower = self._lower_label, self._lower_height
        self._upper, self._lower = stacked(axes.x_label, upper, lower, x_axis_type=axes.kind)
        ends = zip(("start", "end"), axes.x_limits, strict=True)
        self._upper.figure.x_range.update(**{end: x for end, x in ends if x is not None})
        show_times(self._upper.figure, axes.unit)
        show_times(self._lower.figure, axes.unit)
        if (on_click := self._on_click) is not None:
            self._upper.on_click(lambda x, _: on_click(x))
        if self._on_zoom is not None:
            self._upper.on_zoom(self._on_zoom)


def pinned_line(place: int, pin: Pin, x: ArrayLike, y: ArrayLike) -> Layer:
    """Bold and dashed, so that it shows on a band, and where the moving curve still lies under it."""
    style: colours.Style = {"color": colours.PINS[place], "line_width": 3.5, "line_dash": colours.nth_dash(1 + place)}
    return line(f"pin{place}", x, y, pin.label, (POSITION, "Pinned"), **style)
