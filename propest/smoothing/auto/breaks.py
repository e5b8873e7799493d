"""Models with jumps or kinks, added one at a time where the last fit asks for them."""

import math

from propest._core.compiled import kernel_calling
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto import families, ladder, poisson_fit, workspace
from propest.smoothing.auto.families import FAMILIES, JUMPS
from propest.smoothing.auto.ladder import Candidate
from propest.smoothing.auto.poisson_fit import FAILED, JUMP_INFORMATION, JUMP_SCORE, KINK_INFORMATION, KINK_SCORE
from propest.smoothing.auto.workspace import JUMP, KINK, Workspace

kernel = kernel_calling(ends_module, families, ladder, poisson_fit, workspace)

# A break must gain this much to be tried further. What its model then weighs is for `weights` to say.
JUMP_LOG_PRIOR, KINK_LOG_PRIOR = -4.0, -2.0
# The prior deviation of a jump in η, and of a kink's change of slope times the data's deviation.
JUMP_SIZE, KINK_SIZE = 1.0, 3.0
# The true place lies between the bins' borders, so each neighbour gets this share of a break's variance too.
SPILL = 0.02
# A place with less of the posterior than this is passed over, which also keeps log 0 away.
LEAST_SHARE = 1e-9
# A fit this much stiffer than the best shows where a break is needed, instead of bending to follow it.
PROBE_STRETCH = 1.6
# Each break costs a ladder of fits, so this bounds the time.
MOST_BREAKS = 8


@kernel
def _add_break(space: Workspace, candidate: Candidate, kind: int) -> float:
    """Spread one JUMP or KINK over the places that the last fit asks for. Return the log-prior of knowing them."""
    work, shape, ends = space.work, space.shape, candidate.ends
    poisson_fit.posterior(work, ends.start, ends.stop, candidate.heaping)
    if kind == JUMP:
        score, information = work[JUMP_SCORE], work[JUMP_INFORMATION]
        variance, log_prior = JUMP_SIZE**2, JUMP_LOG_PRIOR
    else:
        score, information = work[KINK_SCORE], work[KINK_INFORMATION]
        variance, log_prior = (KINK_SIZE / space.spread) ** 2, KINK_LOG_PRIOR
    first, stop = ends.start, ends.stop - 1

    # With score s and information I, a break of variance v gains ½·(s²v/(1 + vI) − log(1 + vI)) in log-evidence.
    gain = score  # In place, as the scores are not needed again.
    peak = FAILED
    for t in range(first, stop):
        widening = 1 + variance * max(information[t], 0.0)
        gain[t] = 0.5 * (score[t] ** 2 * variance / widening - math.log(widening))
        peak = max(peak, gain[t])

    odds = gain
    total = 0.0
    for t in range(first, stop):
        odds[t] = math.exp(gain[t] - peak)
        total += odds[t]

    # The price is the divergence of the place's posterior from a uniform prior: Σ share·log(share·span).
    price = 0.0
    for t in range(first, stop):
        share = odds[t] / total
        if share > LEAST_SHARE:
            shape[kind, t] += variance * share
            shape[kind, max(t - 1, first)] += variance * share * SPILL
            shape[kind, t + 1] += variance * share * SPILL
            price += share * math.log(share * space.span)
    return log_prior - max(price, 0.0)


@kernel
def try_breaks(space: Workspace, candidate: Candidate, best: float, length: float) -> None:
    """Add breaks while they raise the evidence. ``best`` and ``length`` are those of the model with none."""
    kind = JUMP if FAMILIES[candidate.family].breaks == JUMPS else KINK
    for count in range(1, MOST_BREAKS + 1):
        if ladder.fit_at(space, candidate, PROBE_STRETCH * length) == FAILED:
            return
        toll = candidate.toll - _add_break(space, candidate, kind)
        candidate = Candidate(candidate.family, candidate.ends, candidate.heaping, count, toll)
        evidence, length = ladder.climb(space, candidate, length)
        if evidence < best:
            return
        best = evidence
