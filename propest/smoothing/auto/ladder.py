"""Trying one kind of model at a ladder of smoothing lengths, and keeping each rung in the pool.

A walk in derivative m whose variance in one bin is q, seen through counts near μ, smooths over about ℓ bins where

    q = 1 / (μ·ℓ^(2m + 2))
"""

import math
from typing import NamedTuple

from propest._core.compiled import kernel_calling
from propest.smoothing.auto import ends as ends_module
from propest.smoothing.auto import families, poisson_fit, pool, workspace
from propest.smoothing.auto.ends import Ends, ends_evidence
from propest.smoothing.auto.families import FAMILIES
from propest.smoothing.auto.poisson_fit import CURVATURE_NOISE, ETA, FAILED, LEVEL_NOISE, NOISE_OF_ORDER, SLOPE_NOISE
from propest.smoothing.auto.workspace import BEST_ETA, JUMP, KINK, PILOT, ROUGHNESS, Workspace, start_from

kernel = kernel_calling(ends_module, families, poisson_fit, pool, workspace)

# The top rung stands for all lengths beyond it: a uniform, exponential or normal density. So it is fitted at this
# multiple of the longest length.
RIGID_STRETCH = 2
# The roughest model lets the log-intensity gain this variance in one bin; the stiffest spans this share of the data.
MOST_NOISE, LONGEST_SHARE = 50.0, 0.3
# A ladder stops this far below its best rung's log-evidence. The gap is wide, since there can be two peaks.
LADDER_DEPTH = 7.0


class Candidate(NamedTuple):
    """A model, but for its length. ``toll`` is what its breaks take off the log-evidence."""

    family: int
    ends: Ends
    heaping: float
    breaks: int
    toll: float


@kernel
def fit_at(space: Workspace, candidate: Candidate, length: float) -> float:
    """Fit the current shape at one length, and return its log-evidence."""
    work, shape, ends = space.work, space.shape, candidate.ends
    family = FAMILIES[candidate.family]
    noise = 1 / (space.level * length ** (2 * family.walk + 2))
    wandering = NOISE_OF_ORDER[family.walk]
    for t in range(ends.start, ends.stop):
        work[LEVEL_NOISE, t] = shape[JUMP, t]
        work[SLOPE_NOISE, t] = shape[KINK, t]
        work[CURVATURE_NOISE, t] = 0.0
        work[wandering, t] += noise * shape[ROUGHNESS, t]

    evidence = poisson_fit.fit(work, ends.start, ends.stop, family.order, space.span, candidate.heaping)
    if not abs(evidence) < abs(FAILED):  # NaN and overflow are failures too.
        start_from(space, ends, PILOT)
        return FAILED

    # The filter's first state says nothing. Charge instead for a slope and a curvature of the usual size.
    for derivative in range(1, family.order + 1):
        evidence += math.log(poisson_fit.WIDE[derivative] * (space.spread / space.span) ** derivative)
    return evidence + ends_evidence(work, ends, space.span) - candidate.toll


@kernel
def _try_rung(space: Workspace, candidate: Candidate, length: float, is_rigid: bool) -> float:
    evidence = fit_at(space, candidate, length)
    model = pool.make_room(space.pool, evidence) if evidence > FAILED else -1
    if model >= 0:
        pool.keep_curve(space.work, candidate.ends, candidate.heaping, space.pool, model)
        traits = space.pool.traits[model]
        traits[pool.EVIDENCE] = evidence
        traits[pool.FAMILY] = candidate.family
        traits[pool.HEAPING] = candidate.heaping
        traits[pool.IS_RIGID] = is_rigid
        traits[pool.BREAKS] = candidate.breaks
        traits[pool.LEFT_END] = candidate.ends.left
        traits[pool.RIGHT_END] = candidate.ends.right
    return evidence


@kernel
def climb(space: Workspace, candidate: Candidate, first: float) -> tuple[float, float]:
    """Try lengths up from the first, then down. Return the best evidence and its length, and keep its ETA."""
    ends, walk = candidate.ends, FAMILIES[candidate.family].walk
    ratio = math.exp(1 / (walk + 1))  # From rung to rung, q changes by e².
    shortest = (MOST_NOISE * space.level) ** (-0.5 / (walk + 1))
    longest = LONGEST_SHARE * space.span
    best, best_length = FAILED, first
    first = max(min(first, longest), shortest)

    for upward in (True, False):
        length = first if upward else first / ratio
        factor = ratio if upward else 1 / ratio
        while length >= shortest:
            is_top = upward and length * ratio > longest
            evidence = _try_rung(space, candidate, RIGID_STRETCH * longest if is_top else length, is_top)
            if evidence > best:
                best, best_length = evidence, length
                for t in range(ends.start, ends.stop):
                    space.shape[BEST_ETA, t] = space.work[ETA, t]
            if is_top or evidence < best - LADDER_DEPTH:
                break
            length *= factor
        start_from(space, ends, BEST_ETA if best > FAILED else PILOT)
    return best, best_length
