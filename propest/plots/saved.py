"""Figures as files, and as web pages that need no network."""

import html
from collections.abc import Sequence

from bokeh.embed import file_html
from bokeh.layouts import column
from bokeh.models import LayoutDOM
from bokeh.resources import INLINE

from propest.plots.canvas import Canvas
from propest.plots.paper.formats import FORMATS
from propest.plots.paper.snapshot import snapshot

# Room for the page's own margins, so that the frame needs no scroll bar.
_FRAME_MARGIN = 24


def web_page(figure: LayoutDOM) -> str:
    return str(file_html(figure, INLINE, "propest"))


def notebook_frame(figure: LayoutDOM) -> str:
    """A frame of its own needs no set-up in the notebook, and cannot clash with another Bokeh there."""
    style = f"width: 100%; height: {figure.height + _FRAME_MARGIN}px; border: none"
    return f'<iframe title="A figure by propest" style="{style}" srcdoc="{html.escape(web_page(figure))}"></iframe>'


def picture_file(canvases: Sequence[Canvas], file_format: str, millimetres: float) -> bytes:
    """One figure above another, for print or else as a web page."""
    figures = [canvas.figure for canvas in canvases]
    if file_format not in FORMATS:
        return web_page(column(figures, sizing_mode="stretch_width")).encode()
    from propest.plots.paper.sheet import figure_file

    return figure_file([[snapshot(each)] for each in figures], file_format, millimetres)
