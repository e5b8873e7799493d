"""Coverage along p. A zoom brings more of its jumps."""

from functools import partial

from dashboards.coverage.curves import COVERAGE_AXIS, P_AXIS, CurvesSection
from propest.models.coverage.by_p import ByPView


class ByPSection(CurvesSection):
    def __init__(self, view: ByPView) -> None:
        super().__init__(view.output, P_AXIS, COVERAGE_AXIS)
        self.chart.on_zoom(partial(view.model.change, "p_zoom"))
