"""Two groups: the sentence, the map of coverage and the other methods, and the controls that only they need."""

from collections.abc import Callable
from functools import partial

import panel as pn

from dashboards.estimate.data import Cautions
from dashboards.parts.controls import Control
from dashboards.parts.data_controls import NameChoice, name_control
from dashboards.parts.form import column
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest._core.errors import InputError
from propest.contrasts.registry import MEASURES
from propest.io.table import Table as DataTable
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.pairs import second_answers
from propest.models.estimate.settings import TYPED
from propest.models.estimate.source import page_roles
from propest.models.estimate.two_groups import method_for
from propest.models.estimate.two_groups_counts import group_places
from propest.models.estimate.two_groups_map import MappedGroups
from propest.models.estimate.two_groups_settings import TYPED_GROUPS, TYPED_PAIRS, method_options
from propest.models.estimate.two_groups_wording import methods_in_words

# The options by their labels, and the one that is chosen.
_Listing = tuple[dict[str, str], str | None]
_MAP_HEIGHT = 350
_LEAST_WIDTH = 440


class TwoGroupsSection(Section[MappedGroups]):
    caption_kind = "caption answer"

    def __init__(self, model: EstimateModel) -> None:
        self._cautions = Cautions(model)
        self._verdict = text()
        self._maps: dict[tuple[str, str], HeatMap] = {}
        self._map_holder = pn.Column(sizing_mode="stretch_width")
        self._methods_heading = text(kind="heading")
        self._methods = Table()
        heading = text("How it truly covers", "heading")
        halves = side_by_side(
            (column(heading, self._map_holder), 1, _LEAST_WIDTH),
            (column(self._methods_heading, self._methods), 1, _LEAST_WIDTH),
        )
        super().__init__(model.mapped_groups, self._cautions, halves, self._verdict, below=(Preview(model),))

    def draw(self, result: MappedGroups) -> None:
        found = result.found
        self._cautions.show(found.compared.cautions)
        write(self._verdict, result.verdict)
        write(self._methods_heading, f"The {MEASURES[found.main.measure].lower()} by every method")
        self._methods.show(methods_in_words(found.methods, found.main.confidence))
        self._map_holder.visible = result.grid is not None
        if result.grid is None:
            return
        if result.axes not in self._maps:
            self._maps[result.axes] = HeatMap((*result.axes, "Coverage"), "RdYlBu", lambda *_: None, _MAP_HEIGHT)
            self._map_holder.append(self._maps[result.axes])
        for axes, heat_map in self._maps.items():
            heat_map.__panel__().visible = axes == result.axes
        self._maps[result.axes].show(result.grid, [result.observed])


def two_group_controls(model: EstimateModel) -> dict[str, Control]:
    """The selectors whose options follow the data or the other settings."""

    def groups(which: int) -> _Listing:
        counts = model.tally.result.tabulation if model.tally.result else None
        if counts is None:
            return {}, None
        names = [str(group) for group in counts.groups]
        chosen: str | None
        try:
            chosen = names[group_places(counts, model.group1, model.group2)[which]]
        except InputError:  # The view says what is wrong.
            wanted = (model.group1, model.group2)[which]
            chosen = wanted if wanted in names else None
        return {name: name for name in names}, chosen

    def methods() -> _Listing:
        is_paired = model.design == "paired"
        return method_options(model.measure, is_paired), method_for(model.measure, is_paired, model.contrast_method)

    def second(table: DataTable) -> str:
        roles = page_roles(table, model.source, model.column, model.by, model.count_column, model.trials_column)
        return second_answers(table, roles.answers, model.second_column)

    made = [
        _select(model, "group1", partial(groups, 0), ["group1", "group2"]),
        _select(model, "group2", partial(groups, 1), ["group1", "group2"]),
        _select(model, "contrast_method", methods, ["contrast_method", "measure", "design"]),
        name_control(model, "second_column", lambda table: list(table.columns), second),
    ]
    return {control.setting: control for control in made}


def _select(model: EstimateModel, name: str, listed: Callable[[], _Listing], follows: list[str]) -> Control:
    made = NameChoice(model, name)

    def list_options(*_: object) -> None:
        made.offer(*listed())

    model.tally.param.watch(list_options, "result")
    model.param.watch(list_options, follows)
    list_options()
    return made


def unused_two_group_settings(model: EstimateModel) -> set[str]:
    is_paired = model.design == "paired"
    unused = {*TYPED_GROUPS, *TYPED_PAIRS, "group1", "group2", "second_column"}
    if model.source == TYPED:
        return unused - set(TYPED_PAIRS if is_paired else TYPED_GROUPS)
    if not is_paired:
        return unused - {"group1", "group2"}
    return (unused | {"by"} if model.view == "two" else unused) - {"second_column"}
