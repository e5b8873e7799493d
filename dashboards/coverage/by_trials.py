"""Coverage along N. A zoom brings more sample sizes."""

from functools import partial

from dashboards.coverage.curves import COVERAGE_AXIS, TRIALS_AXIS, CurvesSection
from propest.models.coverage.by_trials import ByTrialsView


class ByTrialsSection(CurvesSection):
    def __init__(self, view: ByTrialsView) -> None:
        super().__init__(view.output, TRIALS_AXIS, COVERAGE_AXIS)
        self.chart.on_zoom(partial(view.model.change, "trials_zoom"))
