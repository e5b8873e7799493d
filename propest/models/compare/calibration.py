"""GOOFY-loess's band, calibrated anew on the paper's shapes and sample sizes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import param

from propest._core.progress import Progress
from propest.models.compare.studies import (
    work_of,
)
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report, reporting
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.simulation.calibrate import FEWEST_RUNS, PAPER_TRIALS, calibration_steps, calibration_study
from propest.simulation.pdfs import PAPER_PDFS
from propest.simulation.study import Study
from propest.smoothing.bands.calibration import USUAL_TOLERANCE, Calibration, published
from propest.smoothing.goofy_histogram import Goofy


@dataclass(frozen=True, eq=False, kw_only=True)
class CalibrationReport(Report):
    """The constants of Eq. 10, as simulated here and as published."""

    ours: Calibration
    paper: Calibration


class CalibrationView(View):
    key = "calibration"
    title = "Band calibration"
    guide = Guide(
        text="""
            After smoothing, the usual formula for a share's standard error σ no longer applies, so the paper fits a new
            one to simulations, with the constants A₀ and B₀. One histogram's σ can still come out too small by chance,
            so it is divided by a safety factor ρ: the lower ρ is, the wider the band. The dots are the ρ simulated here
            at each sample size N, and the solid curve Ψ is fitted through them. The dashed curve is the paper's, which
            was made for its own smoothing settings.
        """,
        formula="""
            σ = √(p̂(1 − p̂)/(A₀N + B₀)) / ρ(N), for a bin's smoothed share p̂
            ρ = mean − 2.576 standard deviations of (one run's σ / the true σ), at a tolerance of 0.99
        """,
        source="The paper's Section 3.5, Equations 9 and 10, Table 1 and Figure 13.",
    )

    start = settings.start()
    tolerance = param.Number(
        USUAL_TOLERANCE,
        bounds=(0.5, 1),
        inclusive_bounds=(True, False),
        softbounds=(0.5, 0.995),
        step=0.005,
        label="Caution (tolerance)",
        doc="A higher one gives a wider band, which is less often too narrow.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.band_study = Output(model, band_study)
        self.calibration: Output[CalibrationReport] = Output(model, calibration, lambda band_study: work_of(band_study))
        self.output = self.calibration


def band_study(start: str, runs: int, bins: int, seed: int) -> Study:
    return calibration_study(Goofy(start), PAPER_PDFS, PAPER_TRIALS, max(runs, FEWEST_RUNS), bins, seed)


def calibration(
    band_study: Study, start: str, tolerance: float, bins: int, seed: int
) -> Iterator[Progress[CalibrationReport]]:
    paper = published(start)
    options = f"bins={bins}, start={start!r}, tolerance={tolerance}, seed={seed}"
    call = f"calibration = pe.calibrate({band_study.runs}, {options})"

    def describe(fit: Callable[[], Calibration]) -> CalibrationReport:
        ours = fit()
        return CalibrationReport(
            caption="The smoother's band is divided by a safety factor, so a lower factor widens it more. "
            f"The simulated factor is {ours.measured_rho[0]:.2f} at N = {ours.trials[0]:,} "
            f"and {ours.measured_rho[-1]:.2f} at N = {ours.trials[-1]:,}.",
            notes=(
                f"At a tolerance of {tolerance:g}, the band is still too narrow in about {50 * (1 - tolerance):.2g}% "
                f"of histograms. Its formula has the constants A₀ = {ours.a0:.2f} and B₀ = {ours.b0:.0f} for the "
                f"suggested settings; the paper has {paper.a0:.2f} and {paper.b0:.0f} for its own.",
            ),
            table=lambda: ours.to_frame().assign(paper_psi=paper.rho(ours.trials)),
            code=python_lines(call, "print(calibration.to_frame())"),
            ours=ours,
            paper=paper,
        )

    yield from reporting(calibration_steps(band_study, tolerance=tolerance), describe)
