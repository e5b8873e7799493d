"""Counts as a visitor types them: ``North: 12/40; South: 31/52``, ``Yes: 40; No: 31`` or ``40 31 9``."""

import re
from dataclasses import dataclass

from propest._core.errors import InputError
from propest.models.core.setting_text import THOUSANDS, doubtful_comma

_COUNT = rf"{THOUSANDS}|\d{{1,15}}"
_ENTRY = re.compile(
    r"(?:(?P<label>[^:;\n]{1,200}):\s*)?"
    rf"(?P<count>{_COUNT})"
    rf"(?:\s*(?:/|out of|of)\s*(?P<trials>{_COUNT}))?"
    r"(?:[\s,;]+|$)"
)
_COMMA_IN_A_NUMBER = re.compile(r"\d,\d{3}(?!\d)")
_HOW = "Type groups as North: 12/40; South: 31/52, or categories as Yes: 40; No: 31."


@dataclass(frozen=True)
class TypedCounts:
    """``trials`` is None for the categories of one answer."""

    labels: list[str]
    counts: list[int]
    trials: list[int] | None


def typed_counts(text: str) -> TypedCounts:
    for run in (each.strip(",") for each in re.findall(r"[\d,]+", text)):
        is_one_number = re.fullmatch(THOUSANDS, run) and run != text.strip()
        if _COMMA_IN_A_NUMBER.search(run) and not is_one_number:
            raise doubtful_comma(run, "counts")
    entries = _entries(text.strip())
    labels = [(entry["label"] or str(place)).strip() for place, entry in enumerate(entries, start=1)]
    counts = [int(entry["count"].replace(",", "")) for entry in entries]
    trials = [int(entry["trials"].replace(",", "")) for entry in entries if entry["trials"]]
    if not trials:
        return TypedCounts(labels, counts, None)
    if len(trials) < len(entries):
        raise InputError(f"Some counts have a number of trials, and some have none. {_HOW}", "counts")
    for label, count, total in zip(labels, counts, trials, strict=True):
        if count > total or total == 0:
            raise InputError(f"Group {label!r} cannot have {count:,} successes in {total:,} trials.", "counts")
    return TypedCounts(labels, counts, trials)


def _entries(text: str) -> list[re.Match[str]]:
    if not text:
        raise InputError(_HOW, "counts")
    entries = []
    start = 0
    while start < len(text):
        entry = _ENTRY.match(text, start)
        if entry is None:
            raise InputError(f"{text[start : start + 40]!r} is no whole count. {_HOW}", "counts")
        entries.append(entry)
        start = entry.end()
    return entries
