"""The lessons, which are data: a link, and a few sentences about it."""

import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qsl

from propest.errors import InputError
from propest.resources import ASSETS

# Names a teacher's own file of lessons. It is the server's setting, which no visitor can change.
OWN_LESSONS = "PROPEST_LESSONS"


@dataclass(frozen=True)
class Lesson:
    """``shows`` lists the figures that both the text and the page's caption state."""

    title: str
    link: str
    text: str
    shows: tuple[str, ...] = ()

    @property
    def query(self) -> dict[str, str]:
        return dict(parse_qsl(self.link.rpartition("?")[2], keep_blank_values=True))


def _read(path: Path) -> dict[str, Lesson]:
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the lessons in {path}: {error}") from None
    lessons = {}
    for name, fields in tables.items():
        if not isinstance(fields, dict) or not all(
            isinstance(fields.get(key), str) for key in ("title", "link", "text")
        ):
            raise InputError(f"The lesson [{name}] in {path} needs a title, a link and a text.")
        lessons[name] = Lesson(
            fields["title"], fields["link"], " ".join(fields["text"].split()), (*fields.get("shows", ()),)
        )
    return lessons


def load_lessons() -> dict[str, Lesson]:
    own = os.environ.get(OWN_LESSONS)
    return _read(ASSETS / "lessons.toml") | (_read(Path(own)) if own else {})
