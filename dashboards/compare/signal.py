"""S/N along √N, with a chart for each shape."""

from dashboards.compare.studies import COLUMNS, GRID_HEIGHT, sn_layers
from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.section import Section
from propest.models.compare.signal import SignalView
from propest.models.compare.studies import StudyReport
from propest.plots.study_layers import SN_AXES


class SignalSection(Section[StudyReport]):
    def __init__(self, view: SignalView) -> None:
        self._grid = ChartGrid(lambda title, height: Chart(*SN_AXES, height, None, title), COLUMNS, GRID_HEIGHT)
        super().__init__(view.output, self._grid)

    def draw(self, result: StudyReport) -> None:
        self._grid.draw({pdf: sn_layers(result, pdf) for pdf in result.pdfs})
