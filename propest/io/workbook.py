"""Reading the sheets of an xlsx, xls or ods workbook as grids of cells."""

import io
import zipfile

import python_calamine

from propest._core.errors import InputError
from propest.io.sheet_xml import Extent, SheetScan, Xlsx, check_ods
from propest.io.sizes import check_cells, refusing_damage
from propest.io.xls_records import check_xls

Grid = list[list[object]]
# The row and column of the first cell, and those of the last.
Span = tuple[tuple[int, int], tuple[int, int]]


class Workbook:
    """``names`` lists the worksheets, the visible ones first. ``merged`` has the spans of those that were read."""

    def __init__(self, data: bytes) -> None:
        self._extent = Extent()  # The sheets that are read count together.
        with refusing_damage("workbook"):
            self._xlsx = _checked_or_xlsx(data)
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
            scan = self._xlsx.scan(name, self._extent) if self._xlsx else SheetScan(self._extent)
            sheet = self._book.get_sheet_by_name(name)
            if sheet.end is not None:
                scan.reach(sheet.end[0] + 1, sheet.end[1] + 1)

            grid = _cells_of(sheet, scan.height, scan.width)
            for (row, column), failure in scan.failures.items():
                grid[row][column] = failure
            self.merged[name] = list(sheet.merged_cell_ranges or [])
            check_cells(sum(_area(span, scan.height, scan.width) for span in self.merged[name]))
            _fill_merged_cells(grid, sheet)
        return grid


def _checked_or_xlsx(data: bytes) -> Xlsx | None:
    """An xlsx workbook is checked one sheet at a time, and the others at once, as the library reads them."""
    if not data.startswith(b"PK"):
        check_xls(data)
        return None
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        check_ods(archive)
    return Xlsx(archive) if any(part.lower().endswith("workbook.xml") for part in archive.namelist()) else None


def _cells_of(sheet: python_calamine.CalamineSheet, height: int, width: int) -> Grid:
    grid: Grid = [[None] * width for _ in range(height)]
    if sheet.start is not None:
        # The library's rows start at the top of the sheet, but at the first column that is used.
        _, left = sheet.start
        for row, cells in zip(grid, sheet.iter_rows(), strict=False):
            row[left : left + len(cells)] = [None if cell == "" else cell for cell in cells]
    return grid


def _area(span: Span, height: int, width: int) -> int:
    (top, left), (bottom, right) = span
    return max(0, min(bottom + 1, height) - top) * max(0, min(right + 1, width) - left)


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
