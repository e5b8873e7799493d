"""The simulated coverage of each bin of a histogram."""

import numpy as np

from dashboards.coverage.curves import COVERAGE_AXIS
from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest._core.checks import Floats
from propest.models.coverage.whole import WholeCoverage, WholeView
from propest.plots import colours
from propest.plots.layers import coverage_frame, whiskers

# The methods stand side by side within this share of a bin.
_SPREAD = 0.5


class WholeSection(Section[WholeCoverage]):
    def __init__(self, view: WholeView) -> None:
        self._chart = Chart("Bin", COVERAGE_AXIS, 490)
        super().__init__(view.output, self._chart)

    def draw(self, result: WholeCoverage) -> None:
        layers = []
        curves: list[tuple[Floats, Floats]] = []
        for place, (choice, found) in enumerate(result.results.items()):
            offset = _SPREAD * ((place + 0.5) / len(result.results) - 0.5)
            x = np.arange(1, found.p.size + 1, dtype=np.float64) + offset
            y = found.coverage
            error = found.standard_error
            colour = colours.method_style(choice.key)["color"]
            layers += whiskers(choice.key, x, y, y - error, y + error, choice.label, colour, ("Bin", "Coverage"))
            curves.append((x, y))
        self._chart.draw([*layers, *coverage_frame((0.5, x.size + 0.5), curves, result.confidence)])
