"""The histogram that the De-noise page works on."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from propest import analyses
from propest._core.checks import Floats
from propest._core.notes import distinct
from propest.histograms.histogram import Histogram
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call, python_lines
from propest.models.denoise.binning import binning_options, frequency_role, roles_of
from propest.simulation.pdfs import TrialPdf, trial_pdf
from propest.smoothing.tuning import Tuning
from propest.smoothing.unequal import on_even_grid


@dataclass(frozen=True, eq=False)
class Sample:
    """``code`` defines ``hist``. ``truth`` is known for a trial pdf only, and ``binned`` for a table only.

    ``support`` is where that pdf ends, on each side where the bins reach further. ``tunings`` keeps the
    search for each weight form and benchmark, so that it is made once.
    """

    histogram: Histogram
    axis_label: str
    code: tuple[str, ...]
    truth: Floats | None = None
    binned: analyses.Binned | None = None
    support: tuple[float | None, float | None] = (None, None)
    tunings: dict[tuple[str, str], Tuning] = field(default_factory=dict, init=False)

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
    if holds == "counts":
        binned = analyses.histogram(table, column=column or None, counts=True)
        return _from_table(loaded, binned, f"bin of {binned.column}", counts=True)
    options = binning_options(table, roles_of(table, column, frequency).column, bins, low, high, log)
    binned = analyses.histogram(table, column=column or None, frequency=frequency_role(frequency), **options)
    return _from_table(loaded, binned, binned.column, **options, frequency=binned.frequency or False)


def _from_table(loaded: Loaded, binned: analyses.Binned, axis_label: str, **arguments: object) -> Sample:
    binning = call("pe.analyses.histogram", "table", column=binned.column, **arguments)
    code = (loaded.code, f"binned = {binning}", "hist = binned.histogram")
    credited = replace(binned.histogram, notes=distinct(binned.notes, loaded.notes))
    return Sample(credited, axis_label, code, binned=binned)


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
    return Sample(shape.sample(trials, bins, seed), "Value", (code,), truth=shape.proportions(bins), support=support)


def _support(shape: TrialPdf) -> tuple[float | None, float | None]:
    """The page's pdfs end at 0, at 1, or nowhere."""
    below_zero, below_one = shape.cdf(np.array([0.0, 1.0]))
    start = 0.0 if below_zero == 0 and shape.low < 0 < shape.high else None
    end = 1.0 if below_one == 1 and shape.low < 1 < shape.high else None
    return start, end
