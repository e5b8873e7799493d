"""Two ways to minimise a jagged function of α₀. Each returns every step that it took."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from propest._core import pickling
from propest._core.checks import Floats
from propest.prior.objective import LEAST_ALPHA0

Objective = Callable[[Floats], Floats]
StepKind = Literal["scan", "refine", "start", "newton", "direct"]

# The global search. Nine halvings narrow a gap of the scan 512-fold.
_HALVINGS = 9
# It follows one point in eight of the scan, and at least three, since the deepest jag may not look best at first.
_POINTS_A_CANDIDATE, _FEWEST_CANDIDATES = 8, 3
# Half the candidates are dropped after this many halvings.
_HALVINGS_A_CULL = 2

# Newton's search. One that has not settled by now is wandering among the jags.
_NEWTON_STEPS = 30
# Derivatives are differences over this share of α₀, wide enough to bridge the finest jags.
_DIFFERENCE = 0.01
# A move is at most this share of α₀, or of the least scale, without which a search near 0 would creep.
_LONGEST_MOVE, _LEAST_SCALE = 0.25, 0.1
# Where the objective is not convex, go downhill by this share of the longest move.
_CAUTIOUS_SHARE = 0.25
# A move below this share of α₀ ends the search.
_SETTLED = 1e-4
# Coming back to within one part in this many of a difference counts as a cycle.
_PARTS_OF_A_DIFFERENCE = 10
# A search that wanders without a cycle is finished over the span of this many last steps.
_LAST_STEPS = 6
# The direct search tries this many even points inside the span.
_DIRECT_POINTS = 12


class Step(NamedTuple):
    """An α₀ that was tried, the objective's value there, and the part of the search that tried it."""

    alpha0: float
    value: float
    kind: StepKind

    def __reduce__(self) -> tuple[object, ...]:
        """A named tuple can have no other base, so it cannot be `Picklable`."""
        return pickling.restore, ("Step", pickling.VERSION, *self)


def _steps(alphas: Floats, values: Floats, kind: StepKind) -> list[Step]:
    return [Step(alpha0, value, kind) for alpha0, value in zip(alphas.tolist(), values.tolist(), strict=True)]


def scan_points(most: float, points: int) -> Floats:
    """Even in the fourth root of α₀, which serves both the optimum near 0 and the jags further out."""
    return np.linspace(LEAST_ALPHA0**0.25, most**0.25, points) ** 4


def global_search(objective: Objective, most: float, points: int) -> list[Step]:
    """Scan the whole range, then halve the gaps around the best few points until they are negligible."""
    alphas = scan_points(most, points)
    values = objective(alphas)
    steps = _steps(alphas, values, "scan")

    first_candidates = max(points // _POINTS_A_CANDIDATE, _FEWEST_CANDIDATES)
    for halving in range(_HALVINGS):
        culls = halving // _HALVINGS_A_CULL
        candidates = max(first_candidates // 2**culls, 1)
        lowest = np.argsort(values, kind="stable")[:candidates]

        # Gap i lies between points i and i + 1.
        is_lowest = np.zeros(alphas.size, bool)
        is_lowest[lowest] = True
        (gaps,) = np.nonzero(is_lowest[:-1] | is_lowest[1:])
        midpoints = (alphas[gaps] + alphas[gaps + 1]) / 2
        found = objective(midpoints)

        steps += _steps(midpoints, found, "refine")
        alphas = np.concatenate([alphas, midpoints])
        in_order = alphas.argsort(kind="stable")
        alphas, values = alphas[in_order], np.concatenate([values, found])[in_order]
    return steps


def newton_search(objective: Objective, most: float, start: float) -> list[Step]:
    """The paper's way: Newton-Raphson on numerical derivatives, and a direct search once it goes round in a cycle."""
    steps: list[Step] = []
    alpha0, highest = start, max(most, start)
    for _ in range(_NEWTON_STEPS):
        h = _DIFFERENCE * alpha0
        below, here, above = objective(np.array([alpha0 - h, alpha0, alpha0 + h])).tolist()
        steps.append(Step(alpha0, here, "newton" if steps else "start"))

        slope = (above - below) / (2 * h)
        curvature = (above - 2 * here + below) / h**2
        following = float(np.clip(alpha0 + _newton_move(alpha0, slope, curvature), LEAST_ALPHA0, highest))
        if abs(following - alpha0) < _SETTLED * alpha0:
            return steps

        alpha0, near = following, h / _PARTS_OF_A_DIFFERENCE
        revisited = [place for place, step in enumerate(steps[:-1]) if abs(step.alpha0 - alpha0) < near]
        if revisited:
            cycle = steps[revisited[-1] :]
            return steps + _direct_search(objective, cycle)
    return steps + _direct_search(objective, steps[-_LAST_STEPS:])


def _newton_move(alpha0: float, slope: float, curvature: float) -> float:
    """−f′/f″, kept short, and downhill even where f″ would point uphill."""
    longest = _LONGEST_MOVE * max(alpha0, _LEAST_SCALE)
    if curvature > 0:
        return float(np.clip(-slope / curvature, -longest, longest))
    return float(-np.sign(slope) * longest * _CAUTIOUS_SHARE)


def _direct_search(objective: Objective, cycle: list[Step]) -> list[Step]:
    visited = [step.alpha0 for step in cycle]
    with_ends = np.linspace(min(visited), max(visited), _DIRECT_POINTS + 2)
    alphas = with_ends[1:-1]
    return _steps(alphas, objective(alphas), "direct")
