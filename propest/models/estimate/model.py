"""The Estimate page's model."""

from typing import Any

from propest.models.core.output import Output
from propest.models.estimate.columns import likely_groups
from propest.models.estimate.forest import forest
from propest.models.estimate.one import one_proportion
from propest.models.estimate.pairs import typed_pairs
from propest.models.estimate.plan import (
    PlanSettings,
    bound_arguments,
    group_arguments,
    margin_arguments,
    plan,
    power_arguments,
    width_arguments,
)
from propest.models.estimate.settings import EstimateSettings
from propest.models.estimate.source import subset, tally
from propest.models.estimate.two_groups import compared, two_groups
from propest.models.estimate.two_groups_counts import typed_groups
from propest.models.estimate.two_groups_map import mapped
from propest.models.estimate.two_groups_settings import TwoGroupSettings


class EstimateModel(EstimateSettings, TwoGroupSettings, PlanSettings):
    column_settings = (*EstimateSettings.column_settings, "group1", "group2", "second_column")

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self.tally = Output(self, tally)
        self.subset = Output(self, subset)
        self.one = Output(self, one_proportion)
        self.forest = Output(self, forest)

        self.typed_groups = Output(self, typed_groups)
        self.typed_pairs = Output(self, typed_pairs)
        self.compared = Output(self, compared)
        self.two_groups = Output(self, two_groups)
        self.mapped_groups = Output(self, mapped)

        self.for_width = Output(self, width_arguments)
        self.for_bound = Output(self, bound_arguments)
        self.for_groups = Output(self, group_arguments)
        self.for_power = Output(self, power_arguments)
        self.for_margin = Output(self, margin_arguments)
        self.plan = Output(self, plan)

        self.tally.param.watch(self._choose_groups, "result")
        self.param.watch(self._choose_groups, "view")

    def _choose_groups(self, *_: object) -> None:
        """Two groups cannot be compared without a column of groups, so that view starts on the likeliest."""
        if self.view != "two" or self.design == "paired" or self.by or self.tally.result is None:
            return
        roles = self.tally.result.roles
        loaded = self.loaded.result
        if roles is None or roles.groups or loaded is None or roles.answers not in loaded.table.columns:
            return
        if groups := likely_groups(loaded.table, roles):
            self.param.update(column=roles.answers, by=groups)
