"""One setting's value as text, and typed or linked text as a checked value."""

import math
import re
from typing import Any

import numpy as np
import param

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.models.core.part import UNLINKED

# Between the items of a list or a range. A URL carries it unescaped, and no option's name holds it.
ITEM_SEPARATOR = "~"
# Room for a histogram written out as a trial pdf, but not for a flood.
LONGEST_TEXT = 20_000
# A typed number stays below this, so that sums and squares of such numbers cannot overflow.
_LARGEST_NUMBER = 1e100
# An error repeats only this much of what was typed.
_QUOTED_CHARACTERS = 80

# A whole number as the pages write it, such as 1,200. No such number starts with 0, so 0,950 is not one.
THOUSANDS = r"[1-9]\d{0,2}(?:,\d{3}){1,4}"
_WITH_THOUSANDS = re.compile(rf"[+-]?{THOUSANDS}(?:\.\d*)?")
_PADDED_AFTER_A_COMMA = re.compile(r",0\d")
# Shares, as in “0,95 0,05”.
_DECIMAL_COMMA = re.compile(r"0,\d{1,15}")

AnyNumber = param.Number[Any] | param.Range[Any]


def to_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return ITEM_SEPARATOR.join(to_text(item) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def from_text(parameter: param.Parameter[Any], text: str) -> object:
    """The value that `to_text` would write so. Its range is for `checked_value` to check."""
    if isinstance(parameter, param.ListSelector):
        words = text.replace(" ", "").split(ITEM_SEPARATOR)
        return [_option(parameter, word) for word in dict.fromkeys(words) if word]
    if isinstance(parameter, param.Selector):
        return _option(parameter, text)
    if isinstance(parameter, param.Boolean):
        if text.lower() not in ("true", "false"):
            raise InputError(f"{parameter.label} must be true or false.")
        return text.lower() == "true"
    if isinstance(parameter, param.Range):
        return tuple(parse_number(parameter, word) for word in text.split(ITEM_SEPARATOR))
    if isinstance(parameter, param.Number):
        return parse_number(parameter, text)
    return text


def _option(parameter: param.Selector[Any], text: str) -> object:
    options = {to_text(option): option for option in parameter.objects}
    if text not in options:
        raise InputError(f"{parameter.label} must be one of: {', '.join(options)}.")
    return options[text]


def parse_number(parameter: param.Parameter[Any], text: str) -> float | None:
    if not text.strip() and parameter.allow_None:
        return None
    try:
        return float(text.replace(",", "") if _WITH_THOUSANDS.fullmatch(text.strip()) else text)
    except ValueError:
        advice = " A comma can only mark thousands." if "," in text else ""
        raise InputError(f"{parameter.label} must be a number, written like 1,200 or 0.25.{advice}") from None


def number_list(typed: str, setting: str) -> Floats:
    """Numbers with spaces, commas or semicolons between them, and perhaps brackets around."""
    runs = [run.strip(",") for run in re.split(r"[\s;\[\]]+", typed) if run.strip(",")]
    if len(runs) > 1 and all(map(_DECIMAL_COMMA.fullmatch, runs)):
        raise doubtful_comma(runs[0], setting)
    words = [word for run in runs for word in _words_in(run, len(runs) == 1, setting)]
    try:
        numbers = np.array([float(word) for word in words])
    except ValueError as error:
        cause = str(error)[:_QUOTED_CHARACTERS]
        raise InputError(f"Type numbers with spaces or commas between them ({cause}).", setting) from None
    checks.require(numbers, np.abs(numbers) < _LARGEST_NUMBER, setting, "finite")
    return numbers


def _words_in(run: str, is_alone: bool, setting: str) -> list[str]:
    """A run has no spaces. So “100,200” alone is two numbers, but “1,000” and the end of “40 1,200” are one."""
    is_padded = _PADDED_AFTER_A_COMMA.search(run)
    if _WITH_THOUSANDS.fullmatch(run) and (is_padded or not is_alone):
        return [run.replace(",", "")]
    if is_padded:
        raise doubtful_comma(run, setting)
    return [word for word in run.split(",") if word]


def doubtful_comma(run: str, setting: str) -> InputError:
    advice = "Put a space between numbers, and write a decimal with a point."
    return InputError(f"{run[:_QUOTED_CHARACTERS]!r} could be one number or several. {advice}", setting)


def checked_value(parameter: param.Parameter[Any], value: Any) -> Any:
    """The value as the parameter takes it, or an error that names the allowed range."""
    if isinstance(parameter, param.Range):
        if len(value) != 2 or None in value or not value[0] < value[1]:
            raise InputError(f"{parameter.label} must be two numbers, the lower one first.")
        return tuple(_checked_number(parameter, number) for number in value)
    if isinstance(parameter, param.Number):
        is_left_empty = value is None and parameter.allow_None
        return None if is_left_empty else _checked_number(parameter, value)
    is_linked_text = isinstance(value, str) and parameter.precedence != UNLINKED
    if is_linked_text and len(value) > LONGEST_TEXT:
        raise InputError(f"{parameter.label} is longer than the limit of {LONGEST_TEXT:,} characters.")
    return value


def _checked_number(parameter: AnyNumber, value: float | None) -> float:
    if value is None or not math.isfinite(value):
        raise InputError(f"{parameter.label} must be a finite number.")
    must_be_whole = isinstance(parameter, param.Integer)
    if must_be_whole and value != int(value):
        raise InputError(f"{parameter.label} must be a whole number; got {value:g}.")
    _check_bounds(parameter, value)
    return int(value) if must_be_whole else float(value)


def _check_bounds(parameter: AnyNumber, value: float) -> None:
    """A setting has both bounds or neither, and both are allowed values or neither is."""
    low, high = parameter.bounds or (None, None)
    if low is None or high is None:
        return
    if all(parameter.inclusive_bounds):
        if not low <= value <= high:
            raise InputError(f"{parameter.label} must be from {low:,} to the limit of {high:,}; got {value:,.12g}.")
    elif not low < value < high:
        raise InputError(f"{parameter.label} must lie between {low:,} and {high:,}; got {value:,.12g}.")
