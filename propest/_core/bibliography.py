"""The one list of works. All else cites them by authors and year, as in (Wilson, 1927) or Wilson (1927)."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Work:
    """``published`` is the journal, volume and pages, or a book's publisher."""

    authors: str
    title: str
    published: str = ""
    doi: str = ""


@cache
def works() -> dict[str, Work]:
    """By citation, such as "Wilson, 1927"."""
    text = Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")
    return {citation: Work(**details) for citation, details in tomllib.loads(text).items()}


def check_source(source: str) -> None:
    """A method need not be published, but a source that it names must be in the list."""
    if source and source not in works():
        raise ValueError(f"The source {source!r} is not in bibliography.toml.")
