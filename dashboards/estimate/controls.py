"""The controls whose options follow the data or other settings."""

from dashboards.parts.controls import Control, button, control
from dashboards.parts.data_controls import NameChoice
from dashboards.parts.form import Field
from propest.intervals.anytime import ANYTIME, ANYTIME_OPTION
from propest.models.core.model import Model
from propest.models.estimate.comparison import method_for
from propest.models.estimate.counting import DESIGN_SETTINGS, SETTING_OF_ROLE
from propest.models.estimate.offers import TAKE_SEVERAL, offers
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.two_groups import TwoGroupsView, method_options

_FIRST = ("column", "second_column", "success", "by", "group", "group1", "group2")
_OPENER_HINT = "Name the columns of survey weights, clusters or strata."


def role_controls(model: Model) -> list[Field]:
    """The selectors of a design show only once they have been set, even to none, or are asked for."""
    roles = model.part(ColumnRoles)
    plain = [name for name in SETTING_OF_ROLE.values() if name not in DESIGN_SETTINGS]
    names = dict.fromkeys([*_FIRST, *plain, "wide", "leave_out", *DESIGN_SETTINGS])
    selectors = {name: NameChoice(model, name, several=name in TAKE_SEVERAL) for name in names}

    def list_options(*_: object) -> None:
        is_asked = opener.properties["expanded"]
        unasked = [name for name in DESIGN_SETTINGS if not (is_asked or getattr(roles, name))]
        offered = offers(roles.counting.result, roles.group, roles.group1, roles.group2)
        for name, selector in selectors.items():
            is_offered = name in offered and name not in unasked
            selector.offer(*(offered[name] if is_offered else ([], [])))
        show_opener()

    def show_opener() -> None:
        opener.update(visible=clusters.visible and roles.counting.result is not None)

    def turn() -> None:
        opener.update(expanded=not opener.properties["expanded"])
        list_options()

    opener = button("How were the data collected?", turn, _OPENER_HINT, "quiet opener")
    opener.update(expanded=False)
    clusters = selectors[SETTING_OF_ROLE["clusters"]]
    clusters.on_update = show_opener
    roles.counting.param.watch(list_options, "result")
    roles.param.watch(list_options, ["group", "group1", "group2"])
    roles.counting.active = True
    list_options()
    return [*selectors.values(), *(control(model, name) for name in ("merge", "split", "blanks")), opener]


def method_control(model: Model) -> Control:
    made = NameChoice(model, "contrast_method")
    view = model.part(TwoGroupsView)

    def list_options(*_: object) -> None:
        is_paired = model.part(ColumnRoles).design == "paired"
        chosen = method_for(view.measure, is_paired, view.contrast_method)
        # Pairs refuse Anytime by name, since another method in its place would not allow for repeated looks.
        anytime = ANYTIME_OPTION if chosen == ANYTIME or not is_paired else {}
        made.offer(method_options(view.measure, is_paired) | anytime, chosen)

    model.watch(list_options, ["contrast_method", "measure", "design"])
    list_options()
    return made
