"""A sortable table of the methods."""

from dashboards.parts.section import Section
from dashboards.parts.table import Table
from propest.models.core.report import TableReport
from propest.models.coverage.summary import SummaryView


class SummarySection(Section[TableReport]):
    def __init__(self, view: SummaryView) -> None:
        self._table = Table()
        super().__init__(view.output, self._table)

    def draw(self, result: TableReport) -> None:
        self._table.show(result.table())
