"""The lessons, which are data: a link, and a few steps that lead on from it."""

import os
import tomllib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from propest._core.errors import InputError
from propest._core.resources import ASSETS
from propest.models.core.links import from_search

# Names a teacher's own file of lessons. It is the server's setting, which no visitor can change.
OWN_LESSONS = "PROPEST_LESSONS"


@dataclass(frozen=True)
class Step:
    """``sets`` is the change that the text asks for, written as in a link.

    ``shows`` lists the figures that both the text and the page's caption state. ``controls`` and ``results`` name
    what else the text speaks of, to be kept in sight.
    """

    text: str
    sets: str = ""
    shows: tuple[str, ...] = ()
    controls: tuple[str, ...] = ()
    results: tuple[str, ...] = ()

    @property
    def all_controls(self) -> tuple[str, ...]:
        return (*from_search(self.sets), *self.controls)

    @property
    def all_results(self) -> tuple[str, ...]:
        """A step that names none speaks of the first plot, and of the caption if it quotes that."""
        return self.results or (("caption", "plot") if self.shows else ("plot",))


@dataclass(frozen=True)
class Lesson:
    title: str
    link: str
    steps: tuple[Step, ...]

    @property
    def query(self) -> dict[str, str]:
        return from_search(self.link)

    def settings_after(self, place: int) -> dict[str, str]:
        """Once the step at this place, and those before it, have been carried out."""
        settings = self.query
        for step in self.steps[: place + 1]:
            settings |= from_search(step.sets)
        return settings


def _has_texts(fields: object, *keys: str) -> bool:
    return isinstance(fields, dict) and all(isinstance(fields.get(key), str) for key in keys)


def _names(fields: dict[str, Any], key: str, where: str) -> tuple[str, ...]:
    names = fields.get(key, [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f"In {where}, {key} must be a list of names in quotation marks, not {names!r}.")
    return tuple(names)


def _step(fields: dict[str, Any], where: str) -> Step:
    return Step(
        text=" ".join(fields["text"].split()),
        sets=str(fields.get("sets", "")),
        shows=tuple(fields.get("shows", ())),
        controls=_names(fields, "controls", where),
        results=_names(fields, "results", where),
    )


@lru_cache(maxsize=4)
def _parse(written: str, path: Path) -> dict[str, Lesson]:
    lessons = {}
    for name, fields in tomllib.loads(written).items():
        if not _has_texts(fields, "title", "link", "text"):
            raise InputError(f"The lesson [{name}] in {path} needs a title, a link and a text.")
        later = fields.get("steps", [])
        if not isinstance(later, list) or not all(_has_texts(step, "text") for step in later):
            raise InputError(f"Each [[{name}.steps]] in {path} needs a text.")
        steps = tuple(_step(each, f"the lesson [{name}] of {path}") for each in (fields, *later))
        lessons[name] = Lesson(fields["title"], fields["link"], steps)
    return lessons


def _read(path: Path) -> dict[str, Lesson]:
    """For each visitor anew, so that a teacher's edits need no restart."""
    try:
        return _parse(path.read_text(encoding="utf-8-sig"), path)
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(f"Cannot read the lessons in {path}: {error}") from None


def load_lessons() -> dict[str, Lesson]:
    own = os.environ.get(OWN_LESSONS)
    return _read(ASSETS / "lessons.toml") | (_read(Path(own)) if own else {})
