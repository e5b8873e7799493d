"""Turning a column of cells into numbers, dates, times or labels, with an account of what is left out."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, partial

import numpy as np
import pandas as pd

from propest._core.notes import warning
from propest.io import dates
from propest.io.bulk import alike_numbers
from propest.io.cells import (
    ERRORS,
    UNSTORED_FORMULA,
    censoring,
    is_missing,
    looks_like_date,
    looks_like_time,
    needed_marks,
    spells_number,
    to_number,
)
from propest.io.labels import WRITTEN_BY_PROGRAMS, answers_like_gaps
from propest.io.options import DECIMALS, AmbiguousInputError, ReadOptions
from propest.io.spellings import Cell, Spellings, label_of, spellings_of
from propest.io.texts import is_text, without

_SAMPLE_CELLS = 500
_EXACT_IN_A_FLOAT = 2**53
_PADDED = re.compile(r"0\d\d+")  # Two digits are left to months, days and hours.
_MAY_MEAN_ZERO = ("none", "nil", "nd", "n.d.")


@dataclass(frozen=True, eq=False)
class Column:
    """``unreadable`` counts the cells of stray text, which became gaps.

    A censored cell such as "<0.5" is a gap in ``values``, and has its limit in ``below`` or ``above``.
    Digits that are kept as labels, such as 045, have ``read_numbers``.
    """

    values: pd.Series
    unreadable: int = 0
    examples: list[str] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    below: np.ndarray | None = None
    above: np.ndarray | None = None
    is_time_of_day: bool = False
    read_numbers: "Callable[[], Column] | None" = None

    @cached_property
    def as_numbers(self) -> "Column":
        """The column for a use that needs numbers."""
        return self.read_numbers() if self.read_numbers else self


def _with_stray_text(spellings: Spellings, values: pd.Series, lost: np.ndarray, notes: tuple[str, ...]) -> Column:
    return Column(values, spellings.count(lost), spellings.examples(lost), notes)


def decimal_evidence(cells: pd.Series, mark: str) -> set[str]:
    """The decimal marks that some cell of this column needs. If it is converted already, that was with ``mark``."""
    if cells.dtype.kind != "O":
        return {mark} if cells.dtype.kind == "f" and (cells.dropna() % 1 != 0).any() else set()
    return needed_marks([cell for cell in _sample(cells) if isinstance(cell, str)])


def convert(cells: pd.Series, name: str, options: ReadOptions, elsewhere: set[str], separator: str) -> Column:
    """``elsewhere`` holds the decimal marks that the file's columns need. A workbook has no ``separator``."""
    cells = cells.reset_index(drop=True)
    if cells.dtype.kind in "iufmM":
        return Column(_already_typed(cells, options))
    if cells.dtype != "str" and pd.api.types.infer_dtype(cells) != "string":
        cells = pd.Series([_typed(cell) for cell in cells], dtype=object)
    sample = [cell for cell in _sample(cells) if not _is_gap(cell, options)]
    in_bulk = bool(separator) and len(cells) > _SAMPLE_CELLS and _kind(sample) == "numbers"
    spellings = spellings_of(cells, name, list(alike_numbers(cells)) if in_bulk and is_text(cells) else [])
    gaps = spellings.where(lambda cell: _is_gap(cell, options))
    notes = _failed_formula_notes(spellings)
    kind = _kind(sample or [cell for cell, gap in zip(spellings.distinct, gaps, strict=True) if not gap])
    if kind == "numbers" and options.decimal is None and _are_identifiers(spellings, gaps):
        return _digits(spellings_of(cells, name), options, separator, notes)
    if kind == "dates" and dates.are_seasons([cell for cell in spellings.distinct if isinstance(cell, str)]):
        kind = "labels"
    if kind == "numbers":
        column = _numbers(spellings, gaps, options, elsewhere, separator)
    elif kind == "labels":
        column = _labels(spellings, gaps, options)
    else:
        column = _dates(spellings, gaps, options) if kind == "dates" else _times(spellings, gaps)
    return replace(column, notes=notes + column.notes)


def _sample(cells: pd.Series) -> list[object]:
    """Rows at random, since every nth row could fall in step with the data."""
    if len(cells) > _SAMPLE_CELLS:
        cells = cells.iloc[np.random.default_rng(0).integers(len(cells), size=_SAMPLE_CELLS)]
    return list(cells.dropna())


def _already_typed(cells: pd.Series, options: ReadOptions) -> pd.Series:
    if cells.dtype.kind == "M":
        return pd.to_datetime(cells, utc=True).dt.tz_localize(None).dt.as_unit("us")
    if cells.dtype.kind == "m":
        return cells
    if not isinstance(cells.dtype, np.dtype):
        cells = pd.Series(cells.to_numpy())
    return _without_codes(cells, options)


def _without_codes(numbers: pd.Series, options: ReadOptions) -> pd.Series:
    codes = [to_number(text, options.decimal or ".") for text in options.missing]
    return numbers.mask(numbers.isin(codes)) if codes else numbers


def _typed(cell: object) -> Cell | None:
    if cell is None or cell is pd.NA or cell is pd.NaT:
        return None
    is_small_whole = isinstance(cell, int) and not isinstance(cell, bool) and abs(cell) < _EXACT_IN_A_FLOAT
    return float(cell) if is_small_whole or isinstance(cell, float | Decimal) else str(cell)  # type: ignore[arg-type]


def _is_gap(cell: object, options: ReadOptions) -> bool:
    return is_missing(cell) or (isinstance(cell, str) and cell.strip() in options.missing)


def _kind(cells: list[object] | list[Cell]) -> str:
    """What most of these are. Censored cells have no vote: "<18" may as well be a label."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    words = [text for text in texts if not spells_number(text)]
    numbers = len(cells) - len(words)
    if not cells or numbers > sum(censoring(word) is None for word in words):
        return "numbers"
    if sum(map(looks_like_date, words)) > len(cells) / 2:
        return "dates"
    return "times" if sum(map(looks_like_time, words)) > len(cells) / 2 else "labels"


def _failed_formula_notes(spellings: Spellings) -> tuple[str, ...]:
    unstored = spellings.count(spellings.where(UNSTORED_FORMULA.__eq__))
    advice = "Open the workbook in a spreadsheet program and save it again."
    if unstored > (spellings.codes >= 0).sum() / 2:
        raise AmbiguousInputError(f"Column {spellings.name!r} holds formulas with no stored value. {advice}")
    errors = spellings.where(lambda cell: cell.lower() in ERRORS)
    notes = spellings.warning(errors, "hold errors, and count as missing", "failed-formulas")
    if unstored:
        lost = f"{unstored:,} formula(s) of {spellings.name!r} have no stored value and count as missing."
        notes += (warning(f"{lost} {advice}", "failed-formulas"),)
    return notes


def _are_identifiers(spellings: Spellings, gaps: np.ndarray) -> bool:
    texts = [label_of(cell) for cell, gap in zip(spellings.distinct, gaps, strict=True) if not gap]
    examples = texts + [group.example for group in spellings.bulk]
    if not all(text.isalnum() for text in examples):
        return False
    huge = spellings.where(lambda cell: cell.isdecimal() and len(cell) >= len(str(_EXACT_IN_A_FLOAT)))
    filled = spellings.count(~gaps) + sum(group.rows.size for group in spellings.bulk)
    are_too_long = spellings.count(huge) > filled / 2 and _exact_integers(spellings) is None
    return are_too_long or any(map(_PADDED.fullmatch, examples))


def _digits(spellings: Spellings, options: ReadOptions, separator: str, notes: tuple[str, ...]) -> Column:
    name = spellings.name
    labels = _labels(spellings, spellings.where(lambda cell: _is_gap(cell, options)), options)
    remark = (
        f"Column {name!r} is kept as labels, since numbers would lose its leading zeros or last digits. "
        "It is read as numbers where they are needed, or if you set the decimal option."
    )
    read_numbers = partial(_digits_as_numbers, labels.values, name, options, separator)
    return replace(labels, notes=(*notes, remark, *labels.notes), read_numbers=read_numbers)


def _digits_as_numbers(digits: pd.Series, name: str, options: ReadOptions, separator: str) -> Column:
    numbers = convert(digits, name, replace(options, decimal="."), set(), separator)
    remark = f"Column {name!r} is read as numbers, though its leading zeros or its length suggest codes."
    return replace(numbers, notes=(remark, *numbers.notes))


def _exact_integers(spellings: Spellings) -> pd.Series | None:
    """The column as 64-bit integers, if every cell is one."""
    try:
        whole = np.array([*(int(label_of(cell)) for cell in spellings.distinct), 0], dtype=np.int64)
    except (ValueError, OverflowError):
        return None
    return pd.Series(whole[spellings.codes]) if (spellings.codes >= 0).all() else None


def _numbers(
    spellings: Spellings, gaps: np.ndarray, options: ReadOptions, elsewhere: set[str], separator: str
) -> Column:
    cells = [np.nan if gap else cell for cell, gap in zip(spellings.distinct, gaps, strict=True)]
    censored = {
        place: found for place, cell in enumerate(cells) if isinstance(cell, str) and (found := censoring(cell))
    }
    texts = [group.example for group in spellings.bulk] + [limit for _, limit in censored.values()]
    texts += [cell for cell in cells if isinstance(cell, str)]
    mark = options.decimal or _find_decimal(texts, spellings.name, elsewhere, separator)
    numbers = np.array([to_number(cell, mark) if isinstance(cell, str) else cell for cell in cells], dtype=np.float64)
    may_mean_zero = spellings.where(lambda cell: cell.lower() in _MAY_MEAN_ZERO)
    notes = spellings.warning(may_mean_zero, "count as missing, not as 0", "gap-words")
    if not separator:
        percents = spellings.where(lambda cell: "%" in cell) & ~np.isnan(numbers)
        numbers[percents] /= 100
        notes += spellings.note(percents, "are read as fractions, as a workbook stores percentages")

    limits = {side: np.full(len(cells), np.nan) for side in "<>"}
    for place, (side, limit) in censored.items():
        limits[side][place] = np.float64(to_number(limit, mark)) / (100 if "%" in limit and not separator else 1)
    is_censored = ~np.isnan(limits["<"]) | ~np.isnan(limits[">"])
    notes += spellings.note(is_censored, "are censored: they give a limit, and no value")
    below, above = (
        None if np.isnan(each).all() else np.append(each, np.nan)[spellings.codes] for each in limits.values()
    )

    values = np.append(numbers, np.nan)[spellings.codes]
    for group in spellings.bulk:
        values[group.rows] = group.numbers(mark)
    lost = np.isnan(numbers) & ~gaps & ~is_censored
    column = _with_stray_text(spellings, _without_codes(_whole_if_possible(values, spellings), options), lost, notes)
    misfits = [group for group in spellings.bulk if to_number(group.example, mark) is None]
    unreadable = column.unreadable + sum(group.rows.size for group in misfits)
    examples = column.examples + [group.example for group in misfits]
    return replace(column, unreadable=unreadable, examples=examples[:3], below=below, above=above)


def _whole_if_possible(values: np.ndarray, spellings: Spellings) -> pd.Series:
    if not (values == np.round(values)).all():
        return pd.Series(values, copy=False)
    if np.abs(values).max(initial=0) < _EXACT_IN_A_FLOAT:
        return pd.Series(values.astype(np.int64), copy=False)
    exact = _exact_integers(spellings)
    return pd.Series(values) if exact is None else exact


def _labels(spellings: Spellings, gaps: np.ndarray, options: ReadOptions) -> Column:
    labels = pd.Series([label_of(cell) for cell in spellings.distinct], dtype="str")
    kept = answers_like_gaps(labels, gaps, options)
    notes = spellings.note(kept, "are kept as labels. If they are gaps, set the missing option")
    judged = spellings.where(lambda cell: cell.isalpha() and cell not in options.missing)
    lost, remark = gaps & ~kept & judged, "count as missing, not as labels"
    may_be_answers = lost & spellings.where(lambda cell: cell.lower() not in WRITTEN_BY_PROGRAMS)
    notes += spellings.warning(lost, remark, "gap-words") if may_be_answers.any() else spellings.note(lost, remark)
    return Column(spellings.in_rows(without(labels, gaps & ~kept)), notes=notes)


def _texts_where(spellings: Spellings, chosen: np.ndarray) -> pd.Series:
    return pd.Series([cell if keep else "" for cell, keep in zip(spellings.distinct, chosen, strict=True)], dtype="str")


def _dates(spellings: Spellings, gaps: np.ndarray, options: ReadOptions) -> Column:
    texts = _texts_where(spellings, spellings.where(looks_like_date) & ~gaps)
    parsed, lacks_century = dates.parse_dates(texts, options.dates, spellings.name)
    short = np.append(lacks_century, False)[spellings.codes]
    values, notes = dates.with_centuries(spellings.in_rows(parsed), short, spellings.name)
    return _with_stray_text(spellings, values, parsed.isna().to_numpy() & ~gaps, notes)


def _times(spellings: Spellings, gaps: np.ndarray) -> Column:
    texts = _texts_where(spellings, spellings.where(looks_like_time) & ~gaps)
    parsed, is_time_of_day, notes = dates.parse_times(texts, spellings.name)
    column = _with_stray_text(spellings, spellings.in_rows(parsed), parsed.isna().to_numpy() & ~gaps, notes)
    return replace(column, is_time_of_day=is_time_of_day)


def _find_decimal(texts: list[str], name: str, elsewhere: set[str], separator: str) -> str:
    marked = [text for text in texts if "." in text or "," in text]
    # Without a comma anywhere, one cell that needs the point settles it.
    has_commas = any("," in text for text in marked)
    needed = (set() if has_commas else needed_marks(marked[:_SAMPLE_CELLS])) or needed_marks(marked)
    if len(needed) == 1:
        return needed.pop()
    if needed:
        raise AmbiguousInputError(f"Column {name!r} mixes decimal points and commas.", "decimal", tuple(DECIMALS))
    doubtful = [text for text in marked if to_number(text, ".") != to_number(text, ",")]
    if not doubtful:
        return "."
    if len(elsewhere) == 1:
        return next(iter(elsewhere))
    # 1.234 is a decimal, unless semicolons suggest a country where it may be a thousand.
    if separator != ";" and not any("," in text for text in doubtful):
        return "."
    raise AmbiguousInputError(
        f"In column {name!r}, the mark in {doubtful[0]!r} could be a decimal mark or a thousands separator.",
        "decimal",
        tuple(DECIMALS),
    )
