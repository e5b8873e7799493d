"""The map of GOOFY-loess's settings."""

from dashboards.parts.heat_map import settings_heat_map
from dashboards.parts.section import Section
from propest.models.compare.tuning import TuningView
from propest.models.core.report import Grid


class TuningSection(Section[Grid]):
    def __init__(self, view: TuningView) -> None:
        self._map = settings_heat_map("Mean signal to noise", view.open_settings, 490)
        super().__init__(view.settings_map, self._map)

    def draw(self, result: Grid) -> None:
        self._map.show(result, [])
