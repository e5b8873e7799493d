"""Numbers in words."""

import math

_MOST_DIGITS = 14
_SMALLEST_P_SHOWN = 0.0001


def counted(number: int, one: str, several: str = "") -> str:
    """Such as "1 bin lies" and "2,000 bins lie". Without ``several``, the plural adds an s."""
    words = one if number == 1 else several or f"{one}s"
    return f"{number:,} {words}"


def level(confidence: float) -> str:
    return f"{100 * confidence:.12g}%"


def decimals_for(width: float) -> int:
    """Enough decimals of a percentage to show two digits of an interval's width, and at least one."""
    if not width > 0:
        return 1
    return min(max(1, 1 - math.floor(math.log10(100 * width))), _MOST_DIGITS)


def points(share: float, decimals: int = 1) -> str:
    """A share, or a difference of two, in percentage points. Only 0 and ±1 themselves are written as 0 and ±100."""
    if abs(share) in (0, 1):
        return f"{100 * share + 0:.0f}".replace("-", "−")
    while decimals < _MOST_DIGITS and round(100 * abs(share), decimals) in (0, 100):
        decimals += 1
    return f"{100 * share:.{decimals}f}".replace("-", "−")


def percent(share: float, decimals: int = 1) -> str:
    return f"{points(share, decimals)}%"


def ratio(value: float) -> str:
    """Three digits, and more where a value would be rounded onto 1."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞"
    if value == 0 or value >= 100:
        return f"{value:,.0f}"
    return _apart_from(1, value, digits=3)


def p_value(value: float, risk: float) -> str:
    """Never rounded onto or across the ``risk``, 1 − confidence, where it would seem to contradict the interval."""
    if value < min(_SMALLEST_P_SHOWN, risk):
        return f"p < {min(_SMALLEST_P_SHOWN, risk):g}"
    return f"p = {_apart_from(round(risk, _MOST_DIGITS), value, digits=2)}"


def _apart_from(mark: float, value: float, digits: int) -> str:
    while digits < _MOST_DIGITS and value != mark and (float(f"{value:.{digits}g}") - mark) * (value - mark) <= 0:
        digits += 1
    return f"{value:#.{digits}g}".rstrip(".")
