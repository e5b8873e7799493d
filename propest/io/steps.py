"""Long work in short steps. One call into C holds the GIL to its end, and a server's other visitors wait for it."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from propest._core import threads

# Each takes a few hundredths of a second.
_STEP_BYTES = 2**21
STEP_CELLS = 100_000


def steps_of(data: bytes) -> Iterator[bytes]:
    return (data[step] for step in threads.slices(len(data), _STEP_BYTES))


def runs_of_lines(text: str) -> Iterator[str]:
    """The text in steps that end at line feeds. The line feed between two steps is in neither."""
    start = 0
    while (end := text.find("\n", start + _STEP_BYTES)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]


def lines_of(text: str) -> list[str]:
    return [line for run in runs_of_lines(text) for line in run.split("\n")]


def frame_of(rows: Sequence[Sequence[object]], width: int) -> pd.DataFrame:
    """The cells as they are. Short rows are padded, and an empty text is a gap."""
    grid = np.empty((width, len(rows)), dtype=object).T
    for step in threads.slices(len(rows), STEP_CELLS // max(1, width)):
        padded = [row if len(row) == width else [*row, *[None] * (width - len(row))] for row in rows[step]]
        # np.array would take a cell that holds a list for a further dimension.
        cells = np.fromiter(itertools.chain.from_iterable(padded), object).reshape(len(padded), width)
        grid[step] = np.where(cells == "", np.nan, cells)
    return pd.DataFrame(grid, dtype=object, copy=False)
