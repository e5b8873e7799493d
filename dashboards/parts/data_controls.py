"""The controls that bring a user's table in, and choose among its names."""

from collections.abc import Callable, Mapping
from typing import Any

from dashboards.parts.controls import Control, control, described, entry, listed
from dashboards.parts.files import Inlet
from dashboards.parts.form import Fold
from dashboards.parts.readings import Readings
from dashboards.parts.text import text, write
from propest._core import limits
from propest._core.errors import InputError
from propest.io.table import Table
from propest.models.core.loading import Upload
from propest.models.core.model import Model
from propest.models.core.table_source import READ_SETTINGS, TableSource


def file_control(model: Model, name: str, label: str) -> Control:
    """For a setting that holds an `Upload`."""

    def deliver(file_name: str, content: bytes) -> None:
        model.change(name, Upload(file_name, content))

    def name_the_file(*_: object) -> None:
        upload = getattr(model, name)
        is_in_use = name != "upload" or model.part(TableSource).source == "file"
        write(name_shown, upload.name if upload and is_in_use else "")
        chooser.drop_refusal()

    hint = f"{model.parameter(name).doc} Up to {limits.FILE_BYTES // 10**6} MB."
    chooser = Inlet("file", limits.FILE_BYTES, deliver, name, label=label, hint=hint)
    name_shown = text(kind="note file-name")
    model.watch(name_the_file, [name, "source"])
    name_the_file()
    return Control(model, name, chooser, name_shown)


class _PasteBox(Inlet):
    """Its ``revision`` rises when the text comes from elsewhere, and the browser then asks for it."""

    def __init__(self, data: TableSource) -> None:
        super().__init__("lines", limits.FILE_BYTES, self._deliver, "pasted", **described(data.param.pasted))
        self._data = data
        self._is_typed_here = False
        self.field.update(revision=0, is_empty=not data.pasted)
        data.param.watch(self._follow, "pasted")

    def take(self, message: dict[str, Any]) -> None:
        if "wanted" in message:
            self.field.send(self._data.pasted)
        else:
            super().take(message)

    def _deliver(self, _: str, content: bytes) -> None:
        self._is_typed_here = True
        try:
            self._data.model.change("pasted", content.decode(errors="replace"))
        finally:
            self._is_typed_here = False

    def _follow(self, _: object) -> None:
        self.field.update(is_empty=not self._data.pasted)
        if not self._is_typed_here:
            self.field.update(revision=self.field.properties["revision"] + 1)


class NameChoice(Control):
    """Choose one or several of some names that follow the data. It is hidden while there are none."""

    def __init__(self, model: Model, name: str, several: bool = False) -> None:
        self._several = several
        kind = "chips" if several else "select"
        self._choice = entry(kind, self._choose, visible=False, **described(model.parameter(name)))
        super().__init__(model, name, self._choice)

    def offer(self, options: Mapping[str, str] | list[str], chosen: str | list[str] | None) -> None:
        """``options`` are names, or lead from labels to names."""
        by_label = options if isinstance(options, Mapping) else {each: each for each in options}
        wanted = chosen if isinstance(chosen, list) else [chosen]
        known = [each for each in wanted if each in by_label.values()]
        value = known if self._several else next(iter(known), None)
        self._choice.update(options=listed(by_label), value=value, visible=bool(options))

    def _choose(self, chosen: str | list[str]) -> None:
        self.accept("\n".join(chosen) if isinstance(chosen, list) else chosen)


def name_control(
    model: Model,
    name: str,
    options: Callable[[Table], list[str]],
    current: Callable[[Table], str | list[str]],
    several: bool = False,
    also_follows: tuple[str, ...] = (),
) -> Control:
    """Choose among names from the table. ``current`` says what the setting stands for, even while it is empty."""
    made = NameChoice(model, name, several)
    data = model.part(TableSource)

    def list_options(*_: object) -> None:
        try:
            table = data.loaded.result.table if data.loaded.result and not data.loaded.error else None
            names = options(table) if table else []
            made.offer(names, current(table) if table and names else None)
        except InputError:  # The view says what is wrong.
            made.offer([], None)

    data.loaded.param.watch(list_options, ["result", "error"])
    model.watch(list_options, [name, *data.all_column_settings, *also_follows])
    data.loaded.active = True
    list_options()
    return made


def source_controls(model: Model) -> list[Control]:
    sheet = name_control(model, "sheet", lambda table: sorted(table.sheets), lambda table: table.sheets[0])
    upload = file_control(model, "upload", "Choose or drop a file")
    upload.add(Readings(model))
    pasted = Control(model, "pasted", _PasteBox(model.part(TableSource)))
    return [control(model, "source"), upload, pasted, sheet]


def reading_fold(model: Model) -> Fold:
    return Fold("How the file is read", [control(model, name) for name in READ_SETTINGS if name != "sheet"])
