"""Text that stays text."""

from typing import Any

import panel as pn

from propest.resources import ASSETS

_STYLESHEET = (ASSETS / "web" / "text.css").read_text(encoding="utf-8")


def text(content: str = "", kind: str = "plain", **options: Any) -> pn.pane.Str:
    """A pane that never reads its content as markup, and takes no room while it is empty."""
    options = {"sizing_mode": "stretch_width", "margin": (4, 10)} | options
    return pn.pane.Str(content, stylesheets=[_STYLESHEET], css_classes=[kind], visible=bool(content), **options)


def write(pane: pn.pane.Str, content: str) -> None:
    pane.param.update(object=content, visible=bool(content))
