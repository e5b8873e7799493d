"""Reading a column as labels, spelled as the file has them."""

import re
from collections import Counter
from collections.abc import Collection
from decimal import Decimal

import numpy as np
import pandas as pd

from propest._core.notes import warning
from propest.io.cells import ERRORS, MISSING, UNSTORED_FORMULA, to_number
from propest.io.options import ReadOptions
from propest.io.spellings import Spellings
from propest.io.texts import as_text, is_text, without

_COUNTRY_CODE = "[A-Z]{2}"
_ALWAYS_ANSWERS = frozenset(["None", "none", "NONE", "Nil", "nil", "NIL", "Na", "Nd", "Nan", "Nat"])
WRITTEN_BY_PROGRAMS = frozenset(["na", "nan", "-nan", "nat", "<na>", "null", "\\n", "#na", "#n/a", "#nv", "#n/d"])
_WHOLE = re.compile(r"([+-]?\d++)([.,])(0++)")
_THOUSANDS_DIGITS = 3
_WORDS_QUOTED = 12
_EXACT_IN_A_FLOAT = 2**53


def spelled(cells: pd.Series, name: str) -> Spellings:
    """Every cell as text. A typed cell is written as a spreadsheet would show it."""
    if cells.dtype.kind in "mM" or cells.dtype == np.float32:
        cells = as_text(cells).str.removesuffix(".0")
    elif cells.dtype.kind not in "iuf" and not is_text(cells):
        # Told apart before they are hashed, since True equals 1, and a list has no hash.
        cells = cells.astype(object).map(_plainly, na_action="ignore")
    codes, distinct = pd.factorize(cells)
    merged, texts = pd.factorize(np.array([_plainly(cell) for cell in distinct.tolist()], dtype=object))
    return Spellings(name, texts.tolist(), np.append(merged, -1)[codes])


def _plainly(cell: object) -> str:
    if not isinstance(cell, float | Decimal):
        return str(cell).strip()
    number = float(cell)
    return str(int(number)) if number.is_integer() and abs(number) < _EXACT_IN_A_FLOAT else f"{number:.15g}"


def answers_like_gaps(labels: pd.Series, gaps: np.ndarray, options: ReadOptions) -> np.ndarray:
    """Which of a column's distinct labels are answers, though they would mean "missing" among numbers."""
    others = labels[~gaps]
    answers = set(_ALWAYS_ANSWERS)
    if gaps.any() and others.str.fullmatch(_COUNTRY_CODE).mean() > 1 / 2:
        answers |= {"NA", "ND"}
    if gaps.any() and others.isin(["+", "++"]).any():
        answers |= {"-", "--"}
    return labels.isin(answers - set(options.missing)).to_numpy()


def read_labels(spellings: Spellings, options: ReadOptions, keep: Collection[str] = ()) -> tuple[pd.Series, list[str]]:
    """A label for each row, and the notes. The words in ``keep`` are answers, even if they look like gaps."""
    texts = [str(cell) for cell in spellings.distinct]
    labels = pd.Series(texts, dtype="str")
    declared = _declared_missing(spellings, options)
    doubtful = spellings.where(lambda text: text.lower() in MISSING) & ~declared
    judged_answers = answers_like_gaps(labels, doubtful | declared, options) & doubtful
    named = _named(spellings, keep)
    gap_words = doubtful & ~judged_answers & ~named

    notes = _gap_notes(spellings, gap_words)
    notes += spellings.note(judged_answers & ~named, "are kept as labels. If they are gaps, set the missing option")
    if commoner := _commoner_spellings(spellings, options):
        labels = pd.Series([commoner.get(text, text) for text in texts], dtype="str")
    return spellings.in_rows(without(labels, declared | gap_words)), notes


def _declared_missing(spellings: Spellings, options: ReadOptions) -> np.ndarray:
    """Empty cells, and those that the missing option names. A code such as -999 covers -999.0 too."""
    mark = options.decimal or "."
    codes = {to_number(text, mark) for text in options.missing} - {None}
    return spellings.where(lambda text: not text or text in options.missing or (codes and _is_among(text, codes, mark)))


def _is_among(text: str, codes: set[float | None], mark: str) -> bool:
    whole = _WHOLE.fullmatch(text)
    return to_number(whole[1] if whole and len(whole[3]) != _THOUSANDS_DIGITS else text, mark) in codes


def _named(spellings: Spellings, keep: Collection[str]) -> np.ndarray:
    """Another letter case serves for a word that does not occur as it is given."""
    words = {str(word).strip() for word in keep}
    absent = {word.casefold() for word in words.difference(spellings.distinct)}
    return spellings.where(lambda text: text in words or text.casefold() in absent)


def _gap_notes(spellings: Spellings, gap_words: np.ndarray) -> list[str]:
    if not gap_words.any():
        return []
    unstored = gap_words & spellings.where(UNSTORED_FORMULA.__eq__)
    errors = gap_words & spellings.where(lambda text: text.lower() in ERRORS)
    routine = gap_words & spellings.where(lambda text: text.lower() in WRITTEN_BY_PROGRAMS)
    may_be_answers = gap_words & ~unstored & ~errors & ~routine

    advice = "Open the workbook in a spreadsheet program and save it again"
    return [
        *spellings.warning(unstored, f"are formulas with no stored value. {advice}", "failed-formulas"),
        *spellings.warning(errors, "hold errors, and count as missing", "failed-formulas"),
        *spellings.warning(may_be_answers, "count as missing, not as answers", "gap-words", _WORDS_QUOTED),
        *spellings.note(routine, "count as missing", _WORDS_QUOTED),
    ]


def joined_spellings(labels: pd.Series, numbers: pd.Series, name: str) -> list[str]:
    """A warning if different labels, such as 1.1 and 1.10, have become one number."""
    pairs = pd.DataFrame({"label": labels, "number": numbers}).dropna().drop_duplicates()
    joined = pairs[pairs["number"].duplicated(keep=False)].sort_values("number", kind="stable")["label"].tolist()
    if not joined:
        return []
    return [warning(f"In column {name!r}, {joined[0]!r} and {joined[1]!r} are read as one number.", "joined-spellings")]


def _commoner_spellings(spellings: Spellings, options: ReadOptions) -> dict[str, str]:
    """For "1" and "1.0", the one that more rows have. "1.000" may be a thousand, unless the mark is stated."""
    stems: dict[str, str] = {}
    for text in map(str, spellings.distinct):
        whole = _WHOLE.fullmatch(text)
        if whole and (len(whole[3]) != _THOUSANDS_DIGITS or whole[2] == options.decimal):
            stems[text] = whole[1]
    if not stems:
        return {}
    counts = np.bincount(spellings.codes + 1, minlength=len(spellings.distinct) + 1)[1:]
    rows = Counter(dict(zip(map(str, spellings.distinct), counts.tolist(), strict=True)))
    commonest: dict[str, str] = {}
    for text, _ in rows.most_common():
        commonest.setdefault(stems.get(text, text), text)
    return {text: commonest[stems.get(text, text)] for text in rows}
