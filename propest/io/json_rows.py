"""Reading a JSON file of records, of rows or of columns."""

import json
import json.decoder
import json.scanner
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from propest._core.errors import InputError
from propest.io.cells import is_value
from propest.io.sizes import check_cells, check_columns, check_unpacked_size, refusing_damage
from propest.io.steps import frame_of, steps_of

_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*+(?:\[\s*+[{\[]|\{\s*+"|\[[-+\d.eE,\snul]*+(?:\]\s*+)?\Z)')
_SPACE = re.compile(r"[ \t\n\r]*")
_HEAD_BYTES = 2**20
# The standard parser holds the GIL until it is done, so it is given no more than this at once.
_WINDOW = 2**13
# Commas and brackets around the table itself, as in {"count": 2, "rows": [...]}.
_WRAPPING = 10_000


def is_json(data: bytes) -> bool:
    return _START.match(data[:_HEAD_BYTES]) is not None


def read_json(data: bytes) -> pd.DataFrame:
    _check_size(data)
    with refusing_damage("JSON file"):
        documents = list(_documents(data.decode("utf-8-sig")))
        content = documents[0] if len(documents) == 1 else documents
        if isinstance(content, dict):
            content = _records_of(content)
        if all(isinstance(row, dict) for row in content):
            frame = _from_records(content)
        else:
            frame = _from_rows([row if isinstance(row, list) else [row] for row in content])
    may_hold_halves = b"\\ud" in data or b"\\uD" in data
    return _without_halves(frame) if may_hold_halves else frame


def _without_halves(frame: pd.DataFrame) -> pd.DataFrame:
    """A program that cuts a text short may leave half an emoji, which no encoding can write."""

    def whole(cell: object) -> object:
        return cell.encode(errors="replace").decode() if isinstance(cell, str) else cell

    rows = [tuple(map(whole, row)) for row in frame.to_numpy()]
    return frame_of(rows, frame.shape[1]).set_axis(list(map(whole, frame.columns)), axis="columns")


def _check_size(data: bytes) -> None:
    """Count the cells before any is built. Outside its texts, a table has a comma for each, or a bracket."""
    commas = brackets = 0
    is_in_text = False
    escape = b""
    for step in steps_of(data):
        plain = (escape + step).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" if plain.endswith(b"\\") else b""
        parts = plain.split(b'"')
        outside = b"".join(parts[is_in_text::2])
        is_in_text ^= len(parts) % 2 == 0
        commas += outside.count(b",")
        brackets += outside.count(b"[") + outside.count(b"{")
        check_cells(max(commas, brackets) - _WRAPPING)


def _documents(text: str) -> Iterator[Any]:
    """One value, or one on each line."""
    standard = json.scanner.make_scanner(json.JSONDecoder())  # type: ignore[arg-type]

    def scan(text: str, at: int) -> tuple[Any, int]:
        if not text.startswith(("[", "{"), at):
            return standard(text, at)
        try:
            value, length = standard(text[at : at + _WINDOW], 0)
        except (ValueError, StopIteration):
            return scan_parts(text, at)
        return value, at + length

    def scan_parts(text: str, at: int) -> Any:
        if text[at] == "[":
            return json.decoder.JSONArray((text, at + 1), scan)  # type: ignore[attr-defined]
        return json.decoder.JSONObject((text, at + 1), True, scan, None, None)  # type: ignore[attr-defined]

    end = 0
    while (start := _SPACE.match(text, end).end()) < len(text):  # type: ignore[union-attr]
        try:
            value, end = scan(text, start)
        except StopIteration:
            raise json.JSONDecodeError("Expecting value", text, start) from None
        yield value


def _records_of(content: dict[str, Any]) -> list[Any]:
    """The records of an object: the one list of them that it wraps, or else those of its columns."""
    columns = list(content.values())
    wrapped = [part for part in columns if isinstance(part, list) and part and isinstance(part[0], dict)]
    if len(wrapped) == 1:
        return wrapped[0]
    if not wrapped and "data" not in content:
        if all(isinstance(part, list) for part in columns):
            return [dict(zip(content, row, strict=True)) for row in zip(*columns, strict=True)]
        if all(isinstance(part, dict) for part in columns):
            labels = {label: None for part in columns for label in part}
            check_cells(len(labels) * len(columns))
            return [{name: part.get(label) for name, part in content.items()} for label in labels]
    raise InputError('The JSON file is not one list of records, such as [{"x": 1}, {"x": 2}]. Save it so, or as CSV.')


def _from_rows(rows: Sequence[list[object]]) -> pd.DataFrame:
    width = max(len(row) for row in rows)
    check_columns(width)
    check_cells(len(rows) * width)
    if all(isinstance(cell, str) and not is_value(cell) for cell in rows[0]) and len(rows[0]) == width:
        return frame_of(rows[1:], width).set_axis(pd.Index(rows[0], dtype=object), axis="columns")
    return frame_of(rows, width).rename(columns=lambda place: f"column {place + 1}")


def _from_records(records: Iterable[dict[str, object]]) -> pd.DataFrame:
    places: dict[str, int] = {}
    letters = 0
    rows = []
    for record in records:
        row: list[object] = [None] * len(places)
        for name, cell in _flattened(record):
            if name not in places:
                places[name] = len(places)
                row.append(None)
                letters += len(name)
                check_columns(len(places))
                check_unpacked_size(letters)
            row[places[name]] = cell
        rows.append(tuple(row))
        check_cells(len(rows) * len(places))
    return frame_of(rows, len(places)).set_axis(pd.Index(list(places), dtype=object), axis="columns")


def _flattened(record: dict[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
