"""The saw-tooth of a plan, with its target and both sample sizes."""

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.plan import SETTINGS_OF_GOAL, PlanReport, used_settings
from propest.plots.plan_layers import plan_axes, plan_layers


class PlanSection(Section[PlanReport]):
    caption_kind = "caption answer"

    def __init__(self, model: EstimateModel) -> None:
        self._chart = Chart("", "", 400)
        super().__init__(model.plan, self._chart)

    def draw(self, result: PlanReport) -> None:
        self._chart.label_axes(*plan_axes(result.plan))
        self._chart.draw(plan_layers(result.plan))


def unused_plan_settings(model: EstimateModel) -> set[str]:
    every = {name for names in SETTINGS_OF_GOAL.values() for name in names}
    return every - used_settings(model.goal, model.assured, model.margin_measure)
