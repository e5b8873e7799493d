"""Cells that hold a proportion: "13/40", "13 of 40 (32.5%)" or "32.5%"."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest.io.cells import to_number

_WHOLE = r"(\d{1,3}(?:,\d{3}){1,4}|\d{1,15})"
_PERCENT = r"[<>]?[\d.,]{1,20} ?%?"
_OUT_OF = rf"{_WHOLE} ?(?:/|out of|of) ?{_WHOLE}"
_FRACTION = re.compile(rf"{_OUT_OF}(?: ?\({_PERCENT}\))?|{_PERCENT} ?\({_OUT_OF}\)")
_COUNT_WITH_SHARE = re.compile(rf"{_WHOLE} ?\( ?{_PERCENT}\)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[,.]\d{3}){1,4}")
_DECIMALS = re.compile(r"[.,](\d+)")


class Shares(NamedTuple):
    """``rounding`` is half the last digit that is written, on the same scale as ``values``."""

    values: Floats
    rounding: float
    have_percent_signs: bool


def fractions_in(labels: pd.Series) -> Floats:
    """A row of successes and trials for each cell, or of NaN for a cell that is no fraction."""
    codes, distinct = pd.factorize(labels)
    found = [_fraction(str(label)) for label in distinct]
    return np.array([*found, (np.nan, np.nan)])[codes]


def _fraction(text: str) -> tuple[float, float]:
    match = _FRACTION.fullmatch(text)
    if match is None:
        return np.nan, np.nan
    successes, trials = (float(digits.replace(",", "")) for digits in match.groups() if digits)
    return successes, trials


def written_counts(labels: pd.Series) -> Floats:
    """Counts as people write them, or NaN: "13 (32.5%)" is 13, and "1,200" is 1200, since a count has no decimals."""
    codes, distinct = pd.factorize(labels)
    found = [_count(str(label)) for label in distinct]
    return np.array([*found, np.nan])[codes]


def _count(text: str) -> float:
    if match := _COUNT_WITH_SHARE.fullmatch(text):
        return float(match[1].replace(",", ""))
    if _THOUSANDS.fullmatch(text):
        return float(text.replace(",", "").replace(".", ""))
    return float(text) if text.isdecimal() else np.nan


def shares_in(labels: pd.Series) -> Shares:
    """The numbers as they are written, so that "35%" is 35."""
    codes, distinct = pd.factorize(labels)
    texts = [str(label) for label in distinct]
    numbers = [to_number(text.replace(",", "."), ".") for text in texts]
    values = np.array([*numbers, None], dtype=np.float64)[codes]
    decimals = max((len(found[1]) for text in texts if (found := _DECIMALS.search(text))), default=0)
    return Shares(values, 0.5 * 10.0**-decimals, any("%" in text for text in texts))
