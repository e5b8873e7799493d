"""Plain Bokeh figures, for notebooks, the command line and the pages alike. They load on first use."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bokeh.plotting import figure
    from matplotlib.axes import Axes


def figure_of(result: object, ax: "Axes | None" = None) -> "figure | Axes":
    from propest.plots.results import canvas_of, notebook_figure

    if ax is None:
        return notebook_figure(result)
    from propest.plots.paper.axes import draw_on
    from propest.plots.paper.snapshot import snapshot

    return draw_on(ax, snapshot(canvas_of(result).figure))
