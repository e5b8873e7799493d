"""The histogram, its de-noised curve, and the residuals below."""

from collections.abc import Iterator

import numpy as np
import panel as pn

from dashboards.denoise import layers
from dashboards.parts import colours
from dashboards.parts.chart import stacked
from dashboards.parts.controls import button
from dashboards.parts.layers import Layer, dots, level, line, upright
from dashboards.parts.section import Section
from propest.models.denoise import DenoiseModel
from propest.models.histogram_fit import HistogramFit


class ChartWithResiduals:
    """Two charts on one x axis. Bokeh cannot change an axis's type, so each type gets a fresh pair."""

    def __init__(self, model: DenoiseModel, residual_label: str) -> None:
        self._model, self._residual_label = model, residual_label
        self._identity: object = None
        self.layout = pn.Column(sizing_mode="stretch_width", min_height=500)

    def prepare(self, axis_type: str, x_label: str, y_label: str, identity: object = None) -> bool:
        """Start afresh, without any zoom, when the axis is another. Return whether that happened."""
        if (axis_type, x_label, y_label, identity) == self._identity:
            return False
        self._identity = (axis_type, x_label, y_label, identity)
        self.top, self.bottom = stacked(x_label, (y_label, 410), (self._residual_label, 140), x_axis_type=axis_type)
        self.top.on_click(lambda x, _: self._model.select_at(x))
        return True

    def show(self, top: Iterator[Layer], bottom: list[Layer]) -> None:
        self.top.draw(top)
        self.bottom.draw(bottom)
        panes = [self.top.__panel__(), self.bottom.__panel__()]
        if list(self.layout) != panes:
            self.layout[:] = panes


def pin_buttons(model: DenoiseModel) -> tuple[pn.viewable.Viewable, ...]:
    unpin = button("Clear pins", lambda: model.change("pins", ()), visible=False)
    model.param.watch(lambda event: unpin.param.update(visible=bool(event.new)), "pins")
    return button("Pin", model.pin, "Keep this curve for comparison.", variant="contained"), unpin


class HistogramSection(Section):
    def __init__(self, model: DenoiseModel) -> None:
        self._model = model
        self._charts = ChartWithResiduals(model, "Residual, σ")
        super().__init__(model.fit, self._charts.layout, actions=pin_buttons(model))
        model.param.watch(self.refresh, "pins")

    def draw(self, result: HistogramFit) -> None:
        histogram = result.sample.histogram
        axis_type = "log" if histogram.is_logarithmic else "linear"
        self._charts.prepare(axis_type, result.sample.axis_label, layers.PROPORTION_AXIS)
        residuals = dots(
            "residuals", histogram.centres, result.residuals, tips=("x", "Residual"), color=colours.GOOFY, size=4
        )
        guides = [level(f"guide{y}", y, color=colours.GREY, line_width=1, line_dash="dotted") for y in (-2, 2)]
        self._charts.show(self._layers(result), [*guides, residuals])

    def _layers(self, fit: HistogramFit) -> Iterator[Layer]:
        histogram, truth = fit.sample.histogram, fit.sample.truth
        x = histogram.centres
        yield layers.bars(histogram)
        yield from layers.curve_and_band(x, fit.curve, "curve", "GOOFY-loess and band", colours.GOOFY)
        if truth is not None:
            yield line(
                "truth", x, truth, "Truth", ("x", "Truth"), color=colours.TRUTH, line_dash=[6, 3], line_width=2.5
            )
            missed = np.where(fit.missed, truth, np.nan)  # type: ignore[arg-type]
            yield dots("missed", x, missed, "Band misses", color=colours.MISS, marker="x", size=8, line_width=2)
        for place, pin in enumerate(self._model.pins):
            heights = pin.y * histogram.widths.mean() / pin.widths
            yield line(f"pin{place}", pin.x, heights, pin.label, ("x", "Pinned"), color=colours.PINS[place])
        if fit.lines is not None and fit.selected is not None:
            yield layers.lines_through(fit.lines, x)
            yield upright("selected", x[fit.selected], color=colours.PURPLE, line_dash="dotted")
