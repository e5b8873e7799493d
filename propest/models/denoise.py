"""The De-noise page's model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import param

from propest import limits
from propest.checks import Floats
from propest.intervals.registry import STARTS
from propest.models import settings
from propest.models.histogram_fit import chosen_settings, describe, fit_histogram
from propest.models.histogram_source import draw_sample
from propest.models.model import UNLINKED
from propest.models.output import Output
from propest.models.table_source import OWN_SOURCES, TableModel, example_sources
from propest.simulation.pdfs import PDFS
from propest.smoothing.settings import SHORTEST_WINDOW, GoofySettings

MOST_PINS = 4
SLIDERS = ("l_min", "l_max", "w_t", "cycles")


@dataclass(frozen=True, eq=False)
class Pin:
    """A kept curve. ``widths`` lets it be rescaled when the bins change."""

    label: str
    x: Floats
    y: Floats
    widths: Floats | None = None


def _window(default: int, label: str, doc: str, top: int) -> Any:
    bounds = (SHORTEST_WINDOW, limits.WINDOW)
    return param.Integer(default, bounds=bounds, softbounds=(SHORTEST_WINDOW, top), label=label, doc=doc)


def _beta_shape(default: float, symbol: str) -> Any:
    return param.Number(
        default, bounds=(0.001, 10**6), softbounds=(0.5, 30), step=0.5, label=f"Shape {symbol}",
        doc="A parameter of the beta pdf.",
    )  # fmt: skip


class DenoiseModel(TableModel):
    column_settings = ("column", "low", "high", "log", "selected", "pins")

    view = param.Selector(objects={"Histogram": "histogram"})
    source = param.Selector(objects={"Trial pdf": "pdf", **OWN_SOURCES, **example_sources("penguins", "sunspots")})
    pdf = param.Selector(
        objects={name: name for name in PDFS} | {"any beta(α, β)": "beta"},
        default="beta(3,15)",
        label="Trial pdf",
        doc="The known shape that the sample is drawn from.",
    )
    beta_a = _beta_shape(2.0, "α")
    beta_b = _beta_shape(5.0, "β")
    trials = settings.trials(200, "Sample size N", "How many observations are drawn.", top=100_000)
    seed = settings.seed()
    column = param.String(label="Column", doc="The column to de-noise.")
    holds = param.Selector(
        objects={"Observations": "observations", "Bin counts": "counts"},
        label="The column holds",
        doc="One value for each observation, or one count for each bin.",
    )
    bins = param.Integer(
        100, bounds=(SHORTEST_WINDOW, limits.BINS), softbounds=(10, 300), label="Bins b",
        doc="Rounded data get fewer bins where more would leave a comb.",
    )  # fmt: skip
    low = param.Number(None, label="Range from", doc="The lowest edge, such as a natural bound of 0. Empty: automatic.")
    high = param.Number(None, label="Range to", doc="The highest edge. Empty: automatic.")
    log = param.Boolean(False, label="Logarithmic axis", doc="Spreads out skewed, positive data.")

    suggested = param.Boolean(True, label="Suggested settings", doc="Let the four sliders follow N and b.")
    l_min = _window(11, "Shortest window L_min", "The fewest points that a line is fitted to.", 60)
    l_max = _window(36, "Longest window L_max", "The most points that a line is fitted to. Longer is smoother.", 100)
    w_t = param.Number(
        0.5, bounds=(0, limits.POSITION_EXPONENT), softbounds=(0, 4), step=0.05, label="End weight W_T",
        doc="How much a line counts near its ends. Higher keeps cusps sharper.",
    )  # fmt: skip
    cycles = param.Integer(
        3, bounds=(1, limits.CYCLES), softbounds=(1, 6), label="Cycles", doc="How many times to smooth."
    )
    confidence = settings.confidence()
    start = param.Selector(
        objects={method.label: name for name, method in STARTS.items()},
        label="Starting estimator",
        doc="The raw estimate that is smoothed.",
    )
    weights = param.Selector(
        objects={"Student's t": "student", "Normal": "normal"},
        label="Weight form",
        doc="The distribution behind the goodness-of-fit weights.",
    )
    benchmark = param.Selector(
        objects={"All windows": "global", "Windows through the point": "local"},
        label="σ benchmark",
        doc="What a window's scatter is judged against.",
    )
    selected = param.Integer(
        None, bounds=(0, 10**8), label="Show the lines through bin",
        doc="Counted from 0. A click on the plot chooses one too.",
    )  # fmt: skip
    pins = param.Parameter((), precedence=UNLINKED)

    def __init__(self, **given: Any) -> None:
        super().__init__(**(self.implied(given) | given))
        self.sample = Output(self, draw_sample)
        self.smoothing = Output(self, chosen_settings)
        self.fit = Output(self, fit_histogram)
        self.fit.param.watch(lambda event: self._follow_suggestion(event.new.curve.settings), "result")

    def change(self, name: str, value: Any) -> None:
        if name in SLIDERS:
            # One window length pushes the other along, as on a range slider.
            pushed = {"l_min": {"l_max": max(value, self.l_max)}, "l_max": {"l_min": min(value, self.l_min)}}
            self.param.update(suggested=False, **{name: value}, **pushed.get(name, {}))
        elif name in ("column", "holds"):
            self.param.update(**({other: self.param[other].default for other in self.column_settings} | {name: value}))
        elif name == "pdf":
            self.param.update(pdf=value, pins=(), low=None, high=None)
        elif name == "log":
            self.param.update(log=value, pins=())
        else:
            super().change(name, value)

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        return {"suggested": False} if any(name in values for name in SLIDERS) else {}

    def _follow_suggestion(self, used: GoofySettings) -> None:
        if self.suggested:
            self.param.update(**{name: getattr(used, name) for name in SLIDERS})

    def new_sample(self) -> None:
        self.seed = settings.next_seed(self.seed)

    def pin(self) -> None:
        if (fit := self.fit.result) is not None:
            histogram = fit.sample.histogram
            kept = Pin(describe(fit.curve.settings), histogram.centres, fit.curve.estimate, histogram.widths)
            self.pins = (*self.pins, kept)[-MOST_PINS:]

    def select_at(self, x: float) -> None:
        """Select the bin at this position, or let go of it if it is selected."""
        if (fit := self.fit.result) is not None:
            edges = fit.sample.histogram.edges
            place = int(np.searchsorted(edges, x, side="right")) - 1
            self.selected = place if 0 <= place < edges.size - 1 and place != self.selected else None
