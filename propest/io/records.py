"""Splitting lines of text into records of cells."""

import csv
from collections.abc import Iterator

from propest._core.errors import InputError
from propest.io.cells import is_value

LONGEST_LINE = 100_000


def check_line_lengths(text: str) -> None:
    """It jumps to the last line end within reach, so that a million lines take about a hundred looks."""
    start = 0
    while len(text) - start > LONGEST_LINE:
        start = text.rfind("\n", start, start + LONGEST_LINE + 1) + 1
        if not start:
            raise InputError(
                f"A line is longer than the limit of {LONGEST_LINE:,} characters. Put a record on each line."
            )


def split_records(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with the index of its first line. A quoted cell may run over several lines."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip(" ") for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    while (start := reader.line_num) < len(lines):
        try:
            record = next(reader)
        except csv.Error:
            record = None
        end = reader.line_num
        if record is None or (end > start + 1 and _are_whole_rows(lines[start:end], separator, len(record))):
            yield from ((index, _split_alone(lines[index], separator)) for index in range(start, end))
        else:
            yield start, record


def _split_alone(line: str, separator: str) -> list[str]:
    """A quotation mark without a partner on its line is text, as in 12" for inches."""
    if line.count('"') % 2:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, quoting=csv.QUOTE_NONE))
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _are_whole_rows(lines: list[str], separator: str, width: int) -> bool:
    """Whether two stray quotation marks have swallowed the rows between them."""
    rows = [_split_alone(line, separator) for line in lines if line]
    if any(len(row) != width for row in rows) or (len(rows) == 2 and separator != "\t"):
        return False
    return any(all(map(is_value, column)) for column in zip(*rows, strict=True))
