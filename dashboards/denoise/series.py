"""A series, its smooth curve, the rivals, and the residuals below."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from dashboards.denoise.charts import Axes, ChartPair, pinned_line
from dashboards.denoise.tuning import TuningPanel
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from propest._core.checks import Floats
from propest.models.denoise.data import Simulation
from propest.models.denoise.marks import Marks
from propest.models.denoise.series import SeriesView
from propest.models.denoise.series_fit import SeriesFit
from propest.plots import colours
from propest.plots import histogram_layers as layers
from propest.plots.layers import Layer, dots, level, line, upright

_MICROSECONDS_IN_A_MILLISECOND = 1000
_SIMULATED_AXES = (layers.POSITION, "Value")
_AXIS_TYPES = {"M": "datetime", "m": "timedelta"}
_RIVAL_COLOURS = {"LOESS": colours.method_style("loess")["color"], "Savitzky-Golay": colours.GREEN}


class SeriesSection(Section[SeriesFit]):
    def __init__(self, view: SeriesView) -> None:
        model = view.model
        self._simulation = model.part(Simulation)
        self._marks = model.part(Marks)
        self._charts = ChartPair("Residual", on_click=view.select_at, on_zoom=partial(model.change, "zoom"))
        self.tuning = TuningPanel(view, self._charts.layout, view.pin, self.hold_warning)
        super().__init__(view.output, *self.tuning.parts, below=(Preview(model),))
        model.watch(self.refresh, ["pins"])

    def draw(self, result: SeriesFit) -> None:
        series = result.points.series
        drawn = result.drawn
        x = _axis(result)
        residuals = dots(
            "residuals",
            x,
            result.points.y[drawn] - result.curve[drawn],
            tips=(layers.POSITION, "Data − curve"),
            color=colours.GOOFY,
            size=3,
        )
        bottom = [level("zero", 0, color=colours.GREY, line_width=1), residuals]
        kind = _AXIS_TYPES.get(series.x.dtype.kind, "linear")
        x_label, y_label = (series.x_name, series.y_name) if result.points.truth is None else _SIMULATED_AXES
        axes = Axes(kind, x_label, y_label, self._simulation.subject)
        self._charts.show(axes, self._layers(result, x), bottom)

    def _layers(self, fit: SeriesFit, x: NDArray[np.generic]) -> Iterator[Layer]:
        points = fit.points
        drawn = fit.drawn
        tips = (layers.POSITION, "Value")
        yield dots("data", x, points.y[drawn], "Data", tips, color=colours.GREY, size=4, alpha=0.55)
        if points.truth is not None:
            yield layers.truth_line(x, points.truth[drawn])
        for name, rival in fit.rivals.items():
            yield line(name, *_broken(fit, x, rival.curve), name, tips, color=_RIVAL_COLOURS[name])
        for done, curve in enumerate(fit.earlier_cycles, start=1):
            style: colours.Style = {"color": colours.SKY, "line_width": 1.5, "alpha": 0.5 + 0.05 * done}
            yield line(
                f"cycle{done}", *_broken(fit, x, curve), "Earlier cycles", (layers.POSITION, f"Cycle {done}"), **style
            )
        yield line("curve", *_broken(fit, x, fit.curve), "GOOFY-loess", tips, color=colours.GOOFY, line_width=3)
        for place, pin in enumerate(self._marks.pins):
            heights = np.interp(points.x[drawn], pin.x, pin.y)
            yield pinned_line(place, pin, x, heights)
        if fit.lines is not None:
            yield layers.lines_through(fit.lines, points.x)
            yield upright("selected", points.x[fit.selected], color=colours.PURPLE, line_dash="dotted")


def _broken(fit: SeriesFit, x: NDArray[np.generic], curve: Floats) -> tuple[NDArray[np.generic], Floats]:
    """The curve's drawn points, with a NaN wherever the line must not cross a gap."""
    return np.insert(x, fit.breaks, x[fit.breaks]), np.insert(curve[fit.drawn], fit.breaks, np.nan)


def _axis(fit: SeriesFit) -> NDArray[np.generic]:
    x = fit.points.x[fit.drawn]
    kind = fit.points.series.x.dtype.kind
    if kind in _AXIS_TYPES:
        return (_MICROSECONDS_IN_A_MILLISECOND * x).astype(f"{kind}8[us]")
    return x
