"""The histogram that the De-noise page works on."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from propest._core.checks import Floats
from propest.histograms.histogram import Histogram
from propest.io.table import Table
from propest.io.table_histogram import bin_column, counts_column, likeliest_column
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call, python_lines
from propest.simulation.pdfs import TrialPdf, trial_pdf
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.unequal import on_even_grid

# Where the slider starts. While it stands there, the library may choose fewer bins to suit the data.
_USUAL_BINS = 100
# As a share of the narrowest bin: edges this close differ by rounding alone.
_SAME_EDGE = 1e-9


@dataclass(frozen=True, eq=False)
class Sample:
    """``code`` defines ``hist``. ``truth`` is known for a trial pdf only.

    ``support`` is where that pdf ends, on each side where the bins reach further. ``tunings`` keeps the tuned
    settings for each weight form and benchmark, so that they are sought once.
    """

    histogram: Histogram
    axis_label: str
    code: tuple[str, ...]
    truth: Floats | None = None
    code_needs_numpy: bool = False
    support: tuple[float | None, float | None] = (None, None)
    tunings: dict[tuple[str, str], GoofySettings] = field(default_factory=dict, init=False)

    @cached_property
    def grid(self) -> Histogram:
        """The equal bins that the smoother's windows count: the histogram's own, if it has them."""
        return on_even_grid(self.histogram.without_overflow())

    def script(self, *lines: str) -> str:
        """Code that makes this histogram, and goes on with these lines."""
        return python_lines(*self.code, *lines, numpy=self.code_needs_numpy)


def draw_sample(
    loaded: Loaded | None,
    pdf: str,
    beta_a: float,
    beta_b: float,
    trials: int,
    seed: int,
    column: str,
    holds: str,
    bins: int,
    low: float | None,
    high: float | None,
    log: bool,
) -> Sample:
    if loaded is None:
        pdf_name = f"beta({beta_a:g},{beta_b:g})" if pdf == "beta" else pdf
        return _from_pdf(pdf_name, trials, bins, seed, low, high)

    name = loaded.table.heading(column or likeliest_column(loaded.table, holds == "counts"))
    if holds == "counts":
        sample = _from_counts(loaded.table, name)
    else:
        sample = _from_observations(loaded.table, name, bins, low, high, log)
    notes = dict.fromkeys((*loaded.table.notes, *sample.histogram.notes, *loaded.notes))
    credited = replace(sample.histogram, notes=tuple(notes))
    return replace(sample, histogram=credited, code=(loaded.code, *sample.code))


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


def _from_counts(table: Table, name: str) -> Sample:
    histogram = counts_column(table, name)
    options: dict[str, object] = {}
    if histogram.unit != "number":
        options["unit"] = histogram.unit
    if any(histogram.open_ends):
        options["open_ends"] = tuple(map(bool, histogram.open_ends))

    # Where the rows had to be sorted into bins, the column as it stands is not the histogram.
    in_order = table.column(name).values.tolist() == histogram.counts.tolist()
    counts_code = f"table[{name!r}]" if in_order else str(histogram.counts.tolist())
    code = "hist = " + call("pe.Histogram", counts_code, _edges_code(histogram.edges), **options)
    return Sample(histogram, f"bin of {name}", (code,), code_needs_numpy=True)


def _edges_code(edges: Floats) -> str:
    first, last = float(edges[0]), float(edges[-1])
    spacings = {"linspace": np.linspace(first, last, edges.size)}
    if first > 0:
        spacings["geomspace"] = np.geomspace(first, last, edges.size)
    for spacing, regular in spacings.items():
        if np.allclose(regular, edges, rtol=0, atol=_SAME_EDGE * np.diff(edges).min()):
            return f"np.{spacing}({first:.15g}, {last:.15g}, {edges.size})"
    return str(edges.tolist())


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


def _from_observations(table: Table, name: str, bins: int, low: float | None, high: float | None, log: bool) -> Sample:
    given = binning_options(table, name, bins, low, high, log)
    histogram = bin_column(table, name, given.get("bins"), given.get("bounds"), "log" in given)
    steps, values = _values_code(table, name)
    return Sample(histogram, name, (*steps, "hist = " + call("pe.histogram", values, **given)))


def _values_code(table: Table, name: str) -> tuple[list[str], str]:
    """Lines that restore what a column of a DataFrame cannot hold, and then the code for its values."""
    column, values = table.column(name), f"table[{name!r}]"
    if column.is_time_of_day:
        return ["import pandas as pd", f"times = (pd.Timestamp(0) + {values}).dt.time"], "times"

    censored: dict[str, int] = {}
    for sign, ends in (("<", column.below), (">", column.above)):
        if ends is not None:
            distinct, repeats = np.unique(ends[np.isfinite(ends)], return_counts=True)
            censored |= {
                f"{sign}{end!r}": times for end, times in zip(distinct.tolist(), repeats.tolist(), strict=True)
            }
    if not censored:
        return [], values
    steps = [
        f"censored = {censored}",
        f"values = {values}.dropna().tolist()",
        "values += [cell for cell, times in censored.items() for _ in range(times)]",
    ]
    return steps, "values"
