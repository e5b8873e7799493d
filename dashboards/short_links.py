"""Links that name only the settings that differ from a stored baseline.

The baseline holds each setting's default as it once was, and never changes. So a short link stays exact when a default
does. ``python -m dashboards.short_links`` adds any new settings to it.
"""

import json
from collections.abc import Mapping
from functools import cache

from dashboards.pages import PAGES, page_type
from propest._core.resources import ASSETS
from propest.models.core import links

BASELINE_FILE = ASSETS / "web" / "short_links.json"
# A short link says so, with the version of its baseline, in place of a full link's ``v``.
MARK, VERSION = "short", "1"


@cache
def baseline() -> dict[str, links.Query]:
    """The settings of each page."""
    return json.loads(BASELINE_FILE.read_text(encoding="utf-8"))["pages"]


def shortened(query: Mapping[str, str]) -> links.Query:
    usual = baseline()[query["page"]]
    unusual = {name: value for name, value in query.items() if name != "v" and usual.get(name) != value}
    return unusual | {MARK: VERSION}


def in_full(query: Mapping[str, str]) -> links.Query:
    """Any other link is returned as it is."""
    if query.get(MARK) != VERSION:
        return dict(query)
    given = {name: value for name, value in query.items() if name != MARK}
    return baseline().get(query.get("page", ""), {}) | given


def with_new_settings(stored: Mapping[str, links.Query]) -> dict[str, links.Query]:
    return {name: links.to_query(page_type(name).model_type()) | stored.get(name, {}) for name in PAGES}


if __name__ == "__main__":
    extended = {"format": "propest-short-links", "version": int(VERSION), "pages": with_new_settings(baseline())}
    BASELINE_FILE.write_text(json.dumps(extended, indent=1) + "\n", encoding="utf-8")
