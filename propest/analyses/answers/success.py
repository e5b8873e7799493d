"""Which answers count as a success."""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple

from propest._core import labels
from propest._core.meanings import are_synonyms, folded
from propest._core.notes import Note, warning
from propest._core.tabulation import SUCCESS
from propest.analyses import headings
from propest.analyses.answers.choices import Choices, lists_it
from propest.analyses.answers.roles import SPLIT, Roles

# "obvious" is yes beside no, "likely" an outcome beside its absence, and "first" no more than the first answer.
Basis = Literal["named", "obvious", "likely", "first"]

_MOST_COMPARED = 2000
_MOST_SUCCESSES = 10


class Success(NamedTuple):
    labels: tuple[Hashable, ...]
    basis: Basis
    notes: list[str]


def choose_success(answers: Sequence[Hashable], roles: Roles, given_by_layout: tuple[Hashable, ...]) -> Success:
    named = labels.one_or_several(roles.success)
    if given_by_layout and not named:
        return Success(given_by_layout, "obvious", [])
    if named:
        chosen = tuple(dict.fromkeys(labels.find_success(label, answers, roles.merge) for label in named))
        absent = [label for label in chosen if label not in answers]
        notes: list[str] = [warning(f"No answer is {labels.listed(absent)}.", SUCCESS)] if absent else []
        return Success(chosen, "named", notes)
    if obvious := labels.obvious_success(answers):
        return Success(obvious, "obvious", [])
    if likely := _likely(answers, roles):
        return Success(
            likely, "likely", [Note(f"No success was named, so {labels.listed(likely)} is taken.", kind=SUCCESS)]
        )
    first = tuple(answers[:1])
    words = f"No success was named, so the first answer, {labels.listed(first)}, is taken. Set the success option."
    return Success(first, "first", [warning(words, SUCCESS)])


def _likely(answers: Sequence[Hashable], roles: Roles) -> tuple[Hashable, ...]:
    """A heading such as "n_cured" stands for its subject."""
    meanings = [headings.subject(str(answer)) for answer in answers] if roles.wide_columns else list(answers)
    likely = labels.likely_success(meanings)
    return tuple(answer for answer, meaning in zip(answers, meanings, strict=True) if meaning in likely)


def successful_cells(success: Sequence[Hashable], choices: Choices | None) -> set[Hashable]:
    """The labels of the cells that are a success, or list one."""
    return {cell for label in success for cell in (choices or {}).get(label, {label})}


def near_miss_notes(success: Sequence[Hashable], failures: Sequence[Hashable]) -> list[str]:
    """Warnings of answers that count as no success, though they mention one or mean the same."""
    words = {folded(label) for label in success}
    others = [label for label in failures[:_MOST_COMPARED] if folded(label) not in words]
    named = success[:_MOST_SUCCESSES]
    alike = [label for label in others if any(are_synonyms(label, each) for each in named)]
    listing = [label for label in others if any(lists_it(label, each) for each in named)]
    notes: list[str] = []
    if alike:
        words_used = f"{labels.listed(alike)} may mean the same as {labels.listed(success)}, but is no success"
        notes.append(warning(f"{words_used} unless you name it too.", SUCCESS))
    if listing:
        words_used = f"Other answers list {labels.listed(success)} too, but are no success: {labels.listed(listing)}."
        notes.append(warning(f"{words_used} If a cell holds several choices, turn the split option on.", SPLIT))
    return notes
