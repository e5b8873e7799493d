"""Finding the header and the first row of data among the first rows of a text or a sheet."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from propest._core.errors import InputError
from propest.io.asides import Row, filled, fullness, is_comment, left_out, text_of
from propest.io.cells import is_missing, is_value
from propest.io.number_header import judge_first_row
from propest.io.survey import find_survey
from propest.io.word_header import find_word_header

SAMPLE_ROWS = 1000

_UNIT = re.compile(r"[(\[].*[)\]]|[kmcµnp]?(?:m|g|s|l|v|hz|pa)(?:/\w+)?|min|h|%|°[cf]?|units?", re.IGNORECASE)
_ROWS_TALLIED = 100
_MOST_SETTINGS = 30


@dataclass(frozen=True)
class Layout:
    """``names`` is empty without a header. ``places`` are the columns that hold numbers or dates.

    ``other_names`` holds further lists of names that the columns answer to.
    """

    names: list[str]
    first_row: int
    places: list[int]
    width: int
    notes: list[str]
    other_names: list[list[str]] = field(default_factory=list)


def find_layout(rows: Sequence[Row], header: int | None, is_spaced: bool = False) -> Layout:
    """``header`` counts from 1, with 0 for none. Between spaces, any prose splits into cells."""
    used = [index for index, row in enumerate(rows) if filled(row)]
    if not used:
        raise InputError("The table is empty.")
    if header and header > len(rows):
        raise InputError(f"header must be from 0 to the number of lines ({len(rows)}); got {header}.", "header")
    places, width = _shape([rows[index] for index in used if index >= (header or 0)] or rows)
    if is_spaced:
        rows = [row[1:] if row and row[0] in ("#", "%") and _names_only(row[1:], width) else row for row in rows]
    doubts: list[str] = []
    if header is None:
        heading, first_row, doubts = _detect(rows, used, places, width, is_spaced)
    else:
        heading, first_row = [header - 1] if header else [], header
    names = _names([rows[index] for index in heading])
    # A row that may be the header names the columns too, even where it is read as data.
    other_names = [_names([rows[first_row]])] if doubts and not heading else []
    if len(heading) > 1:
        other_names = [_names([rows[index]]) for index in reversed(heading)]

    survey = None if is_spaced else find_survey(rows, used)
    if survey and (header is None or header - 1 in survey.rows):
        heading, first_row, doubts = survey.rows, survey.rows[-1] + 1, [survey.note]
        other_names = [survey.names, *survey.other_names, names, _names([rows[heading[0]]])]
        names = survey.names if header in (None, heading[0] + 1) else names
        places, width = _shape([rows[index] for index in used if index >= first_row] or rows)

    skipped = [rows[index] for index in used if index < first_row and index not in heading]
    notes = left_out(skipped, "of titles, comments or units above the data")
    return Layout(names, first_row, places, width, notes + doubts, other_names)


def _names_only(row: Row, width: int) -> bool:
    return len(row) == width and not any(map(is_value, row))


def _shape(rows: Sequence[Row]) -> tuple[list[int], int]:
    """The places that hold values, and the usual length of a row."""
    rows = [row for row in rows if not is_comment(row, [])] or rows
    last = next((index for index in reversed(range(len(rows))) if any(map(is_value, rows[index]))), 0)
    end = last + 1 if last >= len(rows) / 3 else len(rows)
    width = Counter(map(len, reversed(rows[end // 4 : end]))).most_common(1)[0][0]
    sample = [row for row in rows[:end] if len(row) == width]
    sample = sample[(len(sample) + 1) // 3 :]
    margins: Counter[int] = Counter()
    for row in sample[:: len(sample) // _ROWS_TALLIED + 1]:
        for place, cell in enumerate(row):
            if not is_missing(cell):
                margins[place] += 1 if is_value(cell) else -1
    return sorted(place for place, margin in margins.items() if margin > 0), width


def _present(row: Row, places: list[int]) -> list[object]:
    return [row[place] for place in places if place < len(row) and not is_missing(row[place])]


def _is_data(row: Row, places: list[int]) -> bool:
    cells = _present(row, places)
    return 2 * sum(map(is_value, cells)) > len(cells) and not is_comment(row, places)


def _detect(
    rows: Sequence[Row], used: list[int], places: list[int], width: int, is_spaced: bool
) -> tuple[list[int], int, list[str]]:
    """The rows of the header, the first row of data, and a warning if they are in doubt."""
    first = _first_data(rows, used, places, width)
    if first is None:
        return find_word_header(rows, used, width)
    above = [index for index in used if index < first and _may_be_header(rows[index], places, width, is_spaced)]
    below = [rows[index] for index in used if index > first][:_ROWS_TALLIED]
    above = [index for index in above if not is_comment(rows[index], places)] or above
    is_named = any(fullness(rows[index]) >= fullness(rows[first]) - 1 > 0 or width == 1 for index in above)
    # One name for all columns looks like a merged title, so it is the header only for want of another.
    repeated = [index for index in used if index < first and _repeats_one_name(rows[index], places, width)]
    is_header, doubts = (False, []) if is_named else judge_first_row(rows[first], below, places)
    if is_header:
        return [first], first + 1, doubts
    above = above or repeated
    if not above:
        gaps = (index for index in used if len(rows[index]) == width and all(map(is_missing, rows[index])))
        return [], min(first, next(gaps, first)), doubts
    # A row with stray text in it looks like names, but it has values too, or a label that comes again.
    labels = {(place, cell) for row in below for place, cell in enumerate(row) if isinstance(cell, str)}

    def rank(index: int) -> tuple[bool, bool, int, bool]:
        row = rows[index]
        is_new = not any(pair in labels for pair in enumerate(row) if not is_missing(pair[1]))
        is_names = is_new and not any(map(is_value, _present(row, places)))
        return not _is_units(row), len(row) <= width, fullness(row), is_names

    return *_levels(rows, max(reversed(above), key=rank), first, places), []


def _repeats_one_name(row: Row, places: list[int], width: int) -> bool:
    return len(filled(row)) > 1 and len(row) == width and not is_comment(row, places) and not _is_rule(row)


def _first_data(rows: Sequence[Row], used: list[int], places: list[int], width: int) -> int | None:
    data = list(itertools.islice((index for index in used if _is_data(rows[index], places)), _MOST_SETTINGS + 2))
    if not data:
        return None
    first = next((index for index in data if len(rows[index]) >= width), data[0])
    # Settings such as "Samples,120" pass for data; a full row of names soon after them shows otherwise.
    for index in (index for index in used if first < index < data[-1]):
        row, settings = rows[index], [rows[other] for other in data if other < index]
        is_names = fullness(row) >= width and _present(row, places) and not any(map(is_value, row))
        if is_names and not is_comment(row, places):
            follows_gap = not filled(rows[index - 1]) and row not in rows[:first]
            if (follows_gap and width > 1) or fullness(row) > max(map(fullness, settings)):
                return next(other for other in data if other > index)
    return first


def _may_be_header(row: Row, places: list[int], width: int, is_spaced: bool) -> bool:
    if is_spaced:
        return len(row) in (width, width - 1) and not is_comment(row, places) and not _is_rule(row)
    if len(row) < width - 1 and any(map(is_value, row)):
        return False
    is_title = width > 1 and fullness(row) == 1 and not is_missing(row[0]) and len(set(map(text_of, row))) <= 2
    return not _is_rule(row) and not is_title and (bool(_present(row, places)) or len(row) == width - 1)


def _is_rule(row: Row) -> bool:
    return not "".join(filled(row)).strip("-=:_+| ")


def _is_units(row: Row) -> bool:
    return all(is_missing(cell) or _UNIT.fullmatch(text_of(cell)) for cell in row)


def _levels(rows: Sequence[Row], heading: int, first: int, places: list[int]) -> tuple[list[int], int]:
    """The header with the further levels that its names need, and the row after them and any units."""
    levels, after = [heading], heading + 1
    while after < first and _is_rule(rows[after]):
        after += 1
    # pandas writes the name of the index on a row of its own.
    names_index = after < first and len(filled(rows[after])) == 1 and len(rows[after]) > 1
    names_index = names_index and not is_missing(rows[after][0]) and not is_value(rows[after][0])
    while levels[0] > 0 and len(upper := filled(rows[levels[0] - 1])) > 1:
        names = _names([rows[index] for index in levels])
        has_spans = 1 < len(set(upper)) < len(upper)
        if len(rows[levels[0] - 1]) > len(names) or not (has_spans or len(set(names)) < len(names)):
            break
        levels.insert(0, levels[0] - 1)
    if names_index and (len(levels) > 1 or 0 in places):
        return [*levels, after], after + 1
    if after < first and _is_units(rows[after]) and _present(rows[after], places):
        return levels, after + 1
    if after < first and len(_present(rows[after], places)) > 1 and not any(map(is_value, rows[after])):
        is_needed = len(set(filled(rows[heading]))) < len(filled(rows[heading]))
        return [*levels, after] if is_needed else levels, after + 1
    return levels, after


def _names(levels: list[Row]) -> list[str]:
    columns = [[text_of(cell) for cell in column] for column in itertools.zip_longest(*levels)]
    if len(levels) > 1 and len(filled(levels[-1])) == 1:
        columns[0] = columns[0][-1:] if columns[0][-1] else columns[0]
    return [" ".join(dict.fromkeys(filter(None, parts))).replace("\n", " ") for parts in columns]
