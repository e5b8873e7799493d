"""Finding the header and the first row of data, among titles, comments and empty rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from propest import limits
from propest.errors import InputError
from propest.io.cells import is_missing, is_value

Row = Sequence[Any]

SAMPLE_ROWS = 600

_UNIT = re.compile(r"[(\[].*[)\]]|[kmcµnp]?(?:m|g|s|l|v|hz|pa)|min|h|%|°[cf]?|units?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """The columns' names, "" where the header gives none, and the index of the first row of data."""

    names: list[str]
    first_row: int
    notes: list[str]


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def filled_width(row: Row) -> int:
    return max((place + 1 for place, cell in enumerate(row) if not is_blank(cell)), default=0)


def find_layout(rows: Sequence[Row], header: int | None) -> Layout:
    """Judge from the first rows. ``header`` is the header's line number, or 0 for none."""
    filled = [index for index, row in enumerate(rows) if filled_width(row)]
    if not filled:
        raise InputError("The table is empty.")
    if header and header > len(rows):
        raise InputError(f"header must be from 0 to the number of lines ({len(rows)}); got {header}.", "header")
    if header is None:
        heading, first_row = _detect(rows, filled)
    else:
        heading, first_row = (header - 1 if header else None), header
    width = max(len(row) for row in rows[first_row if heading is None else heading :])
    if width > limits.COLUMNS:
        raise InputError(f"The table has {width:,} columns; the limit is {limits.COLUMNS:,}.")
    names = [] if heading is None else ["" if is_blank(cell) else str(cell).strip() for cell in rows[heading]]
    skipped = sum(index < first_row and index != heading for index in filled)
    notes = [f"Skipped {skipped} line(s) of titles, comments or units above the data."] if skipped else []
    return Layout(names + [""] * (width - len(names)), first_row, notes)


def _detect(rows: Sequence[Row], filled: list[int]) -> tuple[int | None, int]:
    tally: Counter[int] = Counter()
    for index in filled[len(filled) // 2 :]:
        for place, cell in enumerate(rows[index][: limits.COLUMNS]):
            tally[place] += 1 if is_value(cell) else 0 if is_missing(cell) else -1
    value_places = [place for place, margin in tally.items() if margin > 0]
    usual_length = Counter(len(rows[index]) for index in filled[len(filled) // 2 :]).most_common(1)[0][0]

    def is_data(row: Row) -> bool:
        cells = [row[place] for place in value_places if place < len(row)]
        values = sum(map(is_value, cells))
        return values > 0 and values >= sum(not is_missing(cell) for cell in cells) - values + (len(cells) > 1)

    def is_heading(row: Row) -> bool:
        named = [row[place] for place in value_places if place < len(row) and not is_missing(row[place])]
        return bool(named) and not any(map(is_value, named))

    data = [index for index in filled if is_data(rows[index])]
    if not data:
        heading = max(filled[:20], key=lambda index: _fullness(rows[index]))
        return heading, heading + 1
    first = next((index for index in data if len(rows[index]) >= usual_length), data[0])
    # Lines such as "Samples,120" above the header pass for data; a full row of names soon after shows it.
    for index in filled[:30]:
        row = rows[index]
        above = sum(other < index for other in data)
        if first < index < data[-1] and is_heading(row) and _fullness(row) >= usual_length and above <= 8:
            follows_gap = not filled_width(rows[index - 1])
            if follows_gap or _fullness(row) > max(_fullness(rows[other]) for other in data[:above]):
                first = next(other for other in data if other > index)
    candidates = [index for index in filled if index < first and _may_be_header(rows[index], value_places)]
    if len(candidates) > 1 and _is_units(rows[candidates[-1]]) and candidates[-2] == candidates[-1] - 1:
        units = candidates.pop()
        return candidates[-1], units + 1
    if not candidates:
        return None, min([first, *(index for index in filled if _is_gap(rows[index], value_places))])
    uncommented = [index for index in candidates if not is_comment(rows[index])]
    # A first row of data with stray text in it is as full as the header, but holds values too.
    heading = max(reversed(uncommented or candidates), key=lambda at: (_fullness(rows[at]), is_heading(rows[at])))
    return heading, heading + 1


def _fullness(row: Row) -> int:
    return sum(not is_blank(cell) for cell in row)


def _is_gap(row: Row, value_places: list[int]) -> bool:
    """A row of data whose values are all missing, as opposed to a title."""
    cells = [row[place] for place in value_places if place < len(row)]
    return all(map(is_missing, cells)) and not all(map(is_blank, cells))


def _may_be_header(row: Row, value_places: list[int]) -> bool:
    cells = [row[place] for place in value_places if place < len(row)]
    is_rule = all(is_blank(cell) or not str(cell).strip("-=:_ ") for cell in row)
    return not is_rule and (any(not is_missing(cell) for cell in cells) or len(row) == max(value_places) > 0)


def _is_units(row: Row) -> bool:
    return all(is_missing(cell) or _UNIT.fullmatch(str(cell).strip()) for cell in row)


def is_comment(row: Row) -> bool:
    first = row[0] if len(row) else None
    return isinstance(first, str) and first.lstrip().startswith(("#", "//")) and not is_missing(first)
