"""Rows that are no data: comments, repeated headers and footnotes. Each one left out is noted."""

import re
from collections.abc import Sequence

from propest.io.cells import is_missing, is_value

Row = Sequence[object]

COMMENT_MARKS = ("#", "//", "%")

_FOOTNOTE = re.compile(
    r"[*†‡©¹²³]|[-=_]{4}|\(\d+ rows?\b|(?:\[\w\]|\(?\w\)) \w|(?:data )?(?:sources?|(?:foot)?notes?|quelle) ?\d?:",
    re.IGNORECASE,
)
_ROWS_QUOTED = 3


def text_of(cell: object) -> str:
    if cell is None or cell != cell:
        return ""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def filled(row: Row) -> list[str]:
    return [text for cell in row if (text := text_of(cell))]


def fullness(row: Row) -> int:
    """A title that is merged across the sheet counts once."""
    cells = filled(row)
    return len(cells) if len(set(cells)) > 1 else len(cells[:1])


def left_out(rows: Sequence[Row], what: str) -> list[str]:
    """A note that counts the rows and quotes the first of them."""
    quoted = ", ".join(repr(" ".join(dict.fromkeys(filled(row)))[:50]) for row in rows[:_ROWS_QUOTED])
    more = ", and more" if len(rows) > _ROWS_QUOTED else ""
    return [f"Left out {len(rows):,} row(s) {what}: {quoted}{more}."] if rows else []


def is_comment(row: Row, places: list[int]) -> bool:
    """A label such as "#3" has values beside it; a comment has none, or stands where a value belongs."""
    first = row[0].strip() if row and isinstance(row[0], str) else ""
    if not first.startswith(COMMENT_MARKS) or is_missing(first):
        return False
    if 0 in places:
        return True
    beside = [row[place] for place in places if place < len(row) and not is_missing(row[place])]
    if beside:
        return not any(map(is_value, beside))
    is_prose = not first.split()[0].strip("#/%")
    return (is_prose and (first not in COMMENT_MARKS or len(filled(row)) == 1)) or (len(row) == 1 and bool(places))


class Asides:
    """Collects the comments and the repeats of the header among a body's rows."""

    def __init__(self, names: list[str], places: list[int]) -> None:
        self.names = names
        self._places = places
        self._comments: list[Row] = []
        self._headers: list[Row] = []

    def take(self, row: Row) -> bool:
        """Whether the row is one of them."""
        if is_comment(row, self._places):
            self._comments.append(row)
        elif self._places and row and self.names and row[0] == self.names[0] and filled(row) == filled(self.names):
            self._headers.append(row)
        else:
            return False
        return True

    def notes(self) -> list[str]:
        return left_out(self._comments, "of comments") + left_out(self._headers, "that repeat the header")


def find_footer(rows: Sequence[Row], places: list[int], width: int) -> tuple[int, list[str]]:
    """The index after the last row of data, and a note on what follows it."""
    end = len(rows)
    for index in reversed(range(1, len(rows))):
        row, follows_gap = rows[index], not filled(rows[index - 1])
        cells = filled(row)
        if not cells:
            end = index if end == index + 1 else end
            continue
        is_misshapen = len(row) != width or (0 in places and not is_value(row[0]) and not is_missing(row[0]))
        is_marked = bool(_FOOTNOTE.match(cells[0]))
        is_alone = len(set(cells)) == 1 < width
        has_values = any(is_value(row[place]) for place in places if place < len(row))
        is_data = has_values if places else not is_alone and not is_misshapen
        if is_data and not (is_marked and (follows_gap or (is_misshapen and " " in cells[0]))):
            break
        # The labels of a full row make no sentence together.
        sentence = cells[0] if len(row) == width else " ".join(cells)
        is_prose = len(sentence.split()) > 2 and not all(map(is_missing, cells))
        if is_marked or (is_prose and (follows_gap or (is_misshapen and places))):
            end = index
    return end, left_out([row for row in rows[end:] if filled(row)], "of notes below the data")
