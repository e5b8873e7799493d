"""The De-noise page's settings. What they do is in `model`."""

from dataclasses import dataclass

import param

from propest._core import limits
from propest._core.checks import Floats
from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.model import UNLINKED
from propest.models.core.table_source import TableModel, example_sources, source_choice
from propest.models.denoise.histogram_curves import curve_options
from propest.simulation.pdfs import PDFS
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.goofy.settings import SHORTEST_WINDOW

_SOURCES = {"Simulated, with known truth": "pdf", **OWN_SOURCES, **example_sources("penguins", "sunspots", "nile")}
_PDFS = {name: name for name in PDFS} | {"any beta(α, β)": "beta"}
_BANDS = {
    "Paper's formula, recalibrated": "calibrated",
    "Paper's formula, as published": "published",
    "Paper's formula, your calibration": "own",
    "Bootstrap (resampling)": "bootstrap",
}


@dataclass(frozen=True, eq=False)
class Pin:
    """A kept curve. ``widths`` lets it be rescaled when the bins change."""

    label: str
    x: Floats
    y: Floats
    widths: Floats | None = None


def _window(default: int, label: str, doc: str, top: int) -> param.Integer[int]:
    bounds = (SHORTEST_WINDOW, limits.WINDOW)
    return param.Integer(default, bounds=bounds, softbounds=(SHORTEST_WINDOW, top), label=label, doc=doc)


def _beta_shape(default: float, label: str) -> param.Number[float]:
    doc = "The beta distribution's mean is α/(α + β). Larger values make it narrower."
    return param.Number(default, bounds=(0.001, 10**6), softbounds=(0.5, 30), step=0.5, label=label, doc=doc)


class DenoiseSettings(TableModel):
    passing = ("zoom", "pins")
    column_settings = (
        *("column", "frequency", "low", "high", "log", "by", "first", "second"),
        *("x", "y", "floor", "ceiling", "selected", "pins", "zoom"),
    )

    view = settings.choice({"Histogram": "histogram", "Groups": "groups", "Series": "series"})
    source = source_choice(_SOURCES)

    # The histogram.
    pdf = settings.choice(_PDFS, "True shape", "The distribution that the sample is drawn from.", default="beta(3,15)")
    beta_a = _beta_shape(2.0, "Shape α")
    beta_b = _beta_shape(5.0, "Shape β")
    trials = settings.trials(200, "Sample size N", "How many observations are drawn.", top=100_000)
    seed = settings.seed()
    column = param.String(label="Column", doc="The column to de-noise.")
    frequency = param.String(
        label="Cases in each row", doc="The column that says how many cases a row stands for, if there is one."
    )
    holds = settings.choice(
        {"Observations": "observations", "Bin counts": "counts"},
        label="The column holds",
        doc="One value for each observation, or one count for each bin.",
    )
    bins = settings.histogram_bins()
    low = param.Number(None, label="Range from", doc="The lowest edge, such as a natural bound of 0. Empty: automatic.")
    high = param.Number(None, label="Range to", doc="The highest edge. Empty: automatic.")
    log = param.Boolean(False, label="Logarithmic axis", doc="Spreads out skewed, positive data.")

    # The groups.
    by = param.String(label="Group by", doc="The column that names each row's group.")
    first = param.String(label="Difference of", doc="The group whose curve the other is taken from.")
    second = param.String(label="Minus", doc="The group whose curve is taken away.")

    # The series.
    x = param.String(label="x", doc="Numbers or dates, in any order.")
    y = param.String(label="y", doc="The values to smooth. Gaps stay gaps.")
    floor = param.Number(None, label="Curve at least", doc="A natural bound, such as 0 for a flow. Empty: none.")
    ceiling = param.Number(None, label="Curve at most", doc="A natural bound, such as 100 for a percentage.")
    points = param.Integer(
        400, bounds=(20, 10**6), softbounds=(20, 100_000), label="Points n", doc="The sawtooth's length."
    )
    noise = param.Number(
        0.1,
        bounds=(0, 100),
        softbounds=(0, 0.5),
        step=0.01,
        label="Noise σ",
        doc="Its standard deviation. A tooth is 1 high.",
    )
    loess = param.Boolean(True, label="LOESS", doc="The usual local regression, set to remove as much noise.")
    savitzky_golay = param.Boolean(False, label="Savitzky-Golay", doc="A moving parabola, set to remove as much noise.")
    each_cycle = param.Boolean(False, label="Each cycle", doc="Also show the curve after each earlier cycle.")
    zoom: param.Parameter[tuple[float, float] | None] = param.Parameter(precedence=UNLINKED)

    # The smoothing and its band.
    suggested = param.Boolean(True, label="Suggested settings", doc="Let the four sliders follow the data.")
    tuned = param.Boolean(
        True, label="Suggest by tuning", doc="Suit the suggestion to the data's shape, and not just to their size."
    )
    l_min = _window(14, "Shortest window L_min", "The fewest points that a line is fitted to.", 60)
    l_max = _window(34, "Longest window L_max", "The most points that a line is fitted to. Longer is smoother.", 100)
    w_t = param.Number(
        0.25,
        bounds=(0, limits.POSITION_EXPONENT),
        softbounds=(0, 4),
        step=0.05,
        label="End weight W_T",
        doc="How much a line counts near its ends. Higher keeps sharp tips sharper.",
    )
    cycles = settings.cycles()
    curves = settings.choice(
        curve_options(),
        label="Curves",
        doc="GOOFY-loess (GOodness Of Fit Yclept-loess) is the paper's smoother, which the sliders steer.",
    )
    confidence = settings.confidence()
    band = settings.choice(
        _BANDS,
        label="Band of the sliders' curve",
        doc="The bootstrap holds at any settings, and the paper's formula (its Equation 10) only at those that it "
        "was calibrated for. For unequal bins, the bootstrap replaces the recalibrated band.",
    )
    calibration: param.Parameter[Calibration | None] = param.Parameter(precedence=UNLINKED, label="Calibration")
    simultaneous = param.Boolean(False, label="Simultaneous band", doc="Holds the whole curve at once, by bootstrap.")
    start = settings.start()
    weights = settings.choice(
        {"Student's t": "student", "Normal": "normal"},
        label="Weight form",
        doc="The distribution behind the goodness-of-fit weights.",
    )
    benchmark = settings.choice(
        {"All windows": "global", "Windows through the point": "local"},
        label="Benchmark for scatter",
        doc="What a window's scatter is judged against.",
    )

    # What a visitor has marked on the plot.
    selected = param.Integer(
        None,
        bounds=(0, 10**8),
        label="Show the lines through",
        doc="A bin or point, counted from 0. A click on the plot chooses one too.",
    )
    pins: param.Parameter[tuple[Pin, ...]] = param.Parameter((), precedence=UNLINKED)
