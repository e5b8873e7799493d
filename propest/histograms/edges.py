"""Choosing the edges of bins of equal width."""

import math
from dataclasses import dataclass

import numpy as np

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.lattice import Lattice, find_lattice, merge_neighbours
from propest.histograms.outliers import distinct_values, without_outliers
from propest.histograms.units import Unit, describe_step

DEFAULT_BINS = 100
# With this many rounding steps in a bin, one more or less no longer shows.
_FINE_STEPS = 30


@dataclass(frozen=True)
class Span:
    """The values that the bins must reach, the room to leave beside them, and how they were rounded."""

    low: float
    high: float
    room_below: float
    room_above: float
    lattice: Lattice | None = None
    rounding: str = ""


def find_span(places: Floats, low: float | None, high: float | None, unit: Unit) -> Span:
    """The sorted places that are within the bounds and no outliers decide alone."""
    start = 0 if low is None else np.searchsorted(places, low)
    stop = places.size if high is None else np.searchsorted(places, high, side="right")
    kept = without_outliers(places[start:stop], low is None, high is None)
    distinct = merge_neighbours(distinct_values(kept)) if kept.size else kept
    if distinct.size < (1 if low is not None and high is not None else 2):
        raise InputError("The bounds leave too few distinct values to count. Widen them.", "bounds")
    first, last = distinct[0], distinct[-1]
    # A little room beyond a thin tail, and next to none beyond a hard edge, where values crowd.
    third, most_room = min(2, kept.size - 1), (last - first) / 10
    below, above = (min(gap / 2, most_room) for gap in (kept[third] - kept[0], kept[-1] - kept[-1 - third]))
    if unit == "time of day":
        below = above = 0.0
    lattice = find_lattice(kept, distinct, unit)
    if lattice is None:
        return Span(first, last, below, above)
    # A day runs from midnight to midnight, whereas a rounded number stands in the middle of its step.
    names_its_start = unit in ("date", "time of day") and high is None and not lattice.is_approximate
    snap = lattice.middle_of_step if names_its_start else lattice.nearest
    return Span(snap(first), snap(last), below, above, lattice, _in_words(lattice, unit))


def _in_words(lattice: Lattice, unit: Unit) -> str:
    if lattice.first_step is None:
        which = "The" if lattice.resolution == lattice.step or lattice.is_approximate else "Most"
        return f"{which} values are rounded to steps of {describe_step(lattice.step, unit)}"
    # These are estimates, good to about three digits.
    first, step = (describe_step(float(f"{each:.3g}"), unit) for each in (lattice.first_step, lattice.step))
    return (
        f"The values seem to be rounded twice, as in a change of unit: to steps of about {first}, and then of "
        f"{describe_step(lattice.resolution, unit)}. Steps of {step} even that out"
    )


def choose_edges(span: Span, wanted: int | None, low: float | None, high: float | None) -> tuple[Floats, list[str]]:
    bins = wanted or DEFAULT_BINS
    start = span.low - span.room_below if low is None else low
    stop = span.high + span.room_above if high is None else high
    if span.lattice is None or stop - start >= _FINE_STEPS * bins * span.lattice.step:
        return np.linspace(start, stop, bins + 1), []
    step = span.lattice.step
    if low is not None and high is not None:
        return _edges_between_bounds(low, high, step, wanted, span.rounding)
    below, above = (math.floor(room / step + 1e-3) for room in (span.room_below, span.room_above))
    if round((span.high - span.low) / step) < bins:
        below = above = 0
    first = span.low - (below + 0.5) * step if low is None else low
    last = span.high + (above + 0.5) * step if high is None else high
    # A stated bound is an edge. Each bin then starts on a step, or ends on one, instead of between two.
    steps = math.ceil((last - first) / step - 1e-3)
    per_bin = math.ceil(steps / bins)
    used = bins if per_bin >= 5 or (wanted and per_bin > 1) else max(math.ceil(steps / per_bin), 2)
    if high is not None:
        edges = high - (np.arange(used, -1, -1) * per_bin) * step
        if abs((high - span.high) / step - round((high - span.high) / step)) < 1e-3:
            edges[:-1] += step / 2 * np.linspace(1, 1 / used, used)
    else:
        spare = used * per_bin - steps
        shift = 0 if low is not None else round(spare * (below + 1e-3) / (below + above + 3e-3)) * (below > 0)
        edges = first + (np.arange(used + 1) * per_bin - shift) * step
    note = f"{span.rounding}, so there are {used} bins of {per_bin} step(s) each."
    return edges, [note] if used != bins else []


def _edges_between_bounds(
    low: float, high: float, step: float, wanted: int | None, rounding: str
) -> tuple[Floats, list[str]]:
    points = math.floor((high - low) / step + 1e-3) + 1
    most = min(wanted or DEFAULT_BINS, points)
    if wanted is None:
        # Prefer a number of bins that shares the possible values out evenly.
        most = min(range(min(points, 128), most // 2, -1), key=lambda n: min(points % n, -points % n) / n)
    bins = max(most, 2)
    notes = []
    if bins != (wanted or DEFAULT_BINS):
        notes.append(f"{rounding}, so there are {bins} bins.")
    if points % bins and points < 10 * bins:
        notes.append("With these bounds, bins span unequal numbers of the rounding step, which can show as a comb.")
    return np.linspace(low, high, bins + 1), notes
