"""What an analysis takes as its table."""

import os
from collections.abc import Sequence
from typing import TypeAlias

import pandas as pd

from propest._core.errors import InputError
from propest.io.columns import Column
from propest.io.options import ReadOptions
from propest.io.read import read_bytes
from propest.io.table import Table, parse_table

TableLike: TypeAlias = Table | pd.DataFrame | str | os.PathLike[str]


def open_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    dates: str | None = None,
    missing: Sequence[str | float] = (),
) -> Table:
    """Read a file for the analyses. Unlike a DataFrame, the table keeps each label as the file spells it.

    Parameters
    ----------
    path, sheet, encoding, separator, decimal, header, dates, missing
        As for `propest.read_table`.

    Returns
    -------
    Table
        It serves any number of analyses. ``to_frame()`` gives what `propest.read_table` would.

    Examples
    --------
    >>> import pathlib
    >>> from propest import analyses
    >>> _ = pathlib.Path("sites.csv").write_text("site,cured\\n01,yes\\n02,no\\n")
    >>> analyses.open_table("sites.csv").rows
    2
    """
    codes = (missing,) if isinstance(missing, str | int | float) else missing
    options = ReadOptions(sheet, encoding, separator, decimal, header, dates, tuple(map(str, codes)))
    return parse_table(read_bytes(path), options)


def as_table(table: TableLike) -> Table:
    if isinstance(table, Table):
        return table
    if isinstance(table, pd.DataFrame):
        return _from_frame(table)
    if isinstance(table, str | os.PathLike):
        return open_table(table)
    raise InputError(f"table must be a DataFrame, a path or a Table; got a {type(table).__name__}.", "table")


def _from_frame(frame: pd.DataFrame) -> Table:
    """The values are taken as they are. An index of labels, such as a cross-table has, becomes a column."""
    notes = tuple(frame.attrs.get("notes", ()))
    holds_labels = any(frame.index.names) or frame.index.dtype.kind == "O"
    is_a_column_too = any(name in frame.columns for name in frame.index.names)
    frame = frame.reset_index(drop=is_a_column_too or not holds_labels, allow_duplicates=True)

    names = [" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in frame.columns]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two columns are named {repeated[0]!r}. Give each its own name.", "table")
    if frame.empty:
        raise InputError("The table has no rows of data.", "table")
    return Table({name: Column(frame.iloc[:, place]) for place, name in enumerate(names)}, len(frame), notes)
