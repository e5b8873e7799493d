"""Finding the character that separates cells, by trying each."""

import re
from collections import Counter
from typing import NamedTuple

from propest.io.cells import is_missing, is_value, to_number
from propest.io.options import SEPARATORS, AmbiguousInputError, ReadOptions
from propest.io.records import split_records

ONE_COLUMN = SEPARATORS["none"]
_ROWS_SCORED = 60
_CELLS_SCORED = 40
_PROSE_WEIGHT = 0.25


class _Fit(NamedTuple):
    """How much text a separator turns into values, and the share of the rows that have the usual width."""

    values: float
    regularity: float


def find_separator(lines: list[str], options: ReadOptions) -> str:
    lines = [line for line in lines if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith(("# ", "##", "% ", "//"))] or lines
    fits = {separator: _fit(lines, separator) for separator in "\t;|,"}
    best = max(fits, key=fits.__getitem__)
    later = [line.strip('" ') for line in lines[len(lines) // 2 :]]
    if best != "," and fits[best].values:
        return best
    if sum(_is_one_value(line) or is_missing(line) for line in later) >= 0.7 * len(later):
        return _separator_within_values(lines, options)
    unquoted = (re.sub(r'"[^"]*"', "", line) for line in lines[len(lines) // 2 :][:_ROWS_SCORED])
    words = [word for line in unquoted for word in line.split()]
    joined = sum(word.endswith(",") or (not _is_one_value(word) and bool(set(word) & set(",;|"))) for word in words)
    is_tabbed = fits["\t"].regularity > 0.9 and not all(map(is_value, words))
    is_labels = re.fullmatch(r"\w+", lines[0]) and not any(
        is_value(word) for line in later for word in line.split()[:1]
    )
    is_spaced = joined < len(later[:_ROWS_SCORED]) / 2 and not is_tabbed and not is_labels
    if is_spaced and _fit(lines, " ").values > fits[best].values:
        return " "
    if all(re.fullmatch(r'"[^"]*"(?: +"[^"]*")+', line) for line in lines[:_ROWS_SCORED]):
        return " "
    return best if fits[best].values or fits[best].regularity > 0.5 else ONE_COLUMN


def _fit(lines: list[str], separator: str) -> _Fit:
    rows = [row for _, row in split_records(lines, separator)]
    scored = rows[len(rows) // 4 :][:: len(rows) // _ROWS_SCORED + 1]
    values: Counter[int] = Counter()
    for row in scored:
        found = sum(len(cell) + 1 for cell in row[:_CELLS_SCORED] if _is_one_value(cell))
        values[len(row)] += found * max(1, len(row) // _CELLS_SCORED)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return _Fit(0, 0)
    width, count = widths.most_common(1)[0]
    # A separator inside remarks splits some rows and not others, and never splits the header.
    first = next(index for index, row in enumerate(rows) if len(row) > 1)
    lacks_header = first > 0 and any(map(_is_one_value, rows[first][:_CELLS_SCORED]))
    regularity = count / (len(rows) - first)
    found = values[width] if count > 1 or len(rows) < 3 or len(rows[-1]) > 1 else 0
    if not values.total():
        regularity = count / len(rows) * (_PROSE_WEIGHT if len(widths) > 1 and first else 1)
    is_minor = found < values[1] or (first == 1 and count < len(rows) / 3)
    return _Fit(0, 0) if is_minor else _Fit(found * regularity * (_PROSE_WEIGHT if lacks_header else 1), regularity)


def _is_number(text: str) -> bool:
    return to_number(text, ".") is not None or to_number(text, ",") is not None


def _is_one_value(text: str) -> bool:
    """A date with more cells after it is not one value."""
    if not is_value(text):
        return False
    if _is_number(text):
        return True
    if re.search("[A-Za-z]{3}[ .]", text):
        return not re.search(r'[\t;|"]|,\S', text)
    return not re.search(r'[\t;|",]|\d +-?[\d.]+(?: |$)', text)


def _separator_within_values(lines: list[str], options: ReadOptions) -> str:
    """Every line reads as one value, yet "12,75" or "1 234" may be several."""
    numbers = [line for line in lines if _is_number(line)]
    names = [line for line in lines if not is_value(line.strip('" ')) and not is_missing(line)]
    for separator, name in ((",", "comma"), (" ", "space")):
        widths = Counter(len(row) for _, row in split_records(numbers, separator))
        width = max(widths, key=widths.__getitem__, default=1)
        if width == 1 or options.decimal == separator:
            continue
        if len(widths) == 1 and any(len(row) == width for _, row in split_records(names, separator)):
            return separator
        is_zero_padded = any(re.search(rf"\d{separator}0\d", number) for number in numbers)
        if not (names or is_zero_padded or len(widths) > 1):
            question = f"{numbers[0]!r} could be one number or {width} columns."
            raise AmbiguousInputError(question, "separator", ("none", name))
    return ONE_COLUMN
