"""Noticing numbers, such as -99.99, that stand for a missing value."""

import numpy as np

from propest._core.checks import Floats
from propest._core.notes import warning

_NINES = [10.0**digits - 1 for digits in range(3, 11)]
_DECIMAL_NINES = [99.9, 99.99, 999.9, 999.99, 9999.9, 9999.99]
_INTEGER_ENDS = [-32768, -32767, 32767, 65535, -2147483648, -2147483647, 2147483647, 4294967295]
# 99 and 99.9 are left out, since percentages reach them. -999.25 is the code of well logs.
_CODES = np.r_[
    _NINES, np.negative(_NINES), _DECIMAL_NINES[2:], np.negative(_DECIMAL_NINES), -99, -999.25, _INTEGER_ENDS
]
# Fill values such as 1e20 are at least this large, and dwarf the data by this factor.
_HUGE, _DWARFING = 1e15, 1e6
# With this many other values and none negative, a negative code needs no distance to be suspect.
_FEWEST_TO_TRUST_SIGNS = 20
_MOST_NAMED = 5
# What questionnaires enter for "refused", "don't know" and "not asked".
# 999 and -99 are among the customary codes too, but beside 998 or -98 they do not lie far from the other values.
_ANSWER_CODES = {
    *(7, 8, 9, 66, 77, 88, 96, 97, 98, 99),
    *(777, 888, 996, 997, 998, 999, 7777, 8888, 9996, 9997, 9998, 9999),
    *(*range(-9, 0), -77, -88, -97, -98, -99),
}
_MOST_CODED_ANSWERS = 20


def suspected_codes(values: Floats) -> Floats:
    """The customary codes among the values that lie far from all the others: by half the others' range."""
    finite = values[np.isfinite(values)]
    is_candidate = np.isin(finite, _CODES) | (np.abs(finite) >= _HUGE)
    if is_candidate.all() or not is_candidate.any():
        return np.empty(0)
    others, candidates = finite[~is_candidate], np.unique(finite[is_candidate])
    low, high = others.min(), others.max()
    if low == high:
        return np.empty(0)
    is_apart = np.maximum(low - candidates, candidates - high) > (high - low) / 2
    if low >= 0 and others.size >= _FEWEST_TO_TRUST_SIGNS:
        is_apart |= candidates < 0
    is_dwarfing = np.abs(candidates) / _DWARFING > max(-low, high)
    return candidates[np.where(np.abs(candidates) >= _HUGE, is_dwarfing, is_apart)]


def suspected_answer_codes(answers: Floats) -> Floats:
    """Among the distinct answers to a question, also the small codes that stand apart, as 9 does beside 1 and 2."""
    large = suspected_codes(answers)
    rest = np.setdiff1d(answers, large)
    if rest.size > _MOST_CODED_ANSWERS or np.any(rest != np.round(rest)):
        return large
    scale = rest[rest >= 0]
    run = scale[scale - np.arange(scale.size) == scale[:1]]
    beyond = scale[run.size :]
    if run.size < 2 or run[0] > 1:
        return large

    small = []
    if set(beyond) <= _ANSWER_CODES and np.all(beyond >= min(run[-1] + 3, 9)):
        small += list(beyond)
    negative = rest[rest < 0]
    is_one_scale = run[0] == 0 and np.array_equal(negative, -run[:0:-1])
    if set(negative) <= _ANSWER_CODES and not is_one_scale:
        small += list(negative)
    return np.union1d(large, small)


def code_notes(codes: Floats, remedy: str = "name it in the missing option") -> list[str]:
    named = codes[:_MOST_NAMED]
    return [warning(f"{code:.10g} looks like a code for a missing value. If it is, {remedy}.") for code in named]
