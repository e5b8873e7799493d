"""Coverage or length along p, along N, across both, and across a histogram's bins."""

from functools import partial

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.section import Section
from propest._core.checks import Floats
from propest.models.core.output import Output
from propest.models.core.report import Grid
from propest.models.coverage.curves import Curves
from propest.models.coverage.model import CoverageModel
from propest.models.coverage.whole import WholeCoverage
from propest.plots import colours
from propest.plots.layers import coverage_frame, dots, frame, line, whiskers

P_AXIS = "True proportion p"
TRIALS_AXIS = "Sample size N"
COVERAGE_AXIS = "Coverage C"

# The methods stand side by side within this share of a bin.
_SPREAD = 0.5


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


def against_p(model: CoverageModel) -> CurvesSection:
    section = CurvesSection(model.against_p, P_AXIS, COVERAGE_AXIS)
    section.chart.on_zoom(partial(model.change, "p_zoom"))
    return section


def against_trials(model: CoverageModel) -> CurvesSection:
    section = CurvesSection(model.against_trials, TRIALS_AXIS, COVERAGE_AXIS)
    section.chart.on_zoom(partial(model.change, "trials_zoom"))
    return section


def lengths(model: CoverageModel) -> CurvesSection:
    return CurvesSection(model.lengths, P_AXIS, "Expected length")


class MapSection(Section[Grid]):
    also_shows = ("trials", "p")

    def __init__(self, model: CoverageModel) -> None:
        self._model = model
        self._map = HeatMap((P_AXIS, TRIALS_AXIS, COVERAGE_AXIS), "RdYlBu", model.select_at, 490)
        super().__init__(model.map, self._map)
        model.param.watch(self.refresh, list(self.also_shows))

    def draw(self, result: Grid) -> None:
        self._map.show(result, [(self._model.p, self._model.trials)])


class WholeSection(Section[WholeCoverage]):
    def __init__(self, model: CoverageModel) -> None:
        self._chart = Chart("Bin", COVERAGE_AXIS, 490)
        super().__init__(model.whole, self._chart)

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
