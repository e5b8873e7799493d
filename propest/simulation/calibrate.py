"""Fitting the constants of the band in Eq. 9 and 10 by simulation (Section 3.5)."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.progress import Progress, finish
from propest.binomial.normal import normal_quantile
from propest.intervals.registry import MethodLike
from propest.simulation import tally
from propest.simulation.checkpoint import Checkpoint
from propest.simulation.pdfs import PAPER_PDFS, PdfsLike
from propest.simulation.study import Cell, Study, study_steps
from propest.smoothing.bands.calibration import USUAL_TOLERANCE, Calibration, checked_tolerance, psi_curve
from propest.smoothing.goofy_histogram import Goofy

PAPER_TRIALS = (*range(40, 201, 20), 400, 800, 1600, 3600, 6400, 9600, 12_800)
FEWEST_RUNS = 20
# The tolerance's normal quantile is rounded as in the paper, which has 2.576 for 0.99.
_QUANTILE_PLACES = 3
# A mean squared error below this is rounding, not scatter.
_NO_SCATTER = 1e-28
# A small ridge keeps Ψ level where few sample sizes leave it open.
_RIDGE = 1e-3


def calibrate(
    runs: int = 10_000,
    *,
    pdfs: PdfsLike = PAPER_PDFS,
    trials: ArrayLike = PAPER_TRIALS,
    bins: int = 100,
    start: MethodLike | None = None,
    l_min: int | None = None,
    l_max: int | None = None,
    w_t: float | None = None,
    cycles: int | None = None,
    weights: Literal["student", "normal"] | None = None,
    benchmark: Literal["global", "local"] | None = None,
    tolerance: float = USUAL_TOLERANCE,
    seed: int = 0,
    executor: Executor | None = None,
) -> Calibration:
    """Fit GOOFY-loess's band for these bins, start and settings. Use it as ``denoise(..., band=calibration)``.

    The defaults are the paper's six pdfs and 16 sample sizes.

    Parameters
    ----------
    runs : int
        Histograms for each pdf and N, at least 20.
    pdfs : list
        Anything that `trial_pdf` takes.
    trials : array_like
        The sample sizes N.
    bins : int
        Bins in each histogram.
    start, l_min, l_max, w_t, cycles, weights, benchmark : optional
        The settings of GOOFY-loess, as in `denoise`.
    tolerance : float
        From 0.5 to under 1. The band's σ is too small in about (1 − tolerance)/2 of histograms, so a higher
        tolerance gives a wider band. It changes ρ, and leaves A₀ and B₀ alone.
    seed : int
        The same seed gives the same histograms.
    executor : concurrent.futures.Executor, optional
        The default is local threads. The result does not depend on it.

    Returns
    -------
    Calibration
        The band's constants, with the settings that they hold for.

    References
    ----------
    Friedman (2016), Section 3.5.

    Examples
    --------
    >>> import propest as pe
    >>> calibration = pe.calibrate(20, pdfs=["normal"], trials=[100, 400], bins=30)
    >>> calibration.a0 > 0
    True
    """
    choice = Goofy(start, l_min, l_max, w_t, cycles, weights, benchmark)
    steps = calibration_steps(calibration_study(choice, pdfs, trials, runs, bins, seed), executor, None, tolerance)
    return finish(steps)()


def calibration_study(choice: Goofy, pdfs: PdfsLike, trials: ArrayLike, runs: int, bins: int, seed: int) -> Study:
    # The band plays no part in the sums, so the one that needs no calibration of ours is named.
    method = replace(choice, band="published")
    return Study.of(pdfs, trials, method, checks.whole_number(runs, "runs", FEWEST_RUNS, limits.RUNS), bins, seed, 0.95)


def calibration_steps(
    study: Study,
    executor: Executor | None = None,
    checkpoint: Checkpoint | None = None,
    tolerance: float = USUAL_TOLERANCE,
) -> Iterator[Progress[Callable[[], Calibration]]]:
    """Each step gives a function that fits what is simulated so far, since a fit takes longer than a step."""
    tolerance = checked_tolerance(tolerance)
    for step in study_steps(study, executor, checkpoint):
        yield Progress(step.done, partial(_fit, study, step.result, tolerance))


def _ratios(found: tally.Tally, truth: Floats, tolerance: float) -> tuple[float, float]:
    """The medians over the bins of √(p̂(1 − p̂))/σ_MC: of its mean, and of its lower tolerance limit."""
    means = found.sums / max(found.runs, 1)
    kept = (truth > 0) & (means[tally.SQUARED_ERROR] > _NO_SCATTER)
    if not kept.any():
        return np.nan, np.nan
    mean, square, error = means[[tally.SIGMA_SHAPE, tally.VARIANCE_SHAPE, tally.SQUARED_ERROR]][:, kept]
    reach = round(float(normal_quantile(tolerance)), _QUANTILE_PLACES)
    lowest = mean - reach * np.sqrt(np.maximum(square - mean**2, 0))
    return float(np.median(mean / np.sqrt(error))), float(np.median(lowest / np.sqrt(error)))


def _fit(study: Study, tallies: dict[Cell, tally.Tally], tolerance: float) -> Calibration:
    from scipy.optimize import least_squares

    ((name, choice),) = study.methods.items()
    ratios = np.full((2, len(study.pdfs), len(study.trials)), np.nan)
    assert isinstance(choice, Goofy)
    for row, pdf in enumerate(study.pdfs.values()):
        for column, size in enumerate(study.trials):
            if (pdf.name, size, name) in tallies:
                ratios[:, row, column] = _ratios(tallies[pdf.name, size, name], pdf.proportions(study.bins), tolerance)
    known = np.any(ratios[0] > 0, axis=0)
    if not known.any():
        raise InputError("These pdfs leave no scatter to calibrate on: most of their bins stay empty.", "pdfs")
    sizes = np.array(study.trials, dtype=np.float64)[known]
    typical, lowest = ratios[:, :, known]
    guess = np.array([np.nanmean(typical**2 / sizes), np.nanmean(typical[:, 0] ** 2)]) / 2

    def misfits(shares: Floats) -> Floats:
        return np.nan_to_num(typical / np.sqrt(shares[0] * guess[0] * sizes + shares[1] * guess[1]) - 1).ravel()

    a0, b0 = guess * least_squares(misfits, [1.0, 1.0], bounds=(1e-9, np.inf)).x
    rho = np.nanmean(lowest, axis=0) / np.sqrt(a0 * sizes + b0)
    medians = {pdf: np.nan_to_num(row**2).tolist() for pdf, row in zip(study.pdfs, typical, strict=True)}
    return Calibration(
        float(a0), float(b0), _fit_psi(sizes, rho), tuple(map(int, sizes)), tuple(rho.tolist()), study.bins,
        choice.first.name, {name: getattr(choice.settings(100, limits.WINDOW), name) for name in choice.fixed_settings},
        study.runs, study.seed, medians, tolerance,
    )  # fmt: skip


def _fit_psi(sizes: Floats, rho: Floats) -> tuple[float, ...]:
    """Ψ is linear in its base and height, so its two rates are scanned."""
    rates = np.geomspace(0.01 / sizes[-1], 10 / sizes[0], 60)
    best = (np.inf, (0.0, 0.0, 0.0, 0.0))
    for decay in (0.0, *rates):
        shapes = psi_curve(sizes, 0.0, 1.0, decay, rates[:, None])
        centred = shapes - shapes.mean(axis=1, keepdims=True)
        heights = centred @ rho / (np.sum(centred**2, axis=1) + _RIDGE)
        errors = np.sum((heights[:, None] * centred + rho.mean() - rho) ** 2, axis=1) + _RIDGE * heights**2
        at = int(np.argmin(errors))
        best = min(best, (errors[at], (rho.mean() - heights[at] * shapes[at].mean(), heights[at], decay, rates[at])))
    return tuple(map(float, best[1]))
