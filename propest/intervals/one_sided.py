"""One-sided bounds. A bound at confidence ξ leaves 1 − ξ in one tail, as a two-sided limit at 2ξ − 1 does.

Blaker's, Sterne's and the highest-density interval differ from their equal-tailed relatives only in how they share the
risk between two tails. With one tail there is nothing to share, so their bounds are those relatives' bounds.
"""

from dataclasses import dataclass

import numpy as np

from propest._core import checks
from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest._core.estimate import ALTERNATIVES
from propest.intervals.anytime import ONE_SIDED_NOTE
from propest.intervals.method import BinomialMethod, Figures, collapse_notes
from propest.intervals.registry import BINOMIAL_METHODS, MethodLike, find_binomial_method


@dataclass(frozen=True, kw_only=True)
class _OneSided(BinomialMethod):
    equal_tailed: BinomialMethod

    def microseconds_to_prepare(self, trials: Floats, bins: int) -> float:
        return self.equal_tailed.microseconds_to_prepare(trials, bins)

    def for_counts(self, n: Floats, trials: Floats, confidence: float, bins: int) -> Figures:
        both = self.equal_tailed.for_counts(n, trials, self.equal_tailed.two_sided_level(confidence), bins)
        lower, upper = _opened(both.lower, both.upper, self.alternative)

        # Whether the two-sided interval collapsed says nothing about the bound.
        outdated = collapse_notes(self.equal_tailed.label, both.lower, both.upper)
        notes = [note for note in both.notes if note not in outdated]
        notes += collapse_notes(self.label, lower, upper)
        if self.equal_tailed.name != self.name:
            notes.append(f"With one tail, the {self.label} bound is the same as the {self.equal_tailed.label} bound.")
        if not self.equal_tailed.halves_risk:
            notes.append(ONE_SIDED_NOTE)
        return Figures(both.estimate, both.sigma, lower, upper, tuple(notes))


def find_sided_method(method: MethodLike, alternative: str, confidence: float) -> BinomialMethod:
    """The method that a caller means, as a rule whose ``confidence`` is that of the side or sides asked for."""
    chosen = find_binomial_method(method)
    side = checks.choice(alternative, ALTERNATIVES, "alternative")
    if side == "two-sided":
        return chosen

    equal_tailed = BINOMIAL_METHODS[chosen.one_sided_as] if chosen.one_sided_as else chosen
    if equal_tailed.two_sided_level(confidence) <= 0 and not equal_tailed.takes_any_tail:
        raise InputError(
            f"confidence must be above 0.5 for a one-sided {chosen.name} bound; got {confidence:g}. "
            "The clopper-pearson and jeffreys bounds take any confidence.",
            "confidence",
        )

    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        lower, upper = equal_tailed.limits(n, trials, equal_tailed.two_sided_level(confidence), bins)
        return _opened(lower, upper, side)

    def moments(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        return equal_tailed.moments(n, trials, equal_tailed.two_sided_level(confidence), bins)

    return _OneSided(
        name=chosen.name,
        label=chosen.label,
        source=chosen.source,
        alternative=side,
        equal_tailed=equal_tailed,
        limits=limits,
        moments=moments,
        monotone=equal_tailed.monotone,
        smooth=equal_tailed.smooth,
        closed_form=equal_tailed.closed_form,
        microseconds_a_limit=equal_tailed.microseconds_a_limit,
        fewest_trials=equal_tailed.fewest_trials,
        most_trials=equal_tailed.most_trials,
    )


def _opened(lower: Floats, upper: Floats, alternative: str) -> Pair:
    if alternative == "greater":
        return lower, np.ones_like(upper)
    return np.zeros_like(lower), upper
