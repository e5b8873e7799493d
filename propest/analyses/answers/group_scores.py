"""Whether groups have an order, as far as their labels tell, and the scores that a trend then takes."""

import math
import re
from collections.abc import Hashable, Sequence
from typing import NamedTuple, TypeAlias

from propest._core import checks
from propest._core.bands import read_band, time_units
from propest._core.label_order import scale_ranks
from propest._core.labels import listed
from propest._core.meanings import number_of

# A number for each group, or one of `SCORINGS`.
Scoring: TypeAlias = Sequence[float] | str
SCORINGS = ("auto", "listed", "none")

_MOST_NAMED = 12
_LONGEST_LABEL = 60
_AMOUNT = re.compile(r"([^\d]{0,30}?)(-?\d{1,15}(?:\.\d{1,15})?)(?:st|nd|rd|th)?([^\d]{0,30})")
# "Week 2" has a place in an order, but "Site 2" only has a name.
_MEASURES = {
    "",
    "$",
    "€",
    "£",
    "age",
    "day",
    "week",
    "month",
    "year",
    "dose",
    "stage",
    "grade",
    "level",
    "wave",
    "visit",
}
_AMOUNT_HEADINGS = _MEASURES | {
    *("dosage", "time", "hour", "rank", "rating", "score", "severity", "class", "pclass", "quartile", "quintile"),
    *("decile", "size", "count", "children", "parity", "income", "concentration", "conc", "mg", "temperature"),
}
_CODE_HEADINGS = {
    *("id", "code", "zip", "postcode", "site", "district", "region", "county", "state", "country", "centre", "center"),
    *("school", "hospital", "clinic", "ward", "store", "herd", "batch", "lot", "machine", "subject", "race"),
}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_ADVICE = "If the groups have an order, test the trend in the order listed, or give scores."


class Scores(NamedTuple):
    values: list[float] | None
    notes: list[str]


def group_scores(labels: Sequence[Hashable], scoring: Scoring, heading: str = "") -> Scores:
    """The notes say which scores are used, and why. ``heading`` is that of the labels' column, if they have one."""
    if not isinstance(scoring, str):
        return _described(labels, checks.as_floats(scoring, "scores").ravel().tolist(), "that were given")
    scoring = checks.choice(scoring, SCORINGS, "scores")
    if scoring == "listed":
        return _described(labels, list(range(1, len(labels) + 1)), "of equal steps in the order listed")
    if scoring == "none" or len(labels) < 3:
        return Scores(None, [])
    if heading and _may_be_codes(labels, heading):
        return Scores(None, [f"No trend is tested, since the numbers in {heading!r} may be mere codes. {_ADVICE}"])
    if amounts := _amounts(labels):
        return _described(labels, amounts, "that the labels state", " If these are only codes, turn the trend off.")
    ranks = scale_ranks(labels)
    if len(ranks) == len(labels) and len(set(ranks.values())) > 1:
        return _along_scale(labels, ranks)
    if len(ranks) > 2 and (off_scale := [label for place, label in enumerate(labels) if place not in ranks]):
        return Scores(None, [f"The groups have an order but for {listed(off_scale)}. Leave that out to test a trend."])
    return Scores(None, [f"No trend is tested, since the labels show no order. {_ADVICE}"])


def _may_be_codes(labels: Sequence[Hashable], heading: str) -> bool:
    """Whole numbers under a heading such as "site", or that count up from 0 or 1 under one that names no amount."""
    numbers = [number for label in labels if (number := number_of(label)) is not None and number % 1 == 0]
    if len(numbers) < len(labels):
        return False
    words = {form for word in _WORD.findall(heading) for form in (word.lower(), word.lower().removesuffix("s")) if form}
    if words & _CODE_HEADINGS:
        return True
    counts_up = min(numbers) in (0, 1) and max(numbers) < 2 * len(numbers)
    return counts_up and not words & _AMOUNT_HEADINGS


def _amounts(labels: Sequence[Hashable]) -> list[float] | None:
    """Of labels that are numbers, or differ only in a number: "5 mg" and "10 mg"."""
    numbers = [number for label in labels if (number := number_of(label)) is not None and math.isfinite(number)]
    if len(numbers) < len(labels):
        parts = [found for label in labels if (found := _AMOUNT.fullmatch(str(label)))]
        wordings = {(found[1].strip().casefold(), found[3].strip().casefold().removesuffix("s")) for found in parts}
        if len(parts) < len(labels) or len(wordings) > 1 or wordings.pop()[0] not in _MEASURES:
            return None
        numbers = [float(found[2]) for found in parts]
    return numbers if len(set(numbers)) > 1 else None


def _along_scale(labels: Sequence[Hashable], ranks: dict[int, tuple[float, float]]) -> Scores:
    texts = [str(label)[:_LONGEST_LABEL] for label in labels]
    middles = [(band.low + band.high) / 2 for text in texts if (band := read_band(text))]
    are_closed_ranges = len(middles) == len(labels) and all(map(math.isfinite, middles)) and len(time_units(texts)) < 2
    if are_closed_ranges and len(set(middles)) > 1:
        return _described(labels, middles, "at the middle of each range")
    steps = sorted(set(ranks.values()))
    places = [steps.index(ranks[place]) + 1 for place in range(len(labels))]
    return _described(labels, list(places), "of equal steps along the labels' scale")


def _described(labels: Sequence[Hashable], values: list[float], source: str, advice: str = "") -> Scores:
    # A wrong number of scores is refused where they are used.
    in_order = sorted(zip(labels, values, strict=False), key=lambda pair: pair[1])
    named = [f"“{label}” = {value:.10g}" for label, value in in_order]
    if len(named) > _MOST_NAMED:
        named = [*named[: _MOST_NAMED - 1], "…", named[-1]]
    return Scores(values, [f"The trend takes the scores {source}: {', '.join(named)}.{advice}"])
