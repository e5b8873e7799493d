"""Splitting delimited text into columns of cells."""

import csv
import io
import re
import warnings
from collections import Counter
from dataclasses import replace

import pandas as pd

from propest.errors import InputError
from propest.io.cells import MISSING, is_missing, is_value, needed_marks, to_number
from propest.io.layout import SAMPLE_ROWS, Layout, filled_width, find_layout, is_comment
from propest.io.options import SEPARATORS, AmbiguousInputError, ReadOptions

_ONE_COLUMN = SEPARATORS["none"]
_LONGEST_LINE = 100_000
_COLUMNS_SAMPLED = 100
_PLAIN_NUMBER = {mark: re.compile(rf"\s*[+-]?(?:\d+[{mark}]?\d*|[{mark}]\d+)(?:[eE][+-]?\d+)?\s*") for mark in ".,"}


def split_text(text: str, options: ReadOptions) -> tuple[pd.DataFrame, Layout, str, str]:
    """Return the cells below the header, the layout, the separator, and the decimal mark of any converted column."""
    separator, text = options.separator, _unwrapped(text)
    if declared := re.match(r'"?sep=(.)"?[;,]*\n', text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    lines = _first_lines(text)
    separator = separator or _find_separator(lines, options)
    rows = [_split(line, separator) for line in lines]
    layout = _with_row_names(find_layout(rows, options.header), rows, lines)
    body = text[sum(len(line) + 1 for line in lines[: layout.first_row]) :]
    # A label such as "#3" fills its row with values; a comment does not.
    if not any(
        is_comment(row) and any(map(is_value, row[1:])) and separator != " " for row in rows[layout.first_row :]
    ):
        body, layout = _without_comments(body, layout)
    sample, width = rows[layout.first_row :], len(layout.names)
    mark = options.decimal or _likely_decimal(sample, separator)
    plain = _plain_columns(sample, width, separator, mark)
    return _parse(body, separator, layout, plain, mark), layout, separator, mark


def _unwrapped(text: str) -> str:
    """Without a code fence around the table, or the quotes that a spreadsheet puts around lines that it never split."""
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```.*$", "", text)
    rows = [_split(line, ",") for line in _first_lines(text)[:20] if line]
    if rows and all(len(row) == 1 and ',"' in row[0] for row in rows):
        return re.sub(r'(?m)^"|"$(?<!^")', "", text).replace('""', '"')
    return text


def _first_lines(text: str) -> list[str]:
    lines = [
        line[0].removesuffix("\n") for line, _ in zip(re.finditer(r".*\n|.+", text), range(SAMPLE_ROWS), strict=False)
    ]
    if any(len(line) > _LONGEST_LINE for line in lines):
        raise InputError(
            f"A line is longer than the limit of {_LONGEST_LINE:,} characters. Put one record on each line."
        )
    return lines


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
        line = line.removeprefix("# ") if line.startswith("# ") and not re.search(r"\d", line) else line
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _find_separator(lines: list[str], options: ReadOptions) -> str:
    lines = [line for line in lines if line.strip() and not is_comment([line])]
    body = lines[len(lines) // 2 :]
    if not body:
        return _ONE_COLUMN

    def value_share(separator: str) -> float:
        """How much of the text this separator turns into values; -1 if it does not split the lines."""
        rows = [_split(line, separator) for line in body[:60]]
        if sum(len(row) > 1 for row in rows) <= len(rows) / 2:
            return -1.0
        return sum(len(cell) + 1 for row in rows for cell in row if is_value(cell)) / sum(map(len, body[:60]))

    for separator in "\t;|":
        if value_share(separator) > 0:
            return separator
    whole = [_split(line, _ONE_COLUMN)[0].strip() for line in body]
    if sum(is_value(cell) or is_missing(cell) for cell in whole) >= 0.8 * len(whole):
        return _separator_within_values(lines, whole, options)
    by_comma, by_space = value_share(","), value_share(" ")
    if by_space > max(by_comma, 0) and not any(", " in line for line in body):
        return " "
    if by_comma >= 0:
        return ","
    return next((separator for separator in "\t;|" if value_share(separator) == 0), _ONE_COLUMN)


def _separator_within_values(lines: list[str], whole: list[str], options: ReadOptions) -> str:
    """Every line reads as one value, yet "12,75" or "1 234" or a date with more after it may be several."""
    names = [line for line in lines if not is_value(line.strip('" ')) and not is_missing(line)]
    present = [cell for cell in whole if not is_missing(cell)]
    is_number = all(to_number(cell, ".") is not None or to_number(cell, ",") is not None for cell in present[:20])
    for separator in ", ":
        widths = Counter(len(_split(line, separator)) for line in lines if is_value(line))
        width = widths.most_common(1)[0][0] if widths else 1
        if width == 1:
            continue
        named_parts = [len(_split(name, separator)) for name in names[-3:]]
        if not is_number:
            last_is_value = all(
                to_number(_split(cell, separator)[-1], ".") is not None for cell in present[:20] if separator in cell
            )
            if (last_is_value and not re.search("[A-Za-z]{3}", present[0])) or (
                width in named_parts and separator == ","
            ):
                return separator
            continue
        if options.decimal == "," and separator == ",":
            return _ONE_COLUMN
        if width in named_parts and len(widths) == 1:
            return separator
        zero_padded = any(re.search(rf"\d{separator}0\d", cell) for cell in present)
        if not (names or zero_padded or len(widths) > 1):
            raise AmbiguousInputError(
                f"{present[0]!r} could be one number or {width} columns.",
                "separator",
                ("none", "comma" if separator == "," else "space"),
            )
    return _ONE_COLUMN


def _with_row_names(layout: Layout, rows: list[list[str]], lines: list[str]) -> Layout:
    """R writes no name above its first column, so its header is one cell short."""
    if not layout.first_row or not any(layout.names):
        return layout
    heading, body = rows[layout.first_row - 1], [row for row in rows[layout.first_row :] if row]
    if body and all(filled_width(row) == len(heading) + 1 for row in body):
        labels = [row[0] for row in body]
        if lines[layout.first_row - 1].startswith('"') and len(set(labels)) == len(labels):
            return replace(layout, names=["row", *layout.names[:-1]])
    return layout


def _without_comments(body: str, layout: Layout) -> tuple[str, Layout]:
    if "#" not in body:
        return body, layout
    # Spreadsheet errors such as #N/A start the same way, and are missing values.
    errors = "|".join(re.escape(word[1:]) for word in MISSING if word.startswith("#"))
    body, removed = re.subn(rf"(?im)^[ ]*#(?!{errors}).*$", "", body)
    note = [f"Skipped {removed} comment line(s)."] if removed else []
    return body, replace(layout, notes=layout.notes + note)


def _likely_decimal(rows: list[list[str]], separator: str) -> str:
    """A comma only if some cell needs one, and none needs a point."""
    cells = [cell for row in rows for cell in row[:_COLUMNS_SAMPLED] if "," in cell or "." in cell]
    return "," if separator != "," and needed_marks(cells) == {","} else "."


def _plain_columns(rows: list[list[str]], width: int, separator: str, mark: str) -> set[int]:
    """The columns that pandas may convert by itself, which is many times faster."""
    plain = set()
    for place in range(0 if mark == separator else width):
        cells = [row[place] for row in rows if place < len(row) and not is_missing(row[place])]
        if cells and all(map(_PLAIN_NUMBER[mark].fullmatch, cells)):
            is_settled = "," in (mark, separator) or any(to_number(cell, ",") is None for cell in cells)
            if is_settled or (len(rows) < SAMPLE_ROWS / 2 and not any("." in cell for cell in cells)):
                plain.add(place)
    return plain


def _parse(body: str, separator: str, layout: Layout, plain: set[int], mark: str) -> pd.DataFrame:
    width = len(layout.names)
    if not body.strip():
        raise InputError("The table has no rows of data.")
    try:
        with warnings.catch_warnings():
            # A column with stray text comes back with mixed cells, which the next step sorts out.
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            return pd.read_csv(
                io.BytesIO(body.encode("utf-8", "replace")),
                sep=r"\s+" if separator == " " else separator,
                decimal="." if mark == separator else mark,
                header=None,
                names=range(width),
                dtype={place: object for place in range(width) if place not in plain},
                na_values=[""],
                keep_default_na=False,
                skipinitialspace=True,
            )
    except pd.errors.ParserError as error:
        if found := re.search(r"in line (\d+), saw (\d+)", str(error)):
            line = int(found[1]) + layout.first_row
            raise InputError(f"Line {line:,} has {found[2]} cells, but the table has {width} column(s).") from None
        raise InputError("The table cannot be read: a quotation mark is opened and never closed.") from None
