"""A sortable table of the methods."""

from dashboards.parts.section import Section
from dashboards.parts.table import Table
from propest.models.core.report import TableReport
from propest.models.coverage.summary import SummaryView

# The download keeps the headings that programs read it by.
_ON_SCREEN = {
    "at p": "Least at p",
    "Share with doubled misses": "Share missing 2× too often",
}


class SummarySection(Section[TableReport]):
    def __init__(self, view: SummaryView) -> None:
        self._table = Table()
        super().__init__(view.output, self._table)

    def draw(self, result: TableReport) -> None:
        self._table.show(result.table().rename(columns=_ON_SCREEN))
