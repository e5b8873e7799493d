"""Our S/N as lines, and the paper's as rings."""

import numpy as np

from dashboards.compare.studies import methods_on, sn_layers
from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from propest.models.compare.studies import StudyReport
from propest.models.compare.table_s1 import TableS1View, shown_table
from propest.plots.layers import dots
from propest.plots.study_layers import SN_AXES


class TableS1Section(Section[StudyReport]):
    def __init__(self, view: TableS1View) -> None:
        self._chart = Chart(*SN_AXES, 480)
        self._table = Table()
        super().__init__(view.table_s1, self._chart, below=(self._table,))

    def draw(self, result: StudyReport) -> None:
        rings = [
            dots(
                f"{name}-paper",
                np.sqrt(rows.trials),
                rows.paper_sn,
                label,
                (SN_AXES[0], "Accuracy in the paper"),
                color=style["color"],
                fill_alpha=0,
                size=11,
            )
            for name, label, style, rows in methods_on(result, result.pdfs[0])
        ]
        self._chart.draw([*sn_layers(result, result.pdfs[0]), *rings])
        self._table.show(shown_table(result))
