"""The α₀ in view, whether a step of the search or a visitor chose it, and what it does to the coverage."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Pair
from propest._core.wording import counted
from propest.binomial.posterior import Bayes
from propest.intervals.coverage import coverage
from propest.models.core.method_choice import Choice
from propest.models.core.report import Report
from propest.models.coverage.axes import curve_nodes
from propest.models.prior.landscape import Landscape, Search
from propest.prior.fit import PriorFit, best
from propest.prior.objective import Problem
from propest.prior.optimisers import Step, StepKind

_JEFFREYS_ALPHA0 = 0.5
_UNIFORM_ALPHA0 = 1.0
# Newton's search has stalled if its objective is more than 1% above the optimum's.
_STALLED_RATIO = 1.01
# A prior's density is smooth. It is drawn up to this many times its mean, 1/b, where little of it is left.
_DENSITY_POINTS = 200
_DENSITY_REACH = 6
_KINDS: dict[StepKind, str] = {
    "start": "is the start",
    "newton": "is a Newton step",
    "direct": "searches directly where Newton went round in a cycle",
    "scan": "is part of the scan",
    "refine": "halves a gap beside a good point",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Position(Report):
    """The α₀ in view, the steps that led to it, and what it does."""

    landscape: Landscape
    fit: PriorFit
    steps: tuple[Step, ...]
    alpha0: float
    value: float
    coverages: dict[Choice, Pair]
    priors: dict[Choice, Pair]


def hand(by_hand: bool, alpha0: float) -> float | None:
    """The α₀ that was chosen by hand, if one was."""
    return alpha0 if by_hand else None


def position(problem: Problem, landscape: Landscape, search: Search, step: int | None, hand: float | None) -> Position:
    """Show the α₀ that was chosen by hand, or else that of the step, or else the search's result."""
    fit = search.fit
    steps = fit.steps[:step]
    if hand is not None:
        alpha0 = hand
        story = f"α₀ = {alpha0:.4g} is chosen by hand."
    elif len(steps) < len(fit.steps):
        alpha0 = steps[-1].alpha0
        story = f"Step {step} of {len(fit.steps)}, at α₀ = {alpha0:.4g}, {_KINDS[steps[-1].kind]}."
    else:
        alpha0 = fit.alpha0
        story = _ending(problem, landscape, fit)
    value = _objective_at(landscape, alpha0)

    if landscape.by_length:
        verdict = _length_verdict(problem, alpha0, value)
    else:
        verdict = _mismatch_verdict(problem, landscape, alpha0, value)

    priors = _with_customary_priors(problem, alpha0)
    return Position(
        caption=f"{story} {verdict}",
        table=fit.to_frame,
        code=search.code,
        notes=fit.notes,
        landscape=landscape,
        fit=fit,
        steps=steps,
        alpha0=alpha0,
        value=value,
        coverages={choice: _coverage_curve(problem, choice) for choice in priors},
        priors={choice: _prior_density(its_alpha0, problem.bins) for choice, its_alpha0 in priors.items()},
    )


def _objective_at(landscape: Landscape, alpha0: float) -> float:
    return float(landscape.objective(np.array([alpha0]))[0])


def _best_step(landscape: Landscape) -> Step:
    return best(list(landscape.optimum.steps))


def _ending(problem: Problem, landscape: Landscape, fit: PriorFit) -> str:
    """Where a finished search has arrived."""
    steps = counted(len(fit.steps), "step")
    if fit is landscape.optimum:
        return f"At N = {problem.trials:,}, the global search finds the prior α₀ = {fit.alpha0:.4g} in {steps}."
    stalled = _objective_at(landscape, fit.alpha0) > _STALLED_RATIO * _best_step(landscape).value
    verb = "stalls" if stalled else "ends"
    return f"From {fit.steps[0].alpha0:g}, Newton's search {verb} at α₀ = {fit.alpha0:.4g} after {steps}."


def _length_verdict(problem: Problem, alpha0: float, length: float) -> str:
    least = problem.minimum_coverage(np.array([alpha0]))[0]
    if length > 1:
        return f"The coverage dips to {least:.3f}, and that is under the floor."
    return f"The coverage dips to {least:.3f}, and the mean length is {length:.4f}."


def _mismatch_verdict(problem: Problem, landscape: Landscape, alpha0: float, mismatch: float) -> str:
    """Set any α₀ against the optimum, and the optimum against the customary priors."""
    optimum = _best_step(landscape)
    if alpha0 != optimum.alpha0:
        ratio = mismatch / optimum.value
        return f"Its squared error in coverage is {ratio:.2f} times that of the best prior, α₀ = {optimum.alpha0:.4g}."
    jeffreys, uniform = np.sqrt(problem.mismatch(np.array([_JEFFREYS_ALPHA0, _UNIFORM_ALPHA0])))
    return (
        f"Coverage then typically differs from the claimed {100 * problem.confidence:g}% by {np.sqrt(mismatch):.4f}, "
        f"against {jeffreys:.4f} for Jeffreys' prior and {uniform:.4f} for the uniform one."
    )


def _with_customary_priors(problem: Problem, alpha0: float) -> dict[Choice, float]:
    """The three methods that are drawn, each with its α₀."""
    jeffreys = f"jeffreys-{problem.posterior}"
    uniform = f"uniform-{problem.posterior}"
    return {
        Choice(jeffreys, jeffreys): _JEFFREYS_ALPHA0,
        Choice(uniform, uniform): _UNIFORM_ALPHA0,
        Choice(f"free-{problem.posterior}", Bayes(alpha0, problem.posterior)): alpha0,
    }


def _coverage_curve(problem: Problem, choice: Choice) -> Pair:
    p, _ = curve_nodes(choice.method, problem.trials, problem.p_range, problem.confidence, problem.bins)
    return p, coverage(problem.trials, p, choice.method, problem.confidence, problem.bins)


def _prior_density(alpha0: float, bins: int) -> Pair:
    """One bin's share under the Dirichlet prior is Beta(α₀, (b − 1)α₀)."""
    top = min(1, _DENSITY_REACH / bins)
    p = (np.arange(_DENSITY_POINTS) + 0.5) / _DENSITY_POINTS * top  # Midpoints, since it can be infinite at the ends.
    rest = (bins - 1) * alpha0
    log_density = (alpha0 - 1) * np.log(p) + (rest - 1) * np.log1p(-p) - special.betaln(alpha0, rest)
    return p, np.exp(log_density)
