"""Judging a first row of numbers or dates, which may be data, or headings such as years and doses."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from propest._core.notes import warning
from propest.io.asides import Row, filled, text_of
from propest.io.cells import censoring, is_missing, is_value, looks_like_date, looks_like_time, to_number

_YEAR = re.compile(r"(?:1[6-9]|2[01])\d\d")
_COLUMNS_COMPARED = 100
_FEWEST_ROWS_COMPARED = 3
# Two numbers are always in some order.
_FEWEST_IN_ORDER = 3
# A cell stands out if at least this share of those below it have something in common that it lacks.
_NEARLY_ALL = 0.9
# How far a number must lie outside the range of those below it to stand out, as a share of that range.
_FAR = 0.5
_NAMES_OF_ROWS = frozenset(["id", "name", "label", "site", "sample", "subject", "group", "station", "item", "region"])


@dataclass(frozen=True)
class _Head:
    """A cell of the first row, and the filled cells below it."""

    cell: str
    below: list[str]


def judge_first_row(row: Row, below: Sequence[Row], places: list[int]) -> tuple[bool, list[str]]:
    """Whether the row is the header, and a warning if that is in doubt. ``places`` are the columns of values."""
    heads = {place: _head(row, below, place) for place in range(min(len(row), _COLUMNS_COMPARED))}
    values = [head for place, head in heads.items() if place in places and not is_missing(head.cell)]
    labels = [head for place, head in heads.items() if place not in places and head.below]
    if not below or not values:
        return False, []

    names = [head for head in values if not is_value(head.cell)]
    values = [head for head in values if is_value(head.cell)]
    if labels and all(head.cell in head.below for head in labels):
        return False, []
    if names or _differ_in_kind(values, len(row)):
        is_sure = _is_plainly_a_header(values, has_corner=len(values) < len(row))
        return True, [] if is_sure else [_taken_for_header(row)]

    signs = _signs_of_headings(values, labels, below, places) if len(below) >= _FEWEST_ROWS_COMPARED else 0
    if signs > 1 and len(values) > 1:
        return True, [_taken_for_header(row)]
    if signs > (len(values) == 1):
        doubt = f"The first row, {_quoted(row)}, is read as data, though it differs from the rows below it."
        return False, [warning(f"{doubt} If it is the header, set the header option to its line.", "header")]
    return False, []


def _head(row: Row, below: Sequence[Row], place: int) -> _Head:
    cells = (other[place] for other in below if place < len(other))
    return _Head(text_of(row[place]), [text_of(cell) for cell in cells if not is_missing(cell)])


def _quoted(row: Row) -> str:
    return repr(", ".join(filled(row))[:50])


def _taken_for_header(row: Row) -> str:
    doubt = f"The row {_quoted(row)} is taken for the header, since it differs from the rows below it."
    return warning(f"{doubt} If it is data, set the header option to 0.", "header")


def _differ_in_kind(values: list[_Head], width: int) -> bool:
    """As years, times or bands such as <18 do above measurements, or the numbers that pandas gives to columns."""

    def is_odd(number: int, head: _Head) -> bool:
        is_year = _YEAR.fullmatch(head.cell) and 2 * len(list(filter(_YEAR.fullmatch, head.below))) < len(head.below)
        is_count = head.cell == str(number) and len(values) > 1 and not any(map(str.isdigit, head.below))
        is_band = censoring(head.cell) and len(values) > 1 and not any(map(censoring, head.below))
        return bool(is_year or is_count or is_band or _is_a_time_above_numbers(head))

    if not all(itertools.starmap(is_odd, enumerate(values))):
        return False
    has_fractions = not any(cell.isdigit() for head in values for cell in head.below)
    return len(values) > 1 or (width > 1 and (has_fractions or looks_like_time(values[0].cell)))


def _is_a_time_above_numbers(head: _Head) -> bool:
    return any(looks(head.cell) and not any(map(looks, head.below)) for looks in (looks_like_date, looks_like_time))


def _is_plainly_a_header(values: list[_Head], has_corner: bool) -> bool:
    """Dates or successive years beside a name, or the numbers that pandas gives. A mere 0, 1 may start a series."""
    cells = [head.cell for head in values]
    if cells == list(map(str, range(len(cells)))):
        return has_corner or len(cells) > 2
    if not all(map(_YEAR.fullmatch, cells)):
        return has_corner and all(map(_is_a_time_above_numbers, values))
    steps = {int(later) - int(earlier) for earlier, later in itertools.pairwise(cells)}
    return has_corner and steps in ({1}, {-1})


def _signs_of_headings(values: list[_Head], labels: list[_Head], below: Sequence[Row], places: list[int]) -> int:
    """Each sign is weak by itself. Numbers that stand in no order are at most a cause for doubt."""
    numbers = _numbers([head.cell for head in values])
    if len(numbers) < len(values):
        return 0
    labels_stand_out = bool(labels) and all(map(_label_stands_out, labels))
    numbers_stand_out = 2 * sum(map(_number_stands_out, values)) > len(values)
    if not _is_in_order(numbers):
        return int(labels_stand_out and numbers_stand_out)

    rows_in_order = sum(_is_in_order(_numbers([text_of(row[at]) for at in places if at < len(row)])) for row in below)
    only_this_is_in_order = len(numbers) >= _FEWEST_IN_ORDER and 2 * rows_in_order < len(below)
    # One row of data in three is in order by chance, if it has three numbers.
    is_telling = labels_stand_out or numbers_stand_out or len(numbers) > _FEWEST_IN_ORDER + 1
    return labels_stand_out + numbers_stand_out + (only_this_is_in_order and is_telling)


def _numbers(cells: list[str]) -> list[float]:
    """A censored cell counts by its limit."""
    texts = (limit[1] if (limit := censoring(cell)) else cell for cell in cells)
    readings = ((to_number(text, "."), to_number(text, ",")) for text in texts)
    numbers = (comma if point is None else point for point, comma in readings)
    return [number for number in numbers if number is not None]


def _is_in_order(numbers: list[float]) -> bool:
    pairs = list(itertools.pairwise(numbers))
    return all(first < second for first, second in pairs) or all(first > second for first, second in pairs)


def _label_stands_out(head: _Head) -> bool:
    if head.cell in head.below:
        return False
    others_recur = 2 * len(set(head.below)) <= len(head.below)
    return others_recur or head.cell.lower() in _NAMES_OF_ROWS or _lacks_the_usual(shape_of, head)


def _number_stands_out(head: _Head) -> bool:
    numbers = _numbers(head.below)
    if not numbers:
        return False
    margin = _FAR * (max(numbers) - min(numbers))
    is_far = not min(numbers) - margin <= _numbers([head.cell])[0] <= max(numbers) + margin
    return is_far or _lacks_the_usual(_decimals, head)


def _lacks_the_usual(trait: Callable[[str], object], head: _Head) -> bool:
    usual, count = Counter(map(trait, head.below)).most_common(1)[0]
    return count >= _NEARLY_ALL * len(head.below) and trait(head.cell) != usual


def shape_of(label: str) -> tuple[bool, bool, bool]:
    return bool(label), label[:1].isupper(), any(map(str.isdigit, label))


def _decimals(number: str) -> int:
    return len(number.replace(",", ".").partition(".")[2])
