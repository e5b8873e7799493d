"""The discrete posterior's rectangles, with its estimate and limits."""

import numpy as np

from dashboards.coverage.curves import P_AXIS
from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.coverage.discrete import DiscreteView, Rectangles
from propest.plots import colours
from propest.plots.layers import Layer, dots, upright


class DiscreteSection(Section[Rectangles]):
    def __init__(self, view: DiscreteView) -> None:
        self._chart = Chart(P_AXIS, "Plausibility (posterior density)", 490)
        super().__init__(view.output, self._chart)

    def draw(self, result: Rectangles) -> None:
        colour = colours.method_style("discrete")["color"]
        figures = result.figures
        data = {"left": result.borders[:-1], "right": result.borders[1:], "top": result.heights, "theta": result.theta}
        style = {"left": "left", "right": "right", "top": "top", "bottom": 0, "color": colour, "fill_alpha": 0.3}
        tips = {"Possible estimate": "theta", "From": "left", "To": "right", "Density": "top"}
        self._chart.draw(
            [
                Layer("rectangles", "quad", data, style, "Posterior", tips),
                dots("theta", result.theta, result.heights, "Possible estimates", color=colour),
                upright("estimate", figures.estimate, "Estimate", color=colours.BLUE, line_width=2),
                upright(
                    "limits", np.r_[figures.lower, figures.upper], "Limits", color=colours.MISS, line_dash="dashed"
                ),
            ]
        )
