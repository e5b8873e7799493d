"""The pages by name. Each is imported on first use, so that none waits for the libraries of the others."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dashboards.parts.page import Page

PAGES = {
    "estimate": "Estimate",
    "denoise": "De-noise",
    "classify": "Classify",
    "coverage": "Coverage",
    "prior": "Prior",
    "compare": "Compare",
}
PAGE_SETS = {
    "Work with data": ("estimate", "denoise", "classify"),
    "Study the methods": ("coverage", "prior", "compare"),
}


def page_type(name: str) -> "type[Page]":
    return getattr(importlib.import_module(f"dashboards.{name}.page"), f"{name.capitalize()}Page")


def view_keys(name: str) -> list[str]:
    return [view.key for view in page_type(name).model_type.view_types]


def page(name: str, **settings: object) -> "Page":
    """One page with its controls, to display in a notebook. The settings are those of the page's link."""
    import panel as pn

    from propest import InputError
    from propest._core import checks
    from propest.models.core import links

    kind = page_type(checks.choice(name, PAGES, "name"))
    pn.extension("tabulator", inline=True)  # Otherwise a notebook fetches the scripts from the internet.
    model = kind.model_type()
    query = {key: links.to_text(value) for key, value in settings.items()}
    if problems := links.apply_query(model, query):
        raise InputError(" ".join(problem.removeprefix("Ignored ") for problem in problems))
    return kind(model)
