"""Which points of a long series to draw, so that it looks as it would with all of them."""

import numpy as np

from propest._core.checks import Floats, Integers

# About one to a pixel.
BUCKETS = 700
# A bucket keeps up to four points, two of the data and two of the curve, so a smaller one would save nothing.
_SMALLEST_BUCKET = 4


def thinned(x: Floats, curves: list[Floats], zoom: tuple[float, float] | None) -> Integers:
    """The points in view; of very many, the highest and lowest of each curve in each of equal buckets.

    The series' two ends are always kept, so that resetting the zoom shows all of it.
    """
    first, stop = _in_view(x, zoom)
    ends = np.array([0, x.size - 1])
    size = (stop - first) // BUCKETS
    if size < _SMALLEST_BUCKET:
        return np.union1d(ends, np.arange(first, stop))

    starts = np.arange(first, stop - size + 1, size)
    end_of_buckets = starts[-1] + size
    kept = [ends, np.arange(end_of_buckets, stop)]
    for curve in curves:
        buckets = curve[first:end_of_buckets].reshape(-1, size)
        kept.append(starts + buckets.argmin(axis=1))
        kept.append(starts + buckets.argmax(axis=1))
    return np.unique(np.concatenate(kept))


def _in_view(x: Floats, zoom: tuple[float, float] | None) -> tuple[int, int]:
    """With one more point on each side, so that lines run to the plot's edge."""
    if zoom is None:
        return 0, x.size
    first, stop = np.searchsorted(x, zoom).tolist()
    return max(first - 1, 0), min(stop + 1, x.size)
