"""α₀ over all N."""

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from dashboards.prior.search import to_coverage_button
from propest.models.prior.curve import CurveReport, CurveView
from propest.plots import colours
from propest.plots.layers import frame, line
from propest.plots.study_layers import PRIOR_AXES, prior_curve_layers


class CurveSection(Section[CurveReport]):
    def __init__(self, view: CurveView) -> None:
        self._chart = Chart(*PRIOR_AXES, 470, x_axis_type="log")
        super().__init__(view.output, self._chart, actions=(to_coverage_button(view),))

    def draw(self, result: CurveReport) -> None:
        curve = result.curve
        tips = ("N", "α₀")
        layers = prior_curve_layers(curve)
        heights = [curve.smoothed, *curve.rounds]
        if result.published is not None:
            style = {"color": colours.VERMILLION, "line_dash": "dashed"}
            layers.append(line("published", curve.trials, result.published, "The paper's fit", tips, **style))
        extent = min(each.min() for each in heights), max(each.max() for each in heights)
        self._chart.draw([*layers, frame((1, result.most_trials), extent)])
