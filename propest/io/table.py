"""A table that has been read: the one reader behind the upload, the paste box, the CLI and read_table."""

import difflib
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from propest._core import limits
from propest._core.errors import InputError
from propest._core.notes import warning
from propest._core.pickling import Picklable
from propest.io.asides import filled
from propest.io.code_pages import Reading
from propest.io.columns import Column, convert, decimal_evidence
from propest.io.containers import open_source
from propest.io.decoding import decode
from propest.io.delimited import text_body
from propest.io.grid import Body, sheet_body
from propest.io.labels import joined_spellings, read_labels
from propest.io.layout import Layout
from propest.io.options import AmbiguousInputError, ReadOptions
from propest.io.summaries import without_summaries
from propest.io.texts import as_text, with_times_as_text
from propest.io.workbook import Workbook
from propest.io.written import JoinedTexts, Source, TypedCells, Written

_COLUMNS_DESCRIBED = 30
_FEW_VALUES = 30
# Spellings are compared in this many cells at the top, so that a long file is not read twice.
_CELLS_COMPARED = 200_000
_KIND_NAMES = {"i": "numbers", "f": "numbers", "M": "dates", "m": "times"}


@dataclass(frozen=True, eq=False)
class Table(Picklable):
    """A column that is ambiguous holds its question, which is raised only if the column is used.

    ``doubtful_text`` has the cells of those columns as they were written. ``written`` has those of every
    column, if the table comes from a file. Each of ``other_names`` gives columns another name, such as a question.
    ``readings`` are the likely encodings, where that is in doubt.
    """

    columns: dict[str, Column | AmbiguousInputError]
    rows: int
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    doubtful_text: dict[str, pd.Series] = field(default_factory=dict)
    written: Written | None = None
    other_names: tuple[dict[str, str], ...] = ()
    readings: tuple[Reading, ...] = ()

    def heading(self, name: str) -> str:
        """The name as the table spells it. One of its other names, or another letter case, serves if it is unique."""
        if name in self.columns:
            return name
        folded = _folded(name)
        for names in ({each: each for each in self.columns}, *self.other_names):
            matches = [each for each, other in names.items() if other == name]
            matches = matches or [each for each, other in names.items() if _folded(other) == folded]
            if len(matches) == 1:
                return matches[0]
        return name

    def existing(self, name: str, argument: str) -> str:
        """The `heading` of a column that the table must have."""
        name = self.heading(name)
        if name not in self.columns:
            nearest = difflib.get_close_matches(name[:200], self.columns, n=1)
            hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
            listed = ", ".join(map(repr, list(self.columns)[:30]))
            raise InputError(f"There is no column {name[:200]!r}.{hint} The columns are: {listed}.", argument)
        return name

    def column(self, name: str, argument: str = "column") -> Column:
        found = self.columns[self.existing(name, argument)]
        if isinstance(found, AmbiguousInputError):
            raise AmbiguousInputError(str(found), found.argument)
        return found

    def labels(self, name: str, argument: str = "column", keep: Collection[str] = ()) -> tuple[pd.Series, list[str]]:
        """A column as the file spells it, and the notes on that reading. No word in ``keep`` is taken for a gap."""
        return self._labels(self.existing(name, argument), self.rows, keep)

    def first_labels(self, name: str, rows: int) -> pd.Series:
        """As `labels`, but judged from the first rows alone, which is quick."""
        return self._labels(self.existing(name, "column"), min(rows, self.rows))[0]

    def _labels(self, name: str, rows: int, keep: Collection[str] = ()) -> tuple[pd.Series, list[str]]:
        if self.written is None:
            return self._shown(name).head(rows).reset_index(drop=True), []
        return read_labels(self.written.spellings(name, rows), self.written.options, keep)

    def is_settled(self, name: str) -> bool:
        return isinstance(self.columns[self.heading(name)], Column)

    def names_of(self, kinds: str) -> list[str]:
        """The columns whose dtype is of these NumPy kinds, or will be once their question is answered.

        Digits that are kept as labels, such as 045, count as whole numbers too.
        """
        return [
            name
            for name, found in self.columns.items()
            if _kind(found) in kinds or ("i" in kinds and self.is_digits(name))
        ]

    def is_digits(self, name: str) -> bool:
        found = self.columns[self.heading(name)]
        return isinstance(found, Column) and found.read_numbers is not None

    def values(self, name: str, kinds: str = "if", argument: str = "column") -> tuple[pd.Series, list[str]]:
        """A column of numbers (or of dates or durations, if ``kinds`` has "M" or "m"), and the notes on it."""
        found = self.column(name, argument)
        if _kind(found) not in kinds:
            found = found.as_numbers
        if _kind(found) not in kinds:
            example = next(iter(found.values.dropna()), "")
            raise InputError(f"Column {name!r} must hold numbers; got values such as {str(example)[:40]!r}.", argument)
        return found.values, _column_notes(name, found)

    def to_frame(self) -> pd.DataFrame:
        """A doubtful column is given as its text."""
        return pd.DataFrame({name: self._shown(name) for name in self.columns}, copy=False)

    def all_notes(self) -> list[str]:
        """The notes on the table, and then those on each column of `to_frame`."""
        notes = list(self.notes)
        for name, each in self.columns.items():
            notes += _column_notes(name, each) if isinstance(each, Column) else [f"{each} Until then it stays text."]
            notes += self._joined_spellings(name) if isinstance(each, Column) and _kind(each) in "if" else []
        return notes

    def _joined_spellings(self, name: str) -> list[str]:
        numbers = self._shown(name).head(_CELLS_COMPARED // len(self.columns))
        if self.written is None or numbers.nunique() > _FEW_VALUES:
            return []
        return joined_spellings(self.first_labels(name, len(numbers)), numbers, name)

    def _shown(self, name: str) -> pd.Series:
        found = self.columns[name]
        return found.values if isinstance(found, Column) else self.doubtful_text[name]

    def preview(self, rows: int = 8) -> pd.DataFrame:
        frame = pd.DataFrame({name: self._shown(name).head(rows) for name in list(self.columns)[:_COLUMNS_DESCRIBED]})
        return with_times_as_text(frame)

    def account(self) -> str:
        """How many values of each column can be used, and why the others cannot."""
        lines = [f"{self.rows:,} rows and {len(self.columns):,} column(s).", *self.notes]
        for name, each in list(self.columns.items())[:_COLUMNS_DESCRIBED]:
            if isinstance(each, AmbiguousInputError):
                lines.append(str(each))
                continue
            gaps, kind = int(each.values.isna().sum()), _KIND_NAMES.get(_kind(each), "labels")
            censored = sum(int(np.isfinite(side).sum()) for side in (each.below, each.above) if side is not None)
            censored = min(censored, gaps - each.unreadable)
            infinite = int(np.isinf(each.values).sum()) if kind == "numbers" else 0
            missing = gaps - each.unreadable - censored
            lost = {"missing": missing, "censored": censored, "unreadable": each.unreadable, "infinite": infinite}
            reasons = "".join(f", {count:,} {why}" for why, count in lost.items() if count)
            lines.append(f"{name}: {self.rows - gaps - infinite:,} {kind}{reasons}.")
            lines += each.notes
        return "\n".join(lines)


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()


def _kind(found: Column | AmbiguousInputError) -> str:
    if isinstance(found, AmbiguousInputError):
        return "M" if found.argument == "dates" else "f"
    return str(found.values.dtype.kind).replace("u", "i")


def _column_notes(name: str, column: Column) -> list[str]:
    examples = ", ".join(map(repr, column.examples))
    stray = f"{column.unreadable:,} cell(s) of {name!r} could not be read and count as missing, such as {examples}."
    return [warning(stray, "stray-text"), *column.notes] if column.unreadable else list(column.notes)


def check_file_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"The file is larger than the limit of {limits.FILE_BYTES // 10**6} MB.")


def parse_table(data: bytes | str, options: ReadOptions = ReadOptions()) -> Table:  # noqa: B008
    """Read a file's bytes, or pasted text."""
    check_file_size(len(data))
    raw, encoding = (data, options.encoding) if isinstance(data, bytes) else (data.encode(errors="replace"), None)
    source = open_source(raw, options)
    if isinstance(source, Workbook):
        body, sheets = sheet_body(source, options)
        return _converted(body, options, sheets=sheets)
    if isinstance(source, pd.DataFrame):
        width = source.shape[1]
        layout = Layout(list(source.columns), 0, [], width, [])
        cells = source.set_axis(range(width), axis="columns").reset_index(drop=True)
        return _converted(Body(cells, layout, []), options)
    decoded = decode(source, encoding)
    return replace(_converted(text_body(decoded.text, options), options, decoded.notes), readings=decoded.readings)


def _converted(body: Body, options: ReadOptions, notes: Sequence[str] = (), sheets: Sequence[str] = ()) -> Table:
    cells, summary_notes = body.cells, list[str]()
    if body.layout.places:
        cells, summary_notes = without_summaries(cells, body.layout.places)
    names = dict(enumerate(body.layout.names))
    used = [place for place in range(cells.shape[1]) if names.get(place) or cells[place].notna().any()]
    if not used:
        raise InputError("The table has no rows of data.")
    if body.separator and names and used[-1] not in names:
        _refuse_overlong_row(cells[cells[used[-1]].notna()].iloc[0].tolist())
    has_text = any(cells[place].dtype.kind == "O" for place in used)
    evidence = set().union(*(decimal_evidence(cells[place], body.mark) for place in used if has_text))
    columns: dict[str, Column | AmbiguousInputError] = {}
    doubtful_text = {}
    for place, name in zip(used, _unique_names(body.layout.names, used), strict=True):
        try:
            columns[name] = convert(cells[place], name, options, evidence, body.separator)
        except AmbiguousInputError as question:
            columns[name] = question.with_traceback(None)
            doubtful_text[name] = as_text(cells[place])
    written = Written(_source(body), dict(zip(columns, used, strict=True)), len(cells), options)
    other_names = tuple(_other_names(each, columns, used) for each in body.layout.other_names)
    all_notes = (*notes, *body.notes, *summary_notes)
    return Table(columns, len(cells), all_notes, tuple(sheets), doubtful_text, written, other_names)


def _other_names(names: list[str], columns: Collection[str], places: list[int]) -> dict[str, str]:
    """A name that several columns share is left to none of them."""
    copies = Counter(filter(None, names))
    named = zip(columns, _unique_names(names, places), strict=True)
    return {column: other for column, other in named if copies[other] < 2}


def _source(body: Body) -> Source:
    if body.lines:
        return body.lines
    return JoinedTexts(body.cells) if body.separator else TypedCells(body.cells)


def _refuse_overlong_row(row: list[object]) -> None:
    """Cells beyond the header mean that a separator stands inside a value, and columns have shifted."""
    raise InputError(
        f"The row {', '.join(filled(row))[:80]!r} has more cells than the header has names. "
        "Quote values that hold the separator, or set the separator or header option.",
        "separator",
    )


def _unique_names(names: list[str], places: list[int]) -> list[str]:
    taken: dict[str, None] = {}
    for number, place in enumerate(places, start=1):
        name = names[place] if place < len(names) else ""
        taken[_unused_name(name or f"column {number}", taken)] = None
    return list(taken)


def _unused_name(name: str, taken: Collection[str]) -> str:
    candidates = (name if copy == 1 else f"{name} ({copy})" for copy in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)
