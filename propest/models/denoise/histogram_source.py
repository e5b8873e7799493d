"""The histogram that the De-noise page works on."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from propest import analyses
from propest._core.checks import Floats
from propest._core.notes import distinct
from propest.analyses.measurements.columns import OptionalRole, Roles, choose_roles
from propest.histograms.histogram import Histogram
from propest.io.table import Table
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call, python_lines
from propest.simulation.pdfs import TrialPdf, trial_pdf
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.unequal import on_even_grid

# The value of the ``frequency`` setting that asks for no column.
ONE_EACH = "(one)"
# Where the slider starts. While it stands there, the library may choose fewer bins to suit the data.
_USUAL_BINS = 100


@dataclass(frozen=True, eq=False)
class Sample:
    """``code`` defines ``hist``. ``truth`` is known for a trial pdf only, and ``binned`` for a table only.

    ``support`` is where that pdf ends, on each side where the bins reach further. ``tunings`` keeps the tuned
    settings for each weight form and benchmark, so that they are sought once.
    """

    histogram: Histogram
    axis_label: str
    code: tuple[str, ...]
    truth: Floats | None = None
    binned: analyses.Binned | None = None
    support: tuple[float | None, float | None] = (None, None)
    tunings: dict[tuple[str, str], GoofySettings] = field(default_factory=dict, init=False)

    @cached_property
    def grid(self) -> Histogram:
        """The equal bins that the smoother's windows count: the histogram's own, if it has them."""
        return on_even_grid(self.histogram.without_overflow())

    @property
    def counted(self) -> analyses.Counted | None:
        return None if self.binned is None else self.binned.counted

    def script(self, *lines: str) -> str:
        """Code that makes this histogram, and goes on with these lines."""
        return python_lines(*self.code, *lines)


def draw_sample(
    loaded: Loaded | None,
    pdf: str,
    beta_a: float,
    beta_b: float,
    trials: int,
    seed: int,
    column: str,
    frequency: str,
    holds: str,
    bins: int,
    low: float | None,
    high: float | None,
    log: bool,
) -> Sample:
    if loaded is None:
        pdf_name = f"beta({beta_a:g},{beta_b:g})" if pdf == "beta" else pdf
        return _from_pdf(pdf_name, trials, bins, seed, low, high)

    table = loaded.table
    reads_counts = holds == "counts"
    options: dict[str, Any] = {"counts": True}
    if not reads_counts:
        options = binning_options(table, roles_of(table, column, frequency).column, bins, low, high, log)
        options["frequency"] = frequency_role(frequency)
    binned = analyses.histogram(table, column=column or None, **options)

    if not reads_counts:
        options["frequency"] = binned.frequency or False
    code = (
        loaded.code,
        "binned = " + call("pe.analyses.histogram", "table", column=binned.column, **options),
        "hist = binned.histogram",
    )
    credited = replace(binned.histogram, notes=distinct(binned.notes, loaded.notes))
    return Sample(credited, f"bin of {binned.column}" if reads_counts else binned.column, code, binned=binned)


def frequency_role(frequency: str) -> OptionalRole:
    """The analyses' argument that this setting stands for."""
    return False if frequency == ONE_EACH else frequency or None


def roles_of(table: Table, column: str, frequency: str, counts: bool = False) -> Roles:
    """The columns that these settings stand for, even while they are empty."""
    return choose_roles(table, column or None, False if counts else frequency_role(frequency), counts)


def _from_pdf(name: str, trials: int, bins: int, seed: int, low: float | None, high: float | None) -> Sample:
    shape = trial_pdf(name)
    shape_code = f"pe.trial_pdf({name!r})"
    if low is not None or high is not None:
        shape = shape.between(shape.low if low is None else low, shape.high if high is None else high)
        shape_code += f".between({shape.low!r}, {shape.high!r})"
    code = f"hist = {shape_code}.sample({trials}, bins={bins}, seed={seed})"
    start, end = _support(shape)
    # A range that the visitor has stated is shown whole.
    support = (start if low is None else None, end if high is None else None)
    return Sample(shape.sample(trials, bins, seed), "x", (code,), truth=shape.proportions(bins), support=support)


def _support(shape: TrialPdf) -> tuple[float | None, float | None]:
    """The page's pdfs end at 0, at 1, or nowhere."""
    below_zero, below_one = shape.cdf(np.array([0.0, 1.0]))
    start = 0.0 if below_zero == 0 and shape.low < 0 < shape.high else None
    end = 1.0 if below_one == 1 and shape.low < 1 < shape.high else None
    return start, end


def binning_options(
    table: Table, name: str, bins: int, low: float | None, high: float | None, log: bool
) -> dict[str, Any]:
    """The arguments of `histogram` that these settings stand for, without those left at their default."""
    wanted_bins = None if bins == _USUAL_BINS else bins
    bounds = None if low is None and high is None else (low, high)
    # The page hides what does not apply to times, though a link may still carry it.
    if name in table.names_of("Mm"):
        bounds = None
    if name in table.names_of("M"):
        log = False
    options = {"bins": wanted_bins, "bounds": bounds, "log": log}
    return {option: value for option, value in options.items() if value}
