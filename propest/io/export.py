"""Writing tables as CSV that is safe to open in a spreadsheet."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def _inert(cell: object) -> object:
    """A leading apostrophe makes a spreadsheet show the text instead of running it."""
    runs = isinstance(cell, str) and (cell.lstrip().startswith(tuple("=+-@")) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if runs else cell


def to_csv(frame: "pd.DataFrame") -> str:
    safe = frame.rename(columns=_inert)
    for place, dtype in enumerate(safe.dtypes):
        if dtype.kind == "O":
            safe.isetitem(place, safe.iloc[:, place].map(_inert).to_numpy())
    return str(safe.to_csv(index=False, lineterminator="\n"))
