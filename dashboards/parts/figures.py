"""The figures that a layout shows."""

from collections.abc import Iterator
from typing import Any

import panel as pn
from bokeh.models import Plot

FIGURE_PANES = pn.pane.Bokeh | pn.pane.HoloViews


def figure_in(pane: pn.pane.Bokeh | pn.pane.HoloViews) -> Plot:
    if isinstance(pane, pn.pane.Bokeh):
        return pane.object
    plot, _ = next(iter(pane._plots.values()))
    return plot.state


def has_a_faded_figure(layout: pn.Column) -> bool:
    """A panel that follows behind the main picture fades while it is outdated."""
    faded = layout.select(lambda part: float(part.styles.get("opacity", 1)) < 1)
    in_sight = [pane for panes in figure_panes(layout) for pane in panes]
    return any(pane in in_sight for part in faded for pane in part.select(lambda each: isinstance(each, FIGURE_PANES)))


def figure_panes(part: Any) -> Iterator[list[Any]]:
    """Those in sight, from top to bottom. Single figures that stand side by side come in one list."""
    if not part.visible:
        return
    if isinstance(part, FIGURE_PANES):
        yield [part]
    elif isinstance(part, pn.layout.ListLike):
        children = [list(figure_panes(child)) for child in part]
        groups = [group for child in children for group in child]
        if groups and isinstance(part, pn.Row) and all(len(child) <= 1 for child in children):
            groups = [[pane for group in groups for pane in group]]
        yield from groups
