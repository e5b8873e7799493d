"""The chance that every interval so far has held, along the number of looks."""

from dashboards.coverage.curves import CurvesSection
from propest.models.coverage.looks import LooksView


class LooksSection(CurvesSection):
    def __init__(self, view: LooksView) -> None:
        super().__init__(view.output, "Number of looks", "Chance that all so far held")
        self.chart.figure.xaxis.ticker.min_interval = 1
