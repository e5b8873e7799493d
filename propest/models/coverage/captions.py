"""The sentences above the curves of coverage and length."""

import numpy as np

from propest._core.checks import Floats, Pair
from propest.models.core.method_choice import Choice

# Captions give three decimals, so a smaller fall would read as none.
_LEAST_FALL = 5e-4


def _mean(x: Floats, y: Floats) -> float:
    """The mean of y over x, whose points need not be evenly spaced."""
    if x.size == 1:
        return float(y[0])
    return float(np.trapezoid(y, x) / (x[-1] - x[0]))


def closest_and_furthest(curves: dict[Choice, Pair], confidence: float) -> str:
    """Rank curves of C(p) by their mean squared distance from ξ."""

    def mismatch(choice: Choice) -> float:
        p, coverage = curves[choice]
        return _mean(p, (coverage - confidence) ** 2)

    def figures(choice: Choice) -> str:
        p, coverage = curves[choice]
        return f"(mean {_mean(p, coverage):.3f}, least {coverage.min():.3f})"

    ranked = sorted(curves, key=mismatch)
    closest, furthest = ranked[0], ranked[-1]
    if len(ranked) == 1:
        return f"{closest.label} claims {100 * confidence:g}% {figures(closest)}."
    return (
        f"{closest.label} stays closest to the claimed {100 * confidence:g}% {figures(closest)}; "
        f"{furthest.label} strays furthest {figures(furthest)}."
    )


def steepest_fall(curves: dict[Choice, Pair]) -> str:
    """Name the largest fall of C from one N to the next, if there is one, and the lowest mean."""
    means = {choice: coverage.mean() for choice, (_, coverage) in curves.items()}
    lowest = min(means, key=lambda choice: means[choice])
    lowest_mean = f"{lowest.label} has the lowest mean coverage, {means[lowest]:.3f}."

    falls = {choice: -np.diff(coverage).min(initial=0) for choice, (_, coverage) in curves.items()}
    steepest = max(falls, key=lambda choice: falls[choice])
    if falls[steepest] < _LEAST_FALL:
        return lowest_mean

    trials, coverage = curves[steepest]
    before = int(np.argmin(np.diff(coverage)))
    after = before + 1
    return (
        f"More data can cover worse: {steepest.label} falls from {coverage[before]:.3f} at N = {trials[before]:,.0f} "
        f"to {coverage[after]:.3f} at N = {trials[after]:,.0f}. {lowest_mean}"
    )


def shortest_and_longest(curves: dict[Choice, Pair]) -> str:
    """Rank curves of the expected length by their mean over p."""
    ranked = sorted((_mean(p, length), choice.label) for choice, (p, length) in curves.items())
    length, label = ranked[0]
    sentence = f"{label} has the shortest intervals, with a mean length of {length:.4g}"
    if len(ranked) > 1:
        length, label = ranked[-1]
        sentence += f", and {label} the longest, {length:.4g}"
    return f"{sentence}. A short interval is a virtue only if it holds the truth often enough."
