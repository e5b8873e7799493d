"""Reading labels of bands, such as "1 to 4", "Under 1", "85+" and "$10,000-$14,999"."""

import math
import re
from dataclasses import dataclass

_NUMBER = re.compile(r"((?<![\d%])-)?(\d+(?:\.\d+)?|\.\d+)(e[-+]?\d+)?(k\b)?")
_CURRENCY = re.compile(r"[$€£¥₹]")
_THOUSANDS = re.compile(r"(?<=\d)[,'\u00a0\u202f ](?=\d{3}(?!\d))")
_BRACKETS = re.compile(
    r"[\[(\]]\s*([-+]?(?:[\d.]+(?:e[-+]?\d+)?|inf))\s*[,;]\s*([-+]?(?:[\d.]+(?:e[-+]?\d+)?|inf))\s*[\])\[]"
)
_UP_TO = re.compile(r"≤|<=|up to|at most|(?:or|and|&) (?:less|under|below|fewer|younger|lower)")
_UNDER = re.compile(r"<|under|below|(?:less|fewer|younger) than")
_FROM = re.compile(r"≥|>=|\+|plus|at least|(?:or|and|&) (?:more|over|above|older|up|higher|greater)")
_OVER = re.compile(r">|over|above|(?:more|greater|older) than")
_JOINER = re.compile(r"-|\bto\b|\band\b|,|\.\.|_|through|\bbut\b|\bbis\b|<")
_TOTAL = re.compile(r"\b(?:(?:sub|grand ?)?totals?|sum|summe|gesamt|insgesamt|all|overall)\b", re.IGNORECASE)
_TIME_UNIT = re.compile(r"\b(second|minute|hour|day|week|month|year)s?\b", re.IGNORECASE)
_WORDS_FOR_ZERO = ("none", "zero", "nil")


@dataclass(frozen=True)
class Band:
    """An open end is infinite. A band that does not hold an end, such as "Under 5", says so."""

    low: float
    high: float
    holds_low: bool = True
    holds_high: bool = True


def is_total(label: str) -> bool:
    return bool(_TOTAL.search(label))


def time_units(labels: list[str]) -> list[str]:
    return sorted({unit.lower() for label in labels for unit in _TIME_UNIT.findall(label)})


def read_band(label: str) -> Band | None:
    """None for a label that names no range, such as "Unknown"."""
    text = re.sub("[–—−]", "-", label.strip().lower())
    if text in _WORDS_FOR_ZERO:
        return Band(0, 0)
    if found := _BRACKETS.fullmatch(text):
        try:
            return Band(float(found[1]), float(found[2]))
        except ValueError:
            return None
    text = _THOUSANDS.sub("", _CURRENCY.sub("", text))
    numbers = list(_NUMBER.finditer(text))
    if len(numbers) == 1:
        return _band_of_one_number(_value(numbers[0]), text)
    if len(numbers) != 2:
        return None
    between = text[numbers[0].end() : numbers[1].start()]
    low, high = map(_value, numbers)
    if numbers[1][1] and not _JOINER.search(between):
        # In "5 -9" the dash is no minus sign.
        between, high = "-", -high
    if numbers[1][4] and not numbers[0][4] and 1000 * low < high:
        low *= 1000
    if not _JOINER.search(between) or low > high:
        return None
    return Band(low, high, holds_high=not _UNDER.search(between))


def _value(number: re.Match[str]) -> float:
    size = float(number[2] + (number[3] or "")) * (1000 if number[4] else 1)
    return -size if number[1] else size


def _band_of_one_number(number: float, text: str) -> Band:
    if _UP_TO.search(text):
        return Band(-math.inf, number)
    if _FROM.search(text) or text.endswith("-"):
        return Band(number, math.inf)
    if _UNDER.search(text):
        return Band(-math.inf, number, holds_high=False)
    if _OVER.search(text):
        return Band(number, math.inf, holds_low=False)
    return Band(number, number)
