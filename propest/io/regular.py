"""Splitting rows that each take one line, with pandas' tokeniser on all cores."""

import io
import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from propest._core import threads
from propest.io.texts import is_text

_COMMON_GAPS = ["", "NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", ".", "?", "-"]
# Long enough to outweigh the start of a parser, and short enough to stay in the processor's cache.
_PIECE_CHARACTERS = 2**21
_HEAD_ROWS = 10_000
_HEAD_CELLS = 4_000_000


def pieces_of(text: str, start: int, stop: int) -> list[bytes]:
    """The text in runs of whole lines. The line end between two pieces is in neither."""
    pieces = []
    while start < stop:
        end = text.find("\n", start + _PIECE_CHARACTERS, stop - 1)
        end = stop if end < 0 else end
        pieces.append(text[start:end].encode("utf-8", "replace"))
        start = end + 1
    return pieces


def count_lines(piece: bytes) -> int:
    """NumPy counts several times faster than bytes.count."""
    return int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n"))) + 1


def parse_pieces(
    pieces: list[bytes], separator: str, width: int, plain: list[int], mark: str, formatted: Sequence[int] = ()
) -> pd.DataFrame | None:
    """None unless each line gives one row of at most this width.

    pandas is left to find that the ``formatted`` columns are text, which is four times as fast as telling it.
    """
    inferred = {*plain, *formatted}
    as_text: dict[Hashable, str] = {place: "str" for place in range(width) if place not in inferred}
    gaps: dict[Any, list[str]] = {place: _COMMON_GAPS if place in plain else [""] for place in range(width)}

    def parse(piece: bytes) -> pd.DataFrame:
        cells = _split(piece, separator, width, decimal=mark, dtype=as_text, na_values=gaps)
        if not isinstance(cells.index, pd.RangeIndex) or len(cells) != count_lines(piece):
            raise ValueError("A row takes several lines, or is too wide.")
        return cells

    try:
        cells = pd.concat(threads.thread_map(parse, pieces), ignore_index=True)
    except (ValueError, OverflowError):
        return None
    if not all(is_text(cells[place]) for place in formatted):
        return parse_pieces(pieces, separator, width, plain, mark)
    return cells


def _split(piece: bytes, separator: str, width: int, **how: Any) -> pd.DataFrame:
    cells: pd.DataFrame = pd.read_csv(
        io.BytesIO(piece + b"\n" if piece.endswith(b"\n") else piece),
        sep=r"\s+" if separator == " " else separator,
        header=None,
        names=range(width),
        keep_default_na=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
        **how,
    )
    return cells


class RegularLines:
    """Lines that `parse_pieces` has accepted, which are split again for the text of a column."""

    def __init__(self, pieces: list[bytes], separator: str, width: int) -> None:
        self._pieces = pieces
        self._separator = separator
        self._width = width
        self._head = np.empty((0, width), dtype=object)

    def cells(self, place: int, rows: int) -> pd.Series:
        if rows <= _HEAD_ROWS and rows * self._width <= _HEAD_CELLS:
            return pd.Series(self._first_rows(rows)[:, place], dtype=object)
        texts = threads.thread_map(lambda piece: self._column(piece, place), self._pieces_holding(rows))
        return pd.concat(texts, ignore_index=True).head(rows)

    def _first_rows(self, rows: int) -> np.ndarray:
        """All columns are split at once, since the first rows of one are seldom wanted alone."""
        head = self._head
        if len(head) < rows:
            lines = b"\n".join(self._pieces_holding(rows))
            head = _split(lines, self._separator, self._width, dtype=object, na_filter=False, nrows=rows).to_numpy()
            self._head = head
        return head[:rows]

    def _column(self, piece: bytes, place: int) -> pd.Series:
        # pandas refuses to pick a column unless some row is of full width, so one is put first.
        full_row = self._separator.join("x" * self._width).encode() + b"\n"
        cells = _split(full_row + piece, self._separator, self._width, dtype=object, na_filter=False, usecols=[place])
        return cells.iloc[1:, 0]

    def _pieces_holding(self, rows: int) -> list[bytes]:
        for count, lines in enumerate(itertools.accumulate(map(count_lines, self._pieces)), start=1):
            if lines >= rows:
                return self._pieces[:count]
        return self._pieces
