"""Reading the sheets of an xlsx, xls or ods workbook as grids of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

import python_calamine

from propest._core import limits
from propest._core.errors import InputError
from propest.io.cells import UNSTORED_FORMULA

Grid = list[list[object]]
# The row and column of the first cell, and those of the last.
Span = tuple[tuple[int, int], tuple[int, int]]

# A cell of an xlsx sheet that has content: its attributes, among them its column and row.
_CELL = rb"""<(?:\w++:)?c(?=\s)(?=(?>[^<>]*?\sr=["']([A-Za-z]{1,7})(\d{1,10})))"""
_FILLED_CELL = re.compile(_CELL + rb"[^<>]*+(?<!/)>")
_FORMULA = rb"\s*+<(?:\w++:)?f\b[^<>]*+>(?:[^<]*+</(?:\w++:)?f>)?\s*+"
_ERROR_CELL = re.compile(_CELL + rb'(?>[^<>]*?\st="e")[^<>]*+>(?:' + _FORMULA + rb")?\s*+<(?:\w++:)?v>([^<]*+)")
_NO_VALUE = rb"(?:<(?:\w++:)?v\s*+(?:/>|></(?:\w++:)?v>)\s*+)?</(?:\w++:)?c>"
_UNSTORED_CELL = re.compile(_CELL + rb'(?![^<>]*\st="str")[^<>]*+>' + _FORMULA + _NO_VALUE)


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Each library fails on a damaged file in its own way, and a panic in Rust is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except python_calamine.PasswordError:
        raise InputError("The workbook has a password. Save it without one.") from None
    except BaseException as error:
        raise InputError(f"The file is not a readable {kind} ({str(error)[:100]}).") from None


def check_unpacked_size(size: int) -> None:
    if size > limits.UNPACKED_WORKBOOK_BYTES:
        raise InputError(f"The file unpacks to more than the limit of {limits.UNPACKED_WORKBOOK_BYTES // 10**6} MB.")


def check_cells(cells: int) -> None:
    if cells > limits.WORKBOOK_CELLS:
        raise InputError(f"The table spans more than the limit of {limits.WORKBOOK_CELLS:,} cells. Save it as CSV.")


class Workbook:
    """``names`` lists the worksheets, the visible ones first. ``merged`` has the spans of those that were read."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        with refusing_damage("workbook"):
            _check_ods_extent(data)
            self._book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in self._book.sheets_metadata if each.typ == python_calamine.SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda each: each.visible != python_calamine.SheetVisibleEnum.Visible)
        self.names = [each.name for each in sheets]
        self.merged: dict[str, list[Span]] = {}

    def grid(self, name: str) -> Grid:
        """The rows of a sheet from cell A1 on, all of one length, with None for an empty cell."""
        if name not in self.names:
            raise InputError(f"There is no sheet {name!r}. Choose from: {', '.join(self.names)}.", "sheet")
        with refusing_damage("workbook"):
            xml = _xlsx_sheet(self._data, name)
            # The library lays out the whole rectangle, so a lone far cell must be caught beforehand.
            height, width = _xlsx_extent(xml)
            check_cells(height * width)
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is not None:
                height, width = max(height, sheet.end[0] + 1), max(width, sheet.end[1] + 1)
            check_cells(height * width)
            grid: Grid = [[None] * width for _ in range(height)]
            for row, cells in zip(grid, sheet.to_python(skip_empty_area=False), strict=False):
                row[: len(cells)] = [None if cell == "" else cell for cell in cells]
            _mark_failed_formulas(grid, xml)
            _fill_merged_cells(grid, sheet)
            self.merged[name] = list(sheet.merged_cell_ranges or [])
        return grid


def _xlsx_sheet(data: bytes, name: str) -> bytes:
    """The XML of the sheet, or nothing if the workbook has another format."""
    if not data.startswith(b"PK"):
        return b""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {part.lower().replace("\\", "/"): part for part in archive.namelist()}
        if "xl/workbook.xml" not in parts:
            return b""
        sheets = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"])).iterfind(".//{*}sheet")
        sheet = next(each for each in sheets if each.get("name") == name)
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return archive.read(parts["xl/" + target.lower().removeprefix("/").removeprefix("xl/")])


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    places = _FILLED_CELL.findall(xml)
    height = max(map(int, {row for _, row in places}), default=0)
    return height, max(map(_column_number, {letters for letters, _ in places}), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _check_ods_extent(data: bytes) -> None:
    """A cell or a row of an ods file can say that it is repeated a million times."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    cells = rows = columns = height = width = 0
    for kind, attributes in re.findall(rb"<table:(?:covered-)?table(-row|-cell|)(?=[\s/>])([^<>]*+)", xml):
        stated = re.search(rb'-repeated="(\d+)', attributes)
        count = int(stated[1]) if stated else 1
        if not kind:
            cells, rows, height, width = cells + height * width, 0, 0, 0
        elif kind == b"-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if b"value" in attributes or b"formula" in attributes:
                height, width = rows, max(width, columns)
    check_cells(cells + height * width)


def _mark_failed_formulas(grid: Grid, xml: bytes) -> None:
    """The library gives an error, and a formula that was never computed, as an empty cell."""
    if b't="e"' in xml:
        for letters, row, error in _ERROR_CELL.findall(xml):
            grid[int(row) - 1][_column_number(letters) - 1] = error.decode()
    if b"<f" in xml or b":f>" in xml:
        for letters, row in _UNSTORED_CELL.findall(xml):
            grid[int(row) - 1][_column_number(letters) - 1] = UNSTORED_FORMULA


def _fill_merged_cells(grid: Grid, sheet: python_calamine.CalamineSheet) -> None:
    """A heading names each column that it spans, and a label each row. A title or a measurement stays single."""
    _, first_column = sheet.start or (0, 0)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
        if top + 1 >= len(grid) or left >= len(grid[top]):
            continue
        row, cell = grid[top], grid[top][left]
        is_title = left <= first_column and not any(row[right + 1 :])
        if not is_title and (isinstance(cell, str) or isinstance(grid[top + 1][left], str)):
            row[left : right + 1] = [cell] * len(row[left : right + 1])
        for below in grid[top + 1 : bottom + 1] if isinstance(cell, str) else []:
            if any(isinstance(each, float | int) for each in below):
                below[left] = cell
