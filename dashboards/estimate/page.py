"""The Estimate page's controls."""

from typing import ClassVar

from dashboards.estimate.plan import PlanSection, unused_plan_settings
from dashboards.estimate.roles import role_controls
from dashboards.estimate.two_groups import TwoGroupsSection, method_control
from dashboards.estimate.views import ForestSection, OneSection
from dashboards.parts.controls import Control
from dashboards.parts.data_controls import source_controls, unused_data_settings
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.core.table_source import READ_SETTINGS
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.plan import SETTINGS_OF_GOAL
from propest.models.estimate.two_groups_settings import TYPED_GROUPS, TYPED_PAIRS


class EstimatePage(Page[EstimateModel]):
    """Estimate, compare and plan proportions, with the true coverage of each interval."""

    key = "estimate"
    model_type = EstimateModel
    sections: ClassVar = {
        "one": OneSection,
        "groups": ForestSection,
        "two": TwoGroupsSection,
        "plan": PlanSection,
    }

    def build_controls(self) -> list[Control | Fold]:
        self.model.counting.param.watch(self.show_relevant_controls, "result")
        return [
            *self.controls("source"),
            *map(self.add, source_controls(self.model)),
            *self.controls("design"),
            *self.controls(*TYPED_GROUPS, *TYPED_PAIRS, "measure"),
            self.add(method_control(self.model)),
            *self.controls("goal", *(name for names in SETTINGS_OF_GOAL.values() for name in names)),
            *self.controls("successes", "trials", "counts", "rows"),
            *self.controls("confidence", "alternative"),
            *self.controls("method", "forest_method", "simultaneous", "order", "map_reach"),
            Fold("How the file is read", self.controls(*READ_SETTINGS[1:])),
        ]

    def build_roles(self) -> list[Control]:
        return role_controls(self.model)

    def hidden_settings(self) -> set[str]:
        hidden = unused_data_settings(self.model.source) | self.model.unused_settings()
        return hidden | unused_plan_settings(self.model)
