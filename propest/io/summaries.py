"""Last rows that sum up a table, as opposed to a group that is merely named "Total"."""

import math
import re

import numpy as np
import pandas as pd

from propest._core.notes import warning
from propest.io.asides import Row, filled, left_out, text_of
from propest.io.cells import is_missing, is_value, to_number

_TOTAL = re.compile(r"(?:grand )?(?:totals?|totaal|totale|sum|summe|gesamt|insgesamt):?", re.IGNORECASE)
_MEAN = re.compile(r"(?:mean|average|avg|mittelwert):?", re.IGNORECASE)
_STATISTIC = re.compile(r"(?:median|min(?:imum)?|max(?:imum)?|count|n|sd|se|std|st\.? ?dev):?", re.IGNORECASE)
_MOST_SUMMARIES = 8
_LARGEST_SUMMED = 1e300
# Rounded parts miss their total a little, as 33, 33 and 33 miss 100.
_ROUNDING = 0.011


def without_summaries(cells: pd.DataFrame, places: list[int]) -> tuple[pd.DataFrame, list[str]]:
    """A last row named "total" or "average" is a summary if it holds that figure, and else a label like the others."""
    last_rows = cells.iloc[2:].tail(_MOST_SUMMARIES).to_numpy(object).tolist()
    summaries: list[Row] = []
    for row in reversed(last_rows):
        label = "".join(filled(row)[:1])
        if not any(words.fullmatch(label) for words in (_TOTAL, _MEAN, _STATISTIC)):
            break
        summaries.insert(0, row)
    candidates = [row for row in summaries if (cells[_label_place(row)] == row[_label_place(row)]).sum() == 1]
    while summaries:
        body = cells.iloc[: -len(summaries)]
        are_new = all(any(row is candidate for candidate in candidates) for row in summaries)
        if are_new and any(_sums_up(row, body, places) for row in summaries):
            return body, left_out(summaries, "that sum up the others")
        summaries = summaries[1:]
    totals = [" ".join(filled(row))[:50] for row in candidates if _TOTAL.fullmatch(filled(row)[0])]
    doubt = "is kept as data, since it does not sum up the rows above it. If it is a total, delete it."
    return cells, [warning(f"The row {total!r} {doubt}", "doubtful-total") for total in totals]


def _label_place(row: Row) -> int:
    return next(place for place, cell in enumerate(row) if text_of(cell))


def _sums_up(row: Row, body: pd.DataFrame, places: list[int]) -> bool:
    label = filled(row)[0]
    if _label_place(row) in places or label.lower().startswith("grand"):
        return True
    stated = [place for place in places if place in body and is_value(row[place])]
    if _MEAN.fullmatch(label):
        return any(_is_mean(row[place], body[place]) for place in stated)
    if not _TOTAL.fullmatch(label) or _has_an_answer(row, body, places):
        return False
    labels = body[_label_place(row)].dropna()
    are_cases = bool(labels.duplicated().any())
    parts = body[~labels.astype(str).str.lower().str.contains("total").reindex(body.index, fill_value=False)]
    return not stated or any(_is_sum(row[place], rows[place], are_cases) for rows in (body, parts) for place in stated)


def _has_an_answer(row: Row, body: pd.DataFrame, places: list[int]) -> bool:
    """A case has one of the answers that the other rows choose from, where a total has a blank."""
    words = [place for place in range(_label_place(row) + 1, len(row)) if place not in places]
    answered = [place for place in words if not is_missing(row[place])]
    return any((body[place] == row[place]).any() and body[place].nunique() > 1 for place in answered)


def _numbers(column: pd.Series, mark: str) -> pd.Series:
    if column.dtype.kind not in "iuf":
        column = column.map(lambda each: _number(each, mark))
    numbers = column.astype(float)
    return numbers[numbers.abs() < _LARGEST_SUMMED]


def _number(cell: object, mark: str) -> float:
    number = to_number(text_of(cell), mark if isinstance(cell, str) else ".")
    return np.nan if number is None else number


def _is_sum(cell: object, column: pd.Series, are_cases: bool) -> bool:
    for mark in ".,":
        stated, parts = _number(cell, mark), _numbers(column, mark)
        # Among cases, a 1 below a 0 and a 1 is their sum by chance.
        is_like_a_case = are_cases and (parts == stated).any()
        if len(parts) and not is_like_a_case and math.isclose(parts.sum(), stated, rel_tol=_ROUNDING, abs_tol=1e-9):
            return True
    return False


def _is_mean(cell: object, column: pd.Series) -> bool:
    text = text_of(cell)
    mark = "," if to_number(text, ".") is None else "."
    last_digit = 10.0 ** -len(text.partition(mark)[2])
    return math.isclose(_numbers(column, mark).mean(), _number(cell, mark), abs_tol=0.51 * last_digit)
