"""One panel on Matplotlib's axes."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from propest._core.errors import InputError
from propest.plots.paper.lettering import literal, printable
from propest.plots.paper.painting import Brush, paint, swatch
from propest.plots.paper.snapshot import Panel
from propest.plots.paper.ticks import as_dates, set_ticks

# Shares of the data's span, along x and along y.
_MARGINS = 0.02, 0.05


def _along_x(panel: Panel) -> Callable[[Any], Any]:
    return as_dates if panel.x.style == "date" else np.asarray


def draw_marks(ax: Axes, panel: Panel) -> None:
    """With the axes' scales and limits."""
    if panel.x.is_log:
        ax.set_xscale("log")
    if panel.y.is_log:
        ax.set_yscale("log")
    along_x = _along_x(panel)
    labelled = {}
    for mark in panel.marks:
        artists = paint(ax, Brush(mark, along_x))
        if mark.label and artists:
            labelled[mark.label] = artists[0]
    for label, artist in labelled.items():
        artist.set_label(literal(label))
    ax.margins(*_MARGINS)
    ax.autoscale_view()
    if panel.x.limits != (None, None):
        ax.set_xlim(*(None if end is None else float(along_x(end)) for end in panel.x.limits))
    if panel.y.limits != (None, None):
        ax.set_ylim(*panel.y.limits)


def legend_entries(panels: Iterable[Panel]) -> dict[str, tuple[Artist, ...]]:
    """Marks with one label share an entry. Of several panels, the first to have the label gives its look."""
    entries: dict[str, tuple[Artist, ...]] = {}
    for panel in panels:
        own: dict[str, tuple[Artist, ...]] = {}
        for mark in panel.marks:
            if mark.label:
                own[mark.label] = (*own.get(mark.label, ()), swatch(Brush(mark, np.asarray)))
        entries = entries | own | entries
    return entries


def draw_on(ax: Axes, panel: Panel) -> Axes:
    """On somebody's own axes, in their style, and beside whatever is there already."""
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes; got a {type(ax).__name__}.", "ax")
    handles, labels = ax.get_legend_handles_labels()
    draw_marks(ax, panel)
    set_ticks(ax.xaxis, panel.x)
    set_ticks(ax.yaxis, panel.y)
    ax.set(xlabel=literal(printable(panel.x.label)), ylabel=literal(printable(panel.y.label)))
    entries = legend_entries([panel])
    if entries:
        ax.legend([*handles, *entries.values()], [*labels, *(literal(printable(label)) for label in entries)])
    return ax
