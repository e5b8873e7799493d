"""The search for α₀ at one N: the objective along α₀, and the optimiser's way through it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest.models.core.shown_code import python_lines
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.prior.costs import search_seconds
from propest.prior.fit import ObjectiveName, Optimizer, PriorFit, length_above_floor, optimize_prior
from propest.prior.objective import LEAST_ALPHA0, Problem
from propest.prior.optimisers import Objective

# The α₀ axis ends well past the optimum, but no sooner than its usual end, so that it keeps still as N changes.
_ROOM_PAST_OPTIMUM = 1.5
_USUAL_TOP = {"normal": 4.0, "beta": 2.0}
# The curve gets the points that a slider's update has time for: enough for its shape, and at most one to a pixel.
_CURVE_MICROSECONDS = 100_000
_FEWEST_POINTS = 100
_MOST_POINTS = 800
# The length needs the least coverage too, which is this much more work than the mismatch.
_LENGTH_COST = 10
# The curve of the objective, beside the search, costs about as much as this many searches.
_SEARCHES_A_LANDSCAPE = 4
# The mean length needs every outcome's limits, at each α₀ of the search and the curve that stays above the floor.
_LENGTHS_A_LANDSCAPE = 150
_SECONDS_A_LIMIT = {"normal": 5e-8, "beta": 4e-6}


@dataclass(frozen=True, eq=False)
class Landscape:
    """The objective along α₀, with its global optimum. A length above 1 stands for a floor that is missed.

    ``optimise`` is `optimize_prior` with the arguments that set the problem and the objective. ``floor`` is the lowest
    coverage allowed, if the objective is the length.
    """

    optimise: partial[PriorFit]
    objective: Objective
    alphas: Floats
    values: Floats
    optimum: PriorFit
    floor: float | None

    @property
    def by_length(self) -> bool:
        """Whether the objective is the mean length, and not the mismatch."""
        return self.floor is not None

    def scores(self, values: ArrayLike) -> Floats:
        """The objective as it is drawn: the typical gap in coverage, or the length of a prior that keeps the floor."""
        found = np.asarray(values, dtype=np.float64)
        return np.where(found <= 1, found, np.nan) if self.by_length else np.sqrt(found)


@dataclass(frozen=True, eq=False)
class Search:
    """What the chosen optimiser found, and the Python that finds it."""

    fit: PriorFit
    code: str


def landscape(problem: Problem, objective: ObjectiveName, floor: float | None) -> Landscape:
    """Find the global optimum, and trace the objective around it."""
    optimise = partial(optimize_prior, **asdict(problem))
    function: Objective = problem.mismatch
    affordable_points = _CURVE_MICROSECONDS / problem.cost
    least_coverage = None
    if objective == "length":
        optimise = partial(optimise, objective=objective, floor=floor)
        least_coverage = 2 * problem.confidence - 1 if floor is None else floor
        function = partial(length_above_floor, problem, least_coverage)
        affordable_points /= _LENGTH_COST
    optimum = optimise()

    top = max(_ROOM_PAST_OPTIMUM * optimum.alpha0, _USUAL_TOP[problem.posterior])
    top = min(top, problem.most_alpha0)
    points = int(np.clip(affordable_points, _FEWEST_POINTS, _MOST_POINTS))
    alphas = np.union1d(np.linspace(LEAST_ALPHA0, top, points), optimum.alpha0)
    return Landscape(optimise, function, alphas, function(alphas), optimum, least_coverage)


def landscape_cost(problem: Problem, objective: ObjectiveName) -> Iterator[Work]:
    low, high = problem.p_range
    outcomes = problem.trials * (high - low)
    seconds = _SEARCHES_A_LANDSCAPE * search_seconds(np.array([outcomes]), problem.posterior, problem.grid)
    if objective == "length":
        seconds += _LENGTHS_A_LANDSCAPE * outcomes * _SECONDS_A_LIMIT[problem.posterior]
    yield UnlimitedWork(seconds, "trials")


def search(landscape: Landscape, optimizer: Optimizer, start: float) -> Search:
    """Run Newton's search. The global one is the landscape's own."""
    optimise = landscape.optimise
    fit = landscape.optimum
    if optimizer == "newton":
        optimise = partial(optimise, optimizer=optimizer, start=start)
        fit = optimise()
    argument_lines = [f"    {name}={value!r}," for name, value in optimise.keywords.items()]
    code = python_lines("fit = pe.optimize_prior(", *argument_lines, ")", "print(fit.alpha0, fit.to_frame())")
    return Search(fit, code)
