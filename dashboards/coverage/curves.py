"""Coverage against p or N."""

from dashboards.parts import colours
from dashboards.parts.chart import Chart, Layer, level, line
from dashboards.parts.section import Section
from propest.intervals.registry import METHODS
from propest.models.coverage_curves import Curves
from propest.models.output import Output


def confidence_levels(confidence: float) -> list[Layer]:
    return [
        level("nominal", confidence, "Nominal ξ", color=colours.GREY),
        level("floor", 2 * confidence - 1, "2ξ − 1", color=colours.GREY, line_dash="dashed"),
    ]


class CurvesSection(Section):
    def __init__(self, output: Output, x_label: str) -> None:
        self._chart = Chart(x_label, "Coverage C")
        super().__init__(output, self._chart)

    def draw(self, result: Curves) -> None:
        curves = [
            line(name, x, y, METHODS[name].label, ("x", METHODS[name].label), **colours.method_style(name))
            for name, (x, y) in result.curves.items()
        ]
        self._chart.draw([*curves, *confidence_levels(result.confidence)])
