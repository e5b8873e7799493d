"""The controls whose options follow the data or other settings."""

from dashboards.parts.controls import Control, control
from dashboards.parts.data_controls import NameChoice
from propest.models.core.model import Model
from propest.models.estimate.comparison import method_for
from propest.models.estimate.counting import SETTING_OF_ROLE
from propest.models.estimate.offers import TAKE_SEVERAL, offers
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.two_groups import TwoGroupsView, method_options

_FIRST = ("column", "second_column", "success", "by", "group", "group1", "group2")


def role_controls(model: Model) -> list[Control]:
    roles = model.part(ColumnRoles)
    names = dict.fromkeys([*_FIRST, *SETTING_OF_ROLE.values(), "wide", "leave_out"])
    selectors = {name: NameChoice(model, name, several=name in TAKE_SEVERAL) for name in names}

    def list_options(*_: object) -> None:
        offered = offers(roles.counting.result, roles.group, roles.group1, roles.group2)
        for name, selector in selectors.items():
            selector.offer(*offered.get(name, ([], [])))

    roles.counting.param.watch(list_options, "result")
    roles.param.watch(list_options, ["group", "group1", "group2"])
    roles.counting.active = True
    list_options()
    return [*selectors.values(), *(control(model, name) for name in ("merge", "split", "blanks"))]


def method_control(model: Model) -> Control:
    made = NameChoice(model, "contrast_method")
    view = model.part(TwoGroupsView)

    def list_options(*_: object) -> None:
        is_paired = model.part(ColumnRoles).design == "paired"
        made.offer(method_options(view.measure, is_paired), method_for(view.measure, is_paired, view.contrast_method))

    model.watch(list_options, ["contrast_method", "measure", "design"])
    list_options()
    return made
