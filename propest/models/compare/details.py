"""The Compare page's closer looks: at one cell, at GOOFY-loess's settings, and at its band."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.progress import Progress
from propest._core.wording import counted
from propest.models.compare.studies import USUAL_CONFIDENCE, check_simulation, compare_code, introduced
from propest.models.core.report import Grid, Report, reporting
from propest.models.core.shown_code import python_lines
from propest.simulation.calibrate import FEWEST_RUNS, PAPER_TRIALS, calibration_steps, calibration_study
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.contestants import find_contestant
from propest.simulation.pdfs import PAPER_PDFS
from propest.simulation.study import Study
from propest.smoothing.bands.calibration import Calibration, published
from propest.smoothing.goofy.settings import usual_l_min
from propest.smoothing.goofy_histogram import Goofy
from propest.smoothing.tuning import END_WEIGHTS, window_lengths

# A bin belongs to the bulk if its true share is at least this much of the peak's. Bands behave otherwise in the tails.
_BULK_SHARE = 0.1
# The map's colours start at this share of the best S/N, so that they tell the good settings apart.
_LOWEST_COLOUR_SHARE = 0.5


@dataclass(frozen=True, eq=False, kw_only=True)
class CellReport(Report):
    """One method on one pdf at one N: figures for each bin, and a few of the runs."""

    bins: pd.DataFrame
    examples: list[pd.DataFrame]
    method: str
    confidence: float


def one_cell(
    pdf: str, trials: int, method: str, runs: int, bins: int, seed: int, confidence: float
) -> Iterator[Progress[CellReport]]:
    """Run one method on one pdf at one N."""
    study = Study.of(pdf, trials, method, runs, bins, seed, confidence)
    check_simulation(study)
    code = python_lines(compare_code(study, [pdf]), f"print(study.per_bin({pdf!r}, {trials}, {method!r}))")

    label = introduced(find_contestant(method).label)

    def describe(result: Comparison) -> CellReport:
        per_bin = result.per_bin(pdf, trials, method)
        overall = result.to_frame().iloc[0]
        return CellReport(
            caption=f"On {counted(overall.runs, 'histogram')} of {counted(trials, 'observation')}, "
            f"{label} has a signal-to-noise (S/N) of {overall.sn:.2f} ± {overall.sn_se:.2f}. "
            f"{_band_coverage(per_bin, confidence)}",
            table=per_bin.copy,
            code=code,
            bins=per_bin,
            examples=result.examples(pdf, trials, method),
            method=method,
            confidence=confidence,
        )

    yield from reporting(comparison_steps(study), describe)


def _band_coverage(per_bin: pd.DataFrame, confidence: float) -> str:
    if per_bin.coverage.hasnans:
        return "It has no band."
    in_bulk = per_bin.truth >= _BULK_SHARE * per_bin.truth.max()
    bulk = f"Its {100 * confidence:g}% band holds the truth {per_bin.coverage[in_bulk].mean():.1%} of the time"
    if in_bulk.all():
        return f"{bulk}."
    return f"{bulk} in the bulk, and {per_bin.coverage[~in_bulk].mean():.1%} in the tails."


def settings_map(pdf: str, trials: int, cycles: int, runs: int, bins: int, seed: int) -> Iterator[Progress[Grid]]:
    """GOOFY-loess's mean S/N, with a row for each W_T and a column for each L_max."""
    lengths = window_lengths(bins)
    windows = [(usual_l_min(l_max), l_max) for l_max in lengths.tolist()]
    end_weights = END_WEIGHTS.tolist()
    cells = [Goofy(l_min=l_min, l_max=l_max, w_t=w_t, cycles=cycles) for w_t in end_weights for l_min, l_max in windows]
    study = Study.of(pdf, trials, cells, runs, bins, seed, USUAL_CONFIDENCE)
    check_simulation(study)
    code = python_lines(
        "grid = [",
        f"    pe.Goofy(l_min=l_min, l_max=l_max, w_t=w_t, cycles={cycles})",
        f"    for w_t in {end_weights}",
        f"    for l_min, l_max in {windows}",
        "]",
        f"print(pe.compare({pdf!r}, {trials}, grid, runs={runs}, bins={bins}, seed={seed}))",
    )

    def describe(result: Comparison) -> Grid:
        sn_by_method = result.to_frame().set_index("method").sn
        sn = sn_by_method.reindex(list(study.methods)).to_numpy()  # In the cells' order; NaN for those not begun.
        best = cells[int(np.nanargmax(sn))]
        top = float(np.nanmax(sn))
        return Grid.of(
            x=("l_max", lengths.astype(np.float64)),
            y=("w_t", END_WEIGHTS),
            values=("sn", sn.reshape(len(end_weights), len(windows))),
            colour_range=(_LOWEST_COLOUR_SHARE * top, top),
            caption=f"On the {pdf} shape at N = {trials:,}, the paper's smoother reaches its best signal-to-noise "
            f"(S/N), {top:.2f}, with a longest window L_max = {best.l_max} and an end weight W_T = {best.w_t:g}. "
            "Click a cell to open its settings on the De-noise page.",
            code=code,
        )

    yield from reporting(comparison_steps(study), describe)


@dataclass(frozen=True, eq=False, kw_only=True)
class CalibrationReport(Report):
    """The constants of Eq. 10, as simulated here and as published."""

    ours: Calibration
    paper: Calibration


def calibration(start: str, tolerance: float, runs: int, bins: int, seed: int) -> Iterator[Progress[CalibrationReport]]:
    """Fit A₀ and B₀ anew, on the paper's pdfs and sample sizes."""
    study = calibration_study(Goofy(start), PAPER_PDFS, PAPER_TRIALS, max(runs, FEWEST_RUNS), bins, seed)
    paper = published(start)
    check_simulation(study)
    call = f"calibration = pe.calibrate({study.runs}, bins={bins}, start={start!r}, tolerance={tolerance}, seed={seed})"

    def describe(fit: Callable[[], Calibration]) -> CalibrationReport:
        ours = fit()
        return CalibrationReport(
            caption=f"The band's constants are A₀ = {ours.a0:.2f} and B₀ = {ours.b0:.0f} for the suggested settings; "
            f"the paper has {paper.a0:.2f} and {paper.b0:.0f} for its own. "
            f"At a tolerance of {tolerance:g}, the safety factor ρ leaves the band too narrow "
            f"in about {50 * (1 - tolerance):.2g}% of histograms.",
            table=lambda: ours.to_frame().assign(paper_psi=paper.rho(ours.trials)),
            code=python_lines(call, "print(calibration.to_frame())"),
            ours=ours,
            paper=paper,
        )

    yield from reporting(calibration_steps(study, tolerance=tolerance), describe)
