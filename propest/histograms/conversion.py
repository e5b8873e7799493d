"""Finding that values were rounded in one unit and again in another, as whole pounds are in kilograms to one decimal.

Each **cell**, or possible value of the second rounding, then collects m or m + 1 values of the first. The cells that
collect more are the **teeth** of a comb. They are those nearest to points a fixed spacing apart, so the comb shows as a
line in the spectrum of the counts. No list of units is needed. With m = 0 there are empty gaps between the teeth.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Integers

# With more cells or values than these, the first rounding is too fine to show in the bins.
_MOST_CELLS, _MOST_DISTINCT = 2**16, 5000
_FEWEST_TEETH = 8
# Without ties there is no comb.
_FEWEST_CASES_A_VALUE = 1.25
# Chance gives a line in one column of e to this power.
_LINE_EVIDENCE = 9.0
_PADDING, _MOST_LINES = 4, 8
# The multiples that people like, and how strong their line must be beside its overtone.
_ROUND_PERIODS, _STRONG_FUNDAMENTAL = (5, 10, 12), 0.6
# In cells. A point halfway between two cells may be rounded to either.
_TOOTH_REACH = 0.6
# A gap holds at most this much of the lower tooth beside it. A comb with m = 1 has a half.
_DEEPEST_GAP = 0.35
# The teeth hold this share of the values that chance would leave off them, as for an exact grid.
_LEAST_EXCESS, _SIGMAS = 0.45, 4.5
# Beyond this m, a tooth is too low to matter.
_MOST_COLLECTED = 4
# Shifts of the teeth that are tried, as shares of their spacing.
_SHIFTS = (0.0, -0.01, 0.01, -0.02, 0.02, -0.04, 0.04)
# A shallow comb must repeat within the bulk of the values, and explain this much χ² and all but this share of it.
_FEWEST_PERIODS, _LEAST_GAIN, _MOST_UNEXPLAINED = 2.5, 25.0, 0.2
# To show that a curve is smooth, its bulk needs this many cells, and this many values in each.
_FEWEST_CELLS, _FEWEST_IN_A_CELL = 11, 20
# The variance of a count's difference from the 1-2-1 mean around it, as a share of its own.
_RESIDUAL_VARIANCE = 0.375
# A shallow comb is evened out by bins of at most so many cells, until they differ by this share.
_WIDEST_BIN, _FEWEST_BINS, _EVEN_ENOUGH = 12, 6, 0.02


@dataclass(frozen=True)
class Comb:
    """In cells. Each tooth collects one value of the first rounding more than the ``between`` of the other cells."""

    spacing: float
    origin: float
    between: int = 0

    def places(self, cells: int) -> tuple[Integers, Floats]:
        """The number of the point that is nearest to each cell, and its distance."""
        offsets = np.arange(cells) - self.origin
        nearest = np.round(offsets / self.spacing)
        return (nearest - nearest[0]).astype(np.int64), np.abs(offsets - nearest * self.spacing)

    def collected(self, cells: int) -> Integers:
        return self.between + (self.places(cells)[1] < 0.5)

    @property
    def reach(self) -> float:
        """How far a tooth may be from its point."""
        return min(_TOOTH_REACH, (1 + self.spacing) / 4)


@dataclass(frozen=True)
class Conversion:
    """Bins a ``step`` wide, one of them centred on ``origin``, show no comb.

    If the first rounding was the coarser, that is its step, and a value lies within ``play`` of where it was before.
    """

    step: float
    origin: float
    first_step: float
    play: float


def find_conversion(distinct: Floats, repeats: Integers, resolution: float) -> Conversion | None:
    """The sorted values are all multiples of the ``resolution`` apart, and each occurs ``repeats`` times."""
    cells = np.round((distinct - distinct[0]) / resolution).astype(np.int64)
    has_ties = repeats.sum() >= _FEWEST_CASES_A_VALUE * distinct.size
    if not has_ties or cells[-1] >= _MOST_CELLS or not _FEWEST_TEETH <= distinct.size <= _MOST_DISTINCT:
        return None
    # One spike, such as a mass of zeros, lies on every comb and speaks for none.
    counts = np.bincount(cells, np.minimum(repeats, np.sort(repeats)[-2])).astype(np.float64)
    combs = _candidates(counts)
    gapped = [comb for comb in combs if _has_gaps(counts, comb)]
    comb = min(gapped, key=partial(_raggedness, counts)) if gapped else _explaining_roughness(counts, combs)
    if comb is None:
        return None
    first_step = resolution / (comb.between + 1 / comb.spacing)
    if comb.between == 0:
        return Conversion(first_step, distinct[0] + comb.origin * resolution, first_step, comb.reach * resolution)
    width, start = _evening_bins(counts, comb.collected(counts.size))
    if width == 1:
        return None
    return Conversion(width * resolution, distinct[0] + (start + (width - 1) / 2) * resolution, first_step, 0.0)


def _candidates(counts: Floats) -> list[Comb]:
    """Cells cannot tell a frequency f from 1 − f. A whole spacing is left out: that is a liking for round numbers."""
    combs = []
    for line in _lines(counts):
        wave = _wave(counts, line)
        if _is_overtone(counts, line, abs(wave)):
            continue
        turns = float(np.angle(wave) / (2 * np.pi))
        for spacing, phase in ((1 / line, turns), (1 / (1 - line), -turns)):
            drift = abs(spacing - round(spacing)) * counts.size / spacing
            if drift > 0.5:
                combs.append(Comb(spacing, phase * spacing))
    return combs


def _wave(counts: Floats, frequency: float) -> complex:
    cells = np.flatnonzero(counts)
    return complex(counts[cells] @ np.exp(2j * np.pi * frequency * cells))


def _bulk(counts: Floats) -> float:
    """How many cells the values fill in effect. It is 3.5σ for a normal curve."""
    return float(counts.sum() ** 2 / (counts @ counts))


def _is_overtone(counts: Floats, line: float, amplitude: float) -> bool:
    """Whether it comes from a liking for round numbers: that for multiples of 5 gives a line at 2/5 too."""
    for period in _ROUND_PERIODS:
        overtone = round(line * period)
        if overtone == 0 or period % overtone == 0:  # The line is then a fundamental in its own right.
            continue
        is_near = abs(line - overtone / period) * _bulk(counts) < 0.5
        if is_near and abs(_wave(counts, 1 / period)) > _STRONG_FUNDAMENTAL * amplitude:
            return True
    return False


def _lines(counts: Floats) -> list[float]:
    """The frequencies, in cycles a cell, of the strongest lines of the spectrum."""
    size = _PADDING * 2 ** math.ceil(math.log2(counts.size))
    amplitude = np.abs(np.fft.rfft(counts, size))
    before, at, after = amplitude[:-2], amplitude[1:-1], amplitude[2:]
    frequency = np.arange(1, at.size + 1) / size
    is_line = (at > before) & (at >= after) & (at**2 > (math.log(counts.size) + _LINE_EVIDENCE) * counts.sum())
    lines = np.flatnonzero(is_line & (frequency * counts.size >= _FEWEST_PERIODS))
    # The harmonics of narrow teeth are nearly as strong as their fundamental, which must come first.
    lines = lines[np.argsort(-at[lines] * (1 - frequency[lines]))[:_MOST_LINES]]
    to_vertex = (before - after)[lines] / (2 * (before - 2 * at + after)[lines])
    return (frequency[lines] + to_vertex / size).tolist()


def _has_gaps(counts: Floats, comb: Comb) -> bool:
    """Whether the teeth hold most values, and stand out one by one, however irregular their heights are."""
    nearest, distance = comb.places(counts.size)
    is_tooth = distance <= comb.reach
    chance = is_tooth.mean()
    if counts[is_tooth].sum() / counts.sum() - chance <= _LEAST_EXCESS * (1 - chance):
        return False
    heights = np.bincount(nearest, counts * is_tooth)
    if np.count_nonzero(heights) < _FEWEST_TEETH:
        return False
    # A falling curve has no dip below both its neighbours, and nor has a harmonic of the true comb.
    beside = np.where(is_tooth, heights[nearest], 0.0)
    floors = _lower_neighbour(beside, is_tooth)
    if counts[~is_tooth].sum() >= _DEEPEST_GAP * floors[~is_tooth].sum():
        return False
    # Copies of one value may be no independent cases, so each cell is one witness in both of these tests.
    return _are_too_many_on_teeth(counts, is_tooth) or _standing_out(counts, is_tooth, comb.spacing) > _SIGMAS


def _raggedness(counts: Floats, comb: Comb) -> float:
    """Of a histogram with a bin for each point. Of the combs that fit the gaps, a wrong one joins some teeth."""
    heights = np.bincount(comb.places(counts.size)[0], counts)
    return float(np.abs(np.diff(heights, 2)).sum())


def _lower_neighbour(heights: Floats, is_tooth: Flags) -> Floats:
    """For each cell, the lower of the teeth on its two sides."""
    teeth = np.r_[0.0, heights[is_tooth], 0.0]
    before = np.cumsum(is_tooth)
    return np.minimum(teeth[before], teeth[before + 1])


def _are_too_many_on_teeth(counts: Floats, is_tooth: Flags) -> bool:
    """A comb can be laid through any two values."""
    is_taken = counts > 0
    on_teeth = np.count_nonzero(is_taken & is_tooth)
    chance = special.bdtrc(on_teeth - 3, np.count_nonzero(is_taken) - 2, is_tooth.mean())
    return bool(chance * counts.size < math.exp(-_LINE_EVIDENCE))


def _standing_out(counts: Floats, is_tooth: Flags, spacing: float) -> float:
    """A z score, for where other values fill the gaps in part."""
    levels = np.log1p(counts)
    window = min(2 * math.ceil(spacing) + 1, counts.size)
    around = np.convolve(levels, np.ones(window) / window, "same")
    votes = (levels - around) * (is_tooth - is_tooth.mean())
    return float(votes.sum() / np.linalg.norm(votes))


def _explaining_roughness(counts: Floats, combs: list[Comb]) -> Comb | None:
    """The comb without which the counts would be smooth, if there is one."""
    bulk = _bulk(counts)
    if not combs or bulk < _FEWEST_CELLS or counts.sum() < _FEWEST_IN_A_CELL * bulk:
        return None
    rough = _roughness(counts, np.ones(counts.size, np.int64))
    repeating = [comb for comb in combs if bulk * min(1 / comb.spacing, 1 - 1 / comb.spacing) >= _FEWEST_PERIODS]
    if rough < _LEAST_GAIN or not repeating:
        return None
    strongest = repeating[:2]
    depths = [replace(comb, between=m) for comb in strongest for m in range(comb.spacing >= 2, _MOST_COLLECTED + 1)]
    shifted = [replace(comb, origin=comb.origin + shift * comb.spacing) for comb in depths for shift in _SHIFTS]
    left = [_roughness(counts, comb.collected(counts.size)) for comb in shifted]
    explains = min(left) < min(_MOST_UNEXPLAINED * rough, rough - _LEAST_GAIN)
    return shifted[int(np.argmin(left))] if explains else None


def _roughness(counts: Floats, collected: Integers) -> float:
    """χ² beyond its degrees of freedom, if the counts are a smooth curve times what each cell collects."""
    around, collected_around = (np.convolve(each, [0.25, 0.5, 0.25], "valid") for each in (counts, collected))
    used = (around > 0) & (collected_around > 0)
    expected = collected[1:-1][used] * around[used] / collected_around[used]
    return float(np.sum((counts[1:-1][used] - expected) ** 2 / (_RESIDUAL_VARIANCE * around[used]) - 1))


def _evening_bins(counts: Floats, collected: Integers) -> tuple[int, int]:
    """The fewest cells to a bin, and the cell where one starts, that give the bins equal numbers of possible values."""
    widest = min(_WIDEST_BIN, counts.size // _FEWEST_BINS)
    unevenness = {}
    for width in range(1, widest + 1):
        for start in range(width):
            stop = start + (counts.size - start) // width * width
            possible, cases = (each[start:stop].reshape(-1, width).sum(axis=1) for each in (collected, counts))
            spread = np.average((possible / np.median(possible) - 1) ** 2, weights=cases + 1)
            unevenness[width, start] = math.sqrt(spread)
    # All that are even enough tie, and the narrowest of them wins.
    return min(unevenness, key=lambda bins: (max(unevenness[bins], _EVEN_ENOUGH), bins[0], unevenness[bins]))
