"""One curve for each method, along p or N."""

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.core.output import Output
from propest.models.coverage.curves import Curves
from propest.plots import colours
from propest.plots.layers import coverage_frame, dots, frame, line

P_AXIS = "True proportion p"
TRIALS_AXIS = "Sample size N"
COVERAGE_AXIS = "Coverage C"


class CurvesSection(Section[Curves]):
    def __init__(self, output: Output[Curves], x_label: str, y_label: str) -> None:
        self.chart = Chart(x_label, y_label, 490)
        self._symbol = x_label.split()[-1]
        super().__init__(output, self.chart)

    def draw(self, result: Curves) -> None:
        layers = [
            line(choice.key, x, y, choice.label, (self._symbol, "Value"), **colours.method_style(choice.key))
            for choice, (x, y) in result.curves.items()
        ]
        for choice, (x, y) in result.simulated.items():
            colour = colours.method_style(choice.key)["color"]
            layers.append(
                dots(f"{choice.key}-simulated", x, y, choice.label, (self._symbol, "Simulated"), color=colour)
            )
        if result.confidence is None:
            layers.append(frame(result.span, (0, max(y.max() for _, y in result.curves.values()))))
        else:
            layers += coverage_frame(result.span, result.curves.values(), result.confidence)
        self.chart.draw(layers)
