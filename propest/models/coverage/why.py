"""Every outcome's interval and probability, which together give the coverage."""

import math
from collections.abc import Iterator

import numpy as np

from propest.binomial.probabilities import outcome_probabilities
from propest.intervals.coverage import coverage
from propest.models.core.method_choice import Choice
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import stride_for
from propest.models.coverage.costs import seconds_for
from propest.models.coverage.outcomes import Intervals, judged, limits_table
from propest.models.coverage.shared import WHY

# As many intervals as fit side by side.
_MOST_OUTCOMES_DRAWN = 400
# Up to this N every outcome is drawn. Above it, only those near the mean.
_MOST_TRIALS_IN_FULL = 60
# An outcome this many σ from the mean is too unlikely to see. The extra outcomes hold the long tail at a small Np.
_REACH_SIGMAS = 4.5
_REACH_EXTRA = 8


class WhyView(View):
    key = "why"
    title = "Why this coverage"
    heading = WHY
    guide = Guide(
        text="""
            An experiment of N trials can only end with 0, 1, … or N successes, and each of these counts leads to one
            interval. The upper plot draws those intervals, and marks whether each holds the true proportion p, which is
            the level line. The lower plot shows how likely each count is. Add up the bars of the counts whose intervals
            hold p, and you have the coverage exactly, with no simulation.
        """,
        formula="""
            C = Σ P(n | N, p), over the counts n whose interval holds p
            P(n | N, p) is the binomial probability of n successes in N trials
        """,
        source="This is the exact summation of the paper's Section 1.5.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Intervals] = Output(model, why, _cost)
        self.why = self.output


def why(one: Choice, trials: int, p: float, confidence: float, bins: int) -> Intervals:
    exact = coverage(trials, p, one.method, confidence, bins)
    first, last = _likely_outcomes(trials, p)
    stride = stride_for(last - first + 1, _MOST_OUTCOMES_DRAWN)
    successes = np.arange(first, last + 1.0, stride)
    figures, hit = judged(one, successes, trials, p, confidence, bins)
    probability = outcome_probabilities(successes, float(trials), p)

    hits = successes[hit]
    which = f"n = {hits[0]:,.0f} to {hits[-1]:,.0f} successes" if hits.size else "no likely outcome"
    notes = list(figures.notes)
    if trials > _MOST_TRIALS_IN_FULL:
        notes.append("Outcomes too unlikely to see are left out.")
    if stride > 1:
        which = f"about {which}"
        notes.append(f"One outcome in {stride:,} is drawn.")

    return Intervals(
        caption=f"With N = {trials:,}, the {one.label} interval holds the true p = {p:g} for {which}. "
        f"The probabilities of the outcomes that hit add up to the coverage, {exact:.4f}.",
        table=lambda: limits_table(figures, hit, successes=successes.astype(np.int64), probability=probability),
        code=python_lines(f"print(pe.coverage({trials}, {p}, {one.code}, {confidence}, bins={bins}))"),
        notes=tuple(notes),
        x=successes,
        figures=figures,
        hit=hit,
        p=p,
        exact=exact,
        below=(successes, probability),
    )


def _cost(one: Choice, trials: int, bins: int) -> Iterator[Work]:
    yield UnlimitedWork(seconds_for(one, _MOST_OUTCOMES_DRAWN, trials, bins), "trials")


def _likely_outcomes(trials: int, p: float) -> tuple[int, int]:
    """The first and the last n that are worth drawing."""
    if trials <= _MOST_TRIALS_IN_FULL:
        return 0, trials
    mean = trials * p
    reach = _REACH_SIGMAS * math.sqrt(mean * (1 - p)) + _REACH_EXTRA
    first = max(math.floor(mean - reach), 0)
    last = min(math.ceil(mean + reach), trials)
    return first, last
