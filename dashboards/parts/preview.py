"""What was read from a visitor's file."""

import panel as pn

from dashboards.parts.form import Form
from dashboards.parts.table import Table
from dashboards.parts.text import text
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.model import Model
from propest.models.core.table_source import TableSource


class Preview(pn.viewable.Viewer):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self._data = model.part(TableSource)
        self._layout = pn.Column(sizing_mode="stretch_width", css_classes=["preview"])
        self._data.loaded.param.watch(self._show, ["result", "error"])
        self._show()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _show(self, *_: object) -> None:
        loaded = self._data.loaded
        if loaded.result is None or loaded.error or self._data.source not in OWN_SOURCES.values():
            self._layout.clear()
            return
        table = Table()
        table.show(loaded.result.table.preview())
        self._layout[:] = [Form(text("The data as read", "heading"), text(loaded.result.account, "note")), table]
