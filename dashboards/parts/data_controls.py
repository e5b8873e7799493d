"""The controls that bring a user's table in."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as mui

from dashboards.parts.controls import FIELD, Control
from propest import limits
from propest.errors import InputError
from propest.io.table import Table, check_file_size
from propest.models.table_source import READ_SETTINGS, TableModel, Upload

# Pasted text travels in one websocket message, which has a size limit of its own.
_LONGEST_PASTE = 4_000_000


def _cap_size(chooser: mui.FileInput) -> None:
    """The browser refuses a large file first; this holds for a client that skips that check.

    A subclass would be a new Bokeh model, which a page that is already open does not know.
    """
    store = chooser._process_chunk

    def store_if_small(chunk: dict) -> None:
        held = sum(len(part) for file in chooser._file_buffer.values() for part in file["chunks"].values())
        try:
            check_file_size(held + len(chunk["data"]) + sum(len(file["value"]) for file in chooser._buffer))
        except InputError as error:
            chooser._file_buffer.clear()
            chooser._buffer.clear()
            chooser._send_msg({"status": "error", "error": str(error)})
        else:
            store(chunk)

    chooser._process_chunk = store_if_small


def upload_control(model: TableModel) -> Control:
    chooser = mui.FileInput(
        label="Choose or drop a file",
        description=f"{model.param.upload.doc} Up to {limits.FILE_BYTES // 10**6} MB.",
        max_file_size=limits.FILE_BYTES,
        variant="outlined",
        sx={"textTransform": "none"},
        **FIELD,
    )

    def receive(event: Any) -> None:
        if event.new is not None:
            model.change("upload", Upload(str(chooser.filename), event.new))

    _cap_size(chooser)
    chooser.param.watch(receive, "value")
    return Control(model, "upload", chooser)


def paste_control(model: TableModel) -> Control:
    parameter = model.param.pasted
    box = mui.TextAreaInput(
        label=parameter.label, description=parameter.doc, rows=4, max_length=_LONGEST_PASTE, **FIELD
    )

    def read(pasted: str) -> str:
        if len(pasted) >= _LONGEST_PASTE:
            raise InputError(f"Pasted text has a limit of {_LONGEST_PASTE:,} characters. Upload a file instead.")
        return pasted

    box.param.watch(lambda event: box.param.update(value=event.new), "value_input")
    return Control(model, "pasted", box).bind(box, read)


def name_control(
    model: TableModel, name: str, options: Callable[[Table], list[str]], default: Callable[[Table], str]
) -> Control:
    """Choose among names from the table. An empty setting shows as the name that it stands for."""
    parameter = model.param[name]
    select = mui.Select(label=parameter.label, description=parameter.doc, options=[], **FIELD)
    made = Control(model, name, select)

    def shown(value: str) -> str | None:
        if model.loaded.result is None or not select.options:
            return None
        return value if value in select.options else default(model.loaded.result.table)

    def list_options(*_: Any) -> None:
        names = [] if model.loaded.result is None else options(model.loaded.result.table)
        made.quietly(select, options=names, visible=bool(names))
        made.quietly(select, value=shown(getattr(model, name)))

    model.loaded.param.watch(list_options, "result")
    model.param.watch(list_options, list(model.column_settings))
    model.loaded.active = True
    list_options()
    return made.bind(select, show=shown)


def sheet_control(model: TableModel) -> Control:
    return name_control(model, "sheet", lambda table: list(table.sheets), lambda table: table.sheets[0])


def unused_data_settings(source: str) -> set[str]:
    """The upload button is always there, so that a file can be dropped at once."""
    unused = set() if source in ("file", "pasted") else set(READ_SETTINGS)
    return unused if source == "pasted" else unused | {"pasted"}
