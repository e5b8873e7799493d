"""Several choices in one cell, as Google Forms and Qualtrics write them: "Bus, Train"."""

from collections.abc import Hashable, Sequence

from propest._core.label_order import natural_order

# For each choice, the labels of the cells that hold it.
Choices = dict[Hashable, frozenset[Hashable]]

_SEPARATORS = (";", "|", ",")
_MOST_LABELS = 5000
_MOST_CHOICES = 100


def find_choices(labels: Sequence[Hashable], is_sure: bool) -> Choices | None:
    """None if the cells hold one answer each. Unless ``is_sure``, the labels must show that they are lists."""
    texts = [label for label in labels if isinstance(label, str)]
    if len(texts) != len(labels) or len(texts) > _MOST_LABELS:
        return None
    for separator in _SEPARATORS:
        lists = {text: parts_of(text, separator) for text in texts}
        has_several = any(len(parts) > 1 or text.endswith(separator) for text, parts in lists.items())
        if has_several and (is_sure or _are_lists(list(lists.values()))):
            return _by_choice(lists)
    return None


def parts_of(text: str, separator: str) -> list[str]:
    """A separator inside brackets belongs to its choice, as in "Rail (train, tram)"."""
    parts: list[str] = []
    for piece in text.split(separator):
        if parts and parts[-1].count("(") > parts[-1].count(")"):
            parts[-1] += separator + piece
        else:
            parts.append(piece)
    return [part.strip() for part in parts if part.strip()]


def lists_it(text: Hashable, choice: Hashable) -> bool:
    return isinstance(text, str) and any(str(choice) in parts_of(text, separator) for separator in _SEPARATORS)


def _are_lists(lists: list[list[str]]) -> bool:
    """In "Yes, often" and "Salem, OR", each part keeps to its own place, and one of them never stands alone."""
    alone = {parts[0] for parts in lists if len(parts) == 1}
    several = [parts for parts in lists if len(parts) > 1]
    if len({part for parts in lists for part in parts}) > _MOST_CHOICES:
        return False
    firsts = {parts[0] for parts in several}
    laters = {part for parts in several for part in parts[1:]}
    return not several or any(alone.issuperset(parts) for parts in several) or not firsts.isdisjoint(laters)


def _by_choice(lists: dict[str, list[str]]) -> Choices:
    choices = list(dict.fromkeys(part for parts in lists.values() for part in parts))
    in_order = (choices[place] for place in natural_order(choices))
    return {choice: frozenset(text for text, parts in lists.items() if choice in parts) for choice in in_order}
