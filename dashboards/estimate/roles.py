"""The controls that give a table's columns their roles."""

from dashboards.parts.controls import Control, control
from dashboards.parts.data_controls import NameChoice
from propest.models.estimate.counting import SETTING_OF_ROLE
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.offers import TAKE_SEVERAL, offers

_FIRST = ("column", "second_column", "success", "by", "group", "group1", "group2")


def role_controls(model: EstimateModel) -> list[Control]:
    names = dict.fromkeys([*_FIRST, *SETTING_OF_ROLE.values(), "wide", "leave_out"])
    selectors = {name: NameChoice(model, name, several=name in TAKE_SEVERAL) for name in names}

    def list_options(*_: object) -> None:
        offered = offers(model.counting.result, model.group, model.group1, model.group2)
        for name, selector in selectors.items():
            selector.offer(*offered.get(name, ([], [])))

    model.counting.param.watch(list_options, "result")
    model.param.watch(list_options, ["group", "group1", "group2"])
    model.counting.active = True
    list_options()
    return [*selectors.values(), *(control(model, name) for name in ("merge", "split", "blanks"))]
