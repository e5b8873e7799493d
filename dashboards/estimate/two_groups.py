"""Two groups: the sentence, the map of coverage and the other methods, and the controls that only they need."""

import panel as pn

from dashboards.parts.controls import Control
from dashboards.parts.data_controls import NameChoice
from dashboards.parts.form import column
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest.contrasts.registry import MEASURES
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.two_groups import method_for
from propest.models.estimate.two_groups_map import MappedGroups
from propest.models.estimate.two_groups_settings import method_options

_MAP_HEIGHT = 350
_LEAST_WIDTH = 440


class TwoGroupsSection(Section[MappedGroups]):
    caption_kind = "caption answer"

    def __init__(self, model: EstimateModel) -> None:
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
        super().__init__(model.mapped_groups, halves, self._verdict, below=(Preview(model),))

    def draw(self, result: MappedGroups) -> None:
        found = result.found
        write(self._verdict, result.verdict)
        write(self._methods_heading, f"The {MEASURES[found.main.measure].lower()} by every method")
        self._methods.show(found.methods)
        self._map_holder.visible = result.grid is not None
        if result.grid is None:
            return
        if result.axes not in self._maps:
            self._maps[result.axes] = HeatMap((*result.axes, "Coverage"), "RdYlBu", lambda *_: None, _MAP_HEIGHT)
            self._map_holder.append(self._maps[result.axes])
        for axes, heat_map in self._maps.items():
            heat_map.__panel__().visible = axes == result.axes
        self._maps[result.axes].show(result.grid, [result.observed])


def method_control(model: EstimateModel) -> Control:
    """Its options follow the measure and the design."""
    made = NameChoice(model, "contrast_method")

    def list_options(*_: object) -> None:
        is_paired = model.design == "paired"
        made.offer(
            method_options(model.measure, is_paired), method_for(model.measure, is_paired, model.contrast_method)
        )

    model.param.watch(list_options, ["contrast_method", "measure", "design"])
    list_options()
    return made
