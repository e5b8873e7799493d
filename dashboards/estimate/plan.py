"""The saw-tooth of a plan, with its target and both sample sizes."""

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.estimate.plan import PlanReport, PlanView, Unfinished
from propest.plots.plan_layers import goal_axes, plan_layers, search_layers


class PlanSection(Section[PlanReport]):
    caption_kind = "caption answer"

    def __init__(self, view: PlanView) -> None:
        self._chart = Chart("", "", 400)
        super().__init__(view.output, self._chart)

    def draw(self, result: PlanReport) -> None:
        plan = result.plan
        self._chart.label_axes(*goal_axes(plan.goal, plan.allocation))
        if isinstance(plan, Unfinished):
            self._chart.draw(search_layers(plan.goal, plan.target, plan.sizes, plan.values))
        else:
            self._chart.draw(plan_layers(plan))
