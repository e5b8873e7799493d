"""Finding peaks: check the input, count them, and put their places on the histogram's axis."""

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.histogram import Histogram
from propest.smoothing.auto.spikes import find_spikes
from propest.smoothing.peaks import counting, places
from propest.smoothing.peaks.cells import cells_of
from propest.smoothing.peaks.chance import sure_threshold
from propest.smoothing.peaks.result import Peaks, named_place
from propest.smoothing.peaks.windows import Windows

_MOST_SPIKES_NAMED = 3


def peaks(counts: ArrayLike | Histogram, confidence: float = 0.95) -> Peaks:
    """Find the peaks that a histogram supports, and tell them from bumps that could be chance.

    Parameters
    ----------
    counts : array_like or Histogram
        One histogram. Bare counts are in bins of equal width. A `Histogram` may have unequal bins, and its peaks
        are those of the density on its own axis, linear or logarithmic.
    confidence : float
        More peaks than there are will be claimed with a chance of at most about 1 − ``confidence``.

    Returns
    -------
    Peaks
        With ``count``, ``describe()`` and ``to_frame()``. The same counts always give the same result.

    See Also
    --------
    denoise : The curve itself.

    References
    ----------
    Windows of all widths are compared as in Dümbgen and Walther (2008). The slopes are in the manner of
    Chaudhuri and Marron (1999).

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.peaks([5, 30, 62, 28, 9, 25, 51, 22, 4])
    >>> found.count
    2
    >>> found.describe()
    'Two peaks are supported, near 2.5 and 6.5.'
    """
    level = checks.confidence_level(confidence)
    histogram = counts if isinstance(counts, Histogram) else _on_whole_numbers(counts)
    cells = cells_of(histogram, has_axis=histogram is counts)
    is_logarithmic = histogram.is_logarithmic
    left, right = cells.edges[:-1], cells.edges[1:]
    widths = np.log(right / left) if is_logarithmic else right - left
    centres = np.sqrt(left) * np.sqrt(right) if is_logarithmic else left / 2 + right / 2
    if cells.heap_step is None and np.array_equal(cells.edges, histogram.edges) and histogram.is_even:
        widths = np.ones(widths.size)  # Edges that were printed with few digits only seem uneven.

    windows = Windows(cells.counts, widths)
    sure = sure_threshold(windows, 1 - level)
    found = counting.count(windows, sure, 1 - level)
    tops, firsts, lasts = places.summits_with_limits(windows, found.chain, level)
    ends = histogram.edges[[0, -1]]
    place, lower, upper = (np.clip(each, *ends) for each in (centres[tops], cells.edges[firsts], cells.edges[lasts]))
    bump = None if found.bump is None else float(np.clip(centres[places.summit(windows, found.bump)], *ends))
    # A bin that is in no cell has no slope.
    slopes = np.pad(places.slopes(windows, sure), 1)[np.searchsorted(cells.edges, histogram.centres)]
    notes = (*cells.notes, *_spike_notes(place[find_spikes(cells.counts[None])[0, tops]], histogram))
    return Peaks(place, lower, upper, found.z, found.p_values, slopes, bump, cells.heap_step, level, histogram, notes)


def _on_whole_numbers(counts: ArrayLike) -> Histogram:
    numbers = checks.count_rows(counts)
    if numbers.ndim > 1:
        raise InputError(f"Peaks are found in one histogram at a time; got shape {numbers.shape}.", "counts")
    return Histogram(numbers.astype(np.int64), np.arange(numbers.size + 1.0))


def _spike_notes(spikes: Floats, histogram: Histogram) -> list[str]:
    if not (spikes.size and histogram.is_even):
        return []
    named = ", ".join(named_place(place, histogram) for place in spikes[:_MOST_SPIKES_NAMED])
    more = " and others" if spikes.size > _MOST_SPIKES_NAMED else ""
    return [f"A peak that is one bin wide (near {named}{more}) may be a heap at a favourite value, or a code."]
