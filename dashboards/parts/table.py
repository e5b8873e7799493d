"""A sortable table whose cells and headings stay text."""

import html

import pandas as pd
import panel as pn
from bokeh.models import ScientificFormatter

from dashboards.parts.section import Section
from propest.models.model import TableReport
from propest.models.output import Output

_ROWS_ON_A_PAGE = 30


class Table(pn.viewable.Viewer):
    def __init__(self) -> None:
        super().__init__()
        self.widget = pn.widgets.Tabulator(
            disabled=True,
            show_index=False,
            selectable=False,
            layout="fit_data_table",
            page_size=_ROWS_ON_A_PAGE,
            sizing_mode="stretch_width",
            margin=(4, 10),
            visible=False,
        )

    def __panel__(self) -> pn.widgets.Tabulator:
        return self.widget

    def show(self, frame: pd.DataFrame) -> None:
        # Tabulator reads a dot in a field's name as a path, and a title as HTML.
        fields = [f"field{place}" for place in range(frame.shape[1])]
        decimal = [field for field, dtype in zip(fields, frame.dtypes, strict=True) if dtype.kind == "f"]
        self.widget.param.update(
            value=frame.set_axis(fields, axis=1),
            titles={field: html.escape(str(name)) for field, name in zip(fields, frame, strict=True)},
            formatters={
                field: ScientificFormatter(
                    precision=4, power_limit_low=-4, power_limit_high=9, nan_format="", null_format=""
                )
                for field in decimal
            },
            pagination="remote" if len(frame) > _ROWS_ON_A_PAGE else None,
            visible=True,
        )


class TableSection(Section):
    def __init__(self, output: Output) -> None:
        self._table = Table()
        super().__init__(output, self._table)

    def draw(self, result: TableReport) -> None:
        self._table.show(result.table())
