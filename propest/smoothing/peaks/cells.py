"""The cells in which peaks are sought: a histogram's bins, less what would pass for a peak and is none."""

from dataclasses import dataclass, replace

import numpy as np

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.histogram import Histogram, is_even
from propest.smoothing.peaks import heaps

# Ready-made counts often end in a bin for all the rest. One with more than this share is taken at its word.
_LARGEST_REST = 0.05
# Rounding to a step this much finer than the bins moves no count by much.
_FINEST_STEP = 1 / 20
# In steps: this sends all that lies halfway to the same side, whatever its rounding error.
_NUDGE = 1e-3
# In standard errors: an end bin that juts out less would not have made a peak, and needs no note.
_WORTH_A_NOTE = 3
# Bare counts have no axis, so their heaps may start at any bin. These are the usual distances between them.
_BARE_STEPS = (10, 5)


@dataclass(frozen=True, eq=False)
class Cells:
    """``heap_step`` is the distance between heaps, if there are any."""

    counts: Floats
    edges: Floats
    heap_step: float | None = None
    notes: tuple[str, ...] = ()


def cells_of(histogram: Histogram, has_axis: bool) -> Cells:
    cells = _closed_bins(histogram)
    if not cells.counts.any():
        raise InputError("There are no counts in closed bins within the edges, so there is no peak to find.", "counts")
    if histogram.sample is not None and (pooled := _pooled_by_value(cells, histogram)):
        return pooled
    return _pooled_by_bin(cells, histogram, has_axis) or cells


def _closed_bins(histogram: Histogram) -> Cells:
    counts = histogram.without_overflow().counts.astype(np.float64)
    notes = []
    if any(histogram.overflow):
        notes.append("Values beyond the edges have no part in the peaks.")
    is_dropped = list(histogram.open_ends)
    for side, (end, inner, name) in enumerate(((0, 1, "first"), (-1, -2, "last"))):
        may_be_rest = histogram.sample is None and 2 * counts[inner] < counts[end] < _LARGEST_REST * counts.sum()
        if is_dropped[side]:
            notes.append(f"The {name} bin is open-ended, so it has no height, and no part in the peaks.")
        elif may_be_rest and histogram.is_even:
            is_dropped[side] = True
            if counts[end] - counts[inner] > _WORTH_A_NOTE * np.sqrt(counts[end] + counts[inner]):
                notes.append(
                    f"The {name} bin juts out as if it held all that lies beyond, and is not taken for a peak."
                )
    first, stop = int(is_dropped[0]), counts.size - int(is_dropped[1])
    return Cells(counts[first:stop], histogram.edges[first : stop + 1], None, tuple(notes))


def _pooled_by_value(cells: Cells, histogram: Histogram) -> Cells | None:
    """Cells whose edges lie midway between the round numbers that the values keep to, or favour."""
    assert histogram.sample is not None
    edges = cells.edges
    values = histogram.sample.values[histogram.sample.least == histogram.sample.most]
    values = values[(values >= edges[0]) & (values <= edges[-1])]
    distinct, repeats = np.unique(values, return_counts=True)
    is_tied = repeats > 1
    # Values that occur once are no heaps, and would only slow the search.
    tied, ties = distinct[is_tied], repeats[is_tied].astype(np.float64)
    widths = np.diff(edges)
    for step in heaps.round_steps(_FINEST_STEP * widths.min(), edges[-1] - edges[0], histogram.unit):
        if not (tied.size and heaps.values_heap_at(tied, ties, step)):
            continue
        inner = step * (np.ceil(edges[1:-1] / step) - 0.5)
        pooled = _whole_steps(inner, edges, step, histogram.is_logarithmic)
        places = np.searchsorted(pooled[1:-1], values + _NUDGE * step)
        counts = np.bincount(places, minlength=pooled.size - 1).astype(np.float64)
        is_visible = step > widths.min() and not heaps.is_multiple(distinct, step).all()
        return replace(cells, counts=counts, edges=pooled, heap_step=step if is_visible else None)
    return None


def _pooled_by_bin(cells: Cells, histogram: Histogram, has_axis: bool) -> Cells | None:
    """Cells with one heap in the middle of each."""
    edges = cells.edges
    if not is_even(edges):
        return None
    steps = heaps.round_steps(2 * (edges[1] - edges[0]), edges[-1] - edges[0], histogram.unit)
    tried = [(step, 0.0) for step in steps]
    if not has_axis:
        tried += [(step, origin) for step in _BARE_STEPS for origin in range(1, step)]
    found = [(step, origin) for step, origin in tried if heaps.bins_heap_at(cells.counts, edges, step, origin)]
    if not found:
        return None
    # Every second heap of a series makes a series too, so a wider step must still show once the narrower is pooled.
    step, origin = min(found)
    pooled = _one_heap_each(cells, step, origin)
    for wider, start in sorted(found):
        if wider >= 2 * step and heaps.bins_heap_at(pooled.counts, pooled.edges, wider, start):
            step, pooled = wider, _one_heap_each(cells, wider, start)
    return pooled


def _one_heap_each(cells: Cells, step: float, origin: float) -> Cells:
    edges = cells.edges
    # Where a heap is at the left edge of its bin, the cell is centred on that bin.
    shift = (edges[1] - edges[0]) / 2 if heaps.is_multiple(edges - origin, step).any() else 0
    inner = origin + shift + step * (np.round((edges - origin) / step) - 0.5)
    if heaps.is_multiple(np.array([step]), edges[1] - edges[0]).all():
        inner = edges[0] + (edges[1] - edges[0]) * np.floor((inner - edges[0]) / (edges[1] - edges[0]) + _NUDGE)
    pooled = _whole_steps(inner, edges, step, is_logarithmic=False)
    below = np.interp(pooled, edges, np.r_[0, np.cumsum(cells.counts)])
    return replace(cells, counts=np.diff(below), edges=pooled, heap_step=step)


def _whole_steps(inner: Floats, edges: Floats, step: float, is_logarithmic: bool) -> Floats:
    """An end cell is at least a step wide, or a heap in it would look taller than the others."""
    inner = np.unique(inner[(inner > edges[0]) & (inner < edges[-1])])
    if not inner.size:
        return edges[[0, -1]]
    first = min(edges[0], inner[0] - step)
    if is_logarithmic and first <= 0:
        first = edges[0]
    return np.r_[first, inner, max(edges[-1], inner[-1] + step)]
