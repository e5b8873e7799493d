"""S/N along √N, with a chart for each shape."""

import panel as pn

from dashboards.compare.studies import COLUMNS, GRID_HEIGHT, sn_layers
from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.later import Later
from dashboards.parts.section import Section
from propest.models.compare.signal import SignalView
from propest.models.compare.studies import StudyReport
from propest.plots.study_layers import SN_AXES


class _LaterChart(Chart):
    def __panel__(self) -> pn.Column:
        return Later(super().__panel__())


class SignalSection(Section[StudyReport]):
    def __init__(self, view: SignalView) -> None:
        self._grid = ChartGrid(self._chart, COLUMNS, GRID_HEIGHT)
        super().__init__(view.output, self._grid)

    def _chart(self, pdf: str, height: int) -> Chart:
        """The page opens on this view, and paints the first shape before the others."""
        result = self.output.result
        kind = Chart if result is None or pdf == result.pdfs[0] else _LaterChart
        chart = kind(*SN_AXES, height, None, pdf)
        chart.spare_hovers = 1  # All methods share one.
        return chart

    def draw(self, result: StudyReport) -> None:
        self._grid.draw({pdf: sn_layers(result, pdf) for pdf in result.pdfs})
