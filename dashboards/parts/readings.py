"""The likely readings of a file whose encoding is in doubt, side by side."""

from functools import partial

from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.text import text
from propest.io.code_pages import Reading
from propest.models.core.loading import AUTOMATIC
from propest.models.core.model import Model
from propest.models.core.table_source import TableSource


class Readings(Group):
    """It takes no room unless the reader found it a close call."""

    def __init__(self, model: Model) -> None:
        self._data = model.part(TableSource)
        self._choices = Group(style="choices")
        super().__init__(text("Which spelling is right?", "note"), self._choices, style="readings", label="Spellings")
        self._shown: tuple[tuple[Reading, ...], str] | None = None
        self._data.loaded.param.watch(self._show, ["result", "error"])
        self._show()

    def _show(self, *_: object) -> None:
        loaded = self._data.loaded
        readings = loaded.result.table.readings if loaded.result and not loaded.error else ()
        in_use = readings[0].encoding if readings and self._data.encoding == AUTOMATIC else self._data.encoding
        if (readings, in_use) == self._shown:
            return
        self._shown = readings, in_use
        self._choices.fields.clear()
        self._choices.add(*(self._choice(reading, reading.encoding == in_use) for reading in readings))
        self.update(visible=bool(readings))

    def _choice(self, reading: Reading, is_in_use: bool) -> Field:
        choose = partial(self._data.model.change, "encoding", reading.encoding)
        hint = f"The file is read as {reading.encoding}." if is_in_use else f"Read the file as {reading.encoding}."
        cells = (text(cell) for cell in reading.sample)
        return Group(*cells, button(reading.label, choose, hint, "primary" if is_in_use else ""), style="reading")
