"""The best α₀ at one N."""

from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest.binomial.posterior import LARGEST_ALPHA0, Bayes, Posterior
from propest.prior.objective import LEAST_ALPHA0, GridName, Problem
from propest.prior.optimisers import Objective, Step, global_search, newton_search

if TYPE_CHECKING:
    import pandas as pd

Optimizer = Literal["global", "newton"]
OPTIMIZERS: tuple[Optimizer, ...] = get_args(Optimizer)
ObjectiveName = Literal["mismatch", "length"]
OBJECTIVES: tuple[ObjectiveName, ...] = get_args(ObjectiveName)

# Where the paper starts Newton's search, for each posterior.
PAPER_STARTS: dict[Posterior, float] = {"normal": 1.7, "beta": 1.0}

# The scan is as fine as this many microseconds allow, since cheap problems are the most jagged.
_SCAN_BUDGET = 2500
# A costly problem is smooth enough for the fewest points; past the most, refining does better than scanning.
_FEWEST_POINTS, _MOST_POINTS = 24, 320
# On the paper's grid the mismatch jumps whenever a limit crosses a point, so its scan is this much finer.
_PAPER_GRID_FINENESS = 4
# Too small a share of the mismatch to outweigh a shortfall, but enough to settle a tie between two.
_TIE_BREAK = 1e-9
# An α₀ within this share of an end of the range counts as lying there.
_NEAR_AN_END = 0.01


@dataclass(frozen=True)
class PriorFit(Plottable):
    """The α₀ that `optimize_prior` found.

    Attributes
    ----------
    alpha0 : float
    mismatch : float
        The mean of (ξ − C)² over the range of p.
    minimum_coverage, mean_length : float
        Over the same range.
    trials, confidence, posterior : int, float, str
        The input.
    reached : bool
        False if the objective was "length" and no α₀ keeps the coverage above the floor.
    steps : tuple
        Each α₀ that was tried, in order, with ``alpha0``, the objective's ``value`` and the step's ``kind``.
    notes : tuple of str
        What a reader should know before using this α₀.

    Examples
    --------
    >>> import propest as pe
    >>> fit = pe.optimize_prior(40)
    >>> round(fit.alpha0, 2), round(fit.minimum_coverage, 2)
    (2.39, 0.91)
    """

    alpha0: float
    mismatch: float
    minimum_coverage: float
    mean_length: float
    trials: int
    confidence: float
    posterior: Posterior
    reached: bool
    steps: tuple[Step, ...] = field(repr=False)
    notes: tuple[str, ...] = ()

    @property
    def method(self) -> Bayes:
        """This prior and posterior, for use wherever a method's name is accepted.

        Examples
        --------
        >>> import propest as pe
        >>> found = pe.interval(7, 40, pe.optimize_prior(40).method)
        >>> print(f"{found.lower:.2f} to {found.upper:.2f}")
        0.09 to 0.33
        """
        return Bayes(self.alpha0, self.posterior)

    def to_frame(self) -> "pd.DataFrame":
        """List the search's steps.

        Returns
        -------
        DataFrame
            One row for each step, with columns ``alpha0``, ``value`` and ``kind``.

        Examples
        --------
        >>> import propest as pe
        >>> steps = pe.optimize_prior(40, optimizer="newton").to_frame()
        >>> steps.kind.head(3).tolist()
        ['start', 'newton', 'newton']
        """
        import pandas as pd

        return pd.DataFrame(self.steps)


def search(problem: Problem, start: float | None = None, objective: Objective | None = None) -> list[Step]:
    """Newton's steps from a start, or without one the global search's. The default objective is the mismatch."""
    objective = objective or problem.mismatch
    if start is not None:
        return newton_search(objective, problem.most_alpha0, start)
    points = int(np.clip(_SCAN_BUDGET / problem.cost, _FEWEST_POINTS, _MOST_POINTS))
    if problem.grid == "paper":
        points *= _PAPER_GRID_FINENESS
    return global_search(objective, problem.most_alpha0, points)


def best(steps: list[Step]) -> Step:
    return min(steps, key=lambda step: step.value)


def length_above_floor(problem: Problem, floor: float, alphas: Floats) -> Floats:
    """The mean length; or where the coverage dips under the floor, 1 plus the shortfall, which is longer than any."""
    shortfall = floor - problem.minimum_coverage(alphas)
    values = 1 + shortfall + _TIE_BREAK * problem.mismatch(alphas)
    above_floor = shortfall <= 0
    values[above_floor] = problem.mean_length(alphas[above_floor])
    return values


def optimize_prior(
    trials: int,
    confidence: float = 0.95,
    bins: int = 2,
    posterior: Posterior = "normal",
    p_range: tuple[float, float] = (0, 1),
    *,
    optimizer: Optimizer = "global",
    start: float | None = None,
    objective: ObjectiveName = "mismatch",
    floor: float | None = None,
    grid: GridName = "exact",
) -> PriorFit:
    """Find the prior α₀ whose intervals cover best.

    Parameters
    ----------
    trials, confidence, bins : int, float, int
        N, ξ and b.
    posterior : {"normal", "beta"}
        Where the limits come from, as in `Bayes`.
    p_range : (float, float)
        The true proportions that count.
    optimizer : {"global", "newton"}
        The paper's Newton-Raphson search may stall in a local minimum.
    start : float, optional
        Where Newton's search starts. The default is the paper's: 1.7, or 1 for the beta posterior.
    objective : {"mismatch", "length"}
        Minimise the mean of (ξ − C)², or the mean length among priors whose coverage stays above ``floor``.
    floor : float, optional
        The default is 2ξ − 1.
    grid : {"exact", "paper"}
        Integrate over p, or average over 1,000 evenly spaced values, which resonate with n/N.

    Returns
    -------
    PriorFit
        With ``alpha0``, its ``mismatch``, and the search's ``steps``.

    References
    ----------
    Friedman (2016), Section 2.

    Examples
    --------
    >>> import propest as pe
    >>> round(pe.optimize_prior(100).alpha0, 1)
    2.6

    The shortest intervals whose coverage never falls below 90%:

    >>> fit = pe.optimize_prior(30, objective="length", floor=0.9)
    >>> fit.reached, round(fit.mean_length, 3)
    (True, 0.27)
    """
    problem = Problem(trials, confidence, bins, posterior, p_range, grid)
    start = _checked_start(problem, optimizer, start)
    floor = _checked_floor(problem, objective, floor)
    minimised = problem.mismatch if floor is None else partial(length_above_floor, problem, floor)

    steps = search(problem, start, minimised)
    alpha0 = best(steps).alpha0
    minimum = problem.minimum_coverage([alpha0]).item()
    reached = floor is None or minimum >= floor

    notes = []
    most = problem.most_alpha0
    if not reached:
        tried = "No α₀" if start is None else "No α₀ that Newton's search tried"
        notes.append(
            f"{tried} keeps the coverage above {floor:.4g}. This one comes closest, with a minimum of {minimum:.4f}."
        )
    elif not (1 + _NEAR_AN_END) * LEAST_ALPHA0 < alpha0 < (1 - _NEAR_AN_END) * most:
        notes.append(f"The best α₀ lies at an end of the range searched, {LEAST_ALPHA0:g} to {most:.3g}.")

    return PriorFit(
        alpha0=alpha0,
        mismatch=problem.mismatch([alpha0]).item(),
        minimum_coverage=minimum,
        mean_length=problem.mean_length([alpha0]).item(),
        trials=problem.trials,
        confidence=problem.confidence,
        posterior=problem.posterior,
        reached=reached,
        steps=tuple(steps),
        notes=tuple(notes),
    )


def _checked_start(problem: Problem, optimizer: Optimizer, start: float | None) -> float | None:
    """Newton's start, or None for the global search."""
    if checks.choice(optimizer, OPTIMIZERS, "optimizer") == "global":
        if start is not None:
            raise InputError("The global search has no start. Choose optimizer='newton' to set one.", "start")
        return None
    if start is None:
        return PAPER_STARTS[problem.posterior]
    return checks.number_between(start, "start", LEAST_ALPHA0, LARGEST_ALPHA0)


def _checked_floor(problem: Problem, objective: ObjectiveName, floor: float | None) -> float | None:
    """The least coverage allowed, or None where the objective is the mismatch."""
    if checks.choice(objective, OBJECTIVES, "objective") == "mismatch":
        if floor is not None:
            raise InputError("A floor belongs to objective='length'.", "floor")
        return None
    if floor is None:
        return 2 * problem.confidence - 1  # The paper calls a coverage below this error-prone.
    return checks.number_between(floor, "floor", 0, 1)
