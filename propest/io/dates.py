"""Reading a column of dates."""

import re

import pandas as pd

from propest.io.options import DATE_ORDERS, AmbiguousInputError

_DAY_AND_MONTH = r"^(\d{1,2})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d{2})\b"
# The parser for free spellings takes about 50 µs a cell.
_MOST_FREE_SPELLINGS = 200_000


def parse_dates(texts: pd.Series, order: str | None, column: str) -> pd.Series:
    """Return times without a zone (UTC where one was given), and NaT for whatever is not a date."""
    parts = texts.str.extract(_DAY_AND_MONTH).dropna()
    if len(parts):
        day_first = (order or _find_order(parts, texts[parts.index[0]], column)) == "day-first"
        texts = texts.str.replace(_DAY_AND_MONTH, lambda found: _as_iso(found, day_first), regex=True)
    dates = pd.to_datetime(texts, format="ISO8601", errors="coerce", utc=True)
    free = dates.isna() & ~texts.str.fullmatch(r"\d{4}-\d\d-\d\d")
    if 0 < free.sum() <= _MOST_FREE_SPELLINGS:
        dates = dates.dt.as_unit("us")
        dates[free] = pd.to_datetime(texts[free], format="mixed", errors="coerce", utc=True).dt.as_unit("us")
    return dates.dt.tz_localize(None).dt.as_unit("us")


def _as_iso(found: re.Match[str], day_first: bool) -> str:
    day, month = (found[1], found[3]) if day_first else (found[3], found[1])
    year = int(found[4])
    if len(found[4]) == 2:
        year += 1900 if year >= 69 else 2000  # The POSIX rule.
    return f"{year:04}-{int(month):02}-{int(day):02}"


def _find_order(parts: pd.DataFrame, example: str, column: str) -> str:
    day_leads, day_follows = (parts[0].astype(int) > 12).any(), (parts[2].astype(int) > 12).any()
    if day_leads != day_follows:
        return "day-first" if day_leads else "month-first"
    # No country writes the month first with dots.
    if not day_leads and ((parts[1] == ".").all() or (parts[0].astype(int) == parts[2].astype(int)).all()):
        return "day-first"
    raise AmbiguousInputError(
        f"In column {column!r}, dates such as {example!r} could start with the day or the month.", "dates", DATE_ORDERS
    )
