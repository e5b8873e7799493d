"""The order in which a reader expects labels: along their scale, by their ranges, or with numbers by size."""

import re
from collections.abc import Hashable, Mapping, Sequence

from propest._core.bands import read_band, time_units
from propest._core.meanings import folded, is_non_answer, is_stand_in, number_of

# Each runs from low to high. Words for the same step are joined by a bar.
_SCALES = (
    "never almostnever|hardlyever|veryrarely rarely|seldom occasionally sometimes|halfthetime often|frequently "
    "veryoften|usually|mostofthetime almostalways always",
    "never yearly|annually quarterly monthly weekly daily",
    "none verylow low|lo lowermiddle medium|med|mid|middle|moderate|intermediate|normal uppermiddle high|hi veryhigh",
    "none|absent minimal|trace mild|slight|light|some moderate|medium severe|heavy|marked verysevere critical",
    "tiny|xs small|s medium|m large|l xl|extralarge xxl",
    "terrible|verypoor|verybad poor|bad fair|average|ok good verygood excellent",
    "notatall alittle|slightly somewhat moderately quiteabit|alot|very verymuch extremely",
    "muchworse worse same|unchanged|nochange|aboutthesame better muchbetter",
    "baseline|before|pre during|mid after|post follow-up|followup",
    "infant child|children adolescent|teen young adult|adults|middle old|elderly|senior",
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "morning noon|midday afternoon evening night",
    "spring summer autumn|fall winter",
    "monday|mon tuesday|tue|tues wednesday|wed thursday|thu|thur|thurs friday|fri saturday|sat sunday|sun",
    "january|jan february|feb march|mar april|apr may june|jun july|jul august|aug september|sep|sept october|oct "
    "november|nov december|dec",
)
_STEPS = [{word: step for step, words in enumerate(scale.split()) for word in words.split("|")} for scale in _SCALES]
_RATINGS = [steps for steps in _STEPS if steps.keys() & {"always", "excellent", "severe", "better", "extremely"}]

# An opinion is a word of strength, and a quality or its opposite: "Strongly disagree", "Not very likely".
_STRENGTHS = {
    "": 2,
    "slightly": 1,
    "somewhat": 1,
    "tendto": 1,
    "alittle": 1,
    "moderately": 1.5,
    "fairly": 1.5,
    "quite": 1.5,
    "mostly": 1.5,
    "very": 3,
    "strongly": 3,
    "highly": 3,
    "extremely": 4,
    "completely": 4,
    "totally": 4,
    "nottoo": -1,
    "notso": -1,
    "notvery": -1,
    "not": -2,
    "notatall": -4,
}
_QUALITIES = (
    *("agree", "approve", "satisfied", "likely", "important", "happy", "useful", "helpful", "confident"),
    *("comfortable", "interested", "concerned", "familiar", "favorable", "favourable", "effective", "safe"),
)
_POLES = {
    **dict.fromkeys((*_QUALITIES, "good", "easy", "positive", "support"), 1),
    **dict.fromkeys(("bad", "poor", "difficult", "negative", "oppose"), -1),
    **{prefix + quality: -1 for quality in _QUALITIES for prefix in ("dis", "un", "in")},
}
_OPINIONS = {
    words: strength * sign
    for adverb, strength in _STRENGTHS.items()
    for pole, sign in _POLES.items()
    for words in (adverb + pole, pole + adverb)
}
_NEUTRAL = ("neutral", "neither", "undecided", "indifferent")

_NUMBER = re.compile(r"(\d{1,30}(?:\.\d{1,30})?)")
# Past this many labels a column is no scale, and looking for one would only take time.
_LONGEST_SCALE = 200
_LONGEST_BAND = 60


def natural_order(labels: Sequence[Hashable]) -> list[int]:
    """The labels' places, from the first to the last. Those that are off their scale follow it."""
    order = sorted(range(len(labels)), key=lambda place: _natural_key(labels[place]))
    ranks = scale_ranks(labels)
    ranked = sorted((place for place in order if place in ranks), key=ranks.__getitem__)
    return ranked + [place for place in order if place not in ranks]


def scale_ranks(labels: Sequence[Hashable]) -> dict[int, tuple[float, float]]:
    """For the place of each label that is a step of a known scale, or a range, a key to sort it by."""
    if len(labels) > _LONGEST_SCALE or not any(isinstance(label, str) for label in labels):
        return {}
    return _scale_ranks(labels, (*_STEPS, _OPINIONS)) or _band_ranks(labels)


def is_opinion_scale(labels: Sequence[Hashable]) -> bool:
    """Of agreement, satisfaction and the like, or of how often or how good."""
    return len(_scale_ranks(labels, (_OPINIONS, *_RATINGS))) >= 2


def alphabetical_key(label: Hashable) -> tuple[bool, float, str, str]:
    """Numbers by size, and then text by alphabet."""
    number = number_of(label)
    if number is not None:
        return False, number, "", str(label)
    return True, 0, "".join(str(label).casefold().split()), str(label)


def _natural_key(label: Hashable) -> tuple[bool, float, list[str | float], str]:
    """As `alphabetical_key`, but "Week 2" comes before "Week 10"."""
    is_text, number, text, spelling = alphabetical_key(label)
    parts = _NUMBER.split(text)
    return is_text, number, [float(part) if place % 2 else part for place, part in enumerate(parts)], spelling


def _scale_ranks(labels: Sequence[Hashable], scales: Sequence[Mapping[str, float]]) -> dict[int, tuple[float, float]]:
    """Of the first scale that holds all the real answers."""
    words = {place: folded(label) for place, label in enumerate(labels) if not _is_off_any_scale(label)}
    neutral = {word: 0 for word in words.values() if word.startswith(_NEUTRAL)}
    for steps in scales:
        known = {place: steps.get(word, neutral.get(word)) for place, word in words.items()}
        ranks = {place: (float(step), 0.0) for place, step in known.items() if step is not None}
        if len(ranks) == len(words) and (steps is _OPINIONS or not neutral):
            return ranks
    return {}


def _is_off_any_scale(label: Hashable) -> bool:
    return is_non_answer(label) or is_stand_in(label) or folded(label) == "other"


def _band_ranks(labels: Sequence[Hashable]) -> dict[int, tuple[float, float]]:
    """Where most labels are numbers or ranges, such as "Under 5", "5 to 9" and "10+"."""
    texts = [str(label)[:_LONGEST_BAND] for label in labels]
    bands = {place: band for place, text in enumerate(texts) if (band := read_band(text))}
    has_a_range = any(band.low < band.high for band in bands.values())
    if not has_a_range or 2 * len(bands) <= len(labels) or len(time_units(texts)) > 1:
        return {}
    return {place: (band.low, band.high) for place, band in bands.items()}
