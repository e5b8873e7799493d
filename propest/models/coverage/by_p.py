"""Coverage against p, at one N."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import param

from propest._core.checks import Floats, Pair
from propest._core.progress import Progress
from propest.intervals.coverage import coverage
from propest.intervals.nodes import scattered
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import UNLINKED
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import Span, curve_nodes, most_curve_nodes, visible
from propest.models.coverage.costs import LIMITS_A_POINT, likely, seconds_for, simulation
from propest.models.coverage.curves import (
    SIMULATED_POINTS,
    CurveFigure,
    Curves,
    Lines,
    in_steps,
    long_table,
    mean_along,
    piece_size,
)
from propest.models.coverage.shared import HOW_OFTEN

# Far less than a pixel.
_SAME_DEPTH = 1e-6


class ByPView(View):
    key = "p"
    title = "By proportion, C(p)"
    heading = HOW_OFTEN
    guide = Guide(
        text="""
            Coverage is how often a method's interval would hold the true proportion p if the experiment were repeated
            many times. Each curve gives one method's exact coverage at every p, for one sample size N, and the level
            line is the confidence that the methods claim. A curve below that line promises more than it keeps, and a
            curve far above it has needlessly wide intervals. The curves are jagged because counts are whole numbers:
            coverage jumps wherever p passes the end of some count's interval.
        """,
        formula="""
            C(p) = Σ P(n | N, p), over the counts n whose interval holds p
            P(n | N, p) is the binomial probability of n successes in N trials
        """,
        source="""
            The paper's Sections 1.5 and 1.6, and Figure 3. Figure 11 shows the priors that are matched to coverage.
        """,
    )
    passing = ("p_zoom",)

    p_zoom: param.Parameter[Span | None] = param.Parameter(precedence=UNLINKED)

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Curves] = Output(model, against_p, _cost)
        self.against_p = self.output


def against_p(
    chosen: list[Choice],
    trials: int,
    p_range: Span,
    p_zoom: Span | None,
    confidence: float,
    bins: int,
    simulate: bool,
    runs: int,
    seed: int,
) -> Iterator[Progress[Curves]]:
    low, high = visible(p_range, p_zoom)
    call = f"pe.coverage({trials}, p, method, {confidence}, bins={bins})"
    code = python_lines(f"p = np.linspace({low:.12g}, {high:.12g}, 1001)", for_each(chosen, call), numpy=True)
    notes: tuple[str, ...] = ()

    def nodes(choice: Choice) -> Floats:
        nonlocal notes
        p, complete = curve_nodes(choice.method, trials, (low, high), confidence, bins)
        if not complete:
            notes = ("There are more jumps than pixels, so only some are drawn. Zoom in for all.",)
        return p

    def exact(choice: Choice, p: Floats) -> Floats:
        return coverage(trials, p, choice.method, confidence, bins)

    dots = scattered(low, high, SIMULATED_POINTS)

    def hit_rates(choice: Choice) -> Pair:
        return dots, coverage(trials, dots, choice.method, confidence, bins, runs=runs, seed=seed)

    for done, curves, simulated in in_steps(chosen, nodes, exact, trials, hit_rates if simulate else None):
        ranking, stated = _closest_and_furthest(curves, confidence)
        report = Curves(
            caption=f"Exact coverage at N = {trials:,}: how often each interval holds the truth. {ranking}",
            table=partial(long_table, "p", coverage=curves, simulated=simulated),
            code=code,
            notes=notes,
            curves=curves,
            span=p_range,
            confidence=confidence,
            stated=stated,
            simulated=simulated,
        )
        yield Progress(done, report)


def _cost(chosen: list[Choice], trials: int, bins: int, simulate: bool, runs: int) -> Iterator[Work]:
    points = most_curve_nodes(trials)
    for choice in chosen:
        piece = piece_size(choice, trials, points)
        limits = points / piece * min(trials + 1, LIMITS_A_POINT * piece)
        yield UnlimitedWork(seconds_for(choice, limits, trials, bins), "trials", steps=points / piece)
        if simulate:
            dots = np.linspace(0, 1, SIMULATED_POINTS)
            distinct = min(trials + 1, np.minimum(likely(trials, dots), runs).sum())
            yield simulation(choice, distinct, runs * dots.size)


def _closest_and_furthest(curves: Lines, confidence: float) -> tuple[str, list[CurveFigure]]:
    """Rank curves of C(p) by their mean squared distance from ξ."""

    def mismatch(choice: Choice) -> float:
        p, coverage = curves[choice]
        return mean_along(p, (coverage - confidence) ** 2)

    ranked = sorted(curves, key=mismatch)
    closest, furthest = ranked[0], ranked[-1]
    figures = {choice: _mean_and_least(choice, *curves[choice]) for choice in (closest, furthest)}
    words = {choice: f"({mean.text}, {least.text})" for choice, (mean, least) in figures.items()}
    stated = [each for pair in figures.values() for each in pair]
    if len(ranked) == 1:
        return f"{closest.label} claims {100 * confidence:g}% {words[closest]}.", stated
    sentence = (
        f"{closest.label} stays closest to the claimed {100 * confidence:g}% {words[closest]}; "
        f"{furthest.label} strays furthest {words[furthest]}."
    )
    return sentence, stated


def _mean_and_least(choice: Choice, p: Floats, coverage: Floats) -> tuple[CurveFigure, CurveFigure]:
    mean = mean_along(p, coverage)
    # Of two mirrored dips the first is marked, whichever of them rounding makes the deeper.
    lowest = np.argmax(np.isclose(coverage, coverage.min(), rtol=0, atol=_SAME_DEPTH))
    least = float(coverage.min())
    return CurveFigure(choice, mean, f"mean {mean:.3f}"), CurveFigure(choice, least, f"least {least:.3f}", p[lowest])
