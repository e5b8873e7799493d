"""De-noising a histogram: check the input, run a de-noiser from the registry, and wrap its figures."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.errors import InputError
from propest.histograms.histogram import Histogram, even_counts
from propest.intervals.estimates import totals
from propest.intervals.registry import MethodLike
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoised import Denoised
from propest.smoothing.fit_check import flattening_notes
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, Benchmark, WeightForm
from propest.smoothing.goofy_histogram import Band, Goofy, Outcome
from propest.smoothing.overflow import with_overflow
from propest.smoothing.registry import DENOISERS, Denoiser
from propest.smoothing.unequal import is_regridded, needs_grid, unequal_figures


def denoise(
    counts: ArrayLike | Histogram,
    method: str = "auto",
    confidence: float = 0.95,
    start: MethodLike | None = None,
    l_min: int | None = None,
    l_max: int | None = None,
    w_t: float | None = None,
    cycles: int | None = None,
    *,
    weights: WeightForm | None = None,
    benchmark: Benchmark | None = None,
    band: Band | Calibration | None = None,
    simultaneous: bool = False,
) -> Denoised:
    """Estimate the smooth distribution behind a histogram, with a confidence band.

    Parameters
    ----------
    counts : array_like or Histogram
        Counts in bins of equal width: one histogram, or a batch with one in each row.
        A `Histogram` may have unequal bins. Its density is then smoothed on an even grid, whose cells the
        windows count.
    method : {"auto", "goofy", "tuned"}
        "auto" chooses everything from the counts, and takes none of GOOFY-loess's options.
        "goofy" is the paper's smoother, and "tuned" the same with the settings of `tune`.
    confidence : float
        The level of the band, between 0 and 1.
    start : str, Bayes or Discrete, optional
        The estimator that GOOFY-loess smooths. The default is "uniform-normal".
    l_min, l_max, w_t, cycles, weights, benchmark : optional
        As in `smooth`. Those left out are chosen from N and b.
    band : {"calibrated", "published", "bootstrap"} or Calibration, optional
        GOOFY-loess's band: Eq. 10 with our constants (the default) or the paper's, or a bootstrap,
        which holds at any settings and is the default for "tuned", for unequal bins and for a simultaneous band.
    simultaneous : bool
        Make the band hold the whole curve at once, rather than each bin.

    Returns
    -------
    Denoised
        Each bin's ``estimate``, ``sigma``, ``lower`` and ``upper``, in the shape of the counts. Each histogram's
        estimates sum to 1. Read its ``notes``: they say when the curve or the band is in doubt.

    See Also
    --------
    proportions : Each bin on its own, for categories.
    tune : The settings that the "tuned" method uses.

    References
    ----------
    GOOFY-loess and its band are from Friedman (2016), Appendix A and Section 3.5. The automatic method averages
    state-space models of the kind in Durbin and Koopman (2012).

    Examples
    --------
    >>> import propest as pe
    >>> counts = [1, 2, 9, 8, 21, 17, 24, 10, 5, 3]
    >>> found = pe.denoise(counts)
    >>> found.estimate.round(2).tolist()
    [0.01, 0.03, 0.07, 0.12, 0.18, 0.21, 0.19, 0.12, 0.06, 0.02]
    >>> print(f"{found.lower[5]:.2f} to {found.upper[5]:.2f}")
    0.15 to 0.27

    The paper's smoother, with a band that holds at any settings:

    >>> pe.denoise(counts, "goofy", l_max=5, band="bootstrap").estimate.round(2).tolist()
    [0.0, 0.03, 0.07, 0.11, 0.16, 0.2, 0.21, 0.13, 0.07, 0.01]
    """
    name = checks.choice(method, DENOISERS, "method")
    denoiser = DENOISERS[name]
    level = checks.confidence_level(confidence)
    choice = Goofy(start, l_min, l_max, w_t, cycles, weights, benchmark, band)
    for option in choice.given:
        if option not in denoiser.takes:
            raise InputError(f"The {name} method has no {option} to set. That belongs to method='goofy'.", option)

    whole_curve = bool(simultaneous)
    if isinstance(counts, Histogram):
        numbers = even_counts(counts.counts, SHORTEST_WINDOW)
        edges = counts.edges
        figures, settings = _of_a_histogram(counts, denoiser, level, whole_curve, choice)
    else:
        numbers = even_counts(counts, SHORTEST_WINDOW)
        edges = np.arange(numbers.shape[-1] + 1.0)
        figures, settings = denoiser.figures(np.atleast_2d(numbers), level, whole_curve, choice)
        if settings is not None and numbers.ndim == 1:
            flattened = flattening_notes(numbers, figures.estimate[0], edges, "number")
            figures = figures._replace(notes=(*flattened, *figures.notes))

    estimate = figures.estimate.reshape(numbers.shape)
    sigma, lower, upper = (each.reshape(numbers.shape) for each in (figures.sigma, figures.lower, figures.upper))
    whole = numbers.astype(np.int64)
    histogram = counts if isinstance(counts, Histogram) else None
    return Denoised(
        estimate, sigma, lower, upper, whole, totals(whole), name, level, figures.notes, edges, settings, histogram
    )


def _of_a_histogram(
    histogram: Histogram, denoiser: Denoiser, level: float, simultaneous: bool, choice: Goofy
) -> Outcome:
    """The curve is fitted to the values within the edges, and any overflow is added afterwards."""
    inside = histogram.without_overflow()
    numbers = even_counts(inside.counts, SHORTEST_WINDOW)
    if needs_grid(inside):
        figures, settings = _on_a_grid(inside, denoiser, level, simultaneous, choice)
    else:
        was_binned_here = histogram.sample is not None
        fit = (was_binned_here and denoiser.without_overflow) or denoiser.figures
        figures, settings = fit(numbers[None], level, simultaneous, choice)

    notes = list(histogram.notes)
    if settings is not None:
        notes += flattening_notes(numbers, figures.estimate.ravel(), histogram.edges, histogram.unit)
    figures = figures._replace(notes=(*notes, *figures.notes))
    return Outcome(with_overflow(figures, histogram, level), settings)


def _on_a_grid(histogram: Histogram, denoiser: Denoiser, level: float, simultaneous: bool, choice: Goofy) -> Outcome:
    # Narrow bins mark where a density changes fast. Eq. 10 misses the bias there, and the bootstrap allows for it.
    needs_bootstrap = "band" in denoiser.takes and is_regridded(histogram)
    if needs_bootstrap and choice.band is None:
        choice = replace(choice, band="bootstrap")
    on_grid = partial(denoiser.figures_of_versions, confidence=level, simultaneous=simultaneous, choice=choice)
    figures, settings = unequal_figures(histogram, on_grid, level, simultaneous)
    if needs_bootstrap and choice.band != "bootstrap":
        doubt = "The band's constants are for equal bins, so here it is only a rough guide. Use the bootstrap band."
        figures = figures._replace(notes=(*figures.notes, doubt))
    return Outcome(figures, settings)
