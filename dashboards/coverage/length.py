"""The expected length along p."""

from dashboards.coverage.curves import P_AXIS, CurvesSection
from propest.models.coverage.length import LengthView


class LengthSection(CurvesSection):
    def __init__(self, view: LengthView) -> None:
        super().__init__(view.output, P_AXIS, "Average length of the interval")
