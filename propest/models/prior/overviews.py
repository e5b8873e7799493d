"""α₀ over all N, and over N and the zones of p."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from propest._core.checks import Floats, Integers, Pair
from propest._core.progress import Progress
from propest.binomial.posterior import Posterior
from propest.intervals.coverage import coverage
from propest.intervals.nodes import scattered
from propest.models.core.report import Grid, Report
from propest.models.core.shown_code import python_lines
from propest.models.coverage.axes import stride_for
from propest.prior.fit import Optimizer
from propest.prior.objective import GridName
from propest.prior_curves.curve import PUBLISHED, PriorCurve, Smoothing, curve_steps, exponential
from propest.prior_curves.zones import PriorZones, zone_steps

# A row is then about two pixels high.
MOST_MAP_ROWS = 200
# A prior this weak adds next to nothing to the counts.
NEAR_ZERO = 0.1
# The colours end at this quantile of α₀, so that a few large values do not wash out the rest.
_COLOUR_QUANTILE = 0.9
# About two to a pixel, which shows the jumps.
_COVERAGE_POINTS = 1500
# A slider gives 0.9500000000000001 for 0.95.
_CONFIDENCE_DECIMALS = 9
_MISFIT_DRAWN = (
    "The smooth curve is that formula. To follow the dots, choose the paper's smoother as the Smooth curve, "
    "under More settings."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveReport(Report):
    """``published`` is the paper's fit at the curve's N, where the paper has one."""

    curve: PriorCurve
    published: Floats | None
    most_trials: int


def curve(
    most_trials: int,
    confidence: float,
    posterior: Posterior,
    bins: int,
    optimizer: Optimizer,
    rounds: int,
    smoothing: Smoothing,
    grid: GridName,
) -> Iterator[Progress[CurveReport]]:
    """The best α₀ at each N, round by round."""
    opening = "print(pe.prior_curve("
    options = f"bins={bins}, optimizer={optimizer!r}, rounds={rounds}, smoothing={smoothing!r}, grid={grid!r}"
    code = python_lines(f"{opening}{most_trials}, {confidence}, {posterior!r},", " " * len(opening) + f"{options}))")

    paper = _published_fit(confidence, posterior, bins)
    for step in curve_steps(most_trials, confidence, posterior, bins, optimizer, rounds, smoothing, grid):
        found = step.result
        progress = f"Round {len(found.rounds)} of {rounds} has reached N = {found.rounds[-1].size:,}."
        draws_a_misfit = smoothing == "fit" and not found.fits
        report = CurveReport(
            caption=f"{progress} {_fit_in_words(found, paper)}",
            table=found.to_frame,
            code=code,
            notes=(_MISFIT_DRAWN,) if draws_a_misfit else (),
            curve=found,
            published=None if paper is None else exponential(found.trials, *paper),
            most_trials=most_trials,
        )
        yield Progress(step.done, report)


def _fit_in_words(found: PriorCurve, paper: tuple[float, float] | None) -> str:
    if not found.fits:
        return " ".join(found.notes)
    ours = f"The best priors follow α₀ = exp(kN/(N + B₀)), with k = {found.k:.3f} and B₀ = {found.b0:.3f}"
    if paper is None:
        return f"{ours}; the paper has no fit for these settings."
    k, b0 = paper
    return f"{ours}; the paper has k = {k} and B₀ = {b0}."


def _published_fit(confidence: float, posterior: Posterior, bins: int) -> tuple[float, float] | None:
    """The paper's k and B₀. It fits the binomial's normal posterior only, at a few ξ."""
    if posterior != "normal" or bins != 2:
        return None
    return PUBLISHED.get(round(confidence, _CONFIDENCE_DECIMALS))


@dataclass(frozen=True, eq=False, kw_only=True)
class ZoneMap(Grid):
    """``coverages`` compares the zones' priors with the customary ones at the largest N, once that is done."""

    edges: Floats
    coverages: dict[str, Pair]
    confidence: float


def zone_map(
    zone_trials: int, confidence: float, bins: int, posterior: Posterior, zones: int
) -> Iterator[Progress[ZoneMap]]:
    """The best α₀ for each N and zone of p."""
    trials = map_trials(zone_trials)
    stride = int(trials[0])
    call = f"pe.prior_zones(range({stride}, {zone_trials + 1}, {stride}), {confidence}, {bins}, {posterior!r}, {zones})"
    code = python_lines(f"print({call}.to_frame())")

    for step in zone_steps(trials, confidence, bins, posterior, zones):
        found = step.result
        known = found.alpha0[~np.isnan(found.alpha0)]
        top_colour = max(math.ceil(np.quantile(known, _COLOUR_QUANTILE)), 1)
        coverages = {}
        if step.done == 1:
            coverages = _coverages(found, int(trials[-1]), confidence, bins, posterior)
        report = ZoneMap(
            caption=f"The best prior α₀ in each of {zones} zones of the true proportion, which narrow toward 0 and 1. "
            f"Its median is {np.median(known):.2f}, "
            f"and it is under {NEAR_ZERO} in {np.mean(known < NEAR_ZERO):.0%} of the cells. "
            "Click a cell to see its search.",
            table=found.to_frame,
            code=code,
            x=np.arange(1.0, zones + 1),
            y=trials.astype(np.float64),
            values=found.alpha0,
            colour_range=(0, float(top_colour)),
            edges=found.edges,
            coverages=coverages,
            confidence=confidence,
        )
        yield Progress(step.done, report)


def map_trials(zone_trials: int) -> Integers:
    """The N of each row."""
    stride = stride_for(zone_trials, MOST_MAP_ROWS)
    return np.arange(stride, zone_trials + 1, stride)


def _coverages(zones: PriorZones, trials: int, confidence: float, bins: int, posterior: Posterior) -> dict[str, Pair]:
    p = scattered(0, 1, _COVERAGE_POINTS)
    customary = (f"jeffreys-{posterior}", f"uniform-{posterior}")
    curves = {name: (p, coverage(trials, p, name, confidence, bins)) for name in customary}
    curves[f"free-{posterior}"] = (p, zones.coverage(trials, p))
    return curves
