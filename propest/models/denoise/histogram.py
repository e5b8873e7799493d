"""A histogram with its de-noised curves, and what a visitor can do with them."""

import numpy as np
from param.parameterized import Event

from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.view import Guide, View
from propest.models.denoise import histogram_curves
from propest.models.denoise import histogram_tools as tools
from propest.models.denoise.band import BandChoice
from propest.models.denoise.histogram_fit import HistogramFit, fit_histogram
from propest.models.denoise.histogram_source import draw_sample
from propest.models.denoise.marks import Marks, Pin
from propest.models.denoise.own_rows import weigh_rows
from propest.models.denoise.sliders import Sliders, describe, slider_values
from propest.smoothing.goofy.settings import GoofySettings, usual_l_min
from propest.smoothing.overflow import overflow_shares


class HistogramView(View):
    key = "histogram"
    title = "Histogram"
    guide = Guide(
        text="""
            The bars are the share of the observations in each bin, and the curve estimates the true shares by borrowing
            from neighbouring bins; the shaded band is its uncertainty. The paper's smoother, GOOFY-loess (“GOodness Of
            Fit Yclept-loess”, where yclept means “named”), fits a straight line to every short run of bins, and
            averages the lines by how well they fit. Below are the residuals, each bar's distance from the curve in
            standard deviations: about 95% should lie between the dotted lines, with no pattern. For a simulated sample
            the truth is drawn too, and signal-to-noise (S/N) scores the estimate against it: higher is better.
        """,
        formula="""
            curve at a bin = Σ weight × line / Σ weight, over the lines through that bin
            S/N = standard deviation of the true shares / root mean square error
        """,
        source="""
            The paper's Section 3.1 and Appendix A define the smoother, Section 3.2 defines S/N, and Equation 10 gives
            the band. The automatic curve and the bootstrap band are propest's own.
        """,
    )

    curves = settings.choice(
        histogram_curves.curve_options(),
        label="Curves",
        doc="GOOFY-loess (GOodness Of Fit Yclept-loess) is the paper's smoother, which the sliders steer.",
    )
    start = settings.start()

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._sliders = model.part(Sliders)
        self._wants_tuned_sliders = False
        # Before the map's own watcher, which would start it afresh.
        model.watch(self.close_map, ["view", "log"])

        self.sample = Output(model, draw_sample)
        self.steering = Output(model, histogram_curves.steer)
        self.automatic = Output(model, histogram_curves.automatic_curve, histogram_curves.automatic_cost)
        self.goofy_plan = Output(model, histogram_curves.plan_goofy)
        self.goofy = Output(model, histogram_curves.goofy_curve, histogram_curves.goofy_cost)
        self.fit: Output[HistogramFit] = Output(model, fit_histogram)
        self.output: Output[HistogramFit] = self.fit
        self.own_rows = Output(model, weigh_rows)
        self.tuning = Output(model, tools.tuning_map, tools.tuning_cost, button_in=self.key)
        self.study = Output(model, tools.study_to_calibrate)
        self.calibrating = Output(model, tools.calibrate_here, tools.calibration_cost, button_in=self.key)

        self.fit.param.watch(lambda event: self._sliders.follow(event.new.settings), "result")
        self.tuning.param.watch(self._take_tuning, "result")
        self.calibrating.param.watch(self._take_calibration, "result")

    @property
    def uses_sliders(self) -> bool:
        return self.curves in histogram_curves.WITH_SLIDERS

    def unused(self) -> set[str]:
        return set() if self.uses_sliders else {*self._sliders.param, "band", "calibration", "start", "selected"}

    def pin(self) -> None:
        """Keep the curve that is shown, to compare later ones with."""
        if (fit := self.fit.result) is None:
            return
        histogram = fit.sample.histogram
        label = describe(fit.settings) if fit.settings else "Pinned"
        inside = fit.curve.estimate - overflow_shares(histogram)
        self.model.part(Marks).keep(Pin(label, histogram.centres, inside, histogram.widths))

    def select_at(self, x: float) -> None:
        if (fit := self.fit.result) is not None:
            inner_edges = fit.sample.histogram.edges[1:-1]
            self.model.part(Marks).toggle(int(np.searchsorted(inner_edges, x, side="right")))

    def tune(self) -> None:
        """Move the sliders to the best settings, and keep the map of scores up to date from then on."""
        self._wants_tuned_sliders = True
        self.tuning.run()

    def close_map(self, *_: object) -> None:
        self.tuning.active = False

    def try_tuning_cell(self, l_max: float, w_t: float) -> None:
        """Move the sliders to the settings of the map's nearest cell."""
        if (grid := self.tuning.result) is None:
            return
        row, column = grid.nearest(l_max, w_t)
        longest = int(grid.x[column])
        cycles = int(grid.cycles[row, column])
        self._move_sliders(GoofySettings(usual_l_min(longest), longest, float(grid.y[row]), cycles))

    def compare_on_this_shape(self) -> None:
        if (fit := self.fit.result) is not None:
            self.model.follow_link(tools.comparison_link(fit))

    def _move_sliders(self, chosen: GoofySettings) -> None:
        values = {"suggested": False, **slider_values(chosen)}
        if self.model.part(BandChoice).band == "calibrated":  # That holds at the suggested settings only.
            values["band"] = "bootstrap"
        if not self.uses_sliders:
            values["curves"] = "both"
        self.model.update(values)

    def _take_tuning(self, event: Event) -> None:
        grid: tools.TuningMap = event.new
        if self._wants_tuned_sliders and grid.chosen is not None:
            self._wants_tuned_sliders = False
            self._move_sliders(grid.chosen)

    def _take_calibration(self, event: Event) -> None:
        if event.new is not None:
            self.calibrating.active = False
            self.model.change("calibration", event.new)
