"""Reading the cells of an xlsx workbook."""

import io
import warnings
import zipfile
from dataclasses import replace
from typing import Any

import pandas as pd

from propest import limits
from propest.errors import InputError
from propest.io.layout import SAMPLE_ROWS, Layout, filled_width, find_layout
from propest.io.options import ReadOptions


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old xls workbook, or one with a password. Save it as xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def split_workbook(data: bytes, options: ReadOptions) -> tuple[pd.DataFrame, Layout, list[str]]:
    """Return the cells below the header, the layout, and the names of all sheets, the one read first."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # About styles and extensions, which do not matter.
            rows, sheet, sheets = _read_sheet(data, options.sheet)
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in the zip, XML or openpyxl layer, each in its own way.
        raise InputError(f"The file is not a readable xlsx workbook ({str(error)[:100]}).") from None
    layout = find_layout(rows[:SAMPLE_ROWS], options.header)
    if len(sheets) > 1 and options.sheet is None:
        note = f"Read the sheet {sheet!r}, one of {len(sheets)}. Set the sheet option for another."
        layout = replace(layout, notes=[note, *layout.notes])
    body = [row for row in rows[layout.first_row :] if row]
    if not body:
        raise InputError("The table has no rows of data.")
    width = max(len(layout.names), *map(len, body))
    _check_cells(width * len(body))
    layout = replace(layout, names=layout.names + [""] * (width - len(layout.names)))
    return pd.DataFrame(body, dtype=object).reindex(columns=range(width)), layout, sheets


def _check_cells(cells: int) -> None:
    if cells > limits.WORKBOOK_CELLS:
        raise InputError(f"The sheet spans more than the limit of {limits.WORKBOOK_CELLS:,} cells. Save it as CSV.")


def _read_sheet(data: bytes, wanted: str | None) -> tuple[list[tuple[Any, ...]], str, list[str]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
    if unpacked > limits.UNPACKED_WORKBOOK_BYTES:
        raise InputError(
            f"The workbook unpacks to {unpacked / 1e6:,.0f} MB; the limit is "
            f"{limits.UNPACKED_WORKBOOK_BYTES / 1e6:,.0f} MB. Save the sheet as CSV."
        )
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None and wanted not in names:
        raise InputError(f"There is no sheet {wanted!r}. Choose from: {', '.join(names)}.", "sheet")
    visible_first = sorted(names, key=lambda name: book[name].sheet_state != "visible")
    for name in visible_first if wanted is None else [wanted]:
        book[name].reset_dimensions()  # Some programs declare a wrong size.
        rows, cells = [], 0
        for row in book[name].iter_rows(values_only=True):
            cells += max(len(row), 1)
            _check_cells(cells)
            rows.append(tuple(row[: filled_width(row)]))
        if any(rows):
            return rows, name, [name, *(other for other in names if other != name)]
    raise InputError("The sheet is empty.", "sheet")
