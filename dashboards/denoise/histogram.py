"""The histogram, its de-noised curves, the residuals below, and the tuning map beside."""

from collections.abc import Iterator

import numpy as np
import panel as pn

from dashboards.denoise.charts import Axes, ChartPair, pin_buttons
from dashboards.denoise.own_rows import OwnRows
from dashboards.parts.controls import button, segments
from dashboards.parts.form import Form
from dashboards.parts.heat_map import settings_heat_map
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.status import Status
from dashboards.parts.text import text, write
from propest.models.denoise.data import Simulation
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.histogram_fit import HistogramFit
from propest.models.denoise.marks import Marks
from propest.models.denoise.sliders import Sliders
from propest.plots import colours
from propest.plots import histogram_layers as layers
from propest.plots.layers import Layer, dots, level, line, upright
from propest.smoothing.registry import DENOISERS


class TuningPanel:
    """The score around the tuned settings, with a ring where the sliders stand."""

    def __init__(self, view: HistogramView) -> None:
        self._output = view.tuning
        self._sliders = view.model.part(Sliders)
        self._words = text(kind="note")
        self._map = settings_heat_map("Expected signal to noise", view.try_tuning_cell, 370, toolbar="above", clabel="")
        self._close = button("Close the map", view.close_map)
        self.layout = pn.Column(visible=False, css_classes=["tuning"], sizing_mode="stretch_width")
        view.tuning.param.watch(self._show, ["result", "error", "active"])
        view.model.watch(self._show, ["l_max", "w_t"])

    def _show(self, *_: object) -> None:
        output = self._output
        self.layout.visible = output.active
        if output.active:
            write(self._words, str(output.error or (output.result.caption if output.result else "")))
            if output.result:
                self._map.show(output.result, [(self._sliders.l_max, self._sliders.w_t)])
            if not len(self.layout):
                self.layout[:] = [Form(self._words), self._map, Form(self._close)]


class HistogramSection(Section[HistogramFit]):
    def __init__(self, view: HistogramView) -> None:
        model = view.model
        self._simulation = model.part(Simulation)
        self._marks = model.part(Marks)
        self._charts = ChartPair("Residual, σ", on_click=view.select_at)
        tune = button("Tune for me", view.tune, "Choose the four sliders from the counts alone.")
        self._use_log = button(
            "Use a logarithmic axis",
            lambda: model.change("log", True),
            "Spreads out these skewed values.",
            style="primary",
            visible=False,
        )
        own_rows = OwnRows(view)
        super().__init__(
            view.output,
            self._use_log,
            Status(view.tuning),
            Status(view.calibrating),
            side_by_side((self._charts.layout, 4, 500), (TuningPanel(view).layout, 1, 340)),
            actions=(segments(model, "curves"), tune, *pin_buttons(self._marks, view.pin)),
            below=(own_rows.switch, own_rows.layout, Preview(model)),
        )
        model.watch(self.refresh, ["pins"])

    def draw(self, result: HistogramFit) -> None:
        histogram = result.sample.histogram
        colour = colours.method_style(result.curve.method)["color"]
        key = f"{result.curve.method}-residuals"
        residuals = dots(key, histogram.centres, result.residuals, tips=("x", "Residual"), color=colour, size=4)
        guides = [level(f"guide{y}", y, color=colours.GREY, line_width=1, line_dash="dotted") for y in (-2, 2)]
        below = [*guides, layers.with_named_places(residuals, histogram)]
        axes = Axes(
            kind=layers.axis_type(histogram),
            x_label=result.sample.axis_label,
            y_label=layers.height_label(histogram),
            subject=self._simulation.subject,
            unit=histogram.unit,
            x_limits=result.sample.support,
        )
        self._charts.show(axes, self._layers(result), below)
        self._use_log.update(visible=histogram.suggests_log)

    def _layers(self, fit: HistogramFit) -> Iterator[Layer]:
        histogram = fit.sample.histogram
        truth = fit.sample.truth
        x = histogram.centres
        yield layers.histogram_bars(histogram)
        yield from layers.overflow_bars(histogram)
        for name, curve in fit.curves.items():
            key = "curve" if name == "goofy" else name
            colour = colours.method_style(name)["color"]
            yield from layers.histogram_curve(histogram, curve, key, DENOISERS[name].label, colour)
        if truth is not None and fit.missed is not None:
            yield layers.truth_line(x, truth)
            missed = np.where(fit.missed, truth, np.nan)
            yield dots("missed", x, missed, "Band misses", color=colours.MISS, marker="x", size=8, line_width=2)
        drawn_width = np.mean(histogram.widths * layers.height_of_all(histogram))
        for place, pin in enumerate(self._marks.pins):
            if pin.widths is not None:
                heights = pin.y * drawn_width / pin.widths
                pinned = line(f"pin{place}", pin.x, heights, pin.label, ("x", "Pinned"), color=colours.PINS[place])
                yield layers.with_named_places(pinned, histogram)
        if fit.lines is not None and fit.selected is not None:
            grid = fit.sample.grid
            scale = grid.trials / histogram.trials * drawn_width / grid.widths.mean()
            yield layers.lines_through(fit.lines, grid.centres, scale)
            yield upright("selected", x[fit.selected], color=colours.PURPLE, line_dash="dotted")
