"""Finding the step to which values were rounded, so that bins can span whole numbers of steps."""

import math
from dataclasses import dataclass, replace

import numpy as np

from propest._core.checks import Floats, Integers
from propest.histograms.conversion import Conversion, find_conversion
from propest.histograms.units import DAY, Unit

# Beyond this many steps across the range, rounding cannot leave a comb in any allowed number of bins.
_MOST_STEPS = 1_000_000
_LARGEST_DIVISOR = 12
_MOST_EXAMINED = 20_000
_CLOCK_STEPS = (1000.0, 60_000.0, 300_000.0, 900_000.0, 3_600_000.0, DAY)
_SHORTEST_MONTH, _MEAN_MONTH = 28 * DAY, 30.436875 * DAY
# A value is on a grid within this share of a step, which floats can tell only so many steps from the origin.
_ON_GRID, _FARTHEST_PLACE = 1e-4, 1e11
# A coarser grid needs several points, and this share of the values that chance would leave off it, beyond doubt.
_FEWEST_POINTS, _LEAST_EXCESS, _SIGMAS = 5, 0.45, 4.0
_LARGEST_CHANCE = 0.51
# A reader cannot see that a peak is a round number of another unit, so even a slight liking for those counts.
_LEAST_EXCESS_IN_ANOTHER_UNIT = 0.1
_FEWEST_REPEATS = 3
# As a share of a step. Thirds printed to three decimals are off their grid by a little.
_PRINTED = 0.01
_MOST_DECIMAL_DIGITS = 5


@dataclass(frozen=True)
class Lattice:
    """Points a step apart. ``resolution`` is the finer step on which every value lies, or 0.

    A value within ``play`` of a point is that point, moved by a later rounding. ``first_step`` is the step in the
    earlier unit, where the values were rounded twice.
    """

    step: float
    origin: float
    resolution: float
    is_approximate: bool = False
    play: float = 0.0
    first_step: float | None = None

    def nearest(self, value: float) -> float:
        if self.resolution == self.step:
            return value
        return self.origin + self.step * math.floor((value - self.origin) / self.step + 0.5)

    def middle_of_step(self, value: float) -> float:
        """The middle of the step that starts at or before the value."""
        return self.origin + self.step * (math.floor((value - self.origin) / self.step + _ON_GRID) + 0.5)

    def points_near(self, values: Floats) -> Floats:
        return self.origin + self.step * np.round((values - self.origin) / self.step)

    def cuts(self, edges: Floats) -> Floats:
        """Where to cut the values, so that each falls on the same side of an edge as its point."""
        points = self.points_near(edges)
        clear = np.where(points >= edges, points - self.play, points + self.play)
        return np.where(np.abs(points - edges) < self.play, clear, edges)


def merge_neighbours(distinct: Floats) -> Floats:
    """Treat as one the sorted values that differ by floating-point noise only."""
    noise = max(1e-12 * (distinct[-1] - distinct[0]), 2 * float(np.spacing(np.abs(distinct[[0, -1]]).max())))
    return distinct[np.diff(distinct, prepend=-np.inf) > noise]


def find_step(distinct: Floats) -> float | None:
    """The largest step on whose multiples all the sorted values lie, if there is one."""
    if distinct.size < 2:
        return None
    gaps, extent = np.diff(distinct), distinct[-1] - distinct[0]
    # In a small sample no two values need be neighbours, so the step may be a fraction of the least gap.
    for divisor in range(1, _LARGEST_DIVISOR + 1):
        step = gaps.min() / divisor
        if extent > _MOST_STEPS * step:
            return None
        # The least gap is noisy in values with a large offset. Longer and longer gaps refine it.
        for reach in (4, 64, 1024):
            short = gaps[gaps < reach * divisor * step]
            step = short.sum() / np.round(short / step).sum()
        step = extent / np.round(gaps / step).sum()
        places = (distinct - distinct[0]) / step
        # A few random values could be nearly on a grid by chance.
        if np.abs(places - np.round(places)).max() < (_PRINTED if distinct.size > 8 else 1e-4):
            return float(step)
    return None


def find_lattice(ordered: Floats, distinct: Floats, unit: Unit) -> Lattice | None:
    """The coarsest grid that holds all the values, or so many of them that finer bins would show a comb."""
    if unit == "date" and (months := _month_lattice(distinct)):
        return months
    step = find_step(distinct)
    # The first value may be off its point as far as any other.
    finest = None if step is None else Lattice(step, distinct[0], step, play=2 * _PRINTED * step)
    examined = ordered[:: 1 + ordered.size // _MOST_EXAMINED]
    round_steps = _round_steps(distinct[-1] - distinct[0], unit)
    found = _coarsest(examined, finest, round_steps)
    resolution = step or _decimal_step(distinct)
    if resolution is None or unit not in ("number", "duration"):
        return found
    if found is not None and resolution / found.step < _LARGEST_CHANCE:  # Most values are round numbers as they are.
        return found
    repeats = np.diff(np.searchsorted(ordered, distinct), append=ordered.size)
    conversion = find_conversion(distinct, repeats, resolution)
    return found if conversion is None else _before_conversion(examined, conversion, resolution)


def _before_conversion(ordered: Floats, conversion: Conversion, resolution: float) -> Lattice:
    """In the first unit too, most values may have been round numbers."""
    first = Lattice(conversion.step, conversion.origin, resolution, False, conversion.play, conversion.first_step)
    if not conversion.play:
        return first
    points = first.points_near(ordered)
    values, repeats = np.unique(points, return_counts=True)
    return _coarsest(points, first, [5 * first.step, 10 * first.step], values[repeats.argmax()]) or first


def _coarsest(ordered: Floats, finest: Lattice | None, round_steps: list[float], zero: float = 0.0) -> Lattice | None:
    """Among the multiples of round steps from ``zero``, and the grid of the frequent values."""
    values, repeats = np.unique(ordered, return_counts=True)
    # One spike, such as a mass of zeros, lies on every grid and speaks for none.
    commonest = np.argmax(repeats)
    spike = values[commonest]
    candidates = [(each, zero) for each in round_steps]
    frequent = values[repeats >= max(_FEWEST_REPEATS, np.sort(repeats)[-2:][0] / 5)]
    if frequent.size >= _FEWEST_POINTS and (common_step := find_step(merge_neighbours(frequent))):
        candidates.append((common_step, spike))
    repeats[commonest] = 0
    is_converted = finest is not None and finest.first_step is not None
    least = _LEAST_EXCESS_IN_ANOTHER_UNIT if is_converted else _LEAST_EXCESS
    found = finest
    for coarser, origin in sorted(candidates):
        by_chance = found.step / coarser if found else 2 * _ON_GRID
        if by_chance < _LARGEST_CHANCE and _holds_most(values - origin, repeats, coarser, by_chance, least):
            found = replace(finest, step=coarser, origin=origin) if finest else Lattice(coarser, origin, 0.0)
    return found


def _decimal_step(distinct: Floats) -> float | None:
    """The last decimal place of values too far apart for `find_step` to see it."""
    extent = distinct[-1] - distinct[0]
    if not 1e-290 < extent < math.inf:
        return None
    for digits in range(_MOST_DECIMAL_DIGITS):
        step = 10.0 ** (math.floor(math.log10(extent)) - digits)
        places = (distinct[:_MOST_EXAMINED] - distinct[0]) / step
        if np.abs(places - np.round(places)).max() < _PRINTED:
            return step
    return None


def _round_steps(extent: float, unit: Unit) -> list[float]:
    if extent <= 0:
        return []
    if unit == "number":
        top = math.floor(math.log10(extent))
        return [factor * 10.0**power for power in range(max(top - 4, -300), top + 1) for factor in (1, 5)]
    return [step for step in _CLOCK_STEPS if step < extent]


def _holds_most(offsets: Floats, repeats: Integers, step: float, by_chance: float, least_excess: float) -> bool:
    places = offsets / step
    if np.abs(places).max() > _FARTHEST_PLACE:
        return False
    is_on_grid = np.abs(places - np.round(places)) < _ON_GRID
    if np.unique(np.round(places[is_on_grid])).size < _FEWEST_POINTS:
        return False
    total = repeats.sum()
    excess = repeats[is_on_grid].sum() - by_chance * total
    noise = math.sqrt(total * by_chance * (1 - by_chance))
    return bool(excess >= least_excess * total * (1 - by_chance) and excess > _SIGMAS * noise)


def _month_lattice(distinct: Floats) -> Lattice | None:
    """Monthly, quarterly and yearly dates, whose steps are not quite even."""
    if distinct.size < _FEWEST_POINTS or np.diff(distinct).min() < _SHORTEST_MONTH:
        return None
    # A day later, the last day of any month is a first.
    for shift in (0, DAY):
        dates = (distinct + shift).astype("datetime64[ms]")
        months = dates.astype("datetime64[M]")
        if np.ptp(dates - months) < np.timedelta64(1, "D"):
            months_apart = np.gcd.reduce(np.diff(months.astype(np.int64)))
            return Lattice(float(months_apart * _MEAN_MONTH), distinct[0], DAY, is_approximate=True)
    return None
