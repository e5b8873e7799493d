"""Reading delimited text. pandas splits a body that is regular, and the csv module any other."""

import bisect
import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from propest.io.asides import COMMENT_MARKS, Asides, Row, find_footer, is_comment
from propest.io.cells import is_value, needed_marks
from propest.io.grid import Body, body_of, check_shape, empty_rows_note
from propest.io.layout import SAMPLE_ROWS, Layout, find_layout
from propest.io.options import ReadOptions
from propest.io.records import check_line_lengths, split_records
from propest.io.regular import RegularLines, count_lines, parse_pieces, pieces_of
from propest.io.separator import find_separator
from propest.io.steps import lines_of, runs_of_lines

_CELLS_SAMPLED = 4000


def text_body(text: str, options: ReadOptions) -> Body:
    check_line_lengths(text)
    separator, text = options.separator, _unwrapped(text)
    if declared := re.match(r'"?sep=([,;|\t :])"?[;,]*\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    head = _first_lines(text)
    separator = separator or find_separator(head, options)
    records = list(split_records(head, separator))
    starts, rows = [start for start, _ in records], [row for _, row in records]
    header = options.header
    if header and header <= len(head):
        header = bisect.bisect_right(starts, header - 1)
    layout = find_layout(rows, header, is_spaced=separator == " ")
    if 0 < layout.first_row < len(rows):
        layout = _with_row_names(layout, rows[layout.first_row :], head[starts[layout.first_row - 1]])
    if layout.first_row < len(rows):
        offset = sum(len(line) + 1 for line in head[: starts[layout.first_row]])
        if body := _regular_body(text, offset, rows[layout.first_row :], layout, separator, options):
            return body
    return body_of(_rows_of(lines_of(text), separator), layout, separator)


def _rows_of(lines: list[str], separator: str) -> list[Row]:
    """As tuples, which the garbage collector soon stops looking at. Between spaces, a comment stays one cell."""
    rows = (row for _, row in split_records(lines, separator))
    if separator == " ":
        rows = ([" ".join(row)] if row and row[0] in COMMENT_MARKS else row for row in rows)
    return [tuple(row) for row in rows]


def _first_lines(text: str) -> list[str]:
    end = 0
    for _ in range(SAMPLE_ROWS):
        end = text.find("\n", end) + 1 or len(text)
    return text[:end].removesuffix("\n").split("\n")


def _unwrapped(text: str) -> str:
    """Without a code fence around the table, or the quotes that a spreadsheet puts around lines that it never split."""
    if text[:100].lstrip().startswith("```"):
        text = "\n".join(re.sub(r"(?m)^```.*$", "", run) for run in runs_of_lines(text))
    rows = [row for _, row in split_records(_first_lines(text)[:20], ",") if row]
    if text.startswith('"') and all(len(row) == 1 and ',"' in row[0] for row in rows):
        return "\n".join(",".join(row) for _, row in split_records(lines_of(text), ","))
    return text


def _with_row_names(layout: Layout, rows: list[list[str]], heading: str) -> Layout:
    """R writes no name above its first column, so its header is one cell short."""
    labels = [row[0] for row in rows if len(row) == layout.width and row[-1]]
    is_counted = len(labels) > 3 and labels == [str(number + 1) for number in range(len(labels))]
    is_short = len(layout.names) == layout.width - 1 > 0 and len(set(labels)) == len(labels) > 0
    if is_short and (heading.startswith(('"', " ")) or is_counted):
        return replace(layout, names=["row", *layout.names])
    return layout


def _regular_body(
    text: str, start: int, head: list[list[str]], layout: Layout, separator: str, options: ReadOptions
) -> Body | None:
    """The body as `body_of` gives it but faster, provided that each line above the footer is one row."""
    tail_start = len(text)
    for _ in range(SAMPLE_ROWS):
        tail_start = max(text.rfind("\n", start, tail_start), start - 1, 0)
    is_long = tail_start > start
    tail = text[tail_start + 1 if is_long else start :].split("\n")
    records = list(split_records(tail, separator))
    end, footer_notes = find_footer([row for _, row in records], layout.places, layout.width)
    footer = tail[records[end][0] :] if end < len(records) else []
    if end == 1 and is_long:
        return None
    pieces = pieces_of(text, start, len(text) - sum(len(line) + 1 for line in footer))
    asides = Asides(layout.names, layout.places)
    kept = [_without_asides(piece, asides, separator) for piece in pieces]
    head = [row for row in head if not is_comment(row, layout.places)]
    if None in kept or not head:
        return None
    pieces = [piece for piece in kept if piece]
    width = max(len(layout.names), layout.width, len(head[0]))
    check_shape(sum(map(count_lines, pieces)), width, sum(map(len, pieces)))
    head = head[:: len(head) * width // _CELLS_SAMPLED + 1]
    needed = needed_marks([cell for row in head for cell in row if "," in cell or "." in cell])
    mark = options.decimal or ("," if separator != "," and needed == {","} else ".")
    if mark == separator:
        return None
    plain = [place for place in layout.places if _is_plain(head, place, mark)]
    formatted = [place for place in layout.places if place not in plain]
    cells = parse_pieces(pieces, separator, width, plain, mark, formatted)
    empty = 0
    if cells is not None and cells[0].hasnans and cells.isna().all(axis="columns").any():
        pieces, empty = _without_empty_rows(pieces, separator)
        cells = parse_pieces(pieces, separator, width, plain, mark) if empty else cells
    if cells is None:
        return None
    # Where the mark is in doubt, 1.234 may be a thousand, and that is judged from the text.
    kinds = "iuf" if options.decimal or "," in (mark, separator) or needed == {"."} else "iu"
    settled = [place for place in plain if cells[place].dtype.kind in kinds]
    identifiers = _possible_identifiers(cells, settled, pieces, separator)
    settled = [place for place in settled if place not in identifiers]
    if settled != plain and (cells := parse_pieces(pieces, separator, width, settled, mark)) is None:
        return None
    notes = layout.notes + asides.notes() + empty_rows_note(empty) + footer_notes
    return Body(cells, layout, notes, separator, mark, RegularLines(pieces, separator, width))


def _without_empty_rows(pieces: list[bytes], separator: str) -> tuple[list[bytes], int]:
    """Also return how many there were."""
    empty_row = re.compile(rf'\n(?:[{re.escape(separator)} \t]|"")*+(?=\n)'.encode())
    cleaned = [empty_row.subn(b"", b"\n" + piece + b"\n") for piece in pieces]
    return [piece[1:-1] for piece, _ in cleaned if piece[1:-1]], sum(count for _, count in cleaned)


def _possible_identifiers(cells: pd.DataFrame, places: list[int], pieces: list[bytes], separator: str) -> list[int]:
    """The columns of whole numbers that may have lost leading zeros or last digits."""
    whole = [place for place in places if cells[place].dtype.kind != "f" or not (cells[place].head(100) % 1).any()]
    starts = {'"', *(separator if place else "\n" for place in whole)} if whole else set()
    if any(_has_padded_number(b"\n" + piece, start) for start in starts for piece in pieces):
        return whole
    return [place for place in whole if cells[place].dtype.kind == "f" and cells[place].abs().max() >= 2**53]


def _has_padded_number(piece: bytes, start: str) -> bool:
    return start.encode() in piece and re.search(rf"{re.escape(start)}0\d\d".encode(), piece) is not None


def _without_asides(piece: bytes, asides: Asides, separator: str) -> bytes | None:
    """None if a line that starts like a comment or the header may run on into the next one."""
    line_start = _start_of_asides(piece, asides.names, separator)
    if not line_start:
        return piece
    parts = re.split(b"\n(" + line_start + b".*+)", b"\n" + piece)
    lines = [line.decode() for line in parts[1::2]]
    if any(line.count('"') % 2 and f'{separator}"' in separator + line for line in lines if '"' in line):
        return None
    rows = _rows_of(lines, separator)
    if len(rows) != len(lines):
        return None
    parts[1::2] = [b"" if asides.take(row) else b"\n" + line for row, line in zip(rows, parts[1::2], strict=True)]
    return b"".join(parts)[1:]


def _start_of_asides(data: bytes, names: list[str], separator: str) -> bytes:
    """A pattern for the comments and headers that the data may hold. Looking for single bytes first is much faster."""
    starts = [re.escape(mark) for mark in COMMENT_MARKS if mark[0].encode() in data]
    first_names = [name[:100] for name in names if name][:2]
    between = rf'[" \t{re.escape(separator)}]'
    if first_names and all(code in data for code in set("".join(first_names).encode())):
        starts.append(f"{between}*+" + f"{between}++".join(map(re.escape, first_names)))
    return rf'[ \t"]*+(?:{"|".join(starts)})'.encode() if starts else b""


def _is_plain(rows: Sequence[list[str]], place: int, mark: str) -> bool:
    """Whether pandas may convert the column by itself, which is many times faster."""
    cells = [row[place] for row in rows if place < len(row) and is_value(row[place])]
    return not set("".join(cells)) - set(f"0123456789+-eE {mark}") and not any("-" in cell[4:5] for cell in cells[:1])
