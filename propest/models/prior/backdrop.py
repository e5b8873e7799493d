"""What stays the same through a search: the customary priors, and the room that its frames need."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Floats, Pair
from propest.binomial.posterior import Bayes
from propest.intervals.coverage import coverage
from propest.models.coverage.axes import curve_nodes
from propest.models.prior.landscape import Landscape, Search
from propest.models.prior.story import Story
from propest.prior.objective import Problem
from propest.prior.optimisers import Step

_CUSTOMARY = {"jeffreys": 0.5, "uniform": 1.0}
# A prior's density is smooth. It is drawn up to this many times its mean, 1/b, where little of it is left.
_DENSITY_POINTS = 200
_DENSITY_REACH = 6
# A prior is unbounded at the ends, and its axis leaves that out.
_DENSITY_SHARE_FRAMED = 0.96
_HEADROOM = 1.15


@dataclass(frozen=True, eq=False)
class Prior:
    """One α₀ as it is drawn. ``key`` names its method, and ``value`` is the objective there."""

    key: str
    alpha0: float
    value: float
    coverage: Pair
    density: Pair


@dataclass(frozen=True, eq=False)
class Backdrop:
    """The score's axis spans ``scores``, and the coverage's reaches at least down to ``low_coverage``."""

    customary: list[Prior]
    found: Prior
    scores: tuple[float, float]
    low_coverage: float
    top_density: float


def backdrop(problem: Problem, landscape: Landscape, search: Search, story: Story) -> Backdrop:
    customary = [drawn_prior(problem, landscape, alpha0, name) for name, alpha0 in _CUSTOMARY.items()]
    found = drawn_prior(problem, landscape, search.fit.alpha0)
    marked: list[Step | Prior] = [*story.shown_steps, *customary, found]
    alphas = np.array([each.alpha0 for each in marked])

    values = np.array([*(each.value for each in marked), story.values.min(), story.ceiling])
    scores = landscape.scores(values)
    known = scores[~np.isnan(scores)]

    low_coverage = problem.confidence - np.sqrt(problem.mismatch(alphas).max())
    if landscape.floor is not None:
        low_coverage = min(low_coverage, landscape.floor, search.fit.minimum_coverage)

    densities = (_density(alpha0, problem.bins)[1] for alpha0 in alphas)
    tallest = max(np.quantile(density, _DENSITY_SHARE_FRAMED) for density in densities)
    span = (known.min(), known.max()) if known.size else (0, 1)
    return Backdrop(customary, found, span, max(low_coverage, 0), float(_HEADROOM * tallest))


def drawn_prior(problem: Problem, landscape: Landscape, alpha0: float, name: str = "free") -> Prior:
    method = Bayes(alpha0, problem.posterior)
    p, _ = curve_nodes(method, problem.trials, problem.p_range, problem.confidence, problem.bins)
    return Prior(
        key=f"{name}-{problem.posterior}",
        alpha0=alpha0,
        value=float(landscape.objective(np.array([alpha0]))[0]),
        coverage=(p, coverage(problem.trials, p, method, problem.confidence, problem.bins)),
        density=_density(alpha0, problem.bins),
    )


def _density(alpha0: float, bins: int) -> tuple[Floats, Floats]:
    """One bin's share under the Dirichlet prior is Beta(α₀, (b − 1)α₀)."""
    top = min(1, _DENSITY_REACH / bins)
    p = (np.arange(_DENSITY_POINTS) + 0.5) / _DENSITY_POINTS * top  # Midpoints, since it can be infinite at the ends.
    rest = (bins - 1) * alpha0
    log_density = (alpha0 - 1) * np.log(p) + (rest - 1) * np.log1p(-p) - special.betaln(alpha0, rest)
    return p, np.exp(log_density)
