"""A diagnostic test in words, and in natural frequencies."""

import math
from typing import NamedTuple

from propest._core import wording
from propest.designs.diagnostic import Diagnostic, Indicator

CREDIT = (
    "Methods: Wilson (1927) for the proportions, and Koopman (1984) for the likelihood ratios and for the predictive "
    "values at a stated prevalence, which is taken as known. All assume independent cases."
)
SMALLEST_CROWD = 1000
# The crowd grows tenfold until the rarer side has so many cases, so that rounding leaves its split recognisable.
_FEWEST_ON_A_SIDE = 10


class Crowd(NamedTuple):
    """What the test would find in a round number of cases."""

    tp: int
    fn: int
    fp: int
    tn: int

    def __str__(self) -> str:
        return (
            f"By these estimates, {self.tp + self.fn:,} of {sum(self):,} cases would have the condition. The test "
            f"would be positive for {self.tp:,} of those, and for {self.fp:,} of the other {self.fp + self.tn:,}. "
            f"That makes {wording.counted(self.tp + self.fp, 'positive result')}, with {self.tp:,} right."
        )


def natural_frequencies(result: Diagnostic) -> Crowd | None:
    """None without both a sensitivity and a specificity."""
    if math.isnan(result.sensitivity.estimate + result.specificity.estimate):
        return None
    prevalence = result.prevalence or result.sample_prevalence
    size = SMALLEST_CROWD
    while round(size * min(prevalence, 1 - prevalence)) < _FEWEST_ON_A_SIDE and size < SMALLEST_CROWD**5:
        size *= 10
    affected = round(size * prevalence)
    found = round(affected * result.sensitivity.estimate)
    cleared = round((size - affected) * result.specificity.estimate)
    return Crowd(found, affected - found, size - affected - cleared, cleared)


def prevalence_words(prevalence: float) -> str:
    return f"{100 * prevalence:.10g}%"


def diagnostic_sentence(result: Diagnostic) -> str:
    where = (
        "In this sample" if result.prevalence is None else f"At a prevalence of {prevalence_words(result.prevalence)}"
    )
    claim = f"{wording.level(result.confidence)} CI "
    return (
        f"The sensitivity is {_share(result.sensitivity, claim)}, and the specificity {_share(result.specificity)}. "
        f"{where}, the chance that a positive result is right is {_share(result.ppv)}, "
        f"and for a negative one it is {_share(result.npv)}."
    )


def _share(figure: Indicator, claim: str = "") -> str:
    if math.isnan(figure.estimate):
        return "unknown"
    return f"{wording.percent(figure.estimate)} ({claim}{wording.points(figure.lower)}–{wording.percent(figure.upper)})"
