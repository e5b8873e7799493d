"""The map of GOOFY-loess's settings."""

import numpy as np

from dashboards.parts.heat_map import settings_heat_map
from dashboards.parts.section import Section
from propest.models.compare.tuning import TuningView
from propest.models.core.report import Grid


class TuningSection(Section[Grid]):
    def __init__(self, view: TuningView) -> None:
        self._map = settings_heat_map("Accuracy: mean signal to noise", view.open_settings, 490)
        super().__init__(view.settings_map, self._map)

    def draw(self, result: Grid) -> None:
        row, column = divmod(int(np.nanargmax(result.values)), result.x.size)
        self._map.show(result, [(float(result.x[column]), float(result.y[row]))])
