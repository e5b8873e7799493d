"""Reading a table from a path."""

import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

from propest._core import limits
from propest._core.errors import InputError
from propest.io.options import ReadOptions

if TYPE_CHECKING:
    import pandas as pd


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    from propest.io.table import check_file_size

    try:
        check_file_size(os.stat(path).st_size)
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)  # A pipe has no size to check beforehand.
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error.strerror}.", "path") from None


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    dates: str | None = None,
    missing: Sequence[str | float] = (),
) -> "pd.DataFrame":
    """Read delimited text, a workbook, JSON records or Parquet. Whatever is not given is found from the file.

    Parameters
    ----------
    path : path-like
    sheet : str, optional
        A workbook's sheet. The default is the first that holds a table.
    encoding : str, optional
    separator : {"comma", "semicolon", "tab", "pipe", "space", "none"}, optional
    decimal : {"point", "comma"}, optional
    header : int, optional
        The header's line number, from 1; or 0 if there is none.
    dates : {"day-first", "month-first"}, optional
    missing : sequence, optional
        More values that mean "missing", such as -999.

    Returns
    -------
    DataFrame
        ``attrs["notes"]`` says what was left out or guessed, and each note is also a warning. Stray text
        among numbers or dates becomes a gap. A column that can be read in two ways stays text, and its
        note names the option that settles it.

    Raises
    ------
    InputError
        If the file is unreadable, or can be split in two ways. The message names the option that settles it.

    Examples
    --------
    >>> import pathlib
    >>> import propest as pe
    >>> _ = pathlib.Path("masses.csv").write_text("bird;mass\\nfinch;21,5\\nwren;9,8\\n")
    >>> pe.read_table("masses.csv")["mass"].tolist()
    [21.5, 9.8]
    """
    from propest.io.table import parse_table

    options = ReadOptions(sheet, encoding, separator, decimal, header, dates, missing)  # type: ignore[arg-type]
    table = parse_table(read_bytes(path), options)
    frame = table.to_frame()
    frame.attrs["notes"] = tuple(table.all_notes())
    for note in frame.attrs["notes"]:
        warnings.warn(note, stacklevel=2)
    return frame
