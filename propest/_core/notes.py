"""What a result says about itself."""

from collections.abc import Iterable
from typing import Literal, Self

from propest._core.pickling import Picklable

Level = Literal["warning", "remark"]


class Note(Picklable, str):
    """A sentence that knows its ``level``: a warning is shown before a result, and a remark after it.

    ``kind`` lets code find a note without reading its words. A plain `str` among notes is a remark of no kind.
    """

    level: Level
    kind: str

    def __new__(cls, words: str, level: Level = "remark", kind: str = "") -> Self:
        note = super().__new__(cls, words)
        note.level = level
        note.kind = kind
        return note


def warning(words: str, kind: str = "") -> Note:
    """For what may make the result wrong, or other than its reader takes it for."""
    return Note(words, "warning", kind)


def is_warning(note: str) -> bool:
    return isinstance(note, Note) and note.level == "warning"


def warnings_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if is_warning(note)]


def remarks_in(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if not is_warning(note)]


def has_kind(notes: Iterable[str], kind: str) -> bool:
    return any(isinstance(note, Note) and note.kind == kind for note in notes)


def without_kinds(notes: Iterable[str], *kinds: str) -> list[str]:
    return [note for note in notes if not (isinstance(note, Note) and note.kind in kinds)]


def distinct(*lists: Iterable[str]) -> tuple[str, ...]:
    """The notes of all these lists, each once."""
    return tuple(dict.fromkeys(note for notes in lists for note in notes))


def prefixed(prefix: str, notes: Iterable[str]) -> list[Note]:
    """Each note keeps its level and its kind."""
    return [
        Note(prefix + note, note.level, note.kind) if isinstance(note, Note) else Note(prefix + note) for note in notes
    ]
