"""α₀ over all N."""

from dataclasses import replace

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from dashboards.prior.search import to_coverage_button
from propest.models.prior.curve import CurveReport, CurveView
from propest.plots import colours
from propest.plots.layers import frame, line
from propest.plots.study_layers import PRIOR_AXES, prior_curve_layers
from propest.prior_curves.curve import exponential


class CurveSection(Section[CurveReport]):
    def __init__(self, view: CurveView) -> None:
        self._chart = Chart(*PRIOR_AXES, 470, x_axis_type="log")
        super().__init__(view.output, self._chart, actions=(to_coverage_button(view),))

    def draw(self, result: CurveReport) -> None:
        curve = result.curve
        layers = prior_curve_layers(curve)
        if curve.fits:
            label = f"Fitted here: k = {curve.k:.3f}, B₀ = {curve.b0:.3f}"
            fitted = exponential(curve.trials, curve.k, curve.b0)
            if np.allclose(fitted, curve.smoothed):
                layers[-1] = replace(layers[-1], label=label)
            else:
                layers.append(line("fitted", curve.trials, fitted, label, PRIOR_AXES, color=colours.BLUE))
        if result.published is not None:
            k, b0 = result.published
            label = f"The paper's fit: k = {k}, B₀ = {b0}"
            style = {"color": colours.VERMILLION, "line_dash": "dashed"}
            layers.append(line("published", curve.trials, exponential(curve.trials, k, b0), label, PRIOR_AXES, **style))
        heights = [curve.smoothed, *curve.rounds]
        extent = min(each.min() for each in heights), max(each.max() for each in heights)
        self._chart.draw([*layers, frame((1, result.most_trials), extent)])
