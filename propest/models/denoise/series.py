"""A series with its smooth curve."""

from typing import ClassVar

import numpy as np
import param

from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.view import Guide
from propest.models.denoise.marks import Marks, Pin
from propest.models.denoise.series_fit import SeriesFit, fit_series, rival_curves, smooth_points, smoothing_cost
from propest.models.denoise.series_scores import judge_series, map_series, score_series
from propest.models.denoise.series_source import read_points
from propest.models.denoise.sliders import Sliders, describe
from propest.models.denoise.tuned_view import TunedView


class SeriesView(TunedView):
    key = "series"
    title = "Series"
    score_name = "Held-out signal-to-noise"
    guide = Guide(
        text="""
            The dots are the data, and the thick curve is the paper's smoother, GOOFY-loess (“GOodness Of Fit
            Yclept-loess”, where yclept means “named”). It fits a straight line to every window of L_min to L_max
            neighbouring points, and averages the lines through each point by how well they fit, which keeps sharp
            turns. The line above the plot and the map beside it give the held-out signal-to-noise (S/N), which says how
            well the curve predicts points that it has not seen. Below are the residuals, the data minus the curve: a
            pattern in them means that the curve has smoothed away something real.
        """,
        formula="""
            curve at a point = Σ weight × line / Σ weight, over the lines through that point
            weight = fit at the point × fit of the whole window × end weight / √(window's length)
            held-out S/N = standard deviation of the data / root mean square error of the predictions
        """,
        source="The paper's Appendix A defines the smoother, and its Figures A1 and A2 apply it to other series.",
    )
    column_settings = ("x", "y", "floor", "ceiling")
    resets: ClassVar = {"y": ("floor", "ceiling")}
    settings_for: ClassVar = {"bounds": ("floor",)}

    x = param.String(label="Horizontal axis", doc="Numbers or dates, in any order.")
    y = param.String(label="Values to smooth", doc="The values to smooth. Gaps stay gaps.")
    floor = param.Number(None, label="Curve at least", doc="A natural bound, such as 0 for a flow. Empty: none.")
    ceiling = param.Number(None, label="Curve at most", doc="A natural bound, such as 100 for a percentage.")
    loess = param.Boolean(True, label="LOESS", doc="The usual local regression, set to remove as much noise.")
    savitzky_golay = param.Boolean(False, label="Savitzky-Golay", doc="A moving parabola, set to remove as much noise.")
    each_cycle = param.Boolean(False, label="Each cycle", doc="Also show the curve after each earlier cycle.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.series_points = Output(model, read_points)
        self.smoothed = Output(model, smooth_points, smoothing_cost)
        self.rivals = Output(model, rival_curves)
        self.series: Output[SeriesFit] = Output(model, fit_series)
        self.output: Output[SeriesFit] = self.series
        self.series_judge = Output(model, judge_series)
        self.scores = Output(model, score_series)
        self.rest_on(self.series_points.settings)
        self.tuning = Output(model, map_series, button_in=self.key)
        self.take_tunings()
        self.series.param.watch(lambda event: model.part(Sliders).follow(event.new.settings), "result")

    def pin(self) -> None:
        """Keep the curve that is shown, to compare later ones with."""
        if (fit := self.series.result) is not None:
            self.model.part(Marks).keep(Pin(describe(fit.settings), fit.points.x, fit.curve, fit.settings))

    def select_at(self, x: float) -> None:
        if (fit := self.series.result) is not None:
            self.model.part(Marks).toggle(int(np.argmin(np.abs(fit.points.x - x))))
