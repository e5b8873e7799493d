"""The Estimate page's model."""

from typing import Any, ClassVar

from propest.models.core.output import Output
from propest.models.estimate.counting import ROLE_SETTINGS, SETTING_OF_ROLE, RoleSettings, counting, on_lines
from propest.models.estimate.forest import forest
from propest.models.estimate.offers import idle_settings
from propest.models.estimate.one import one_proportion
from propest.models.estimate.plan import (
    PlanSettings,
    bound_arguments,
    group_arguments,
    margin_arguments,
    plan,
    power_arguments,
    width_arguments,
)
from propest.models.estimate.settings import TYPED, EstimateSettings
from propest.models.estimate.two_groups import two_groups, typed_cells
from propest.models.estimate.two_groups_map import mapped
from propest.models.estimate.two_groups_settings import TYPED_GROUPS, TYPED_PAIRS, TwoGroupSettings

_VIEW_OF_TYPED = {
    ("successes", "trials"): {"view": "one"},
    ("counts",): {"view": "groups"},
    TYPED_GROUPS: {"view": "two", "design": "independent"},
    TYPED_PAIRS: {"view": "two", "design": "paired"},
}


class EstimateModel(EstimateSettings, RoleSettings, TwoGroupSettings, PlanSettings):
    settings_for: ClassVar = {
        **{role: (setting,) for role, setting in SETTING_OF_ROLE.items()},
        "among": ("group",),
        "groups": ("group2",),
        "method": ("forest_method", "contrast_method"),
    }

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self.counting = Output(self, counting, more_settings=ROLE_SETTINGS)
        self.one = Output(self, one_proportion)
        self.forest = Output(self, forest)

        self.typed_cells = Output(self, typed_cells)
        self.two_groups = Output(self, two_groups)
        self.mapped_groups = Output(self, mapped)

        self.for_width = Output(self, width_arguments)
        self.for_bound = Output(self, bound_arguments)
        self.for_groups = Output(self, group_arguments)
        self.for_power = Output(self, power_arguments)
        self.for_margin = Output(self, margin_arguments)
        self.plan = Output(self, plan)

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        """A link that states counts, and no source, means those counts."""
        if "source" not in values:
            for typed, view in _VIEW_OF_TYPED.items():
                if not values.keys().isdisjoint(typed):
                    return {"source": TYPED, **view}
        return {}

    def change(self, name: str, value: Any) -> None:
        """A success that was only the first answer gives way to the one that the visitor adds."""
        found = self.counting.result
        if name == "success" and found and found.labels and found.labels.success_basis == "first" and not self.success:
            guessed = on_lines(found.labels.success)
            value = "\n".join(line for line in value.split("\n") if line not in guessed)
        super().change(name, value)

    def unused_settings(self) -> set[str]:
        """What has no effect on the counts, as the data and the other settings stand."""
        is_paired = self.view == "two" and self.design == "paired"
        unused = {"by", "group1", "group2", *TYPED_GROUPS} if is_paired else {"second_column", *TYPED_PAIRS}
        if self.view != "two":
            unused.add("design")
        if self.source == TYPED:
            return unused | {*self.column_settings, "rows"}
        unused |= {name for typed in _VIEW_OF_TYPED for name in typed}
        if (found := self.counting.result) is None:
            return unused

        is_grouped = bool(found.roles.group)
        if not is_grouped:
            unused.add("rows")
        if self.view == "groups":
            unused.add("group" if is_grouped and self.rows == "groups" else "success")
        return unused | idle_settings(found)
