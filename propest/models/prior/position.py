"""The α₀ in view, whether a step of the search or a visitor chose it, and what it does to the coverage."""

from dataclasses import dataclass

import numpy as np

from propest._core.wording import counted
from propest.models.core.report import Report
from propest.models.prior.backdrop import Backdrop, Prior, drawn_prior
from propest.models.prior.landscape import Landscape, Search
from propest.models.prior.story import Story
from propest.prior.fit import PriorFit, best
from propest.prior.objective import Problem
from propest.prior.optimisers import Step

# Newton's search has stalled if its objective is more than 1% above the optimum's.
_STALLED_RATIO = 1.01
_BY_HAND = "You chose this prior. Play shows how the search chooses one."


@dataclass(frozen=True, eq=False, kw_only=True)
class Position(Report):
    """The prior in view, and the steps that led to it. ``searched`` is the stretch that they have narrowed to."""

    landscape: Landscape
    story: Story
    backdrop: Backdrop
    fit: PriorFit
    steps: tuple[Step, ...]
    prior: Prior
    stage: str
    searched: tuple[float, float] | None
    is_by_hand: bool

    @property
    def alpha0(self) -> float:
        return self.prior.alpha0

    @property
    def is_under_way(self) -> bool:
        return not self.is_by_hand and len(self.steps) < len(self.fit.steps)


def hand(by_hand: bool, alpha0: float) -> float | None:
    """The α₀ that was chosen by hand, if one was."""
    return alpha0 if by_hand else None


def position(
    problem: Problem,
    landscape: Landscape,
    search: Search,
    story: Story,
    backdrop: Backdrop,
    step: int | None,
    hand: float | None,
) -> Position:
    """Show the α₀ that was chosen by hand, or else that of the step, or else the search's result."""
    fit = search.fit
    steps = fit.steps[:step]
    is_under_way = hand is None and len(steps) < len(fit.steps)
    if hand is not None:
        prior = drawn_prior(problem, landscape, hand)
        opening = f"α₀ = {hand:.4g} is chosen by hand."
    elif is_under_way:
        prior = drawn_prior(problem, landscape, steps[-1].alpha0)
        beyond = ", beyond the plot's right edge" if prior.alpha0 > story.alphas[-1] else ""
        opening = f"Step {step} of {len(fit.steps)} tries the prior strength α₀ = {prior.alpha0:.4g}{beyond}."
    else:
        prior = backdrop.found
        opening = _ending(problem, landscape, fit, prior)

    if landscape.floor is not None:
        verdict = _length_verdict(problem, landscape.floor, prior)
    else:
        verdict = _mismatch_verdict(problem, landscape, backdrop, prior, is_under_way)

    return Position(
        caption=f"{opening} {verdict}",
        table=fit.to_frame,
        code=search.code,
        notes=fit.notes,
        landscape=landscape,
        story=story,
        backdrop=backdrop,
        fit=fit,
        steps=steps,
        prior=prior,
        stage=story.stage(step) if hand is None else _BY_HAND,
        searched=story.searched(step) if hand is None else None,
        is_by_hand=hand is not None,
    )


def _best_step(landscape: Landscape) -> Step:
    return best(list(landscape.optimum.steps))


def _ending(problem: Problem, landscape: Landscape, fit: PriorFit, found: Prior) -> str:
    """Where a finished search has arrived."""
    steps = counted(len(fit.steps), "step")
    if fit is landscape.optimum:
        return f"At N = {problem.trials:,}, the global search finds the prior α₀ = {fit.alpha0:.4g} in {steps}."
    stalled = found.value > _STALLED_RATIO * _best_step(landscape).value
    verb = "stalls" if stalled else "ends"
    return f"From {fit.steps[0].alpha0:g}, Newton's search {verb} at α₀ = {fit.alpha0:.4g} after {steps}."


def _length_verdict(problem: Problem, floor: float, prior: Prior) -> str:
    least = problem.minimum_coverage(np.array([prior.alpha0]))[0]
    dip = f"The coverage dips to {least:.3f}"
    if prior.value > 1:
        return f"{dip}, under the lowest allowed, {floor:.4g}. So this prior is ruled out, however short its intervals."
    return f"{dip}, and the lowest allowed is {floor:.4g}. The intervals have a mean length of {prior.value:.4f}."


def _mismatch_verdict(
    problem: Problem, landscape: Landscape, backdrop: Backdrop, prior: Prior, is_under_way: bool
) -> str:
    """Set a settled α₀ against the optimum. That, and a step on the way, is set against the customary priors."""
    promised = f"the promised {100 * problem.confidence:g}%"
    gap = f"Coverage then typically differs from {promised} by {np.sqrt(prior.value):.4f}"
    optimum = _best_step(landscape)
    if prior.alpha0 != optimum.alpha0 and not is_under_way:
        return f"{gap}, against {np.sqrt(optimum.value):.4f} for the best prior, α₀ = {optimum.alpha0:.4g}."
    jeffreys, uniform = np.sqrt([each.value for each in backdrop.customary])
    return f"{gap}, against {jeffreys:.4f} for Jeffreys' prior and {uniform:.4f} for the uniform one."
