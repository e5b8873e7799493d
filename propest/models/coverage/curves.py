"""Coverage and length against p and against N."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from propest._core import threads
from propest._core.checks import Floats, Pair
from propest._core.progress import Progress
from propest.intervals.coverage import coverage, expected_length
from propest.intervals.nodes import scattered
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.coverage import captions
from propest.models.coverage.axes import (
    MOST_TRIALS_DRAWN,
    Span,
    curve_nodes,
    stride_for,
    trial_nodes,
    visible,
    visible_trials,
)

# Few enough dots to tell apart.
SIMULATED_POINTS = 50
# The expected length has no jumps, so a coarse grid draws it.
LENGTH_POINTS = 201
# Up to this N, even a method that searches for its limits does a whole curve in one short step.
_QUICK_TRIALS = 200
# Above it, the points in one step. A method whose limits are not smooth in n takes a costlier search.
_SMOOTH_PIECE = 400
_ROUGH_PIECE = 40


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves(Report):
    """``span`` is the whole x axis, of which the curves may cover a zoomed part. ``confidence`` is for coverage."""

    curves: dict[Choice, Pair]
    span: Span
    confidence: float | None
    simulated: dict[Choice, Pair] = field(default_factory=dict)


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
    """C(p) at one N."""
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
    simulated: dict[Choice, Pair] = {}
    for choice, step in _in_steps(chosen, nodes, exact, trials):
        if simulate and choice not in simulated:
            hit_rates = coverage(trials, dots, choice.method, confidence, bins, runs=runs, seed=seed)
            simulated = simulated | {choice: (dots, hit_rates)}
        report = Curves(
            caption=f"Exact coverage at N = {trials:,}: how often each interval holds the truth. "
            f"{captions.closest_and_furthest(step.result, confidence)}",
            table=partial(_table, "p", coverage=step.result, simulated=simulated),
            code=code,
            notes=notes,
            curves=step.result,
            span=p_range,
            confidence=confidence,
            simulated=simulated,
        )
        yield Progress(step.done, report)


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
    """C(N) at one p."""
    low, high = visible_trials(most_trials, trials_zoom)
    for choice in chosen:
        find_binomial_method(choice.method).check_trials(np.array([float(high)]))
    trials, complete = trial_nodes(low, high)
    notes = () if complete else (f"{trials.size:,} of the sample sizes are drawn. Zoom in for all.",)

    stride = stride_for(high - low + 1, MOST_TRIALS_DRAWN)
    call = f"pe.coverage(trials, {p}, method, {confidence}, bins={bins})"
    code = python_lines(f"trials = np.arange({low}, {high + 1}, {stride})", for_each(chosen, call), numpy=True)

    def exact(choice: Choice, sizes: Floats) -> Floats:
        return coverage(sizes, p, choice.method, confidence, bins)

    dots = trials[:: stride_for(trials.size, SIMULATED_POINTS)]
    simulated: dict[Choice, Pair] = {}
    for choice, step in _in_steps(chosen, lambda _: trials, exact, high):
        if simulate and choice not in simulated:
            hit_rates = coverage(dots, p, choice.method, confidence, bins, runs=runs, seed=seed)
            simulated = simulated | {choice: (dots, hit_rates)}
        report = Curves(
            caption=f"Exact coverage at a true proportion of {p:g}. {captions.steepest_fall(step.result)}",
            table=partial(_table, "trials", coverage=step.result, simulated=simulated),
            code=code,
            notes=notes,
            curves=step.result,
            span=(1, most_trials),
            confidence=confidence,
            simulated=simulated,
        )
        yield Progress(step.done, report)


def lengths(
    chosen: list[Choice], trials: int, p_range: Span, confidence: float, bins: int
) -> Iterator[Progress[Curves]]:
    """The expected length against p, at one N."""
    low, high = p_range
    grid = np.linspace(low, high, LENGTH_POINTS)
    call = f"pe.expected_length({trials}, p, method, {confidence}, bins={bins})"
    code = python_lines(f"p = np.linspace({low:g}, {high:g}, {grid.size})", for_each(chosen, call), numpy=True)

    def length(choice: Choice, p: Floats) -> Floats:
        return expected_length(trials, p, choice.method, confidence, bins)

    for _, step in _in_steps(chosen, lambda _: grid, length, trials):
        report = Curves(
            caption=f"At N = {trials:,}, {captions.shortest_and_longest(step.result)}",
            table=partial(_table, "p", length=step.result),
            code=code,
            curves=step.result,
            span=p_range,
            confidence=None,
        )
        yield Progress(step.done, report)


def _in_steps(
    choices: list[Choice], nodes: Callable[[Choice], Floats], measure: Callable[[Choice, Floats], Floats], trials: int
) -> Iterator[tuple[Choice, Progress[dict[Choice, Pair]]]]:
    """Measure each method's curve piece by piece. Yield the method at work, and all the curves so far."""
    curves: dict[Choice, Pair] = {}
    for finished, choice in enumerate(choices):
        x = nodes(choice)
        pieces = []
        for part in threads.slices(x.size, piece_size(choice, trials, x.size)):
            pieces.append(measure(choice, x[part]))
            # A new dict, since the page may still be drawing the last one.
            curves = curves | {choice: (x[: part.stop], np.concatenate(pieces))}
            done = (finished + part.stop / x.size) / len(choices)
            yield choice, Progress(done, curves)


def piece_size(choice: Choice, trials: int, points: int) -> int:
    """How many of the points make a step that is short enough to cancel."""
    method = find_binomial_method(choice.method)
    if method.closed_form or trials <= _QUICK_TRIALS:
        return points
    return _SMOOTH_PIECE if method.smooth else _ROUGH_PIECE


def _table(axis: str, **quantities: dict[Choice, Pair]) -> pd.DataFrame:
    frames = []
    for name, curves in quantities.items():
        for choice, (x, y) in curves.items():
            frames.append(pd.DataFrame({"method": choice.label, axis: x, name: y}))
    return pd.concat(frames)
