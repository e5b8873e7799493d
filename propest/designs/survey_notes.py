"""When a survey's limits should not be trusted."""

from collections.abc import Hashable, Sequence

import numpy as np

from propest._core import labels
from propest._core.checks import Flags, Floats
from propest._core.notes import Note, warning
from propest.designs.survey_design import SurveyDesign
from propest.designs.survey_moments import Moments
from propest.designs.survey_results import SurveyEstimate

# The kinds of the notes.
FEW_CLUSTERS = "few-clusters"
UNEQUAL_CLUSTERS = "unequal-clusters"
LONE_CLUSTERS = "lone-clusters"
EXTREME_WEIGHTS = "extreme-weights"
RARE_OUTCOME = "rare-outcome"
NO_FREEDOM = "no-degrees-of-freedom"
NO_VARIANCE = "no-variance"

# With fewer, a sample often misses the rare clusters that hold most of the variance.
_ENOUGH_CLUSTERS = 20
# Many strata can leave few degrees of freedom to many clusters.
_ENOUGH_FREEDOM = 10
# Shares of the weight are very unequal if they are worth under this part of their number, and under so many equal ones.
_UNEVEN = 0.6
_ENOUGH_EVEN = 30
# Weights that alone multiply the variance by this are extreme in a sample of any size.
_EXTREME_INFLATION = 4
# In simulations of strong clustering, the limits that miss have fewer effective successes or failures than this.
_ENOUGH_OF_THE_RARER = 5
# Wald's limits need about this many effective successes, and failures, in each group.
_ENOUGH_FOR_WALD = 10

_TOO_NARROW = "so the interval may be too narrow."


def survey_notes(design: SurveyDesign, found: Moments, groups: Sequence[Hashable] = ()) -> list[Note]:
    """Each doubt once, with the groups that it concerns. ``groups`` is empty for a single proportion."""
    notes = []
    is_free = found.degrees_of_freedom > 0
    is_constant = (found.estimate == 0) | (found.estimate == 1)
    is_clustered = found.clusters < found.cases  # Clusters of one case each are no clusters.
    effective_rarer = np.minimum(found.estimate, 1 - found.estimate) * found.effective_size

    def warn(applies: Flags, kind: str, words: str, *figures: Floats) -> None:
        if applies.any():
            sentence = words.format(*(_span(figure[applies]) for figure in figures))
            concerned = [groups[place] for place in np.flatnonzero(applies).tolist()] if groups else []
            opening = f"In {labels.listed(concerned)}, {sentence[0]}" if groups else sentence[0].upper()
            notes.append(warning(opening + sentence[1:], kind))

    warn(
        ~is_free,
        NO_FREEDOM,
        f"no stratum has two {design.unit}s with answers. That leaves no degrees of freedom, and limits of 0 and 1.",
    )
    warn(
        is_free & is_clustered & ((found.clusters < _ENOUGH_CLUSTERS) | (found.degrees_of_freedom < _ENOUGH_FREEDOM)),
        FEW_CLUSTERS,
        "there are few clusters: {}, with {} degree(s) of freedom. The variance is poorly known, " + _TOO_NARROW,
        found.clusters,
        found.degrees_of_freedom,
    )
    warn(
        is_free & is_clustered & _is_uneven(found.even_clusters, found.clusters),
        UNEQUAL_CLUSTERS,
        "the clusters are very unequal: the {} of them are worth about {} of equal weight, " + _TOO_NARROW,
        found.clusters,
        found.even_clusters,
    )
    warn(
        is_free & (_is_uneven(found.even_cases, found.cases) | (found.cases > _EXTREME_INFLATION * found.even_cases)),
        EXTREME_WEIGHTS,
        "the weights are extreme: the {} cases are worth about {} of equal weight, " + _TOO_NARROW,
        found.cases,
        found.even_cases,
    )
    warn(
        is_free & (found.lone_clusters > 0),
        LONE_CLUSTERS,
        f"there is only one {design.unit} in {{}} of the strata. Each is measured against the overall proportion, "
        "which tends to overstate the variance. Consider merging such a stratum with a similar one.",
        found.lone_clusters,
    )
    warn(
        is_free & is_clustered & ~is_constant & (effective_rarer < _ENOUGH_OF_THE_RARER),
        RARE_OUTCOME,
        "one outcome has few effective cases. The sample may have missed the clusters where it gathers, " + _TOO_NARROW,
    )
    warn(
        is_free & is_constant & ~np.isclose(found.even_clusters, found.cases),
        NO_VARIANCE,
        "all cases have the same outcome, which hides the design effect. They are taken as independent and equal, "
        + _TOO_NARROW,
    )
    warn(
        is_free & ~is_constant & (found.variance == 0),
        NO_VARIANCE,
        f"the {design.unit}s of each stratum agree exactly, so σ is 0. The limits take the cases as independent.",
    )
    return notes


def wald_notes(*groups: SurveyEstimate[float, int]) -> list[Note]:
    rarest = min(min(group.estimate, 1 - group.estimate) * group.effective_size for group in groups)
    if rarest >= _ENOUGH_FOR_WALD:
        return []
    return [warning("With so few effective successes or failures, Wald's limits are unreliable. Use the method mover.")]


def _is_uneven(even: Floats, number: Floats) -> Flags:
    return even < np.minimum(_UNEVEN * number, _ENOUGH_EVEN)


def _span(figures: Floats) -> str:
    least, most = f"{figures.min():,.0f}", f"{figures.max():,.0f}"
    return least if least == most else f"{least} to {most}"
