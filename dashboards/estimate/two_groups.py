"""Two groups: the sentence, its picture, the map of coverage and the other methods."""

import panel as pn

from dashboards.estimate.comparison import ComparisonCharts
from dashboards.estimate.designed_comparison import DesignedCharts
from dashboards.parts.form import column
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest.contrasts.registry import MEASURES
from propest.models.estimate.comparison import Comparison
from propest.models.estimate.two_groups import TwoGroups, TwoGroupsView
from propest.models.estimate.two_groups_map import CoverageMap
from propest.plots.forest import percent_ticks

_MAP_HEIGHT = 350
_LEAST_WIDTH = 440


class TwoGroupsSection(Section[TwoGroups]):
    caption_kind = "caption answer"

    def __init__(self, view: TwoGroupsView) -> None:
        self._charts = ComparisonCharts()
        self._verdict = text()
        self._maps: dict[tuple[str, str], HeatMap] = {}
        self._map_holder = pn.Column(sizing_mode="stretch_width")
        self._methods_heading = text(kind="heading")
        self._methods = Table()
        heading = text("How often such an interval holds the truth", "heading")
        halves = side_by_side(
            (column(heading, self._map_holder), 1, _LEAST_WIDTH),
            (column(self._methods_heading, self._methods), 1, _LEAST_WIDTH),
        )
        self._plain = column(self._charts, halves)
        # Built when a design is first used, so that plain data do not pay for it.
        self._designed: DesignedCharts | None = None
        self._designed_holder = pn.Column(sizing_mode="stretch_width")
        body = self._plain, self._designed_holder, self._verdict
        super().__init__(view.output, *body, below=(Preview(view.model),))

    def draw(self, result: TwoGroups) -> None:
        found = result.found
        write(self._verdict, result.verdict)
        self._plain.visible = isinstance(found, Comparison)
        self._designed_holder.visible = not self._plain.visible
        if isinstance(found, Comparison):
            self._draw_plain(found, result.map)
            return
        if self._designed is None:
            self._designed = DesignedCharts()
            self._designed_holder.append(self._designed)
        self._designed.draw(found)

    def _draw_plain(self, found: Comparison, drawn: CoverageMap | None) -> None:
        self._charts.draw(found)
        write(self._methods_heading, f"The {MEASURES[found.main.measure].lower()} by every method")
        self._methods.show(found.methods)
        self._map_holder.visible = drawn is not None
        if drawn is None:
            return
        if drawn.axes not in self._maps:
            ticks = {f"{axis}formatter": percent_ticks() for axis in "xyc"}
            self._maps[drawn.axes] = HeatMap((*drawn.axes, "Coverage"), "RdBu", lambda *_: None, _MAP_HEIGHT, **ticks)
            self._map_holder.append(self._maps[drawn.axes])
        for axes, heat_map in self._maps.items():
            heat_map.__panel__().visible = axes == drawn.axes
        self._maps[drawn.axes].show(drawn.grid, [drawn.observed])
