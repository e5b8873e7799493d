"""The simulated coverage of all bins at once, and beside it that of each bin."""

import math
from dataclasses import replace

import numpy as np

from dashboards.coverage.curves import COVERAGE_AXIS
from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest._core.checks import Pair
from propest.models.coverage.whole import WholeCoverage, WholeView
from propest.plots import colours
from propest.plots.layers import coverage_frame, spans_of, upright, whiskers
from propest.plots.stated import Stated, stated_marks

# The methods stand side by side within this share of a bin.
_SPREAD = 0.5
# The figures of all bins at once stand to the left of the first bin, by this share of the bins' stretch.
_ROOM_FOR_ALL = 0.3
_MOST_TICKS = 10


class WholeSection(Section[WholeCoverage]):
    def __init__(self, view: WholeView) -> None:
        self._chart = Chart("Bin", COVERAGE_AXIS, 490)
        super().__init__(view.output, self._chart)

    def draw(self, result: WholeCoverage) -> None:
        bins = next(iter(result.results.values())).p.size
        all_at = -math.floor(_ROOM_FOR_ALL * bins)
        all_width = bins / _MOST_TICKS
        layers = [upright("divide", 0.5, color=colours.GREY, line_width=1)]
        curves: list[Pair] = []
        stated = []
        for place, (choice, found) in enumerate(result.results.items()):
            offset = _SPREAD * ((place + 0.5) / len(result.results) - 0.5)
            colour = colours.method_style(choice.key)["color"]
            each_bin = np.arange(1.0, bins + 1) + offset, found.coverage, found.standard_error
            at_once = np.array([[all_at + offset * all_width], [found.simultaneous], [found.simultaneous_error]])
            for key, (x, y, error) in ((choice.key, each_bin), (f"{choice.key}-all", at_once)):
                layers += whiskers(key, x, y, y - error, y + error, choice.label, colour, ("Bin", "Coverage"))
                curves.append((x, y - error))
            layers[-1] = replace(layers[-1], tips={"All bins at once": "y", "Lower": "lower", "Upper": "upper"})
            stated.append(Stated(at_once[0, 0], found.simultaneous, f"{found.simultaneous:.3f}", colour))

        stride = math.ceil(bins / _MOST_TICKS)
        self._chart.name_ticks("x", {all_at: "All at once"} | {k: str(k) for k in range(stride, bins + 1, stride)})
        axes = coverage_frame((all_at - all_width, bins + 0.5), curves, result.confidence)
        self._chart.draw([*layers, *axes, *stated_marks(stated, *spans_of(axes[-1]))])
