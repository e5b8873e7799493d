"""The saw-tooth of a plan, with its target and both sample sizes."""

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.estimate.plan import PlanReport, PlanView
from propest.plots.plan_layers import plan_axes, plan_layers


class PlanSection(Section[PlanReport]):
    caption_kind = "caption answer"

    def __init__(self, view: PlanView) -> None:
        self._chart = Chart("", "", 400)
        super().__init__(view.output, self._chart)

    def draw(self, result: PlanReport) -> None:
        self._chart.label_axes(*plan_axes(result.plan))
        self._chart.draw(plan_layers(result.plan))
