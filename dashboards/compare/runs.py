"""Single runs, their average, and the band's coverage in each bin."""

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.later import Later
from dashboards.parts.section import Section
from propest.models.compare.runs import CellReport, RunsView
from propest.plots import colours
from propest.plots import histogram_layers as layers
from propest.plots.layers import band, dots, frame, level, line


class RunsSection(Section[CellReport]):
    def __init__(self, view: RunsView) -> None:
        self._grid = ChartGrid(lambda title, height: Chart("x", layers.PROPORTION_AXIS, height, None, title), 3, 290)
        self._coverage = Chart("x", "Coverage of each bin", 200)
        super().__init__(view.cell, self._grid, Later(self._coverage))

    def draw(self, result: CellReport) -> None:
        bins = result.bins
        key = result.method
        colour = colours.method_style(result.method)["color"]
        edges = np.r_[bins.left, bins.right.iloc[-1]]
        x = (bins.left + bins.right).to_numpy() / 2
        tallest = max(bins.truth.max(), *(run[["estimate", "upper"]].max(axis=None) for run in result.examples))
        shared = [layers.truth_line(x, bins.truth), frame((edges[0], edges[-1]), (0, 1.1 * tallest))]
        panels = {
            f"Run {number}": [
                layers.bars(edges, run["count"]),
                *layers.curve_and_band(x, run, key, "Estimate", colour),
                *shared,
            ]
            for number, run in enumerate(result.examples, start=1)
        }
        limits = np.maximum(bins["mean"] - bins.band_width / 2, 0), bins["mean"] + bins.band_width / 2
        mean = line(key, x, bins["mean"], "Estimate", ("x", "Mean estimate"), color=colour, line_width=3)
        self._grid.draw(
            panels | {"Average of all runs": [band(f"{key}-band", x, *limits, "Band", colour), mean, *shared]}
        )
        coverage = dots(f"{key}-coverage", x, bins.coverage, "Coverage", ("x", "Coverage"), color=colour, size=5)
        self._coverage.draw([level("nominal", result.confidence, "Promised, ξ", color=colours.GREY), coverage])
