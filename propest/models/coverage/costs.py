"""What the Coverage page's pictures will cost. Nearly all of it is finding limits, so these functions count them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest.binomial.outcome_sums import WIDE, likely_outcomes
from propest.intervals.registry import BINOMIAL_METHODS, find_binomial_method, find_method
from propest.intervals.simulated import MOST_BINS_IN_A_STEP
from propest.models.core.method_choice import Choice
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, Work
from propest.models.coverage import axes, curves, outcomes, overviews, spread, whole
from propest.models.coverage.axes import Span

# For one outcome's limits, measured on one core at the N where each method is slowest.
_MICROSECONDS = {
    "blaker": 220,
    "jeffreys-hpd": 150,
    "likelihood-ratio": 110,
    "mid-p": 110,
    "sterne": 75,
    "sison-glaz": 40,
    "discrete": 35,
    "joint": 20,
}
_MICROSECONDS_FOR_QUANTILES = 15
_MICROSECONDS_FOR_A_FORMULA = 0.5
# With two bins, the discrete estimator first iterates over all the outcomes of each N.
_DISCRETE_MICROSECONDS_A_TRIAL = 40
# Drawing a count, sorting it among the others and judging it.
_MICROSECONDS_A_DRAW = 0.2
# The searches for the first and the last outcome that cover one p try about this many.
_LIMITS_A_POINT = 10
# A wide sum of smooth limits takes one outcome in each half deviation.
_TERMS_OF_A_WIDE_SUM = 36
# A summary looks for its minimum and its means in about this many limits, and then sums lengths at a few p.
_LIMITS_A_SUMMARY = 12_000
_P_OF_A_SUMMARY = 8


def against_p(chosen: list[Choice], trials: int, bins: int, simulate: bool, runs: int) -> Iterator[Work]:
    points = axes.most_curve_nodes(trials)
    for choice in chosen:
        piece = curves.piece_size(choice, trials, points)
        limits = points / piece * min(trials + 1, _LIMITS_A_POINT * piece)
        yield Work(_seconds(choice, limits, trials, bins), "trials", steps=points / piece)
        if simulate:
            dots = np.linspace(0, 1, curves.SIMULATED_POINTS)
            distinct = min(trials + 1, np.minimum(_likely(trials, dots), runs).sum())
            yield _simulation(choice, distinct, runs * dots.size)


def against_trials(
    chosen: list[Choice], p: float, most_trials: int, trials_zoom: Span | None, bins: int, simulate: bool, runs: int
) -> Iterator[Work]:
    low, high = axes.visible_trials(most_trials, trials_zoom)
    sizes, _ = axes.trial_nodes(low, high)
    for choice in chosen:
        piece = curves.piece_size(choice, high, sizes.size)
        seconds = _seconds(choice, _LIMITS_A_POINT * sizes.size, sizes, bins)
        last_step = _seconds(choice, _LIMITS_A_POINT * piece, sizes[-piece:], bins)
        yield Work(seconds, "most_trials", steps=seconds / last_step)
        if simulate:
            dots = sizes[:: axes.stride_for(sizes.size, curves.SIMULATED_POINTS)]
            yield _simulation(choice, np.minimum(_likely(dots, p), runs).sum(), runs * dots.size)


def lengths(chosen: list[Choice], trials: int, p_range: Span, bins: int) -> Iterator[Work]:
    p = np.linspace(*p_range, curves.LENGTH_POINTS)
    for choice in chosen:
        steps = p.size / curves.piece_size(choice, trials, p.size)
        limits = min(_terms(choice, trials, p), steps * (trials + 1))
        yield Work(_seconds(choice, limits, trials, bins), "trials", steps)


def coverage_map(one: Choice, most_trials: int, bins: int) -> Iterator[Work]:
    sizes = overviews.map_trials(most_trials)
    limits = np.minimum(sizes + 1, _LIMITS_A_POINT * overviews.MAP_COLUMNS).sum()
    rows = overviews.rows_a_step(find_binomial_method(one.method), most_trials)
    yield Work(_seconds(one, limits, sizes, bins), "most_trials", steps=max(sizes.size / rows, 1))


def summaries(chosen: list[Choice], trials: int, p_range: Span, bins: int) -> Iterator[Work]:
    p = np.linspace(*p_range, _P_OF_A_SUMMARY)
    for choice in chosen:
        limits = min(4 * (trials + 1), _LIMITS_A_SUMMARY + _terms(choice, trials, p))
        yield Work(_seconds(choice, limits, trials, bins), "trials")


def why(one: Choice, trials: int, bins: int) -> Iterator[Work]:
    yield Work(_seconds(one, outcomes.MOST_OUTCOMES_DRAWN, trials, bins), "trials")


def repeated(one: Choice, trials: int, p: float, bins: int, drawn: int) -> Iterator[Work]:
    distinct = min(drawn, _likely(trials, p).item())
    yield Work(_seconds(one, distinct + _LIMITS_A_POINT, trials, bins), "drawn")


def spread_along_p(one: Choice, trials: int, bins: int) -> Iterator[Work]:
    """Only the discrete estimator's σ̂ takes as long as its limits. That of the others is a formula."""
    if one.key == "discrete":
        limits = _likely(trials, np.linspace(0, 1, spread.POINTS_ALONG_P)).sum()
        yield Work(_seconds(one, limits, trials, bins), "trials")


def whole_histogram(whole_methods: list[str], probabilities: str, trials: int, runs: int) -> Iterator[Work]:
    p, _ = whole.true_proportions(probabilities)
    draws = runs * p.size
    steps = max(draws / MOST_BINS_IN_A_STEP, 1)
    distinct = min(draws, steps * min(trials + 1, _likely(trials, p).sum()))
    for name in whole_methods:
        # A method that judges each bin by its own count finds the limits of a repeated count only once.
        limits = distinct if name in BINOMIAL_METHODS else draws
        yield replace(_simulation(Choice(name, name), limits, draws, trials), steps=steps)


def _simulation(choice: Choice, limits: float, draws: int, trials: int = 0) -> Work:
    drawing = draws * _MICROSECONDS_A_DRAW * SECONDS_A_MICROSECOND
    return Work(drawing + _seconds(choice, limits, trials, bins=None), "runs")


def _likely(trials: ArrayLike, p: ArrayLike) -> Floats:
    """How many outcomes are likely enough to count."""
    first, last = likely_outcomes(np.asarray(trials, np.float64), np.asarray(p, np.float64))
    return last - first + 1


def _terms(choice: Choice, trials: int, p: Floats) -> float:
    """Of the sums for the expected length at these p."""
    is_wide = trials * p * (1 - p) > WIDE**2
    may_skip = is_wide & find_binomial_method(choice.method).smooth
    return float(np.where(may_skip, _TERMS_OF_A_WIDE_SUM, _likely(trials, p)).sum())


def _seconds(choice: Choice, limits: float, sizes: ArrayLike, bins: int | None) -> float:
    """For this many limits, at these N. An N that the method does not take is refused as such."""
    method = find_method(choice.method)
    if np.any(sizes):
        method.check_trials(np.array([np.max(sizes)], np.float64))
    is_formula = getattr(method, "closed_form", True)
    usual = _MICROSECONDS_FOR_A_FORMULA if is_formula else _MICROSECONDS_FOR_QUANTILES
    microseconds = limits * _MICROSECONDS.get(choice.key, usual)
    if choice.key == "discrete" and bins == 2:
        microseconds += np.sum(sizes) * _DISCRETE_MICROSECONDS_A_TRIAL
    return float(microseconds * SECONDS_A_MICROSECOND)
