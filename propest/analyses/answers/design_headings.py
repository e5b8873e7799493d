"""What a heading suggests about how the data were collected. The values have the last word."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import IntEnum

from propest.analyses.headings import words_of


class Hint(IntEnum):
    """How strongly a heading points to a role."""

    NONE = 0
    FAINT = 1
    LIKELY = 2
    SURE = 3


# The patterns match a heading's letters, run together. They include the names in NHANES, NHIS, BRFSS, the ACS, IPUMS,
# the GSS, the ESS, PISA and the examples of R's survey package.
_WEIGHT = "(?:weights?|wg?h?ts?|gewicht|poids|peso)"
_OF_A_SURVEY = (
    "(?:survey|svy|sampling|sample|samp|smp|final|finl|fnl|fin|design|person|pers|per|household|hh|poststrat|ps"
    "|psp|raked?|raking|base|panel|population|pop|analysis|an|probability|prob|cal|calibrated|norm|normali[sz]ed"
    "|nonresponse|respondent|interview|exam|common|tot|asec|llcp|fstu|ip|p|d)"
)
_SURVEY_WEIGHT = re.compile(
    f"w?{_OF_A_SURVEY}{{1,2}}{_WEIGHT}|{_WEIGHT}{_OF_A_SURVEY}{{1,2}}|wt(?:mec|int|saf|dr|ss|fa)[a-z]{{0,5}}"
    "|p?wgtp|ipt?w|expansionfactor|factor(?:de)?expansi[oó]n|ponderador|pond[eé]ration|gewichtung"
)
_BARE_WEIGHT = re.compile(f"(?:case|f|freq|frequency)?{_WEIGHT}|weighting(?:factor)?|pw")
_ANY_WEIGHT = re.compile(f"{_WEIGHT}|^w$")
_REPLICATE = re.compile(
    f"(?:rep|replicate|brr|jk|jkn|boot|bs){_WEIGHT}p?|{_WEIGHT}[a-z]?(?:rep|brr|jk)|brr|jkw|bsr?w|wfstr|wfsturwt"
)
_SAMPLING_UNIT = re.compile(
    "(?:[a-z]{0,5}psu|(?:primary)?samplingunit|secu|varunit|upm)(?:id|no|code|[a-z])?|enumerationarea"
)
_STRATUM = re.compile(
    "(?:[a-z]{0,2}|var|survey|sampling|sample|design|pseudo)strat(?:a|um)?(?:id|no|code)?|sdmvstra|ststr|varstr|estrato"
)
# The Demographic and Health Surveys number their columns.
_NUMBERED = {"v005": "pweight", "v021": "psu", "v022": "strata"}
_UNITS = {
    *("subject", "subj", "person", "patient", "participant", "respondent", "individual", "student", "pupil", "child"),
    *("mother", "woman", "user", "customer", "client", "employee", "worker", "donor", "rater", "interviewer", "pid"),
    *("household", "hh", "family", "fam", "couple", "cluster", "clust", "village", "community", "district", "dnum"),
    *("school", "classroom", "teacher", "clinic", "hospital", "practice", "doctor", "physician", "centre", "center"),
    *("site", "firm", "herd", "flock", "farm", "litter", "nest", "brood", "cage", "tank", "animal", "cow", "pig"),
    *("rat", "mouse", "dog", "chick", "usubj"),
}
_NUMBERINGS = ("identifier", "id", "number", "num", "no", "nr", "code", "name")
_IDENTIFIERS = {"id", "uid", "uuid", "idno", "idnum", "idcode", "identifier"}
# Beside one of these, a weight is most likely a thing's own.
_SIZES = {
    *("height", "ht", "hgt", "length", "width", "depth", "girth", "diameter", "volume", "bmi", "waist", "mass"),
    *("diet", "feed", "dose", "species", "mpg", "horsepower", "price", "calories", "gestation", "größe", "taille"),
}
_UNITS_OF_MASS = {"kg", "g", "mg", "lb", "lbs", "oz", "grams", "pounds", "body", "birth", "gain", "loss"}
# Fewer numbered columns than this are as likely the weights of a panel's waves.
_FEWEST_REPLICATES = 8
_LETTER = re.compile(r"[^\W\d_]")


def _letters(heading: str) -> str:
    joined = "".join(words_of(heading))
    return _NUMBERED.get(joined.removeprefix("h")) or "".join(_LETTER.findall(joined))


def hint_of_weights(heading: str) -> Hint:
    letters = _letters(heading)
    if _UNITS_OF_MASS.intersection(words_of(heading)):
        return Hint.NONE
    if _SURVEY_WEIGHT.fullmatch(letters):
        return Hint.SURE
    if _BARE_WEIGHT.fullmatch(letters):
        return Hint.LIKELY
    return Hint.FAINT if _ANY_WEIGHT.search(letters) else Hint.NONE


def hint_of_clusters(heading: str) -> Hint:
    """Sure for a survey's sampling unit, likely for a person, herd or school, and faint for any other identifier."""
    letters = _letters(heading)
    if _SAMPLING_UNIT.fullmatch(letters):
        return Hint.SURE
    units = {letters.removeprefix("id"), *(letters.removesuffix(ending) for ending in _NUMBERINGS)}
    if units & _UNITS:
        return Hint.LIKELY
    words = words_of(heading)
    is_an_identifier = 0 < len(words) <= 3 and not _IDENTIFIERS.isdisjoint((words[0], words[-1]))
    return Hint.FAINT if is_an_identifier else Hint.NONE


def suggests_strata(heading: str) -> bool:
    return bool(_STRATUM.fullmatch(_letters(heading)))


def suggests_size(heading: str) -> bool:
    return not _SIZES.isdisjoint(words_of(heading)[:3])


def belongs_to_a_survey(heading: str) -> bool:
    return Hint.SURE in (hint_of_weights(heading), hint_of_clusters(heading)) or suggests_strata(heading)


def replicate_weights(columns: Iterable[str]) -> list[str]:
    """A long run of numbered columns, such as repwt1 to repwt80."""
    stems = {name: _letters(name) for name in columns if name[-1:].isdigit()}
    sizes = Counter(stems.values())
    return [name for name, stem in stems.items() if sizes[stem] >= _FEWEST_REPLICATES and _names_replicates(stem)]


def _names_replicates(stem: str) -> bool:
    return bool(_SURVEY_WEIGHT.fullmatch(stem) or _REPLICATE.fullmatch(stem))
