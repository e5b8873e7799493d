"""The de-noisers by name. An entry here reaches `denoise`, the command line, every selector and the shared tests.

A de-noiser with no options is one function and one line::

    def my_figures(rows: Floats, confidence: float, simultaneous: bool) -> Figures: ...

    "mine": Denoiser("My method", without_options(my_figures), microseconds_a_bin=5),

``rows`` holds checked counts, one histogram in each row. The figures are proportions of the same shape.
The bins are always equal: `unequal` stands in front of the registry.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial

from propest._core.checks import Floats
from propest.intervals.method import Figures
from propest.smoothing.bands.posterior import auto_figures
from propest.smoothing.goofy_histogram import Goofy, Outcome, goofy_figures
from propest.smoothing.tuning import tuned_alike, tuned_figures

FiguresFunction = Callable[[Floats, float, bool, Goofy], Outcome]


@dataclass(frozen=True)
class Denoiser:
    """One way to de-noise histograms.

    Attributes
    ----------
    label : str
        Its name in selectors and legends.
    figures : callable
        Takes the rows, the confidence, whether the band is simultaneous, and the caller's options.
    microseconds_a_bin : float
        Its rough cost on one core, for sizing and limiting work.
    takes : tuple of str
        The options that it accepts. `denoise` refuses the others.
    alike : callable, optional
        Replaces ``figures`` where the rows are versions of one histogram, and should share their settings.
    without_overflow : callable, optional
        Replaces ``figures`` where the end bins are known to hold nothing from beyond their edges.
    """

    label: str
    figures: FiguresFunction
    microseconds_a_bin: float
    takes: tuple[str, ...] = ()
    alike: FiguresFunction | None = None
    without_overflow: FiguresFunction | None = None

    def figures_of_versions(self, rows: Floats, confidence: float, simultaneous: bool, choice: Goofy) -> Outcome:
        return (self.alike or self.figures)(rows, confidence, simultaneous, choice)


def without_options(figures: Callable[[Floats, float, bool], Figures]) -> FiguresFunction:
    """Adapt a de-noiser that takes no options, and so has no settings to report."""

    def adapted(rows: Floats, confidence: float, simultaneous: bool, _: Goofy) -> Outcome:
        return Outcome(figures(rows, confidence, simultaneous), settings=None)

    return adapted


_GOOFY_OPTIONS = tuple(option.name for option in fields(Goofy))
_UNTUNED_OPTIONS = ("start", "weights", "benchmark", "band")

DENOISERS = {
    "auto": Denoiser(
        "Automatic",
        without_options(auto_figures),
        microseconds_a_bin=20,
        without_overflow=without_options(partial(auto_figures, may_overflow=False)),
    ),
    "goofy": Denoiser("GOOFY-loess", goofy_figures, microseconds_a_bin=2, takes=_GOOFY_OPTIONS),
    "tuned": Denoiser(
        "GOOFY-loess, tuned", tuned_figures, microseconds_a_bin=3000, takes=_UNTUNED_OPTIONS, alike=tuned_alike
    ),
}
