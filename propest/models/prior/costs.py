"""What the Prior page's searches will cost. The constants were measured on one core, for N from 10 to 20,000."""

from collections.abc import Iterator

import numpy as np

from propest._core.checks import Floats
from propest.binomial.posterior import Posterior
from propest.models.core.work_limits import Work
from propest.models.prior.overviews import map_trials
from propest.prior.fit import ObjectiveName, Optimizer
from propest.prior.objective import GridName, Problem

# One global search with the normal posterior and the exact integral.
_SECONDS_A_SEARCH = 3e-3
_SECONDS_A_TRIAL = 2.5e-6
# How many times as long other searches take.
_FOR_BETA = 2.2
_FOR_PAPER_GRID = 3.2
_FOR_NEWTON = 0.6
# The curve of the objective, beside the search, costs about as much as this many searches.
_SEARCHES_A_LANDSCAPE = 4
# The mean length needs every outcome's limits, at each α₀ of the search and the curve that stays above the floor.
_LENGTHS_A_LANDSCAPE = 150
_SECONDS_A_LIMIT = {"normal": 5e-8, "beta": 4e-6}


def landscape(problem: Problem, objective: ObjectiveName) -> Iterator[Work]:
    low, high = problem.p_range
    outcomes = problem.trials * (high - low)
    seconds = _SEARCHES_A_LANDSCAPE * _searches(np.array([outcomes]), problem.posterior, problem.grid)
    if objective == "length":
        seconds += _LENGTHS_A_LANDSCAPE * outcomes * _SECONDS_A_LIMIT[problem.posterior]
    yield Work(seconds, "trials")


def curve(most_trials: int, posterior: Posterior, optimizer: Optimizer, rounds: int, grid: GridName) -> Iterator[Work]:
    """Every round after the first is Newton's."""
    first_round = _FOR_NEWTON if optimizer == "newton" else 1
    one_round = _searches(np.arange(1.0, most_trials + 1), posterior, grid)
    yield Work(one_round * (first_round + (rounds - 1) * _FOR_NEWTON), "most_trials", steps=most_trials * rounds)


def zone_map(zone_trials: int, bins: int, posterior: Posterior, zones: int) -> Iterator[Work]:
    """With two bins, half the zones mirror the others."""
    sizes = map_trials(zone_trials)
    searched = zones / 2 if bins == 2 else zones
    yield Work(searched * _searches(sizes / zones, posterior, "exact"), "zone_trials", steps=sizes.size)


def _searches(outcomes: Floats, posterior: Posterior, grid: GridName) -> float:
    """The seconds of one global search for each of these numbers of outcomes."""
    seconds = float(np.sum(_SECONDS_A_SEARCH + _SECONDS_A_TRIAL * outcomes))
    if posterior == "beta":
        seconds *= _FOR_BETA
    if grid == "paper":
        seconds *= _FOR_PAPER_GRID
    return seconds
