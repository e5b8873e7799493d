"""Limits for two groups that hold at every pair of sizes: the measure's range where M₁(p₁)·M₂(p₂) is below 1/α."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Pair
from propest._core.errors import InputError
from propest.binomial import mixture_limits
from propest.contrasts.measures import Cells
from propest.contrasts.method import ContrastMethod
from propest.intervals import anytime

_SCALES = {
    "difference": mixture_limits.DIFFERENCE,
    "ratio": mixture_limits.RATIO,
    "odds-ratio": mixture_limits.ODDS_RATIO,
}
# Nearer to 0 or to infinity than this, a ratio lies outside every finite limit.
_LARGEST_RATIO = 1e100


@dataclass(frozen=True, kw_only=True)
class AnytimeContrast(ContrastMethod):
    """Its z stands for the whole risk α = 2Φ(−z), all of which may fall on one side."""

    planned: int
    single_look: ContrastMethod

    def critical(self, confidence: float, alternative: str) -> float:
        return super().critical(confidence, "two-sided")

    def lower(self, cells: Cells, z: float) -> Floats:
        strength = anytime.strength_for(self.planned)
        places = mixture_limits.lower_places(_SCALES[self.measure.name], *cells, strength, _threshold(z))
        return np.maximum(places, -1.0) if self.measure.is_difference else np.exp(places)

    def deviate(self, cells: Cells) -> Floats:
        return -special.ndtri_exp(-self._evidence(cells, self.measure.no_effect) - math.log(2))

    def is_above(self, cells: Cells, theta: float, z: float) -> Flags:
        is_extreme = abs(theta) == 1 if self.measure.is_difference else not 1 / _LARGEST_RATIO < theta < _LARGEST_RATIO
        return super().is_above(cells, theta, z) if is_extreme else self._evidence(cells, theta) > _threshold(z)

    def p_value(self, cells: Cells, alternative: str) -> Floats:
        if alternative == "two-sided":
            return super().p_value(cells, alternative)
        return 2 * super().p_value(cells, alternative)

    def level_notes(self, cells: Cells, found: Pair, confidence: float, alternative: str) -> list[str]:
        price = anytime.price_note(self.planned, confidence, groups=2)
        if alternative != "two-sided":
            return [price, anytime.ONE_SIDED_NOTE]
        single = self.single_look.limits(cells, confidence, alternative)
        name = self.measure.name.replace("-", " ")
        what = f"the interval of the {name if self.measure.is_difference else f'log {name}'}"
        return [price, *anytime.width_notes(what, self._widths(*found), self._widths(*single), "score")]

    def _widths(self, lower: Floats, upper: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return upper - lower if self.measure.is_difference else np.log(upper / lower)

    def _evidence(self, cells: Cells, theta: float) -> Floats:
        gap = float(theta) if self.measure.is_difference else math.log(theta)
        strength = anytime.strength_for(self.planned)
        return mixture_limits.evidence_above(_SCALES[self.measure.name], *cells, strength, gap)


def _threshold(z: float) -> float:
    return float(-special.log_ndtr(-z) - math.log(2))


def anytime_contrast(planned: int, single_look: ContrastMethod) -> AnytimeContrast:
    measure = single_look.measure
    if measure.paired:
        raise InputError("The anytime method is for independent groups, and has no form for pairs.", "method")
    return AnytimeContrast(
        name=anytime.anytime_name(planned),
        label=anytime.LABEL,
        source=anytime.SOURCE,
        test="Robbins's mixture test",
        measure=measure,
        microseconds_a_test=5,
        planned=planned,
        single_look=single_look,
    )
