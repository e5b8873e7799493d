"""From rows of cells, out of a text or a sheet, to the body of a table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from propest._core.errors import InputError
from propest._core.notes import warning
from propest.io.asides import Asides, Row, filled, find_footer, text_of
from propest.io.layout import SAMPLE_ROWS, Layout, find_layout
from propest.io.options import ReadOptions
from propest.io.regular import RegularLines
from propest.io.sizes import check_cells, check_columns, check_text_size, text_size
from propest.io.steps import frame_of
from propest.io.workbook import Grid, Span, Workbook

_SHEETS_TRIED = 20


@dataclass(frozen=True, eq=False)
class Body:
    """The cells below the header. ``mark`` is the decimal mark of the columns that are numbers already.

    ``lines`` has the text of such columns.
    """

    cells: pd.DataFrame
    layout: Layout
    notes: list[str]
    separator: str = ""
    mark: str = "."
    lines: RegularLines | None = None


def check_shape(rows: int, width: int, cells_given: int) -> None:
    """Short rows are padded, so a small file could ask for a huge table."""
    if not rows:
        raise InputError("The table has no rows of data.")
    check_columns(width)
    if rows * width > 2 * cells_given:
        check_cells(rows * width)


def empty_rows_note(count: int) -> list[str]:
    return [f"Left out {count:,} empty row(s) within the data."] if count else []


def body_of(rows: Sequence[Row], layout: Layout, separator: str = "") -> Body:
    rows = rows[layout.first_row :]
    end, footer_notes = find_footer(rows, layout.places, layout.width)
    asides = Asides(layout.names, layout.places)
    rows = [row for row in rows[:end] if not asides.take(row)]
    kept = [row for row in rows if (row and row[0] not in ("", None)) or filled(row)]
    width = max(len(layout.names), max(map(len, kept), default=0))
    check_shape(len(kept), width, sum(map(len, kept)))
    cells = frame_of(kept, width)
    notes = asides.notes() + empty_rows_note(len(rows) - len(kept))
    return Body(cells, layout, layout.notes + notes + footer_notes, separator)


def sheet_body(book: Workbook, options: ReadOptions) -> tuple[Body, list[str]]:
    """The first sheet that holds a table of values, or else the largest; and the sheets' names, that one first."""
    if options.sheet is not None and options.sheet not in book.names:
        raise InputError(f"There is no sheet {options.sheet!r}. Choose from: {', '.join(book.names)}.", "sheet")
    bodies: dict[str, Body] = {}
    refusals: list[InputError] = []
    for name in book.names[:_SHEETS_TRIED] if options.sheet is None else [options.sheet]:
        rows = book.grid(name)
        try:
            layout = find_layout(rows[:SAMPLE_ROWS], options.header)
            merged_notes = _fill_merged_rows(rows, book.merged[name], layout.first_row)
            if book.merged[name]:
                check_text_size(text_size(rows))
            bodies[name] = body_of(rows, replace(layout, notes=layout.notes + merged_notes))
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if _is_table(bodies[name]):
            break
    if not bodies:
        raise refusals[0] if refusals else InputError("The workbook has no sheets.")
    name = max(bodies, key=lambda each: (_is_table(bodies[each]), bodies[each].cells.count().sum()))
    if len(book.names) > 1 and options.sheet is None:
        note = f"Read the sheet {name!r}, one of {len(book.names)}. Set the sheet option for another."
        bodies[name].notes.insert(0, note)
    return bodies[name], [name, *(other for other in book.names if other != name)]


def _fill_merged_rows(rows: Grid, spans: list[Span], first_row: int) -> list[str]:
    """Repeat a merged cell of the body in each row that it spans, unless the row holds nothing else."""
    repeated = []
    for (top, left), (bottom, right) in spans:
        if not first_row <= top < len(rows) or not filled(cells := rows[top][left : right + 1]):
            continue
        spanned = [row for row in rows[top + 1 : bottom + 1] if filled(row)]
        for row in spanned:
            row[left : right + 1] = cells
        if spanned:
            repeated.append(cells[0])
    if not repeated:
        return []
    note = (
        f"{len(repeated):,} merged cell(s), such as {text_of(repeated[0])[:40]!r}, count for each row that they span."
    )
    # A repeated label does no harm, but a repeated count or measurement may.
    return [note if all(isinstance(cell, str) for cell in repeated) else warning(note, "merged-numbers")]


def _is_table(body: Body) -> bool:
    """A cover sheet holds prose, or a few labelled facts."""
    has_values = bool(body.layout.places) and len(body.cells) > (2 if body.layout.names else 9)
    return has_values or (len(body.cells) > 19 and (body.cells.count() > len(body.cells) / 2).sum() > 2)
