"""Plain Bokeh figures, for notebooks, the command line and the pages alike. They load on first use."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bokeh.plotting import figure


def figure_of(result: object) -> "figure":
    from propest.plots.results import notebook_figure

    return notebook_figure(result)
