"""A model's settings as the text of a link or a file, and back."""

import json
from collections.abc import Collection, Mapping
from urllib.parse import parse_qsl, urlencode

from propest._core import formats
from propest._core.errors import InputError
from propest.models.core.first_link import FROM_LINK, FirstLink
from propest.models.core.model import Model
from propest.models.core.part import UNLINKED
from propest.models.core.setting_text import checked_value, from_text, to_text

LINK_VERSION = 1
FILE_FORMAT = "propest-settings"
FILE_VERSION = 1

# A link can hold anything, so a complaint repeats only the start of a name and of a value.
_QUOTED_OF_NAME = 40
_QUOTED_OF_VALUE = 60

Query = dict[str, str]


def as_search(query: Mapping[str, str]) -> str:
    """The part of an address from its question mark on."""
    return "?" + urlencode(query, safe="(),")


def from_search(link: str) -> Query:
    return settings_in(dict(parse_qsl(link.split("?", 1)[-1], keep_blank_values=True)))


def settings_in(address: Mapping[str, str]) -> Query:
    """Without the theme, which is each visitor's own choice, and without what Bokeh reads."""
    return {name: value for name, value in address.items() if name != "theme" and not name.startswith("bokeh-")}


def linked_names(model: Model) -> list[str]:
    return [name for name in model.settings if model.parameter(name).precedence not in (UNLINKED, FROM_LINK)]


def to_query(model: Model) -> Query:
    """All settings, defaults too, so that a link keeps its meaning if a default changes."""
    return {name: to_text(getattr(model, name)) for name in linked_names(model)}


def apply_query(model: Model, query: Mapping[str, str], afresh: bool = False) -> list[str]:
    """Apply every good value at once, and ``afresh`` reset the rest. Return a sentence for each bad one."""
    values = {}
    problems = []
    for name, text in query.items():
        try:
            values[name] = _linked_value(model, name, text)
        except InputError as error:
            problems.append(f"Ignored {name[:_QUOTED_OF_NAME]}={text[:_QUOTED_OF_VALUE]}. {error}")

    stale: list[str] = []
    if afresh:
        stale += linked_names(model)
    if afresh or values:
        stale += [name for part in model.parts for name in part.passing]
    meant = model.defaults(stale) | model.implied(values) | values
    for part in model.parts:
        if isinstance(part, FirstLink):
            meant |= part.read(values, afresh)
    model.update(meant)
    return problems


def _linked_value(model: Model, name: str, text: str) -> object:
    if name not in linked_names(model):
        raise InputError("This page has no such setting.")
    parameter = model.parameter(name)
    return checked_value(parameter, from_text(parameter, text))


def to_file(current: str, models: Mapping[str, Model]) -> str:
    pages = {name: to_query(model) for name, model in models.items()}
    saved = {"format": FILE_FORMAT, "version": FILE_VERSION, "page": current, "pages": pages}
    return json.dumps(saved, indent=1) + "\n"


def from_file(text: bytes | str, known_pages: Collection[str]) -> tuple[str, dict[str, Query]]:
    """The page that was open, and each page's settings."""
    saved = formats.parse(text, FILE_FORMAT, FILE_VERSION)
    current = str(saved.get("page"))
    pages = saved.get("pages")
    if not isinstance(pages, dict) or not all(isinstance(each, dict) for each in pages.values()):
        raise InputError("The settings file is damaged: it lists no settings by page.")
    for page in (current, *pages):
        if page not in known_pages:
            listed = ", ".join(known_pages)
            raise InputError(f"The settings file names the page {page[:_QUOTED_OF_NAME]!r}; the pages are {listed}.")
    return current, {page: _as_query(settings) for page, settings in pages.items()}


def _as_query(settings: Mapping[str, object]) -> Query:
    """A file that was edited by hand may hold numbers and lists where ours hold text."""
    return {name: to_text(value) for name, value in settings.items()}
