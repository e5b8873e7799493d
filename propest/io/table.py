"""A table that has been read: the one reader behind the upload, the paste box, the CLI and read_table."""

import difflib
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest import limits
from propest.errors import InputError
from propest.io.columns import Column, convert, decimal_evidence
from propest.io.decoding import decode
from propest.io.delimited import split_text
from propest.io.options import AmbiguousInputError, ReadOptions
from propest.io.workbook import is_workbook, split_workbook

_COLUMNS_DESCRIBED = 30
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Table:
    """A column that is ambiguous holds its question, which is raised only if the column is used."""

    columns: dict[str, Column | AmbiguousInputError]
    rows: int
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()

    def column(self, name: str, argument: str = "column") -> Column:
        if name not in self.columns:
            nearest = difflib.get_close_matches(name[:200], self.columns, n=1)
            hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
            listed = ", ".join(map(repr, list(self.columns)[:30]))
            raise InputError(f"There is no column {name[:200]!r}.{hint} The columns are: {listed}.", argument)
        found = self.columns[name]
        if isinstance(found, AmbiguousInputError):
            raise AmbiguousInputError(str(found), found.argument)
        return found

    def is_settled(self, name: str) -> bool:
        return isinstance(self.columns[name], Column)

    def names_of(self, kinds: str) -> list[str]:
        """The columns whose dtype is of these NumPy kinds, or will be once their question is answered."""
        return [name for name, found in self.columns.items() if _kind(found) in kinds]

    def values(self, name: str, kinds: str = "if", argument: str = "column") -> tuple[pd.Series, list[str]]:
        """A column of numbers (or of dates, if ``kinds`` has "M"), and a note on any stray text in it."""
        found = self.column(name, argument)
        if _kind(found) not in kinds:
            example = found.values.dropna().iloc[0]
            raise InputError(f"Column {name!r} must hold numbers; got values such as {str(example)[:40]!r}.", argument)
        return found.values, stray_text_notes(name, found)

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame({name: self.column(name).values for name in self.columns}, copy=False)

    def preview(self, rows: int = 8) -> pd.DataFrame:
        columns = list(self.columns.items())[:_COLUMNS_DESCRIBED]
        shown = {name: each.values.head(rows) if isinstance(each, Column) else "ambiguous" for name, each in columns}
        frame = pd.DataFrame(shown, index=range(min(rows, self.rows)))
        return frame.astype({name: "str" for name in frame if frame[name].dtype.kind == "M"})

    def account(self) -> str:
        """How many values of each column can be used, and why the others cannot."""
        lines = [f"{self.rows:,} rows and {len(self.columns):,} column(s).", *self.notes]
        for name, each in list(self.columns.items())[:_COLUMNS_DESCRIBED]:
            if isinstance(each, AmbiguousInputError):
                lines.append(str(each))
                continue
            gaps, kind = (
                int(each.values.isna().sum()),
                {"i": "numbers", "f": "numbers", "M": "dates"}.get(_kind(each), "labels"),
            )
            infinite = int(np.isinf(each.values).sum()) if kind == "numbers" else 0
            lost = {"missing": gaps - each.unreadable, "unreadable": each.unreadable, "infinite": infinite}
            reasons = "".join(f", {count:,} {why}" for why, count in lost.items() if count)
            lines.append(f"{name}: {self.rows - gaps - infinite:,} {kind}{reasons}.")
        return "\n".join(lines)


def _kind(found: Column | AmbiguousInputError) -> str:
    if isinstance(found, AmbiguousInputError):
        return "M" if found.argument == "dates" else "f"
    return str(found.values.dtype.kind).replace("u", "i")


def stray_text_notes(name: str, column: Column) -> list[str]:
    if not column.unreadable:
        return []
    examples = ", ".join(map(repr, column.examples))
    return [f"{column.unreadable:,} cell(s) of {name!r} could not be read and count as missing, such as {examples}."]


def check_file_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.FILE_BYTES // 10**6} MB.")


def parse_table(data: bytes | str, options: ReadOptions = ReadOptions()) -> Table:  # noqa: B008
    """Read a file's bytes, or pasted text."""
    check_file_size(len(data))
    notes: list[str] = []
    sheets: list[str] = []
    if isinstance(data, bytes) and is_workbook(data):
        (cells, layout, sheets), separator, mark = split_workbook(data, options), "", "."
    else:
        raw, encoding = (data, options.encoding) if isinstance(data, bytes) else (data.encode(errors="replace"), None)
        text, notes = decode(raw, encoding)
        cells, layout, separator, mark = split_text(text, options)
    notes += layout.notes
    cells = _without_empty_rows(cells)
    used = [place for place, name in enumerate(layout.names) if name or cells[place].notna().any()]
    if separator and any(layout.names):
        _refuse_overlong_rows(cells, layout.names, used)
    if len(cells) > 2 and _TOTAL.fullmatch(label := str(cells[used[0]].iloc[-1]).strip()):
        cells = cells.iloc[:-1]
        notes.append(f"Left out the last row, {label!r}, which is a summary.")
    evidence = set().union(*(decimal_evidence(cells[place], mark) for place in used))
    columns: dict[str, Column | AmbiguousInputError] = {}
    for number, place in enumerate(used, start=1):
        name = _unused_name(layout.names[place] or f"column {number}", columns)
        try:
            columns[name] = convert(cells[place], name, options, evidence, separator)
        except AmbiguousInputError as question:
            columns[name] = question.with_traceback(None)
    return Table(columns, len(cells), tuple(notes), tuple(sheets))


def _without_empty_rows(cells: pd.DataFrame) -> pd.DataFrame:
    filled = np.zeros(len(cells), dtype=bool)
    for place in cells:
        filled |= cells[place].notna().to_numpy()
    if not filled.any():
        raise InputError("The table has no rows of data.")
    return cells if filled.all() else cells[filled].reset_index(drop=True)


def _refuse_overlong_rows(cells: pd.DataFrame, names: list[str], used: list[int]) -> None:
    """Cells beyond the header mean that a separator stands inside a value, and columns have shifted."""
    last = used[-1]
    if not names[last]:
        row = cells[cells[last].notna()].iloc[0].dropna()
        raise InputError(
            f"The row {', '.join(map(str, row))[:80]!r} has more cells than the header has names. "
            "Quote values that hold the separator, or set the separator or header option.",
            "separator",
        )


def _unused_name(name: str, taken: dict[str, Column | AmbiguousInputError]) -> str:
    candidates = (name if copy == 1 else f"{name} ({copy})" for copy in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)
