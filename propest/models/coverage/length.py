"""The expected length of intervals against p, at one N."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from propest._core.checks import Floats
from propest._core.progress import Progress
from propest.intervals.coverage import expected_length
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import Span
from propest.models.coverage.costs import length_terms, seconds_for
from propest.models.coverage.curves import CurveFigure, Curves, Lines, in_steps, long_table, mean_along, piece_size
from propest.models.coverage.shared import HOW_WIDE

# The expected length has no jumps, so a coarse grid draws it.
_POINTS = 201
# A slow method at a large N gets fewer points in a step, so that it can be cancelled soon.
_STEP_SECONDS = 1.0


class LengthView(View):
    key = "length"
    title = "Interval length"
    heading = HOW_WIDE
    guide = Guide(
        text="""
            An interval's length is its upper limit minus its lower one, and it changes from sample to sample. Each
            curve gives one method's average length at every true proportion p, for one sample size N. Shorter is more
            precise, but a method can also be short by missing the truth too often. Check its coverage under “By
            proportion” before you prefer it.
        """,
        formula="expected length = Σ P(n | N, p) × (upper limit − lower limit), over all counts n",
        source="The paper's Section 1.6, and Figure 4.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Curves] = Output(model, lengths, _cost)
        self.lengths = self.output


def lengths(
    chosen: list[Choice], trials: int, p_range: Span, confidence: float, bins: int
) -> Iterator[Progress[Curves]]:
    low, high = p_range
    grid = np.linspace(low, high, _POINTS)
    call = f"pe.expected_length({trials}, p, method, {confidence}, bins={bins})"
    code = python_lines(f"p = np.linspace({low:g}, {high:g}, {grid.size})", for_each(chosen, call), numpy=True)

    def length(choice: Choice, p: Floats) -> Floats:
        return expected_length(trials, p, choice.method, confidence, bins)

    piece_of = partial(_piece, trials=trials, p=grid)
    for done, curves, _ in in_steps(chosen, lambda _: grid, length, trials, piece_of=piece_of):
        ranking, stated = _shortest_and_longest(curves)
        report = Curves(
            caption=f"At N = {trials:,}, {ranking}",
            table=partial(long_table, "p", length=curves),
            code=code,
            curves=curves,
            span=p_range,
            confidence=None,
            stated=stated,
        )
        yield Progress(done, report)


def _piece(choice: Choice, trials: int, p: Floats) -> int:
    """How many of these p make a step."""
    usual = piece_size(choice, trials, p.size)
    seconds_a_point = seconds_for(choice, length_terms(choice, trials, p), trials, bins=None) / p.size
    if seconds_for(choice, trials + 1, trials, bins=None) < _STEP_SECONDS:  # Its points share their limits.
        return usual
    return int(np.clip(_STEP_SECONDS / seconds_a_point, 1, usual))


def _cost(chosen: list[Choice], trials: int, p_range: Span, bins: int) -> Iterator[Work]:
    p = np.linspace(*p_range, _POINTS)
    for choice in chosen:
        steps = p.size / _piece(choice, trials, p)
        limits = min(length_terms(choice, trials, p), steps * (trials + 1))
        yield UnlimitedWork(seconds_for(choice, limits, trials, bins), "trials", steps)


def _shortest_and_longest(curves: Lines) -> tuple[str, list[CurveFigure]]:
    """Rank curves of the expected length by their mean over p."""
    means = {choice: mean_along(p, length) for choice, (p, length) in curves.items()}
    ranked = sorted(means, key=lambda choice: (means[choice], choice.label))
    shortest, longest = ranked[0], ranked[-1]
    sentence = f"{shortest.label} has the shortest intervals, with a mean length of {means[shortest]:.4g}"
    if len(ranked) > 1:
        sentence += f", and {longest.label} the longest, {means[longest]:.4g}"
    named = dict.fromkeys([shortest, longest])
    stated = [CurveFigure(choice, means[choice], f"mean {means[choice]:.4g}") for choice in named]
    return f"{sentence}. A short interval is a virtue only if it holds the truth often enough.", stated
