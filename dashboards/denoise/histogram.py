"""The histogram, its de-noised curves, the residuals below, and the tuning map beside."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dashboards.denoise.charts import Axes, ChartPair, pinned_line
from dashboards.denoise.own_rows import OwnRows
from dashboards.denoise.tuning import TuningPanel
from dashboards.parts.controls import button, segments
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.status import Status
from propest.models.denoise.data import Simulation
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.histogram_fit import HistogramFit
from propest.models.denoise.marks import Marks
from propest.plots import colours
from propest.plots import histogram_layers as layers
from propest.plots.layers import Layer, dots, level, upright
from propest.plots.peak_layers import peak_marks, slope_strip
from propest.smoothing.registry import DENOISERS

# The strip of slopes is as thick as this share of the highest bar, and lies half as far under the axis.
_STRIP = 0.04


class HistogramSection(Section[HistogramFit]):
    def __init__(self, view: HistogramView) -> None:
        model = view.model
        self._simulation = model.part(Simulation)
        self._marks = model.part(Marks)
        self._charts = ChartPair("Std. residual", on_click=view.select_at)
        hint = "GOOFY-loess alone, with settings from N and b, and the band of the paper's formula."
        papers = button("As in the paper", view.use_the_papers, hint)
        self.tuning = TuningPanel(view, self._charts.layout, view.pin, self.hold_warning, papers)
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
            Status(view.calibrating),
            *self.tuning.parts,
            actions=(segments(model, "curves"),),
            below=(own_rows.switch, own_rows.layout, Preview(model)),
        )
        model.watch(self.refresh, ["pins"])

    def draw(self, result: HistogramFit) -> None:
        histogram = result.sample.histogram
        colour = colours.method_style(result.curve.method)["color"]
        key = f"{result.curve.method}-residuals"
        residuals = dots(
            key,
            histogram.centres,
            result.residuals,
            tips=(layers.POSITION, "Bar − curve, in standard errors"),
            color=colour,
            size=4,
        )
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
            band, stroke = layers.histogram_curve(histogram, curve, key, DENOISERS[name].label, colour)
            yield from [stroke] if name in fit.bare else [band, stroke]
        if truth is not None and fit.missed is not None:
            yield layers.truth_line(x, truth)
            missed = np.where(fit.missed, truth, np.nan)
            yield dots("missed", x, missed, "Band misses", color=colours.MISS, marker="x", size=8, line_width=2)
        yield from _peak_layers(fit)
        drawn_width = np.mean(histogram.widths * layers.height_of_all(histogram))
        for place, pin in enumerate(self._marks.pins):
            if pin.widths is not None:
                heights = pin.y * drawn_width / pin.widths
                yield layers.with_named_places(pinned_line(place, pin, pin.x, heights), histogram)
        if fit.lines is not None and fit.selected is not None:
            grid = fit.sample.grid
            scale = grid.trials / histogram.trials * drawn_width / grid.widths.mean()
            yield layers.lines_through(fit.lines, grid.centres, scale)
            yield upright("selected", x[fit.selected], color=colours.PURPLE, line_dash="dotted")


def _peak_layers(fit: HistogramFit) -> Iterator[Layer]:
    """The marks float over the band that no slider steers, if there is one, so a drag does not send them again."""
    if fit.peaks is None:
        return
    histogram = fit.sample.histogram
    scale = layers.height_of_all(histogram)
    *_, steadiest = fit.curves.values()
    yield from peak_marks(fit.peaks, histogram, scale * layers.inside_the_edges(steadiest).upper)
    thickness = _STRIP * np.max(scale * histogram.without_overflow().counts) / histogram.trials
    for layer in slope_strip(fit.peaks, histogram, -1.5 * thickness, thickness):
        # The plain grey line explains itself, and the legend is full.
        yield replace(layer, label=None) if layer.key == "slope-unsure" else layer
