"""The cells of a table as the file has them, kept in little memory until a column is wanted as labels."""

from typing import Protocol

import pandas as pd

from propest.io.labels import spelled
from propest.io.options import ReadOptions
from propest.io.spellings import Spellings

# No text that is read holds this character.
_BETWEEN_CELLS = "\0"


class Source(Protocol):
    def cells(self, place: int, rows: int) -> pd.Series:
        """The first rows of a column."""


class JoinedTexts:
    """One string for each column, which takes about a tenth of the memory of one for each cell."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self._columns = [_BETWEEN_CELLS.join(cells[place].to_numpy(object, na_value="")) for place in cells]

    def cells(self, place: int, rows: int) -> pd.Series:
        return pd.Series(self._columns[place].split(_BETWEEN_CELLS, rows)[:rows], dtype=object)


class TypedCells:
    """The cells of a workbook, or of a format that states their types."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self._columns = [_compact(cells[place]) for place in cells]

    def cells(self, place: int, rows: int) -> pd.Series:
        return self._columns[place].head(rows)


def _compact(cells: pd.Series) -> pd.Series:
    holds_floats = cells.dtype == object and pd.api.types.infer_dtype(cells) == "floating"
    # A view would keep all the other columns alive.
    return cells.astype(float) if holds_floats else cells.copy(deep=cells.dtype == object)


class Written:
    """``places`` says where each named column stands in the source."""

    def __init__(self, source: Source, places: dict[str, int], rows: int, options: ReadOptions) -> None:
        self.options = options
        self._source = source
        self._places = places
        self._rows = rows
        self._whole_columns: dict[str, Spellings] = {}

    def spellings(self, name: str, rows: int) -> Spellings:
        if rows < self._rows:
            return spelled(self._source.cells(self._places[name], rows), name)
        if name not in self._whole_columns:
            self._whole_columns[name] = spelled(self._source.cells(self._places[name], self._rows), name)
        return self._whole_columns[name]
