"""What a column's heading suggests about its role. The values have the last word."""

import re

from propest._core.meanings import is_outcome_word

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
_SURELY_TRIALS = {"trials", "attempts", "denominator", "denom", "tested", "at risk", "out of"}
_AFTER_AN_N = {"cases", "controls", "total", "trials", "pos", "neg", "events", "success", "fail", "dead", "alive"}
_OUTCOMES = {
    *("outcome", "result", "response", "answer", "vote", "choice", "admit", "decision", "verdict", "survival"),
    *("status", "improved", "better", "churn", "default", "event", "converted", "clicked", "fate", "y"),
}
_TREATMENTS = {"arm", "treatment", "treat", "treated", "trt", "rx", "variant", "condition", "group", "exposure", "drug"}
_GROUPS = {"sex", "gender", "male", "female", "site", "region", "centre", "center", "school", "version", "cohort"}
_COVARIATES = {
    *("year", "month", "week", "day", "date", "time", "period", "age", "dose", "conc", "concentration", "temp"),
    *("temperature", "weight", "height", "income", "price", "cost", "salary", "rank", "level"),
}
_BOOKKEEPING = {
    *("finished", "progress", "consent", "complete", "completed", "distribution", "language", "collector"),
    *("timestamp", "ip", "redcap"),
}
_OCCASIONS = {"before", "after", "pre", "post", "baseline", "followup", "pretest", "posttest"}
_COUNTING_STARTS = (["n"], ["num"], ["number", "of"], ["no", "of"], ["count", "of"])

_WORD = re.compile(r"[^\W_]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 200


def words_of(heading: str) -> list[str]:
    """Of "nTrials", "n_trials" and "N trials" alike."""
    return _WORD.findall(_CAMEL_HUMP.sub(" ", heading[:_LONGEST]).casefold())


def subject(heading: str) -> str:
    """What is counted: "trials" for "number of trials", and else the whole heading."""
    words = words_of(heading)
    for start in _COUNTING_STARTS:
        if words[: len(start)] == start and len(words) > len(start):
            return " ".join(words[len(start) :])
    joined = " ".join(words)
    is_run_together = joined.startswith("n") and joined[1:] in _AFTER_AN_N
    return joined[1:] if is_run_together else joined or heading


def suggests_frequencies(heading: str) -> bool:
    """Whether the column may say how many cases each row stands for."""
    return subject(heading) in _FREQUENCIES | _PEOPLE or heading.strip() == "#"


def suggests_trials(heading: str) -> bool:
    about = subject(heading)
    words = about.split()
    if names_trials(heading) or about in ("sample size", "at bats"):
        return True
    return 0 < len(words) <= 2 and (about in _TRIALS or "total" in words or words[-1] in _TRIALS - {"n", "size"})


def names_trials(heading: str) -> bool:
    """Whether it can hardly mean anything else."""
    return subject(heading) in _SURELY_TRIALS


def suggests_total(heading: str) -> bool:
    return subject(heading) in ("total", "totals", "sum", "all", "overall", "n", "row total", "grand total")


def suggests_outcome(heading: str) -> bool:
    words = words_of(heading)
    return len(words) <= 3 and any(word in _OUTCOMES or is_outcome_word(word) for word in words)


def suggests_treatment(heading: str) -> bool:
    return _is_short_with(heading, _TREATMENTS)


def suggests_group(heading: str) -> bool:
    return _is_short_with(heading, _TREATMENTS | _GROUPS)


def suggests_covariate(heading: str) -> bool:
    """Such as a year or a dose, which may be whole numbers, but count no cases."""
    return _is_short_with(heading, _COVARIATES) and not suggests_frequencies(heading)


def suggests_bookkeeping(heading: str) -> bool:
    """What a survey program records about a response."""
    return _is_short_with(heading, _BOOKKEEPING)


def suggests_occasion(heading: str) -> bool:
    return _is_short_with(heading, _OCCASIONS)


def _is_short_with(heading: str, wanted: set[str]) -> bool:
    """A question that merely mentions one of these words suggests nothing."""
    words = words_of(heading)
    return len(words) <= 2 and not wanted.isdisjoint(words)


def suggests_successes(heading: str) -> bool:
    return subject(heading) in _SUCCESSES


def suggests_shares(heading: str) -> bool:
    return "%" in heading or not _SHARES.isdisjoint(words_of(heading)[:4])


def suggests_identifier(heading: str) -> bool:
    words = words_of(heading)
    if not words:
        return heading.strip() == "#"
    return words[-1] in _IDENTIFIERS or words[0] in ("id", "unnamed") or " ".join(words) in _ROW_NUMBERS
