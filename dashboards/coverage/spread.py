"""The run-to-run spread of σ̂/σ: its distribution at one p, and its percentage points along p."""

import numpy as np

from dashboards.coverage.curves import P_AXIS
from dashboards.parts.chart import Chart
from dashboards.parts.later import Later
from dashboards.parts.section import Section
from propest.models.coverage.spread import Spread, SpreadView
from propest.plots import colours
from propest.plots.layers import Layer, band, dots, frame, level, line, upright

# The ratio soars where p nears 0 or 1, which would flatten the rest.
_HIGHEST_RATIO_IN_VIEW = 2.0
_RATIO = "Claimed ÷ true error"
_UNLUCKY = "Unluckiest 1%"


class SpreadSection(Section[Spread]):
    def __init__(self, view: SpreadView) -> None:
        self._here = Chart("Claimed error over true error, σ̂/σ", "Probability", 250)
        self._along = Chart(P_AXIS, _RATIO, 250)
        super().__init__(view.output, self._here, Later(self._along))

    def draw(self, result: Spread) -> None:
        self._draw_distribution(result)
        self._draw_along_p(result)

    def _draw_distribution(self, result: Spread) -> None:
        ratio, chance = result.bars
        data = {"x": ratio, "y": chance}
        stems = {"x0": "x", "x1": "x", "y0": 0, "y1": "y", "color": colours.BLUE, "line_width": 2}
        self._here.draw(
            [
                upright("honest", 1, "Claim is exact", color=colours.GREY),
                upright("low", result.low, _UNLUCKY, color=colours.MISS, line_dash="dashed", line_width=2),
                upright("mean", result.mean, "Average", color=colours.GREEN, line_dash="dotted", line_width=2),
                Layer("stems", "segment", data, stems, "Outcomes"),
                dots("outcomes", ratio, chance, "Outcomes", (_RATIO, "Probability"), color=colours.BLUE),
                frame((min(ratio[0], result.mean, 1), max(ratio[-1], result.mean, 1)), (0, chance.max())),
            ]
        )

    def _draw_along_p(self, result: Spread) -> None:
        along = result.along
        top = max(min(along.high.max(), _HIGHEST_RATIO_IN_VIEW), np.median(along.high), result.low, 1)
        self._along.draw(
            [
                band("middle", along.p, along.low, along.high, "Middle 98% of runs", colours.BLUE),
                level("honest", 1, color=colours.GREY),
                line("median", along.p, along.median, "Median", (P_AXIS, "Median"), color=colours.BLUE),
                line("lowest", along.p, along.low, _UNLUCKY, (P_AXIS, _UNLUCKY), color=colours.MISS),
                dots(
                    "here", [result.p], [result.low], "Your proportion", (P_AXIS, _UNLUCKY), color=colours.MISS, size=11
                ),
                frame((0, 1), (min(along.low.min(), result.low, 1), top)),
            ]
        )
