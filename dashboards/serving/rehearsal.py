"""Small calls that between them run every kernel, with each kind of array that a page can hand it."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import propest as pe
from propest.binomial.probabilities import outcome_probabilities
from propest.contrasts.registry import MEASURES, methods_for
from propest.intervals.discrete import admissible
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.simulation.contestants import CONTESTANTS
from propest.smoothing.registry import DENOISERS

_COUNTS = np.array([1, 3, 6, 9, 12, 15, 13, 10, 7, 4, 2, 1])
_SHARES = np.linspace(0.1, 0.4, 8)


def small_calls() -> Iterator[Callable[[], object]]:
    for method in METHODS:
        yield partial(pe.proportions, _COUNTS, method)
    for method in BINOMIAL_METHODS:
        yield partial(pe.coverage_summary, 6, method)
        yield partial(pe.coverage, 6, [0.2, 0.5], method)
    yield partial(pe.sigma_spread, 6, 0.3)
    yield partial(outcome_probabilities, np.arange(7.0), 6.0, 0.3)
    yield lambda: admissible(6, 0.95, 2, None).rectangles(2)

    for measure in MEASURES:
        for method in methods_for(measure):
            yield partial(pe.contrast, 2, 6, 3, 5, measure, method)
            yield partial(pe.contrast_coverage, 3, 0.3, 4, 0.5, measure, method)
        for method in methods_for(measure, paired=True):
            yield partial(pe.paired_contrast, 2, 6, 3, 5, measure, method)
    yield lambda: pe.analyses.coverage_map(pe.contrast(2, 6, 3, 5), _SHARES, _SHARES)
    yield lambda: pe.analyses.coverage_map(pe.paired_contrast(2, 1, 3, 2), _SHARES, _SHARES)
    anytime = pe.Anytime(planned=10)
    yield partial(pe.contrast, 2, 6, 3, 5, method=anytime)
    yield partial(pe.coverage_over_looks, [3, 6], 0.3, anytime)
    yield partial(pe.sample_size, width=0.6)
    yield partial(pe.sample_size, power=0.8, p=0.9, p2=0.1)

    for posterior in ("normal", "beta"):
        yield partial(pe.optimize_prior, 5, posterior=posterior)
        yield partial(pe.optimize_prior, 5, posterior=posterior, objective="length")
    yield partial(pe.prior_curve, 6)

    for method in DENOISERS:
        yield partial(pe.denoise, _COUNTS, method)
    # Too faint to be sure of, so that the second peak is put to a simulation.
    yield partial(pe.peaks, [9, 30, 14, 24, 8])
    yield partial(pe.smooth, _COUNTS, l_min=3, l_max=5)
    # Tied positions have a kernel of their own.
    yield partial(pe.smooth, _COUNTS, np.arange(_COUNTS.size) // 2, l_min=3, l_max=5)
    yield partial(pe.compare, ["normal"], [30], list(CONTESTANTS), runs=2, bins=12)
