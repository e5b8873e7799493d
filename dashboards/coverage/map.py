"""Coverage over N and p, with a ring at the N and p of the other views."""

from dashboards.coverage.curves import P_AXIS, TRIALS_AXIS
from dashboards.parts.heat_map import HeatMap
from dashboards.parts.section import Section
from propest.models.core.report import Grid
from propest.models.coverage.map import MapView
from propest.models.coverage.shared import Experiment


class MapSection(Section[Grid]):
    also_shows = ("trials", "p")

    def __init__(self, view: MapView) -> None:
        self._experiment = view.model.part(Experiment)
        self._map = HeatMap((P_AXIS, TRIALS_AXIS, "Coverage"), "RdYlBu", view.select_at, 490)
        super().__init__(view.output, self._map)
        view.model.watch(self.refresh, self.also_shows)

    def draw(self, result: Grid) -> None:
        self._map.show(result, [(self._experiment.p, self._experiment.trials)])
