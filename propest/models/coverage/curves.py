"""What the curves of coverage and of length share: they are measured piece by piece, for several methods."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from propest._core import threads
from propest._core.checks import Floats, Pair
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice
from propest.models.core.report import Report
from propest.models.coverage.axes import Span

Lines = dict[Choice, Pair]

# Few enough dots to tell apart.
SIMULATED_POINTS = 50
# Up to this N, even a method that searches for its limits does a whole curve in one short step.
_QUICK_TRIALS = 200
# Above it, the points in one step. A method whose limits are not smooth in n takes a costlier search.
_SMOOTH_PIECE = 400
_ROUGH_PIECE = 40


@dataclass(frozen=True)
class CurveFigure:
    """A figure that a caption states, in the words that mark it. A mean belongs to no one ``x``."""

    choice: Choice
    value: float
    text: str
    x: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves(Report):
    """``span`` is the whole x axis, of which the curves may cover a zoomed part. ``confidence`` is for coverage."""

    curves: Lines
    span: Span
    confidence: float | None
    stated: list[CurveFigure]
    simulated: Lines = field(default_factory=dict)


def in_steps(
    choices: list[Choice],
    nodes: Callable[[Choice], Floats],
    measure: Callable[[Choice, Floats], Floats],
    trials: int,
    simulate: Callable[[Choice], Pair] | None = None,
    piece_of: Callable[[Choice], int] | None = None,
) -> Iterator[tuple[float, Lines, Lines]]:
    """Yield the share that is done, and the curves and the simulated dots so far."""
    # Each is replaced and never changed, since the page may still be drawing the last one.
    curves: Lines = {}
    simulated: Lines = {}
    for finished, choice in enumerate(choices):
        x = nodes(choice)
        pieces = []
        piece = piece_of(choice) if piece_of else piece_size(choice, trials, x.size)
        for part in threads.slices(x.size, piece):
            pieces.append(measure(choice, x[part]))
            curves = curves | {choice: (x[: part.stop], np.concatenate(pieces))}
            if simulate and choice not in simulated:
                simulated = simulated | {choice: simulate(choice)}
            done = (finished + part.stop / x.size) / len(choices)
            yield done, curves, simulated


def piece_size(choice: Choice, trials: int, points: int) -> int:
    """How many of the points make a step that is short enough to cancel."""
    method = find_binomial_method(choice.method)
    if method.closed_form or trials <= _QUICK_TRIALS:
        return points
    return _SMOOTH_PIECE if method.smooth else _ROUGH_PIECE


def long_table(axis: str, **quantities: Lines) -> pd.DataFrame:
    frames = []
    for name, curves in quantities.items():
        for choice, (x, y) in curves.items():
            frames.append(pd.DataFrame({"method": choice.label, axis: x, name: y}))
    return pd.concat(frames)


def mean_along(x: Floats, y: Floats) -> float:
    """The mean of y over x, whose points need not be evenly spaced."""
    if x.size == 1:
        return float(y[0])
    return float(np.trapezoid(y, x) / (x[-1] - x[0]))
