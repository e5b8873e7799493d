"""Sorting observations into bins."""

import datetime as dt
import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.missing_codes import code_notes
from propest.histograms.edges import choose_edges, find_span
from propest.histograms.histogram import Histogram
from propest.histograms.lattice import Lattice, merge_neighbours
from propest.histograms.observations import Observations, observe
from propest.histograms.outliers import without_fill_values
from propest.histograms.units import Unit, describe, measure_bound

Bound = float | str | dt.date | dt.time | dt.timedelta | np.datetime64 | np.timedelta64 | None
Bounds = tuple[Bound, Bound]

# Data are strongly skewed if the upper tail is this many times as long as the lower, and a logarithm evens them.
_STRONG_SKEW = 5.0
_FEWEST_TO_JUDGE_SKEW = 20


def histogram(
    values: ArrayLike | Sequence[Bound], bins: int | None = None, bounds: Bounds | None = None, *, log: bool = False
) -> Histogram:
    """Count values in bins of equal width. Every finite value is counted.

    Parameters
    ----------
    values : array_like
        Numbers, dates, durations or times of day. Missing and infinite values are left out, with a note.
        Text such as "<0.5" or ">100" is a censored value: it is counted in an end bin that reaches its limit.
    bins : int, optional
        The default is 100. Rounded values get fewer where more would leave bins that no value can fill.
    bounds : (low, high), optional
        The outer edges, in the values' own type. Either may be None. Values beyond an edge, and far outliers
        where no edge is stated, are counted in the end bin, with a note.
    log : bool
        Make the bins equally wide on a logarithmic axis.

    Returns
    -------
    Histogram
        With ``counts``, ``edges`` and ``notes``.

    Examples
    --------
    >>> import propest as pe
    >>> dice = pe.histogram([1, 2, 2, 3, 3, 3, 5])
    >>> dice.counts.tolist()
    [1, 2, 3, 0, 1]
    >>> dice.edges.tolist()
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5]
    """
    return bin_observations(observe(values), bins, bounds, log)


def bin_observations(seen: Observations, bins: int | None, bounds: Bounds | None, log: bool) -> Histogram:
    wanted = None if bins is None else checks.whole_number(bins, "bins", 2, limits.BINS)
    low, high = _checked_bounds(bounds, seen.unit)
    body, codes = without_fill_values(seen.exact) if seen.unit == "number" else (seen.exact, seen.exact[:0])
    if seen.is_censored:
        body = np.sort(np.r_[body, seen.below[-1:], seen.above[:1]])
    if merge_neighbours(body[[0, -1]]).size == 1 and (low is None or high is None):
        only = describe(body[0], seen.unit)
        raise InputError(f"All values are equal ({only}), so there is no range to divide into bins.", "values")
    if log:
        _check_logarithm(body[0], low, high, seen.unit)
    edges, lattice, edge_notes = _even_edges(body, wanted, low, high, seen.unit, log)
    slack = _slack(edges, lattice, log)
    open_ends = (False, False)
    if seen.is_censored:
        edges, open_ends = _reaching_limits(edges, seen, low, high, log)

    # A value on an edge belongs to the right, whatever rounding its units brought.
    leeway = slack * edges if log else np.full(edges.size, slack)
    cuts = (edges - leeway)[1:-1]
    if lattice is not None and not log:
        cuts = lattice.cuts(cuts)
    counts = np.diff(np.searchsorted(seen.exact, cuts), prepend=0, append=seen.exact.size)
    counts[0] += seen.below.size
    counts[-1] += seen.above.size
    under = seen.exact[seen.exact < edges[0] - leeway[0]]
    over = seen.exact[seen.exact > edges[-1] + leeway[-1]]

    notes = [*seen.notes, *_overflow_notes(under, "below", "first", seen.unit)]
    notes += _overflow_notes(over, "above", "last", seen.unit)
    notes += _censoring_notes(seen, low) if seen.is_censored else edge_notes
    notes += code_notes(codes)
    suggests_log = not log and seen.unit in ("number", "duration") and _is_strongly_skewed(body)
    if suggests_log:
        notes.append("The values are strongly skewed. A logarithmic axis would spread them out.")
    return Histogram(
        counts,
        edges,
        tuple(notes),
        unit=seen.unit,
        below=under.size + seen.below.size,
        above=over.size + seen.above.size,
        open_ends=open_ends,
        suggests_log=suggests_log,
        sample=seen.sample(low, high),
    )


def _checked_bounds(bounds: Bounds | None, unit: Unit) -> tuple[float | None, float | None]:
    if bounds is None:
        return None, None
    if np.array(bounds, dtype=object).shape != (2,):
        raise InputError(f"bounds must be a pair (low, high); got {bounds!r}.", "bounds")
    low, high = _checked_bound(bounds[0], -math.inf, unit), _checked_bound(bounds[1], math.inf, unit)
    if low is not None and high is not None and low >= high:
        named = f"{describe(low, unit)} and {describe(high, unit)}"
        raise InputError(f"The lower bound must be below the upper one; got {named}.", "bounds")
    return low, high


def _checked_bound(bound: Bound, open_end: float, unit: Unit) -> float | None:
    if bound is None or (isinstance(bound, float | np.floating) and bound == open_end):
        return None
    if unit == "number" and isinstance(bound, str):
        with suppress(ValueError):
            bound = float(bound)
    is_text_or_time = isinstance(bound, str | dt.date | dt.time | dt.timedelta | np.datetime64 | np.timedelta64)
    if unit == "number" and is_text_or_time:
        raise InputError(f"The values are numbers, so a bound must be one too; got {bound}.", "bounds")
    number = np.asarray(bound if unit == "number" else measure_bound(bound, unit))
    return checks.number_between(number, "bounds", -1e300, 1e300)


def _check_logarithm(least: float, low: float | None, high: float | None, unit: Unit) -> None:
    if unit in ("date", "time of day"):
        raise InputError(f"A {unit} has no logarithm. Use the linear axis.", "log")
    if any(bound is not None and bound <= 0 for bound in (low, high)):
        raise InputError("A logarithmic axis needs bounds above 0.", "bounds")
    if least <= 0:
        raise InputError(f"A logarithmic axis needs values above 0; got {describe(least, unit)}.", "log")


def _even_edges(
    body: Floats, wanted: int | None, low: float | None, high: float | None, unit: Unit, log: bool
) -> tuple[Floats, Lattice | None, list[str]]:
    """The edges, the grid to which the values were rounded, and notes."""
    start, stop = (math.log(bound) if log and bound is not None else bound for bound in (low, high))
    span = find_span(np.log(body), start, stop, "number") if log else find_span(body, start, stop, unit)
    edges, notes = choose_edges(span, wanted, start, stop)
    if log:
        edges = np.exp(edges)
        edges[0] = edges[0] if low is None else low
        edges[-1] = edges[-1] if high is None else high
    if np.any(np.diff(edges) <= 0):
        raise InputError("The values are too close together, for their size, to divide into bins.", "bins")
    return edges, span.lattice, notes


def _slack(edges: Floats, lattice: Lattice | None, log: bool) -> float:
    """How far short of an edge a value may fall by rounding; on a logarithmic axis, as a share."""
    width = math.log(edges[1]) - math.log(edges[0]) if log else edges[1] - edges[0]
    return 1e-3 * min(lattice.resolution, width) if lattice and lattice.resolution else 1e-9 * width


def _reaching_limits(
    edges: Floats, seen: Observations, low: float | None, high: float | None, log: bool
) -> tuple[Floats, tuple[bool, bool]]:
    """Merge the end bins until every censored value is sure to belong in one. Also say which ends are open."""
    first, inner, last = edges[0], edges[1:-1], edges[-1]
    inner = inner[(inner >= seen.below.max(initial=-np.inf)) & (inner <= seen.above.min(initial=np.inf))]
    if not inner.size:
        raise InputError(
            "The limits of the censored values span the other values, so no bins can tell them apart.", "values"
        )
    is_open_below = bool(seen.below.size) and low is None
    if is_open_below and not log and seen.floor(low) == 0:
        first, is_open_below = 0.0 if inner[0] > 0 else first, False
    return np.r_[first, inner, last], (is_open_below, bool(seen.above.size) and high is None)


def _named_range(ordered: Floats, unit: Unit) -> str:
    first, last = describe(ordered[0], unit), describe(ordered[-1], unit)
    return first if first == last else f"{first} to {last}"


def _overflow_notes(beyond: Floats, side: str, end: str, unit: Unit) -> list[str]:
    if not beyond.size:
        return []
    named = _named_range(beyond, unit)
    return [f"{beyond.size:,} value(s) far {side} the rest or {side} the bound ({named}) are counted in the {end} bin."]


def _censoring_notes(seen: Observations, low: float | None) -> list[str]:
    notes = []
    for ends, side, end in ((seen.below, "below", "first"), (seen.above, "above", "last")):
        if ends.size:
            named = _named_range(ends, seen.unit)
            notes.append(
                f"{ends.size:,} censored value(s), known only to be {side} {named}, are counted in the {end} bin."
            )
    has_floor = seen.below.size and np.isfinite(seen.floor(low))
    assumed = f", down to {describe(seen.floor(low), seen.unit)}" if has_floor else ""
    return [*notes, f"The limits of the mean and the quantiles allow for whatever the censored values may be{assumed}."]


def _is_strongly_skewed(ordered: Floats) -> bool:
    if ordered.size < _FEWEST_TO_JUDGE_SKEW or ordered[0] <= 0:
        return False
    low, middle, high = (float(ordered[int(share * (ordered.size - 1))]) for share in (0.025, 0.5, 0.975))
    spans_a_decade = high >= 10 * low
    return spans_a_decade and high - middle > _STRONG_SKEW * (middle - low)
