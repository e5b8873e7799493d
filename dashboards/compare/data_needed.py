"""N_eq/N along N, with a chart for each shape."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dashboards.compare.studies import COLUMNS, GRID_HEIGHT, methods_on
from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.section import Section
from propest.models.compare.data_needed import DataNeededView
from propest.models.compare.studies import StudyReport
from propest.plots import colours
from propest.plots.layers import Layer, dots, level, line
from propest.simulation.scores import about

_MOST_SIZE_TICKS = 6


class DataNeededSection(Section[StudyReport]):
    def __init__(self, view: DataNeededView) -> None:
        def make(title: str, height: int) -> Chart:
            return Chart(
                "Sample size N",
                "Times the data, to match the best",
                height,
                None,
                title,
                x_axis_type="log",
                y_axis_type="log",
            )

        self._grid = ChartGrid(make, COLUMNS, GRID_HEIGHT)
        super().__init__(view.output, self._grid)

    def draw(self, result: StudyReport) -> None:
        self._grid.draw({pdf: self._layers(result, pdf) for pdf in result.pdfs})
        sizes = np.unique(result.frame.trials).tolist()
        for chart in self._grid.charts:
            chart.name_ticks("x", {size: f"{size:,}" for size in sizes[:: len(sizes) // _MOST_SIZE_TICKS + 1]})
            chart.name_ticks("y", {ratio: str(ratio) for ratio in (1, 2, 5, 10, 20, 50, 100, 1000)})

    def _layers(self, result: StudyReport, pdf: str) -> Iterator[Layer]:
        ratios = result.shown_ratios
        for name, label, style, rows in methods_on(result, pdf):
            yield line(name, rows.trials, rows.n_eq_ratio, label, **style)
            points = dots(f"{name}-dots", rows.trials, rows.n_eq_ratio, color=style["color"])
            data = {**points.data, "rounded": ratios[rows.index]}
            yield replace(points, data=data, tips={"Sample size N": "x", "Times the data, about": "rounded"})
        far = result.frame[(result.frame.pdf == pdf) & result.frame.extrapolated]
        yield dots(
            "far",
            far.trials,
            far.n_eq_ratio,
            "Rough: beyond the simulated sizes",
            color=colours.GREY,
            fill_alpha=0,
            size=14,
        )
        if result.neediest is not None:
            label, ratio = result.neediest
            words = f"{label} typically needs {about(ratio)} times the data"
            yield level("typical", ratio, words, color=colours.GREY, line_dash="dashed")
