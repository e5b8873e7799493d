"""The settings that give a table's columns their roles."""

from typing import ClassVar

import param

from propest.analyses.answers.noticing import Assigned
from propest.analyses.answers.roles import COLUMN_ROLES, WIDE
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part, Values
from propest.models.estimate.counting import NONE, ROLE_SETTINGS, SETTING_OF_ROLE, counting, on_lines
from propest.models.estimate.offers import idle_settings
from propest.models.estimate.shared import Data

_DESIGNS = {"Separate groups": "independent", "Pairs: the same cases twice": "paired"}
_GROUPS = ("group", "group1", "group2")


class ColumnRoles(Part):
    """It also has a setting for each of `COLUMN_ROLES`."""

    column_settings = (*ROLE_SETTINGS, *_GROUPS)
    # Labels belong to their column, and a table has one kind of counts.
    resets: ClassVar = {
        "column": ("success", "leave_out", "split", "blanks"),
        "second_column": ("leave_out",),
        "by": (*_GROUPS, "leave_out"),
        "merge": ("success", *_GROUPS),
        "leave_out": _GROUPS,
        "count_column": ("trials_column", "wide"),
        "trials_column": ("count_column", "wide", "success"),
        "wide": ("count_column", "trials_column", "column", "by", "success", *_GROUPS),
    }
    settings_for: ClassVar = {
        **{role: (setting,) for role, setting in SETTING_OF_ROLE.items()},
        "among": ("group",),
        "groups": ("group2",),
    }

    design = settings.choice(_DESIGNS, "Design", "Pairs are before and after, or two tests of the same cases.")
    group = param.String(label="Look at", doc="One group, or all cases together.")
    group1 = param.String(label="Group 1", doc="The group of interest, such as the treated.")
    group2 = param.String(label="Group 2", doc="The group that it is compared with.")
    wide = param.String(label=WIDE.label, doc=WIDE.help)
    success = param.String(label="Counts as a success", doc="One answer or several.")
    leave_out = param.String(label="Leave out", doc="Answers or groups that are not counted, such as “refused”.")
    merge = param.Boolean(False, label="Merge look-alike labels", doc="Such as “Yes”, “yes” and “yes.”")
    split = settings.choice(
        {"As it seems": "auto", "Several choices": "on", "One answer": "off"},
        "A cell holds",
        "Whether “Bus, Train” is two choices or one answer.",
    )
    blanks = settings.choice(
        {"As it seems": "auto", "An answer: not ticked": "on", "Missing": "off"},
        "A blank is",
        "In a column of tick boxes, an empty cell is an answer.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.counting = Output(model, counting, more_settings=ROLE_SETTINGS)

    @property
    def is_paired(self) -> bool:
        return self.model.view == "two" and self.design == "paired"

    def assign(self, roles: Assigned) -> None:
        """Give several roles their columns, as one change."""
        values: Values = {}
        for role, column in roles.items():
            values |= self.model.following(SETTING_OF_ROLE[role], column or NONE)
        self.model.update(values)

    def along_with(self, name: str, value: object) -> Values:
        if name == "wide" and not value:
            return {"wide": NONE}
        # A success that was only the first answer gives way to the one that the visitor adds.
        tally = self.counting.result.labels if self.counting.result else None
        if name == "success" and not self.success and tally and tally.success_basis == "first":
            guessed = on_lines(tally.success)
            return {"success": "\n".join(line for line in str(value).split("\n") if line not in guessed)}
        return {}

    def unused(self) -> set[str]:
        has_two_answers = self.is_paired or self.model.view == "diagnostic"
        unused = {"by", "group1", "group2"} if has_two_answers else {"second_column"}
        if self.model.view != "two":
            unused.add("design")
        if self.model.part(Data).is_typed:
            unused.update(self.column_settings)
        elif self.counting.result is not None:
            unused |= idle_settings(self.counting.result)
        return unused


for _role, _setting in SETTING_OF_ROLE.items():
    _described = COLUMN_ROLES[_role]
    ColumnRoles.param.add_parameter(_setting, param.String(label=_described.label, doc=_described.help))
