"""What a label means, as far as its words tell: its look-alikes, its opposite, and whether it is an answer at all."""

import re
import unicodedata
from collections.abc import Hashable

# Each word for no, with its word for yes. F and T are left out, since F is as often female.
YES_FOR_NO = {"no": "yes", "n": "y", "false": "true", "0": "1"}

_YES = "yes y true t 1 si oui ja sim da tak checked ticked selected"
_NO = "no n false f 0 non nein nee nao nej nie unchecked unticked unselected notselected"
# The words for an outcome that is commonly counted, and those for its absence.
_OUTCOMES = (
    (_YES, _NO),
    ("pass passed passes ok", "fail failed fails"),
    ("success successes succeeded successful", "failure failures failed fail"),
    ("positive positives pos + reactive", "negative negatives neg -"),
    ("present", "absent"),
    ("detected", "nd"),
    ("dead died deaths death killed deceased", "alive survived lived living survivors"),
    ("admitted accepted approved granted", "rejected denied declined"),
    ("win wins won w", "loss losses lose lost l"),
    ("correct right", "wrong"),
    ("cases case", "controls control"),
    ("cured healed recovered", "ill sick failed"),
    ("infected diseased sick ill", "healthy well"),
    ("defective faulty broken bad", "ok good"),
    ("hit hits made", "miss misses missed"),
    ("heads", "tails"),
    ("for favor favour support", "against oppose"),
    ("on", "off"),
)
_SIDES = [(frozenset(outcome.split()), frozenset(absence.split())) for outcome, absence in _OUTCOMES]
_OTHER_OPPOSITES = ({"male", "female"}, {"males", "females"}, {"men", "women"}, {"left", "right"}, {"high", "low"})
_LONGEST_VAGUE_WORD = 3
_MIDDLE_ANSWERS = {"maybe", "other", "neutral", "undecided", "abstain", "draw", "draws", "drawn", "tie", "ties"}
_NEGATIONS = ("not", "non", "non-", "no", "un", "dis", "in", "im", "ab", "didnot")

_STAND_INS = {"na", "n/a", "#n/a", "nan", "null", "<na>", "missing", "?", ".", "-"}
_NON_ANSWERS = {
    *("don'tknow", "dontknow", "donotknow", "dk", "unknown", "notknown", "notsure", "unsure", "noopinion"),
    *("refused", "refusal", "noanswer", "noresponse", "notstated", "notapplicable", "notasked", "skipped"),
    *("prefernottosay", "prefernottoanswer", "rathernotsay"),
}

_ACCENTS = dict.fromkeys(range(0x300, 0x370))
_PLAIN_MARKS = str.maketrans("’‘´–—−", "'''---")
# The full-width letters and half-width kana. NFKC on all text would also turn 10² into 102.
_OTHER_WIDTHS = re.compile("[\uff00-\uffef]+")
_DECIMAL = re.compile(r"([+-]?)(\d{1,30})(?:\.(\d{1,30}))?")


def folded(label: Hashable) -> str:
    """The same text for all labels that look alike: without case, spaces, accents, a full stop or spare zeros."""
    text = str(label)
    if not text.isascii():
        text = _OTHER_WIDTHS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = unicodedata.normalize("NFD", text.translate(_PLAIN_MARKS)).translate(_ACCENTS)
    text = "".join(text.casefold().split())
    text = text.rstrip(".。") or text
    if number := _DECIMAL.fullmatch(text):
        sign, whole, fraction = number.groups("")
        return f"{sign}{int(whole)}.{fraction}".rstrip("0").removesuffix(".")
    return text


def number_of(label: Hashable) -> float | None:
    """The number that a label is, or plainly spells."""
    if isinstance(label, int | float):
        return label
    return float(label) if isinstance(label, str) and _DECIMAL.fullmatch(label) else None


def truth_of(label: Hashable) -> bool | None:
    """Whether it is a word for yes or one for no, if it is either."""
    says_yes, says_no = _SIDES[0]
    word = folded(label)
    return True if word in says_yes else False if word in says_no else None


def is_outcome_beside(label: Hashable, other: Hashable) -> bool:
    """Whether ``label`` names an outcome and ``other`` its absence, as "cured" and "not cured" do."""
    word, other_word = (folded(each).replace("_", "") for each in (label, other))
    is_negated = any(other_word == negation + word for negation in _NEGATIONS)
    return is_negated or any(word in outcome and other_word in absence for outcome, absence in _SIDES)


def is_outcome_word(word: str) -> bool:
    """Such as "survived" or "passed". The shortest words, and those for yes and no, mean too many things."""
    return len(word) > _LONGEST_VAGUE_WORD and any(word in side for sides in _SIDES[1:] for side in sides)


def are_opposites(label: Hashable, other: Hashable) -> bool:
    is_known_pair = {folded(label), folded(other)} in _OTHER_OPPOSITES
    return is_known_pair or is_outcome_beside(label, other) or is_outcome_beside(other, label)


def are_synonyms(label: Hashable, other: Hashable) -> bool:
    """Such as "Y" and "1", or "pos" and "Positive"."""
    words = {folded(label), folded(other)}
    return len(words) == 1 or any(words <= side for sides in _SIDES for side in sides)


def is_stand_in(label: Hashable) -> bool:
    """Whether it customarily marks a gap."""
    return isinstance(label, str) and folded(label) in _STAND_INS


def is_non_answer(label: Hashable) -> bool:
    """Such as "Don't know", which some surveys count and others leave out."""
    return isinstance(label, str) and folded(label) in _NON_ANSWERS


def is_middle_answer(label: Hashable) -> bool:
    """One that is neither of two opposites."""
    return is_non_answer(label) or folded(label) in _MIDDLE_ANSWERS
