"""Two ways to minimise a jagged function of α₀. Each returns every step that it took."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from propest.checks import Floats
from propest.prior.objective import LEAST_ALPHA0

Objective = Callable[[Floats], Floats]

_NEWTON_STEPS = 30
_DIFFERENCE = 0.01
_LONGEST_MOVE = 0.25


class Step(NamedTuple):
    """``kind`` is "scan", "refine", "start", "newton" or "direct"."""

    alpha0: float
    value: float
    kind: str


def _steps(alphas: Floats, values: Floats, kind: str) -> list[Step]:
    return [Step(alpha0, value, kind) for alpha0, value in zip(alphas.tolist(), values.tolist(), strict=True)]


def scan_points(most: float, points: int) -> Floats:
    """Even in the fourth root of α₀, which serves both the optimum near 0 and the jags further out."""
    return np.linspace(LEAST_ALPHA0**0.25, most**0.25, points) ** 4


def global_search(objective: Objective, most: float, points: int) -> list[Step]:
    """Scan the whole range, then halve the gaps around the best few points until they are negligible."""
    alphas = scan_points(most, points)
    values = objective(alphas)
    steps, kept = _steps(alphas, values, "scan"), max(points // 8, 3)
    for halving in range(9):
        best = np.argsort(values, kind="stable")[: max(kept >> (halving // 2), 1)]
        gaps = np.unique(np.clip(np.r_[best - 1, best], 0, alphas.size - 2))
        between = (alphas[gaps] + alphas[gaps + 1]) / 2
        found = objective(between)
        steps += _steps(between, found, "refine")
        alphas, values = np.insert(alphas, gaps + 1, between), np.insert(values, gaps + 1, found)
    return steps


def newton_search(objective: Objective, most: float, start: float) -> list[Step]:
    """The paper's way: Newton-Raphson on numerical derivatives, and a direct search once it goes round in a cycle."""
    steps: list[Step] = []
    alpha0 = start
    for _ in range(_NEWTON_STEPS):
        h = _DIFFERENCE * alpha0
        below, here, above = objective(np.array([alpha0 - h, alpha0, alpha0 + h])).tolist()
        steps.append(Step(alpha0, here, "newton" if steps else "start"))
        slope, curvature = (above - below) / (2 * h), (above - 2 * here + below) / h**2
        longest = _LONGEST_MOVE * max(alpha0, 0.1)
        move = -slope / curvature if curvature > 0 else -np.sign(slope) * longest / 4
        following = float(np.clip(alpha0 + np.clip(move, -longest, longest), LEAST_ALPHA0, max(most, start)))
        if abs(following - alpha0) < 1e-4 * alpha0:
            return steps
        alpha0 = following
        revisited = [place for place, step in enumerate(steps[:-1]) if abs(step.alpha0 - alpha0) < h / 10]
        if revisited:
            break
    cycle = [step.alpha0 for step in steps[revisited[-1] if revisited else -6 :]]
    alphas = np.linspace(min(cycle), max(cycle), 14)[1:-1]
    return steps + _steps(alphas, objective(alphas), "direct")
