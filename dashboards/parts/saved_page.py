"""A view as one HTML file, which needs no server and no network."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import jinja2
import panel as pn
from bokeh.colors import RGB
from bokeh.embed import components
from bokeh.models import LayoutDOM
from bokeh.resources import Resources

from dashboards.parts.figures import FIGURE_PANES, figure_in
from dashboards.parts.form import Form
from propest._core.resources import ASSETS
from propest.models.core.report import Report
from propest.models.core.view import Guide

# A browser lays out this many rows at once.
_MOST_ROWS = 2000
# A paragraph's kind with its words, or "markup" with HTML of our own, or "figure" with a Bokeh figure.
_Block = tuple[str, Any]


@cache
def _template() -> jinja2.Template:
    return jinja2.Template((ASSETS / "web" / "saved_page.html").read_text(encoding="utf-8"), autoescape=True)


def _blocks(part: Any) -> Iterator[_Block]:
    """The texts and figures that are in sight, from top to bottom."""
    if not part.visible:
        return
    if isinstance(part, Form):
        yield from ((kind, words) for kind, words in part.paragraphs() if kind not in ("code", "error"))
    elif isinstance(part, FIGURE_PANES):
        yield "figure", figure_in(part)
    elif isinstance(part, pn.pane.HTML):
        yield "markup", part.object
    elif isinstance(part, pn.layout.ListLike):
        for child in part:
            if not _is_a_table(child):
                yield from _blocks(child)


def _is_a_table(part: Any) -> bool:
    """Together with its heading. The saved page has a table of its own."""
    has_a_figure = part.select(lambda each: isinstance(each, FIGURE_PANES))
    return bool(part.select(pn.widgets.Tabulator)) and not has_a_figure


def _is_dark(figure: LayoutDOM) -> bool:
    """The browser gives each figure its theme's colours, and the page around them has to match."""
    colour = str(figure.border_fill_color)
    return colour.startswith("#") and RGB.from_hex_string(colour).brightness < 0.5


def saved_page(
    title: str, layout: pn.Column, result: Report, guide: Guide, settings: list[tuple[str, str]], link: str
) -> bytes:
    blocks = list(_blocks(layout))
    figures: list[LayoutDOM] = [content for kind, content in blocks if kind == "figure"]
    script, holders = components(figures) if figures else ("", ())
    places = iter(holders)
    table = result.table()
    page = _template().render(
        title=title,
        is_dark=any(map(_is_dark, figures)),
        libraries=Resources("inline", components=["bokeh", "bokeh-gl"]).js_raw if figures else [],
        blocks=[("markup", next(places)) if kind == "figure" else (kind, content) for kind, content in blocks],
        counted=result.counted.facts() if result.counted else {},
        guide=guide,
        table=table.head(_MOST_ROWS).to_html(index=False, border=0, na_rep="", float_format="{:.6g}".format),
        rows_left_out=max(len(table) - _MOST_ROWS, 0),
        settings=settings,
        link=link,
        code=result.code,
        script=script,
    )
    return page.encode()
