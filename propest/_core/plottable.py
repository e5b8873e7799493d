"""A result's ``plot`` method, which knows nothing of what draws."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, overload

from propest._core.pickling import Picklable

if TYPE_CHECKING:
    from bokeh.plotting import figure
    from matplotlib.axes import Axes


class Plottable(Picklable):
    """A result for which `propest.plots` has a figure."""

    # Set on importing `propest`, since the plots come after the results in the order of packages.
    _figure_of: ClassVar[Callable[[object, "Axes | None"], "figure | Axes"]]

    @overload
    def plot(self, ax: None = None) -> "figure": ...

    @overload
    def plot(self, ax: "Axes") -> "Axes": ...

    def plot(self, ax: "Axes | None" = None) -> "figure | Axes":
        """Draw this result.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Draw on these axes, beside whatever they hold already.

        Returns
        -------
        bokeh.plotting.figure or matplotlib.axes.Axes
            ``ax``, if it is given. Otherwise a Bokeh figure, which shows itself as the last line of a notebook's
            cell, with no network. In a script, pass it to ``bokeh.io.show`` or ``bokeh.io.save``.

        Examples
        --------
        >>> import propest as pe
        >>> picture = pe.proportions([12, 5, 3]).plot()
        >>> picture.title = "Answers to the first question"
        """
        return Plottable._figure_of(self, ax)
