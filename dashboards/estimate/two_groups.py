"""Two groups: the sentence, the map of coverage and the other methods."""

import panel as pn

from dashboards.parts.form import column
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest.contrasts.registry import MEASURES
from propest.models.estimate.two_groups import TwoGroups, TwoGroupsView

_MAP_HEIGHT = 350
_LEAST_WIDTH = 440


class TwoGroupsSection(Section[TwoGroups]):
    caption_kind = "caption answer"

    def __init__(self, view: TwoGroupsView) -> None:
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
        super().__init__(view.output, halves, self._verdict, below=(Preview(view.model),))

    def draw(self, result: TwoGroups) -> None:
        found = result.found
        write(self._verdict, result.verdict)
        write(self._methods_heading, f"The {MEASURES[found.main.measure].lower()} by every method")
        self._methods.show(found.methods)
        self._map_holder.visible = result.map is not None
        if (drawn := result.map) is None:
            return
        if drawn.axes not in self._maps:
            self._maps[drawn.axes] = HeatMap((*drawn.axes, "Coverage"), "RdYlBu", lambda *_: None, _MAP_HEIGHT)
            self._map_holder.append(self._maps[drawn.axes])
        for axes, heat_map in self._maps.items():
            heat_map.__panel__().visible = axes == drawn.axes
        self._maps[drawn.axes].show(drawn.grid, [drawn.observed])
