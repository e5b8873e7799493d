"""New cases may code a feature differently: what is plainly the same is recognised, and the rest is named."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from propest._core import meanings
from propest._core.labels import listed
from propest._core.notes import warning
from propest._core.wording import counted
from propest.classification.columns import Column, as_texts

if TYPE_CHECKING:
    import pandas as pd

# The kind of the warning.
UNRECOGNISED = "unrecognised"
_MOST_PAIRS_LISTED = 5
# A feature that was learned from the numbers 0 and 1 alone has these bins.
_SWITCH_EDGES = (-0.5, 0.5, 1.5)
_SWITCH_VALUES = ("0", "1")
# How a timestamp ends that stands for a date.
_MIDNIGHT = " 00:00:00"


def recoded(frame: "pd.DataFrame", columns: Iterable[Column]) -> tuple["pd.DataFrame", tuple[str, ...]]:
    """The cases as the training cases would have coded them, and notes on what was and was not recognised."""
    frame = frame.copy(deep=False)
    notes = []
    for column in columns:
        given = frame[column.name]
        if matches := _matches(column, given):
            frame[column.name] = _replaced(given, matches)
            notes.append(_remark(column, matches))
        if not column.is_smooth:
            notes += _warnings(column, frame[column.name])
    return frame, tuple(notes)


def _matches(column: Column, given: "pd.Series") -> dict[str, str]:
    """For each value that was learned under another spelling, that spelling."""
    learned = column.categories
    if learned is None:
        is_switch = np.array_equal(np.asarray(column.edges), _SWITCH_EDGES)
        if not is_switch or given.dtype.kind != "O":
            return {}
        learned = _SWITCH_VALUES
    strange = sorted(set(as_texts(given.dropna())).difference(learned))
    if not strange:
        return {}
    matches = _look_alikes(strange, learned)
    return matches | _synonyms([text for text in strange if text not in matches], learned)


def _look_alikes(strange: Sequence[str], learned: Sequence[str]) -> dict[str, str]:
    """Where the training cases told "AA" from "Aa", "aa" is neither."""
    by_look: dict[str, list[str]] = {}
    for category in learned:
        by_look.setdefault(_look(category), []).append(category)
    alike = {text: by_look.get(_look(text), []) for text in strange}
    return {text: categories[0] for text, categories in alike.items() if len(categories) == 1}


def _look(text: str) -> str:
    return meanings.folded(text.removesuffix(_MIDNIGHT))


def _synonyms(strange: Sequence[str], learned: Sequence[str]) -> dict[str, str]:
    """Only between two opposites, such as yes and no, is the meaning of another word for one of them plain."""
    sides = [category for category in learned if not _is_aside(category)]
    if len(sides) != 2 or not meanings.are_opposites(*sides):
        return {}
    matches = {}
    for text in strange:
        same = [side for side in sides if meanings.are_synonyms(text, side)]
        # Codes for three answers need not start with no and yes.
        is_one_of_several_codes = len(learned) > 2 and meanings.number_of(text) is not None
        if len(same) == 1 and not is_one_of_several_codes:
            matches[text] = same[0]
    # Beside a 2, a 1 need not mean yes, and beside an M, an F is not false.
    has_other_codes = any(_is_code(text) and text not in matches and not _is_aside(text) for text in strange)
    return {text: side for text, side in matches.items() if not (has_other_codes and _is_code(text))}


def _is_code(text: str) -> bool:
    return len(meanings.folded(text)) == 1 or meanings.number_of(text) is not None


def _is_aside(text: str) -> bool:
    return not text.strip() or meanings.is_middle_answer(text) or meanings.is_stand_in(text)


def _replaced(given: "pd.Series", matches: dict[str, str]) -> "pd.Series":
    import pandas as pd

    texts = pd.Series([matches.get(text, text) for text in as_texts(given)], given.index, object)
    return texts.where(given.notna(), None)


def _remark(column: Column, matches: dict[str, str]) -> str:
    pairs = [f"{listed([text])} as {listed([category])}" for text, category in matches.items()]
    more = ", and so on" if len(pairs) > _MOST_PAIRS_LISTED else ""
    shown = ", ".join(pairs[:_MOST_PAIRS_LISTED])
    return f"The training cases code the feature {column.name!r} differently, so it is read with {shown}{more}."


def _warnings(column: Column, given: "pd.Series") -> list[str]:
    unknown = as_texts(given[column.is_unlike(given)])
    if not unknown:
        return []
    learned = f", which have {listed(column.categories)}" if column.categories else ""
    words = (
        f"The feature {column.name!r} has values that are not recognised, in {counted(len(unknown), 'case')}: "
        f"{listed(list(dict.fromkeys(unknown)))}. Code it as in the training cases{learned}."
    )
    return [warning(words, UNRECOGNISED)]
