"""α₀ by zone, and the coverage that it gives."""

from dashboards.parts.chart import Chart
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.later import Later
from dashboards.parts.section import Section
from propest.models.prior.zones import ZoneMap, ZonesView
from propest.plots import colours
from propest.plots.layers import coverage_frame, line
from propest.plots.study_layers import PRIOR_AXES


class ZonesSection(Section[ZoneMap]):
    def __init__(self, view: ZonesView) -> None:
        self._map = HeatMap(("Zone, from rare events to common ones", *PRIOR_AXES), "viridis", view.open_zone, 300)
        self._chart = Chart("True proportion p", "Coverage at largest N", 210)
        super().__init__(view.output, self._map, Later(self._chart))

    def draw(self, result: ZoneMap) -> None:
        self._map.show(result, [result.middling])
        curves = []
        for key, (p, coverage) in result.coverages.items():
            prior_name = key.split("-")[0]
            label = prior_name.replace("free", "best in each zone").capitalize()
            curves.append(line(key, p, coverage, label, ("True proportion p", "Coverage"), **colours.method_style(key)))
        self._chart.draw([*curves, *coverage_frame((0, 1), result.coverages.values(), result.confidence)])
