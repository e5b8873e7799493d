"""One curve for each method, along p or N."""

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.core.output import Output
from propest.models.coverage.curves import Curves
from propest.plots import colours
from propest.plots.layers import Layer, coverage_frame, dots, frame, line, spans_of
from propest.plots.stated import Stated, stated_marks

P_AXIS = "True proportion p"
TRIALS_AXIS = "Sample size N"
COVERAGE_AXIS = "Coverage: how often it holds"


class CurvesSection(Section[Curves]):
    def __init__(self, output: Output[Curves], x_label: str, y_label: str) -> None:
        self.chart = Chart(x_label, y_label, 490)
        self._x_label = x_label
        self._quantity = y_label.partition(":")[0]
        super().__init__(output, self.chart)

    def draw(self, result: Curves) -> None:
        layers = [
            line(choice.key, x, y, choice.label, (self._x_label, self._quantity), **colours.method_style(choice.key))
            for choice, (x, y) in result.curves.items()
        ]
        for choice, (x, y) in result.simulated.items():
            colour = colours.method_style(choice.key)["color"]
            layers.append(
                dots(f"{choice.key}-simulated", x, y, choice.label, (self._x_label, "Simulated"), color=colour)
            )
        axes = _axes(result)
        self.chart.draw([*layers, *axes, *_stated(result, axes[-1])])


def _axes(result: Curves) -> list[Layer]:
    """They hold every stated mean, but may cut off a plunge."""
    if result.confidence is None:
        return [frame(result.span, (0, max(y.max() for _, y in result.curves.values())))]
    means = [(np.zeros(1), np.array([each.value])) for each in result.stated if each.x is None]
    return coverage_frame(result.span, [*result.curves.values(), *means], result.confidence)


def _stated(result: Curves, axes: Layer) -> list[Layer]:
    """A mean stands at the right end of the curves, which fill the view also after a zoom."""
    left = min(x[0] for x, _ in result.curves.values())
    right = max(x[-1] for x, _ in result.curves.values())
    marks = []
    for each in result.stated:
        colour = colours.method_style(each.choice.key)["color"]
        marks.append(Stated(right if each.x is None else each.x, each.value, each.text, colour))
    _, heights = spans_of(axes)
    return stated_marks(marks, (left, right), heights)
