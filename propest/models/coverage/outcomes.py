"""The intervals behind a coverage figure: of every outcome, or of drawn samples."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats, Integers, Pair
from propest._core.wording import counted
from propest.binomial.probabilities import outcome_probabilities
from propest.intervals.coverage import coverage
from propest.intervals.method import Figures
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.coverage.axes import stride_for

# As many intervals as fit side by side: packed as outcomes, and with room between them as samples.
MOST_OUTCOMES_DRAWN = 400
SAMPLES_DRAWN = 100
# About two points to a pixel.
_MOST_RATES_DRAWN = 2000
# Up to this N every outcome is drawn. Above it, only those near the mean.
_MOST_TRIALS_IN_FULL = 60
# An outcome this many σ from the mean is too unlikely to see. The extra outcomes hold the long tail at a small Np.
_REACH_SIGMAS = 4.5
_REACH_EXTRA = 8


@dataclass(frozen=True, eq=False, kw_only=True)
class Intervals(Report):
    """Intervals at positions ``x``, and below them a series: probabilities, or a running hit rate."""

    x: Floats
    figures: Figures
    hit: Flags
    p: float
    exact: float
    below: Pair


def why(one: Choice, trials: int, p: float, confidence: float, bins: int) -> Intervals:
    """Each outcome's interval and probability. Those of the intervals that hold p add up to the coverage."""
    exact = coverage(trials, p, one.method, confidence, bins)
    first, last = _likely_outcomes(trials, p)
    stride = stride_for(last - first + 1, MOST_OUTCOMES_DRAWN)
    successes = np.arange(first, last + 1.0, stride)
    figures, hit = _judged(one, successes, trials, p, confidence, bins)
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
        f"The probabilities of the outcomes that hit add up to the coverage, C = {exact:.4f}.",
        table=lambda: _table(figures, hit, successes=successes.astype(np.int64), probability=probability),
        code=python_lines(f"print(pe.coverage({trials}, {p}, {one.code}, {confidence}, bins={bins}))"),
        notes=tuple(notes),
        x=successes,
        figures=figures,
        hit=hit,
        p=p,
        exact=exact,
        below=(successes, probability),
    )


def repeated(one: Choice, trials: int, p: float, confidence: float, bins: int, drawn: int, seed: int) -> Intervals:
    """The intervals of the latest samples, and the share of all samples so far that hold p."""
    exact = coverage(trials, p, one.method, confidence, bins)
    successes = np.random.default_rng(seed).binomial(trials, p, drawn).astype(np.float64)
    figures, hit = _judged(one, successes, trials, p, confidence, bins)
    sample_number = np.arange(1.0, drawn + 1)
    hit_rate = np.cumsum(hit) / sample_number

    latest = slice(-SAMPLES_DRAWN, None)
    stride = drawn // _MOST_RATES_DRAWN + 1
    thinned = slice((drawn - 1) % stride, None, stride)  # It starts so as to end on the last sample.

    verb = "holds" if hit.sum() == 1 else "hold"
    so_far = f"{hit.sum():,} of {counted(drawn, 'interval')} {verb} the true p = {p:g}"
    if drawn:
        so_far += f", a hit rate of {hit_rate[-1]:.3f}"
    call = f"pe.coverage({trials}, {p}, {one.code}, {confidence}, bins={bins}, runs={max(drawn, 1)}, seed={seed})"
    return Intervals(
        caption=f"{so_far}. In the long run, {one.label} reaches its exact coverage, {exact:.3f}.",
        table=lambda: _table(figures, hit, successes=successes, hit_rate=hit_rate),
        code=python_lines(f"print({call})"),
        notes=figures.notes,
        x=sample_number[latest],
        figures=Figures(figures.estimate[latest], figures.sigma[latest], figures.lower[latest], figures.upper[latest]),
        hit=hit[latest],
        p=p,
        exact=exact,
        below=(sample_number[thinned], hit_rate[thinned]),
    )


def _likely_outcomes(trials: int, p: float) -> tuple[int, int]:
    """The first and the last n that are worth drawing."""
    if trials <= _MOST_TRIALS_IN_FULL:
        return 0, trials
    mean = trials * p
    reach = _REACH_SIGMAS * math.sqrt(mean * (1 - p)) + _REACH_EXTRA
    first = max(math.floor(mean - reach), 0)
    last = min(math.ceil(mean + reach), trials)
    return first, last


def _judged(one: Choice, n: Floats, trials: int, p: float, confidence: float, bins: int) -> tuple[Figures, Flags]:
    """The interval for each n, and whether it holds p."""
    method = find_binomial_method(one.method)
    figures = method.for_counts(n, np.full(n.size, float(trials)), confidence, bins)
    return figures, (figures.lower <= p) & (p <= figures.upper)


def _table(figures: Figures, hit: Flags, **columns: Floats | Integers) -> pd.DataFrame:
    return pd.DataFrame({**columns, "lower": figures.lower, "upper": figures.upper, "covers": hit})
