"""Coverage against N, at one p."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import param

from propest._core.checks import Floats, Pair
from propest._core.progress import Progress
from propest.intervals.coverage import coverage
from propest.intervals.nodes import scattered
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import UNLINKED
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import Span, stride_for, visible
from propest.models.coverage.costs import LIMITS_A_POINT, likely, seconds_for, simulation
from propest.models.coverage.curves import (
    SIMULATED_POINTS,
    CurveFigure,
    Curves,
    Lines,
    in_steps,
    long_table,
    piece_size,
)
from propest.models.coverage.shared import HOW_OFTEN

_MOST_TRIALS_DRAWN = 2000
# Captions give three decimals, so a smaller fall would read as none.
_LEAST_FALL = 5e-4


class ByTrialsView(View):
    key = "n"
    title = "By sample size, C(N)"
    heading = HOW_OFTEN
    guide = Guide(
        text="""
            Coverage is how often a method's interval would hold the true proportion p if the experiment were repeated
            many times. Here p stays fixed while the sample size N grows, and the level line is the confidence that the
            methods claim. Coverage does not improve steadily: it drops whenever the interval of some likely count stops
            holding p. With rare events, deep drops persist to large N.
        """,
        formula="""
            C(N) = Σ P(n | N, p), over the counts n whose interval holds p
            P(n | N, p) is the binomial probability of n successes in N trials
        """,
        source="""
            The paper's Sections 1.5 and 1.6, and Figures 1 and 2. Section 1.7 and Figures 5 to 7 have 25 and 100 bins.
        """,
    )
    passing = ("trials_zoom",)

    trials_zoom: param.Parameter[Span | None] = param.Parameter(precedence=UNLINKED)

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Curves] = Output(model, against_trials, _cost)
        self.against_trials = self.output


def against_trials(
    chosen: list[Choice],
    p: float,
    most_trials: int,
    trials_zoom: Span | None,
    confidence: float,
    bins: int,
    simulate: bool,
    runs: int,
    seed: int,
) -> Iterator[Progress[Curves]]:
    low, high = _visible_trials(most_trials, trials_zoom)
    for choice in chosen:
        find_binomial_method(choice.method).check_trials(np.array([float(high)]))
    trials, complete = _trial_nodes(low, high)
    notes = () if complete else (f"{trials.size:,} of the sample sizes are drawn. Zoom in for all.",)

    stride = stride_for(high - low + 1, _MOST_TRIALS_DRAWN)
    call = f"pe.coverage(trials, {p}, method, {confidence}, bins={bins})"
    code = python_lines(f"trials = np.arange({low}, {high + 1}, {stride})", for_each(chosen, call), numpy=True)

    def exact(choice: Choice, sizes: Floats) -> Floats:
        return coverage(sizes, p, choice.method, confidence, bins)

    dots = trials[:: stride_for(trials.size, SIMULATED_POINTS)]

    def hit_rates(choice: Choice) -> Pair:
        return dots, coverage(dots, p, choice.method, confidence, bins, runs=runs, seed=seed)

    for done, curves, simulated in in_steps(chosen, lambda _: trials, exact, high, hit_rates if simulate else None):
        finding, stated = _steepest_fall(curves)
        report = Curves(
            caption=f"Exact coverage at a true proportion of {p:g}. {finding}",
            table=partial(long_table, "trials", coverage=curves, simulated=simulated),
            code=code,
            notes=notes,
            curves=curves,
            span=(1, most_trials),
            confidence=confidence,
            stated=stated,
            simulated=simulated,
        )
        yield Progress(done, report)


def _cost(
    chosen: list[Choice], p: float, most_trials: int, trials_zoom: Span | None, bins: int, simulate: bool, runs: int
) -> Iterator[Work]:
    low, high = _visible_trials(most_trials, trials_zoom)
    sizes, _ = _trial_nodes(low, high)
    for choice in chosen:
        piece = piece_size(choice, high, sizes.size)
        seconds = seconds_for(choice, LIMITS_A_POINT * sizes.size, sizes, bins)
        last_step = seconds_for(choice, LIMITS_A_POINT * piece, sizes[-piece:], bins)
        yield UnlimitedWork(seconds, "most_trials", steps=seconds / last_step)
        if simulate:
            dots = sizes[:: stride_for(sizes.size, SIMULATED_POINTS)]
            yield simulation(choice, np.minimum(likely(dots, p), runs).sum(), runs * dots.size)


def _visible_trials(most_trials: int, zoom: Span | None) -> tuple[int, int]:
    """The first and the last N that a curve needs to fill the view."""
    left, right = visible((1, most_trials), zoom)
    return math.floor(left), math.ceil(right)


def _trial_nodes(low: int, high: int) -> tuple[Floats, bool]:
    """The N at which to draw C, and whether every N from low to high is among them."""
    if high - low < _MOST_TRIALS_DRAWN:
        return np.arange(low, high + 1.0), True
    return np.unique(scattered(low, high, _MOST_TRIALS_DRAWN).round()), False


def _steepest_fall(curves: Lines) -> tuple[str, list[CurveFigure]]:
    """Name the largest fall of C from one N to the next, if there is one, and the lowest mean."""
    means = {choice: coverage.mean() for choice, (_, coverage) in curves.items()}
    lowest = min(means, key=lambda choice: means[choice])
    lowest_mean = f"{lowest.label} has the lowest mean coverage, {means[lowest]:.3f}."
    mean = CurveFigure(lowest, means[lowest], f"mean {means[lowest]:.3f}")

    falls = {choice: -np.diff(coverage).min(initial=0) for choice, (_, coverage) in curves.items()}
    steepest = max(falls, key=lambda choice: falls[choice])
    if falls[steepest] < _LEAST_FALL:
        return lowest_mean, [mean]

    trials, coverage = curves[steepest]
    before = int(np.argmin(np.diff(coverage)))
    start, end = (
        CurveFigure(steepest, coverage[place], f"{coverage[place]:.3f} at N = {trials[place]:,.0f}", trials[place])
        for place in (before, before + 1)
    )
    fall = f"More data can cover worse: {steepest.label} falls from {start.text} to {end.text}."
    return f"{fall} {lowest_mean}", [start, end, mean]
