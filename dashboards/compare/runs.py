"""Single runs, their average, and the band's coverage in each bin."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.later import Later
from dashboards.parts.section import Section
from propest.models.compare.runs import CellReport, RunsView
from propest.plots import colours
from propest.plots import histogram_layers as layers
from propest.plots.layers import Columns, Layer, band, dots, frame, level, line

_VALUE = "Measured value"
_REGION_COLOURS = {"bulk": colours.GREEN, "tails": colours.VERMILLION}


class RunsSection(Section[CellReport]):
    def __init__(self, view: RunsView) -> None:
        self._grid = ChartGrid(lambda title, height: Chart(_VALUE, layers.PROPORTION_AXIS, height, None, title), 3, 290)
        self._coverage = Chart(_VALUE, "Coverage", 200)
        super().__init__(view.cell, self._grid, Later(self._coverage))

    def draw(self, result: CellReport) -> None:
        bins = result.bins
        key = result.method
        colour = colours.method_style(result.method)["color"]
        edges = np.r_[bins.left, bins.right.iloc[-1]]
        x = (bins.left + bins.right).to_numpy() / 2
        tallest = max(bins.truth.max(), *(run[["estimate", "upper"]].max(axis=None) for run in result.examples))
        shared = [layers.truth_line(x, bins.truth), frame((edges[0], edges[-1]), (0, 1.1 * tallest))]
        estimate = f"Estimate (mean accuracy {result.signal_to_noise:.2f})"
        panels = {
            f"Histogram {number}": [
                layers.bars(edges, run["count"]),
                *layers.curve_and_band(x, run, key, estimate, colour),
                *shared,
            ]
            for number, run in enumerate(result.examples, start=1)
        }
        limits = np.maximum(bins["mean"] - bins.band_width / 2, 0), bins["mean"] + bins.band_width / 2
        mean = line(key, x, bins["mean"], estimate, (_VALUE, "Mean estimate"), color=colour, line_width=3)
        self._grid.draw(panels | {"Average of all": [band(f"{key}-band", x, *limits, "Band", colour), mean, *shared]})
        coverage = dots(f"{key}-coverage", x, bins.coverage, "Each bin", (_VALUE, "Coverage"), color=colour, size=5)
        promised = level("nominal", result.confidence, "Promised coverage", color=colours.GREY)
        self._coverage.draw([promised, coverage, *_region_means(result)])


def _region_means(result: CellReport) -> Iterator[Layer]:
    """The caption's figures, each as a level line over the bins that it is the mean of."""
    for name, inside in result.regions.items():
        bins = result.bins[inside]
        mean = bins.coverage.mean()
        data: Columns = {"left": bins.left, "right": bins.right, "y": np.full(len(bins), mean)}
        style = {"x0": "left", "x1": "right", "y0": "y", "y1": "y", "color": _REGION_COLOURS[name], "line_width": 2.5}
        yield Layer(name, "segment", data, style, f"Mean in the {name}, {mean:.1%}")
