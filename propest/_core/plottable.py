"""The one call that reaches forward in the order of packages: from a result to its picture."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bokeh.plotting import figure


class Plottable:
    """A result for which `propest.plots` has a figure."""

    def plot(self) -> "figure":
        """Draw this result.

        Returns
        -------
        bokeh.plotting.figure
            It shows itself as the last line of a notebook's cell, with no network. In a script, pass it
            to ``bokeh.io.show`` or ``bokeh.io.save``.

        Examples
        --------
        >>> import propest as pe
        >>> picture = pe.proportions([12, 5, 3]).plot()
        >>> picture.title = "Answers to the first question"
        """
        # Here, so that importing the library loads no Bokeh.
        from propest.plots.results import notebook_figure

        return notebook_figure(self)
