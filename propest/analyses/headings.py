"""What a column's heading suggests about its role. The values have the last word."""

import re

_FREQUENCIES = {
    *("count", "counts", "freq", "frequency", "frequencies", "n", "cases", "number", "num", "total", "tally"),
    *("anzahl", "häufigkeit", "effectif", "effectifs", "frecuencia", "aantal"),
}
_TRIALS = {
    *("trials", "total", "totals", "n", "size", "denominator", "denom", "attempts", "attempted", "tries", "sample"),
    *("visitors", "visits", "users", "sessions", "impressions", "views", "sent", "delivered", "recipients"),
    *("patients", "subjects", "participants", "enrolled", "randomized", "randomised", "exposed", "population"),
    *("tested", "tests", "examined", "inspected", "screened", "sampled", "sown", "planted", "applicants", "applied"),
    *("respondents", "asked", "played", "games", "pop", "tot"),
}
# These name those who are counted, so they serve for frequencies too where nothing is out of them.
_PEOPLE = {"respondents", "responses", "people", "persons", "patients", "subjects", "participants", "users", "votes"}
_SUCCESSES = {
    *("successes", "success", "events", "event", "cases", "positive", "positives", "hits", "yes", "numerator"),
    *("converted", "conversions", "clicks", "responders", "passed", "admitted", "wins", "won", "correct"),
    *("x", "r", "k", "y"),
}
_SHARES = {"percent", "percentage", "pct", "perc", "share", "proportion", "prop", "rate", "fraction", "prozent"}
_IDENTIFIERS = {"id", "uid", "uuid", "key", "code", "zip", "fips"}
_ROW_NUMBERS = {"no", "nr", "index", "row", "rowname", "rownames", "row names", "row number", "obs"}
_COUNTING_STARTS = (["n"], ["num"], ["number", "of"], ["no", "of"], ["count", "of"])

_WORD = re.compile(r"[^\W_]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 200


def words_of(heading: str) -> list[str]:
    """Of "nTrials", "n_trials" and "N trials" alike."""
    return _WORD.findall(_CAMEL_HUMP.sub(" ", heading[:_LONGEST]).casefold())


def _subject(heading: str) -> str:
    """What is counted: "trials" for "number of trials", and else the whole heading."""
    words = words_of(heading)
    for start in _COUNTING_STARTS:
        if words[: len(start)] == start and len(words) > len(start):
            return " ".join(words[len(start) :])
    return " ".join(words)


def suggests_frequencies(heading: str) -> bool:
    """Whether the column may say how many cases each row stands for."""
    return _subject(heading) in _FREQUENCIES | _PEOPLE or heading.strip() == "#"


def suggests_trials(heading: str) -> bool:
    subject = _subject(heading)
    words = subject.split()
    if subject in ("at risk", "out of", "sample size", "at bats", "ntotal", "ntrials"):
        return True
    return 0 < len(words) <= 2 and (subject in _TRIALS or "total" in words or words[-1] in _TRIALS - {"n", "size"})


def suggests_successes(heading: str) -> bool:
    return _subject(heading) in _SUCCESSES


def suggests_shares(heading: str) -> bool:
    return "%" in heading or not _SHARES.isdisjoint(words_of(heading)[:4])


def suggests_identifier(heading: str) -> bool:
    words = words_of(heading)
    if not words:
        return heading.strip() == "#"
    return words[-1] in _IDENTIFIERS or words[0] in ("id", "unnamed") or " ".join(words) in _ROW_NUMBERS
