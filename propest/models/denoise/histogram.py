"""A histogram with its de-noised curves, and what a visitor can do with them."""

import numpy as np
from param.parameterized import Event

from propest._core import limits
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.view import Guide
from propest.models.denoise import histogram_curves, histogram_scores
from propest.models.denoise import histogram_tools as tools
from propest.models.denoise.band import BandChoice
from propest.models.denoise.data import AS_IN_THE_PAPER, Data
from propest.models.denoise.histogram_fit import HistogramFit, find_peaks, fit_histogram
from propest.models.denoise.histogram_source import draw_sample
from propest.models.denoise.marks import Marks, Pin
from propest.models.denoise.own_rows import weigh_rows
from propest.models.denoise.sliders import Sliders, describe
from propest.models.denoise.tuned_view import TunedView
from propest.smoothing.overflow import overflow_shares


class HistogramView(TunedView):
    key = "histogram"
    title = "Histogram"
    score_name = "Expected signal-to-noise"
    guide = Guide(
        text="""
            The bars are the share of the observations in each bin, and the curve estimates the true shares by borrowing
            from neighbouring bins; the shaded band is its uncertainty. The paper's smoother, GOOFY-loess (“GOodness Of
            Fit Yclept-loess”, where yclept means “named”), fits a straight line to every short run of bins, and
            averages the lines by how well they fit. The line above the plot and the map beside it give the
            signal-to-noise (S/N) to expect of the sliders' settings, which falls when the curve is too rough or too
            smooth; for a simulated sample, the true S/N is given too. Below are the residuals, each bar's distance from
            the curve in standard deviations, and a strip that shows where the distribution surely rises or falls.
        """,
        formula="""
            curve at a bin = Σ weight × line / Σ weight, over the lines through that bin
            S/N = standard deviation of the true shares / root mean square error
        """,
        source="""
            The paper's Section 3.1 and Appendix A define the smoother, Section 3.2 defines S/N, and Equation 10 gives
            the band. The automatic curve, the bootstrap band, the expected S/N and the peaks are propest's own.
        """,
    )

    curves = settings.choice(
        histogram_curves.curve_options(),
        label="Curves",
        doc="GOOFY-loess (GOodness Of Fit Yclept-loess) is the paper's smoother, which the sliders steer.",
        default="both",
    )
    start = settings.start()

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._sliders = model.part(Sliders)
        self.sample = Output(model, draw_sample)
        self.supported = Output(model, find_peaks, optional=True)
        self.steering = Output(model, histogram_curves.steer)
        self.automatic = Output(model, histogram_curves.automatic_curve, histogram_curves.automatic_cost)
        self.goofy_plan = Output(model, histogram_curves.plan_goofy)
        self.goofy = Output(model, histogram_curves.goofy_curve, histogram_curves.goofy_cost)
        self.fit: Output[HistogramFit] = Output(model, fit_histogram)
        self.output: Output[HistogramFit] = self.fit
        self.own_rows = Output(model, weigh_rows)
        self.judge = Output(model, histogram_scores.judge_histogram)
        self.scores = Output(model, histogram_scores.score_histogram, histogram_scores.score_cost)
        self.rest_on(self.sample.settings)
        self.tuning = Output(model, histogram_scores.map_histogram, histogram_scores.map_cost, button_in=self.key)
        self.study = Output(model, tools.study_to_calibrate)
        self.calibrating = Output(model, tools.calibrate_here, tools.calibration_cost, button_in=self.key)

        self.fit.param.watch(lambda event: self._sliders.follow(event.new.settings), "result")
        self.take_tunings()
        self.calibrating.param.watch(self._take_calibration, "result")

    @property
    def uses_sliders(self) -> bool:
        return self.curves in histogram_curves.WITH_SLIDERS

    @property
    def is_quick_to_map(self) -> bool:
        fit = self.fit.result
        return fit is None or histogram_curves.tuning_seconds(fit.sample) <= limits.PAGE_UPDATE_SECONDS

    def unused(self) -> set[str]:
        return set() if self.uses_sliders else {*self._sliders.param, "band", "calibration", "start", "selected"}

    def pin(self) -> None:
        """Keep the curve that is shown, to compare later ones with."""
        if (fit := self.fit.result) is None:
            return
        histogram = fit.sample.histogram
        label = describe(fit.settings) if fit.settings else "Pinned"
        inside = fit.curve.estimate - overflow_shares(histogram)
        self.model.part(Marks).keep(Pin(label, histogram.centres, inside, fit.settings, histogram.widths))

    def select_at(self, x: float) -> None:
        if (fit := self.fit.result) is not None:
            inner_edges = fit.sample.histogram.edges[1:-1]
            self.model.part(Marks).toggle(int(np.searchsorted(inner_edges, x, side="right")))

    def use_the_papers(self) -> None:
        """GOOFY-loess alone, with settings from N and b, and the band of the paper's formula."""
        by_tuning = "tuned_simulation" if self.model.part(Data).is_simulated else "tuned"
        self.model.update(AS_IN_THE_PAPER | {"suggested": True, by_tuning: False, "simultaneous": False})

    def compare_on_this_shape(self) -> None:
        if (fit := self.fit.result) is not None:
            self.model.follow_link(tools.comparison_link(fit))

    def along_with_tuning(self) -> Values:
        values: Values = {}
        if self.model.part(BandChoice).band == "calibrated":  # That holds at the suggested settings only.
            values["band"] = "bootstrap"
        if not self.uses_sliders:
            values["curves"] = "both"
        return values

    def _take_calibration(self, event: Event) -> None:
        if event.new is not None:
            self.calibrating.active = False
            self.model.change("calibration", event.new)
