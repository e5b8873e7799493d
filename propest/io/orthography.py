"""Whether a text is spelt as some language could spell it, which text in the wrong code page seldom is."""

import itertools
import re
import unicodedata

# The accented letters of each language that a Latin code page serves.
_ALPHABETS = [
    set(letters)
    for letters in (
        *("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áâãàçéêíóôõúü", "àèéìíîòóùú", "àçèéíïòóúü", "åäöéüšž", "æøåéóòô"),
        *("áðéíóúýþæöø", "äöõüšž", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž"),
        *("ăâîşţ", "âçğıîöşûü", "ąčęėįšųūž", "āčēģīķļņšūž"),
    )
]
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
# These stand beside letters or between them in ordinary text.
_PUNCTUATION = re.compile(r"[’‘´“”„«»‹›–—…·•°ºªµ²®™©×\xa0\xad]|^[¿¡]|³$")
# Western languages have these signs, but not in these places. They are other languages' ě, ů, ş, ı, š, ă, ő and ē.
_UNLIKE_WESTERN = re.compile(
    r"[ìù][a-z]|[a-z]þ|ý\b|\b[ðÐ]|ã[a-df-np-rt-z]|õ(?!e)|ç[b-np-tv-z]|º[a-z]|[a-z]{3}º|[a-z][„”™][a-z]"
)
# As £5 becomes Ł5.
_LETTER_BEFORE_A_NUMBER = re.compile(r"\b[À-ÖØ-öø-ѿ]\d")
_EAST_ASIAN = frozenset(["CJK", "HIRAGANA", "KATAKANA", "HANGUL", "HALFWIDTH"])
# With this power, one misspelt word in five halves a text's plausibility.
_STRICTNESS = 4
# A list of names may well mix languages, so that counts for less than misspelling.
_MIXED_LANGUAGES = 0.6


def plausibility(text: str, is_western: bool) -> float:
    """It falls from 1 towards 0 with the share of the words that no language would spell so."""
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    misspelt = sum(_is_misspelt(word, is_western) for word in words)
    misspelt += len(_LETTER_BEFORE_A_NUMBER.findall(text))
    well_spelt = 1 - min(misspelt, len(words)) / (len(words) + 1)
    return well_spelt**_STRICTNESS * (1 if _keeps_to_one_alphabet(text) else _MIXED_LANGUAGES)


def _is_misspelt(word: str, is_western: bool) -> bool:
    if is_western and _UNLIKE_WESTERN.search(word):
        return True
    return any(map(_are_impossible, _PUNCTUATION.split(word)))


def _are_impossible(signs: str) -> bool:
    categories = set(map(unicodedata.category, signs))
    scripts = {_script(sign) for sign in signs if sign.isalpha()}
    is_never_text = bool(categories & {"Cc", "Co", "Sk"}) or "BOX" in map(_script, signs)
    if is_never_text or not scripts:
        return is_never_text
    if scripts & _EAST_ASIAN:
        return bool(re.search("[a-z]", signs)) or ("HANGUL" in scripts and _is_rare_korean(signs, scripts))

    has_symbols = any(category[0] not in "LM" for category in categories)
    pairs = (pair for pair in itertools.pairwise(signs) if not "".join(pair).isascii())
    has_late_capital = not signs.isupper() and any(second.isupper() for _, second in pairs)
    has_only_accents = scripts == {"LATIN"} and len(signs) > 2 and not re.search("[A-Za-z]", signs)
    return len(scripts) > 1 or has_symbols or has_late_capital or has_only_accents or not _keeps_to_one_alphabet(signs)


def _is_rare_korean(signs: str, scripts: set[str]) -> bool:
    """The syllables in daily use are those that EUC-KR writes in two bytes."""
    return "CJK" in scripts or len(signs.encode("euc_kr", "ignore")) > 2 * len(signs)


def _keeps_to_one_alphabet(text: str) -> bool:
    accented = {sign for sign in set(text.lower()) if not sign.isascii() and _script(sign) == "LATIN"}
    return any(accented <= alphabet for alphabet in _ALPHABETS)


def _script(sign: str) -> str:
    return unicodedata.name(sign, "").partition(" ")[0]
