"""Writing tables as CSV that is safe to open in a spreadsheet."""

import re
import secrets
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# Some reader ends a row or a cell at each of these, but the csv module quotes only for commas and line feeds.
_BREAK = re.compile(r"[\x00-\x1f\x85\u2028\u2029]|;[=+@-]")
# It gets its cell quoted, and is then taken out again. No label can hold it.
_QUOTE_ME = "," + secrets.token_hex()


def _inert(cell: object) -> object:
    """A leading apostrophe makes a spreadsheet show the text instead of running it."""
    if not isinstance(cell, str):
        return cell
    runs = cell.lstrip().startswith(_FORMULA_STARTS) or _BREAK.match(cell)
    shown = f"'{cell}" if runs else cell
    return shown + _QUOTE_ME if _BREAK.search(cell) else shown


def to_csv(frame: "pd.DataFrame") -> str:
    safe = frame.rename(columns=_inert)
    for place, dtype in enumerate(safe.dtypes):
        if dtype.kind == "O":
            safe.isetitem(place, safe.iloc[:, place].map(_inert).to_numpy())
    return str(safe.to_csv(index=False, lineterminator="\n")).replace(_QUOTE_ME, "")
