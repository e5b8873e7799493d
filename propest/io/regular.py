"""Splitting rows that each take one line, with pandas' tokeniser on all cores."""

import io
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from propest._core import threads
from propest.io.texts import is_text

_COMMON_GAPS = ["", "NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", ".", "?", "-"]
# Long enough to outweigh the start of a parser, and short enough to stay in the processor's cache.
_PIECE_CHARACTERS = 2**21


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
        cells = pd.read_csv(
            io.BytesIO(piece + b"\n" if piece.endswith(b"\n") else piece),
            sep=r"\s+" if separator == " " else separator,
            decimal=mark,
            header=None,
            names=range(width),
            dtype=as_text,
            na_values=gaps,
            keep_default_na=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
        )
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
