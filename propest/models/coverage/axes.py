"""Where along an axis a curve is computed: enough points for the picture, and no more."""

import math

import numpy as np

from propest._core.checks import Floats
from propest.intervals.nodes import beside, jumps, scattered
from propest.intervals.registry import MethodLike, find_binomial_method

Span = tuple[float, float]

# About three jumps to a pixel. Beyond that, a zoom brings the rest.
MOST_OUTCOMES_DRAWN = 1200
# C is smooth between its jumps, so a point every few pixels draws it.
_POINTS_BETWEEN_JUMPS = 400
# Where the jumps are a sample anyway, every third shows their envelope as well.
_SAMPLED_JUMP_STRIDE = 3


def visible(span: Span, zoom: Span | None) -> Span:
    """The part of the span that is in view; all of it if the zoom has left it."""
    if not zoom:
        return span
    low = max(span[0], zoom[0])
    high = min(span[1], zoom[1])
    return (low, high) if low < high else span


def stride_for(points: int, most: int) -> int:
    """The shortest stride that leaves at most this many of the points."""
    return math.ceil(points / most)


def curve_nodes(method: MethodLike, trials: int, span: Span, confidence: float, bins: int) -> tuple[Floats, bool]:
    """The p at which to draw C, with both sides of each jump, and whether every jump is among them."""
    found = find_binomial_method(method)
    found.check_trials(np.array([float(trials)]))
    limits, complete = jumps(found, trials, span, confidence, bins, MOST_OUTCOMES_DRAWN)
    if not complete:
        limits = limits[::_SAMPLED_JUMP_STRIDE]
    just_inside_ends = np.nextafter(span, span[::-1])
    between = scattered(*span, _POINTS_BETWEEN_JUMPS)
    return np.unique(np.r_[just_inside_ends, between, beside(limits)]), complete


def most_curve_nodes(trials: int) -> int:
    """Each outcome has two limits, and each limit two sides."""
    is_complete = trials < MOST_OUTCOMES_DRAWN
    outcomes = trials + 1 if is_complete else MOST_OUTCOMES_DRAWN // _SAMPLED_JUMP_STRIDE
    return _POINTS_BETWEEN_JUMPS + 4 * outcomes
