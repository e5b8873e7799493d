"""A sortable table whose cells and headings stay text."""

import html

import pandas as pd
import panel as pn
from bokeh.models import ScientificFormatter

_ROWS_ON_A_PAGE = 30


def _widget(frame: pd.DataFrame, titles: list[str]) -> pn.widgets.Tabulator:
    digits = {"precision": 4, "power_limit_low": -4, "power_limit_high": 9, "nan_format": "", "null_format": ""}
    return pn.widgets.Tabulator(
        frame,
        titles={field: html.escape(title) for field, title in zip(frame, titles, strict=True)},
        formatters={field: ScientificFormatter(**digits) for field in frame if frame[field].dtype.kind == "f"},
        pagination="remote" if len(frame) > _ROWS_ON_A_PAGE else None,
        page_size=_ROWS_ON_A_PAGE,
        disabled=True,
        show_index=False,
        selectable=False,
        layout="fit_data_table",
        sizing_mode="stretch_width",
        margin=(4, 10),
    )


class Table(pn.viewable.Viewer):
    """Other columns get a fresh widget, since Tabulator fails if they change while it is being built."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = pn.Column(sizing_mode="stretch_width")
        self._form: object = None

    def __panel__(self) -> pn.Column:
        return self._layout

    def show(self, frame: pd.DataFrame) -> None:
        # Tabulator reads a dot in a field's name as a path, and a title as HTML.
        titles = list(map(str, frame))
        cells = frame.set_axis([f"field{k}" for k in range(frame.shape[1])], axis=1)
        form = titles, list(map(str, frame.dtypes)), len(frame) > _ROWS_ON_A_PAGE
        if form == self._form:
            self._layout[0].value = cells
        else:
            self._form = form
            self._layout[:] = [_widget(cells, titles)]
