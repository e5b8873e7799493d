"""Reading a column of dates, of times of day or of durations."""

import datetime
import re
from collections import Counter

import numpy as np
import pandas as pd

from propest.io.cells import TIME, looks_like_date
from propest.io.options import DATE_ORDERS, AmbiguousInputError

_DAY_AND_MONTH = r"^(\d{1,2})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d{2})\b"
# What stands before a year of two digits, as in 15/01/62, 15-Jan-62 and Jan 15, 62; and the year.
_SHORT_YEAR = (
    r"^(\d{1,2}[-/.] ?\d{1,2}[-/.] ?|\d{1,2}[-/ ][A-Za-z]{3,9}\.?[-/ ]|[A-Za-z]{3,9}\.?[-/ ]\d{1,2}(?:, ?|[-/ ]))"
    r"(\d\d)( |$)"
)
_MONTH_AND_NUMBER = r"^([A-Za-z]{3,9})[-/ ](\d\d)$"
_AROUND_YEAR = r"^(?P<before>|.{0,40}?[^\d:+])(?P<year>[0-9]{4})(?P<after>(?:\D|\d{4}T|$).*)"
_OFFSET = r"\d[T ]\d[\d:., ]{0,30}[-+Z]"
_FIRST_NANOSECOND_YEAR, _LAST_NANOSECOND_YEAR = 1677, 2262
_NEAR_CYCLE_START, _CYCLE_YEARS, _CYCLE_DAYS = 1800, 400, np.timedelta64(146_097, "D")
# The parser for free spellings takes about 50 µs a cell.
_MOST_FREE_SPELLINGS = 200_000
_CENTURY = 100
# How many years ahead a year of two digits may lie: by itself, and at the end of a series.
_YEARS_AHEAD, _SERIES_YEARS_AHEAD = 10, 30
_LONGEST_STEP_YEARS = 10
_SPAN_OF_YEARS = re.compile(r"(\d{4})[-/](\d\d)")
_LONGEST_SEASON_YEARS, _MONTHS = 10, 12
_MINUTE, _HOUR, _DAY = 60, 3600, 86_400


def are_seasons(texts: list[str]) -> bool:
    """Whether cells such as 2010-11 are spans of years. Those end equally long after their starts."""
    spans = [(int(found[1]), int(found[2])) for text in texts if (found := _SPAN_OF_YEARS.fullmatch(text))]
    lengths = [(end - start) % _CENTURY for start, end in spans]
    usual, alike = Counter(lengths).most_common(1)[0] if spans else (0, 0)
    if not 0 < usual <= _LONGEST_SEASON_YEARS or 2 * len(spans) <= sum(map(looks_like_date, texts)):
        return False
    has_no_month = any(not 1 <= end <= _MONTHS for _, end in spans)
    return alike == len(spans) > 1 or (has_no_month and 2 * alike > len(spans))


def parse_dates(texts: pd.Series, order: str | None, column: str) -> tuple[pd.Series, np.ndarray]:
    """Return times without a zone (UTC where one was given) or NaT, and which of them await their century."""
    example = texts[texts.str.match(_DAY_AND_MONTH)].head(1).tolist()
    texts = _with_first_days(texts)
    lacks_century = texts.str.match(_SHORT_YEAR).to_numpy()
    if lacks_century.any():
        texts = texts.mask(lacks_century, texts[lacks_century].str.replace(_SHORT_YEAR, r"\g<1>20\2\3", regex=True))
    if example:
        day_first = (
            order or _find_order(texts.str.extract(_DAY_AND_MONTH).dropna(), example[0], column)
        ) == "day-first"
        texts = texts.str.replace(_DAY_AND_MONTH, lambda found: _as_iso(found, day_first), regex=True)
    dates = _parsed(texts, "ISO8601")
    free = np.isnat(dates) & ~texts.str.fullmatch(r"\d{4}-\d\d-\d\d")
    if 0 < free.sum() <= _MOST_FREE_SPELLINGS:
        dates[free.to_numpy()] = _parsed(texts[free], "mixed")
    return pd.Series(dates, texts.index), lacks_century


def _parsed(texts: pd.Series, spelling: str) -> np.ndarray:
    """Microseconds in UTC. pandas counts nanoseconds, always before version 3, and those span only 1677 to 2262."""
    dates = _parsed_by_zone(texts, spelling)
    failed = np.flatnonzero(np.isnat(dates))
    if not failed.size:
        return dates
    # The calendar repeats itself, so a far year is read as its twin in a near cycle, and then moved back.
    parts = texts.iloc[failed].str.extract(_AROUND_YEAR)
    years = parts["year"].astype(float).to_numpy()
    is_far = (years <= _FIRST_NANOSECOND_YEAR) | (years >= _LAST_NANOSECOND_YEAR)
    if is_far.any():
        cycles, years_into_cycle = np.divmod(years[is_far].astype(np.int64) - _NEAR_CYCLE_START, _CYCLE_YEARS)
        near_years = (_NEAR_CYCLE_START + years_into_cycle).astype(str)
        twins = parts["before"][is_far] + near_years + parts["after"][is_far]
        dates[failed[is_far]] = _parsed_by_zone(twins, spelling) + cycles * _CYCLE_DAYS
    if spelling == "mixed":  # A day without a year, as in Jan 5, falls in the year 1.
        yearless = failed[np.isnan(years)]
        dates[yearless] = [_parsed_alone(text) for text in texts.iloc[yearless]]
    return dates


def _parsed_alone(text: str) -> np.datetime64:
    try:
        return pd.Timestamp(text).to_datetime64()
    except (ValueError, OverflowError):
        return np.datetime64("NaT", "us")


def _parsed_by_zone(texts: pd.Series, spelling: str) -> np.ndarray:
    """pandas 2 gives a time without a zone the offset of the one before it, so the two kinds are read apart."""
    dates = np.empty(len(texts), "datetime64[us]")
    has_offset = texts.str.contains(_OFFSET).to_numpy(bool)
    for rows in (has_offset, ~has_offset):
        found = pd.to_datetime(texts[rows], format=spelling, errors="coerce", utc=True)
        dates[rows] = found.dt.tz_localize(None).dt.as_unit("us").to_numpy()
    return dates


def _with_first_days(texts: pd.Series) -> pd.Series:
    """Jan-62 is a month of a year, unless the numbers could be days and run faster than the months."""
    months = texts[texts.str.match(_MONTH_AND_NUMBER)]
    if months.empty:
        return texts
    parts = months.str.extract(_MONTH_AND_NUMBER)
    month_changes, number_changes = (parts != parts.shift()).sum()
    if parts[1].astype(int).between(1, 31).all() and number_changes >= month_changes:
        return texts
    return texts.str.replace(_MONTH_AND_NUMBER, r"1-\1-\2", regex=True)


def with_centuries(dates: pd.Series, lacks_century: np.ndarray, column: str) -> tuple[pd.Series, tuple[str, ...]]:
    """Put years of two digits in the recent past, and keep a series of them in its order."""
    rows = np.flatnonzero(lacks_century & dates.notna().to_numpy())
    if not rows.size:
        return dates, ()
    this_year = datetime.date.today().year
    parsed = dates.iloc[rows].dt.year.to_numpy()
    years = np.where(parsed > this_year + _YEARS_AHEAD, parsed - _CENTURY, parsed)
    unwrapped = np.unwrap(years, period=_CENTURY)
    steps = np.diff(unwrapped)
    if ((steps >= 0).all() or (steps <= 0).all()) and (np.abs(steps) <= _LONGEST_STEP_YEARS).all():
        years = unwrapped + (years - unwrapped)[unwrapped.argmin()]
        centuries_ahead = np.ceil((years.max() - this_year - _SERIES_YEARS_AHEAD) / _CENTURY)
        years = years - _CENTURY * max(0, int(centuries_ahead))
    if years.min() < datetime.MINYEAR:  # The same hundred years over and over are no single series.
        years = np.where(parsed > this_year + _YEARS_AHEAD, parsed - _CENTURY, parsed)
    dates = dates.copy()
    for shift in np.unique(years - parsed):
        moved = rows[years - parsed == shift]
        dates.iloc[moved] = dates.iloc[moved] + pd.DateOffset(years=int(shift))
    return dates, (f"The two-digit years of {column!r} were read as {years.min()} to {years.max()}.",)


def parse_times(texts: pd.Series, column: str) -> tuple[pd.Series, bool, tuple[str, ...]]:
    """Return durations or NaT, whether they are times of day, and a note if their unit is a judgement."""
    parts = texts.str.extract(TIME).dropna(subset="first")
    first, second, third, days = (parts[name].astype(float) for name in ("first", "second", "third", "days"))
    has_half = parts["half"].notna()
    is_short = third.isna() & ~has_half
    # 59:10 beside 1:02:30 is a race time, and so are 25:10 and 3:41.5; but 07:30 beside 08:15:20 is on a clock.
    is_padded = parts["first"].str.len() == 2
    has_bare_hours = (third.notna() & ~is_padded & ~has_half).any()
    cannot_be_a_clock = is_short & ((first > 24) | parts["fraction"].notna())
    in_minutes = is_short & bool(has_bare_hours or cannot_be_a_clock.any())
    first = first.mask(has_half, first % 12 + np.where(parts["half"].isin(["p", "P"]), 12, 0))
    seconds = (first * _HOUR + second * _MINUTE + third.fillna(0)).mask(in_minutes, first * _MINUTE + second)
    seconds += ("0." + parts["fraction"].fillna("0")).astype(float)
    seconds = seconds.mask(parts["minus"].notna(), -seconds) + days.fillna(0) * _DAY
    is_time_of_day = seconds.between(0, _DAY).all() and not (in_minutes.any() or has_bare_hours or days.notna().any())
    notes: tuple[str, ...] = ()
    if is_short.any():
        unit = "minutes and seconds" if in_minutes.any() else "hours and minutes"
        notes = (_times_note(column, texts.loc[parts.index[is_short]].iloc[0], unit),)
    elif len(parts):
        notes = (_times_note(column, texts.loc[parts.index[0]], "times of day" if is_time_of_day else "durations"),)
    microseconds = (seconds * 1e6).round().reindex(texts.index)
    return pd.Series(microseconds.to_numpy().astype("timedelta64[us]")), bool(is_time_of_day), notes


def _times_note(column: str, example: str, reading: str) -> str:
    return f"In column {column!r}, times such as {example!r} were read as {reading}."


def _as_iso(found: re.Match[str], day_first: bool) -> str:
    day, month = (found[1], found[3]) if day_first else (found[3], found[1])
    return f"{found[4]}-{int(month):02}-{int(day):02}"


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
