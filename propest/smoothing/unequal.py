"""De-noising bins of unequal width with any method that needs equal ones.

Each bin's observations are dealt at random to the cells of an even grid, so that the cells are as noisy as real
counts: an even spread would pass for a very large sample. Several such fillings are de-noised, and the mean of their
curves is summed back into the bins. This is multiple imputation (Rubin, 1987).
"""

from collections.abc import Callable

import numpy as np

from propest._core import limits
from propest._core.checks import Floats
from propest.binomial.normal import normal_quantile
from propest.histograms.histogram import Histogram, is_even
from propest.intervals.closed_form import wilson
from propest.intervals.method import Figures
from propest.smoothing.goofy.settings import SHORTEST_WINDOW
from propest.smoothing.goofy_histogram import Outcome

# The dealing leaves every bin's total as it is, so a few fillings average its noise away.
FILLINGS = 6
# The grid may always have this many cells, enough for ages by the year, and more for a histogram of many bins.
# GOOFY-loess costs the cube of their number.
_MOST_CELLS, _CELLS_A_BIN = 128, 4
# The narrowest bin is cut into at most this many cells in search of a grid that meets every edge.
_MOST_CUTS = 4
# In cells: an edge this near to a line of the grid lies on it.
_ON_THE_GRID = 1e-6


def needs_grid(histogram: Histogram) -> bool:
    """Whether a de-noiser cannot take the counts as they stand."""
    return not histogram.is_even or any(histogram.open_ends)


def is_regridded(histogram: Histogram) -> bool:
    """Whether the grid's cells are other than the bins themselves."""
    fitted = fitted_bins(histogram)
    if histogram.is_even or fitted.start == fitted.stop:
        return False
    return not is_even(histogram.edges[fitted.start : fitted.stop + 1])


def fitted_bins(histogram: Histogram) -> slice:
    """The longest run of closed bins that one grid can resolve. It is empty if there is nothing to smooth."""
    first = int(histogram.open_ends[0])
    stop = histogram.counts.size - int(histogram.open_ends[1])
    widths = histogram.widths
    best = slice(first, first)
    for start in range(first, stop):
        if stop - start <= best.stop - best.start:
            break
        cells = np.cumsum(widths[start:stop]) / np.minimum.accumulate(widths[start:stop])
        length = int(np.sum(cells <= _most_cells(histogram)))
        if length > best.stop - best.start:
            best = slice(start, start + length)
    can_be_smoothed = best.stop - best.start >= SHORTEST_WINDOW and histogram.counts[best].any()
    return best if can_be_smoothed else slice(0, 0)


def on_even_grid(histogram: Histogram) -> Histogram:
    """The histogram that a de-noiser meets in this one's place: itself, or the first filling of its grid."""
    if not needs_grid(histogram):
        return histogram
    fitted = fitted_bins(histogram)
    if fitted.start == fitted.stop:
        return histogram
    grid, rows = _fillings(histogram, fitted)
    return Histogram(rows[0].astype(np.int64), grid, unit=histogram.unit)


def unequal_figures(
    histogram: Histogram, denoiser: Callable[[Floats], Outcome], confidence: float, simultaneous: bool
) -> Outcome:
    """Each bin's share. ``denoiser`` takes rows of counts in equal bins, which all stand for this histogram."""
    counts = histogram.counts.astype(np.float64)
    trials = counts.sum()
    own_confidence = confidence ** (1 / counts.size) if simultaneous else confidence
    own_lower, own_upper = wilson(counts, np.full(counts.size, trials), own_confidence, 2)
    raw = counts / trials
    # Wilson's centre keeps an empty bin's σ above 0.
    centre = (own_lower + own_upper) / 2
    own_sigma = np.sqrt(centre * (1 - centre) / trials)
    estimate, sigma, lower, upper = raw.copy(), own_sigma.copy(), own_lower.copy(), own_upper.copy()

    fitted = fitted_bins(histogram)
    notes = _unfitted_notes(histogram, fitted)
    if fitted.start == fitted.stop:
        return Outcome(Figures(estimate, sigma, lower, upper, notes), settings=None)

    grid, rows = _fillings(histogram, fitted)
    on_grid, settings = denoiser(rows)
    edges = histogram.edges[fitted.start : fitted.stop + 1]
    summed = _summed_into_bins(on_grid, grid, edges)
    part = as_part_of_all(summed, raw[fitted].sum(), trials, own_confidence)
    estimate[fitted], sigma[fitted], lower[fitted], upper[fitted] = part[:4]

    if is_regridded(histogram):
        # Summed limits take a bin's cells to err together. In a wide bin they do not, and its own count says more.
        is_wide = sigma > own_sigma
        # Where the count rules the curve out, the curve's band is not to be trusted either.
        is_contradicted = (estimate < own_lower) | (estimate > own_upper)
        takes_own = is_wide | is_contradicted
        sigma = np.where(takes_own, np.hypot(own_sigma, estimate - raw), sigma)
        lower = np.where(takes_own, np.minimum(own_lower, estimate), lower)
        upper = np.where(takes_own, np.maximum(own_upper, estimate), upper)
    return Outcome(Figures(estimate, sigma, lower, upper, (*notes, *on_grid.notes)), settings)


def _most_cells(histogram: Histogram) -> int:
    return min(max(_MOST_CELLS, _CELLS_A_BIN * histogram.counts.size), limits.BINS)


def _grid(edges: Floats, most_cells: int) -> Floats:
    """The coarsest even grid that meets every edge, or failing that one with two cells in the narrowest bin."""
    places = (edges - edges[0]) / np.diff(edges).min()
    cells = min(int(np.ceil(2 * places[-1])), most_cells)
    for cuts in range(1, _MOST_CUTS + 1):
        lines = cuts * places
        if round(lines[-1]) <= most_cells and np.abs(lines - lines.round()).max() < _ON_THE_GRID:
            cells = round(lines[-1])
            break
    return np.linspace(edges[0], edges[-1], cells + 1)


def _rebinned(amounts: Floats, edges: Floats, new_edges: Floats) -> Floats:
    """Share amounts out by a monotone cubic through their running total: a continuous density that keeps each."""
    from scipy.interpolate import PchipInterpolator  # It loads scipy.optimize, which is slow.

    span = edges[-1] - edges[0]
    below = PchipInterpolator((edges - edges[0]) / span, np.r_[0, np.cumsum(amounts)])
    return np.maximum(np.diff(below((new_edges - edges[0]) / span)), 0)


def _fillings(histogram: Histogram, fitted: slice) -> tuple[Floats, Floats]:
    """The grid's edges, and one row of its counts for each filling. The seed is fixed, so results are repeatable."""
    counts = histogram.counts[fitted]
    edges = histogram.edges[fitted.start : fitted.stop + 1]
    if not is_regridded(histogram):
        return edges, counts[None].astype(np.float64)

    grid = _grid(edges, _most_cells(histogram))
    # A piece lies in one bin and in one cell.
    cuts = np.union1d(edges, grid)
    expected = _rebinned(counts.astype(np.float64), edges, cuts)
    cell_of_piece = np.searchsorted(grid, cuts[:-1], side="right") - 1
    first_piece = np.searchsorted(cuts, edges)

    generator = np.random.default_rng(0)
    cells = np.zeros((grid.size - 1, FILLINGS))
    for place in np.flatnonzero(counts):
        pieces = slice(first_piece[place], first_piece[place + 1])
        dealt = generator.multinomial(counts[place], expected[pieces] / expected[pieces].sum(), FILLINGS)
        np.add.at(cells, cell_of_piece[pieces], dealt.T)
    return grid, np.ascontiguousarray(cells.T)


def _summed_into_bins(on_grid: Figures, grid: Floats, edges: Floats) -> Figures:
    """The mean curve, with a band that holds each filling's: they differ by what the bins leave unknown."""
    estimate = _rebinned(on_grid.estimate.mean(axis=0), grid, edges)
    sigma = _rebinned(np.hypot(on_grid.sigma.mean(axis=0), on_grid.estimate.std(axis=0)), grid, edges)
    lower = _rebinned(on_grid.lower.min(axis=0), grid, edges)
    upper = _rebinned(on_grid.upper.max(axis=0), grid, edges)
    return Figures(estimate, sigma, np.minimum(lower, estimate), np.maximum(upper, estimate))


def as_part_of_all(within: Figures, share: float, trials: float, confidence: float) -> Figures:
    """From shares of the fitted bins to shares of all. The fitted bins' own ``share`` is uncertain too."""
    estimate = share * within.estimate
    from_share = within.estimate * np.sqrt(max(share * (1 - share), 0) / trials)
    reach = normal_quantile(confidence) * from_share
    lower = estimate - np.hypot(share * (within.estimate - within.lower), reach)
    upper = estimate + np.hypot(share * (within.upper - within.estimate), reach)
    return Figures(estimate, np.hypot(share * within.sigma, from_share), np.maximum(lower, 0), np.minimum(upper, 1))


def _unfitted_notes(histogram: Histogram, fitted: slice) -> tuple[str, ...]:
    if fitted.start == fitted.stop:
        return ("Too few bins of comparable width hold data to smooth them, so each keeps its own share.",)
    notes = []
    if any(histogram.open_ends):
        notes.append("An open-ended bin keeps its own share, and stays out of the fit.")
    if others := histogram.counts.size - sum(histogram.open_ends) - (fitted.stop - fitted.start):
        notes.append(
            f"The widths differ too much for one fit. Bins {fitted.start} to {fitted.stop - 1} (counted from 0) "
            f"are smoothed, and {others:,} other bin(s) keep their own share."
        )
    return tuple(notes)
