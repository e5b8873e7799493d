"""Finding the round numbers at which values heap up, as they do where people round."""

import math

import numpy as np

from propest._core.checks import Flags, Floats
from propest.histograms.units import DAY, Unit

_ROUND_DIGITS = (1, 2, 2.5, 5)
_ROUND_TIMES = (*(1000.0 * size * each for size in (1, 60) for each in (1, 5, 10, 15, 30)), DAY / 24, DAY)
# One or two tall values may be true peaks. It takes this many, evenly spaced, to show a habit of rounding.
_FEWEST_HEAPS = 3
# In standard errors: what one heap must show, and what all but the tallest must show together.
_ONE_HEAP, _ALL_HEAPS = 1.0, 4.0
# Less will do for values that are held against the commonest of many rivals.
_ONE_VALUE, _ALL_VALUES = 0.3, 1.0
# Of the values at and beside round numbers, this share must be where the round number leads.
_AGREEMENT = 0.7
# A peak that the values resolve is not this much higher than the value next to it.
_TIMES_AS_COMMON = 1.3
# A value this near to a multiple of the step, in steps, is that multiple.
_SLACK = 1e-6


def round_steps(least: float, span: float, unit: Unit) -> list[float]:
    """The round steps from ``least`` up that fit often enough into the span, the largest first."""
    most = span / (_FEWEST_HEAPS - 1)
    steps = _ROUND_TIMES
    if unit == "number":
        powers = range(math.floor(math.log10(least)), math.floor(math.log10(span)) + 1)
        steps = tuple(float(f"{digits}e{power}") for power in powers for digits in _ROUND_DIGITS)
    return [step for step in reversed(steps) if least * (1 - _SLACK) <= step <= most]


def is_multiple(values: Floats, step: float) -> Flags:
    return np.asarray(np.abs(values / step - np.round(values / step)) < _SLACK)


def values_heap_at(distinct: Floats, repeats: Floats, step: float) -> bool:
    """Whether the multiples of the step are more common than any other value within half a step of them."""
    scaled = distinct / step
    multiples, nearest = np.unique(np.round(scaled), return_inverse=True)
    offsets = scaled - multiples[nearest]
    own = np.bincount(nearest, repeats * (np.abs(offsets) < _SLACK)).astype(np.float64)
    # A value halfway between two multiples is a rival to both.
    rivals = np.zeros((2, multiples.size))
    for side, (sign, rounded) in enumerate(((1, np.floor), (-1, np.ceil))):
        anchors = rounded(scaled)
        places = np.minimum(np.searchsorted(multiples, anchors), multiples.size - 1)
        distances = sign * (scaled - anchors)
        is_rival = (multiples[places] == anchors) & (distances >= _SLACK) & (distances <= 0.5 + _SLACK)
        np.maximum.at(rivals[side], places[is_rival], repeats[is_rival])
    has_many_rivals = np.any((np.abs(offsets) > _SLACK) & (np.abs(offsets) < 0.25))
    needed = (_ONE_VALUE, _ALL_VALUES) if has_many_rivals else (_ONE_HEAP, _ALL_HEAPS)
    return _are_heaps(own, _TIMES_AS_COMMON * rivals.mean(axis=0), *needed)


def bins_heap_at(counts: Floats, edges: Floats, step: float, origin: float) -> bool:
    """Whether the bins that hold the multiples of the step, counted from the origin, jut out from their neighbours."""
    first, last = np.ceil((edges[[0, -1]] - origin) / step - _SLACK)
    bins = np.searchsorted(edges, origin + step * (np.arange(first, last) + _SLACK), side="right") - 1
    bins = bins[(bins >= 1) & (bins < counts.size - 1)]
    padded = np.pad(counts, 1, mode="edge")
    beside = (counts[bins - 1] + counts[bins + 1]) / 2
    beyond = (padded[bins - 1] + padded[bins + 3]) / 2
    # A true peak lifts its neighbours too, and a heap does not.
    return _are_heaps(counts[bins], beside + np.maximum(beside - beyond, 0), _ONE_HEAP, _ALL_HEAPS)


def _are_heaps(own: Floats, expected: Floats, one_needs: float, all_need: float) -> bool:
    excess, variance = own - expected, own + expected
    if np.sum(excess > one_needs * np.sqrt(variance)) < _FEWEST_HEAPS:
        return False
    others = np.arange(own.size) != excess.argmax()
    excess, variance = excess[others], variance[others]
    is_general = variance[excess > 0].sum() >= _AGREEMENT * variance.sum()
    return bool(is_general and excess.sum() > all_need * np.sqrt(variance.sum()))
