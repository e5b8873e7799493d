"""The warning for a one-sided bound that can cover far less often than it claims.

An interval can make up on one side for what it misses on the other. A bound cannot, so a method that is good with two
sides can be poor with one. The coverage is computed for the caller's own N and confidence, and so for any prior too.
"""

from functools import lru_cache

import numpy as np

from propest._core.checks import Floats, Pair
from propest._core.notes import warning
from propest.binomial.exact import exact_coverage
from propest.binomial.probabilities import run_probabilities
from propest.intervals.method import BinomialMethod
from propest.intervals.one_sided import find_sided_method
from propest.intervals.registry import MethodLike

# The paper calls a method error-prone where it misses more than twice as often as it claims.
_TOO_MANY_MISSES = 2
# Mid-P reaches exactly twice, and rounding must not tip it over.
_ROUNDING = 1.01
# A bound is at its worst where the binomial is most skewed, within so many counts of 0 or N.
_COUNTS_AT_AN_END = 12
_NEAR_AN_END = 0.01


def is_error_prone(miss_rate: float, confidence: float) -> bool:
    return miss_rate > _ROUNDING * _TOO_MANY_MISSES * (1 - confidence)


def shortfall_notes(method: MethodLike, trials: Floats, confidence: float, alternative: str) -> tuple[str, ...]:
    """One warning at most. A batch is judged at its smallest and its largest N."""
    if alternative == "two-sided" or trials.size == 0:
        return ()
    for size in (int(trials.min()), int(trials.max())):
        if notes := _notes_at(method, size, confidence, alternative):
            return notes
    return ()


@lru_cache(maxsize=1024)
def _notes_at(method: MethodLike, trials: int, confidence: float, alternative: str) -> tuple[str, ...]:
    chosen = find_sided_method(method, alternative, confidence)
    p, covered = _dips(chosen, trials, confidence)
    worst = np.argmin(covered)
    if not is_error_prone(1 - covered[worst], confidence):
        return ()

    # As many decimals as it takes to tell the figure from a claim such as 99.99%.
    decimals = max(1, int(-np.log10(1 - covered[worst])))
    side = "lower" if alternative == "greater" else "upper"
    words = (
        f"At N = {trials:,}, the one-sided {100 * confidence:.10g}% {chosen.label} {side} bound holds the truth "
        f"as little as {covered[worst]:.{decimals}%} of the time, when the true proportion is {_place(p[worst])}. "
        "The Clopper-Pearson bound never falls short."
    )
    return (warning(words, "low-coverage"),)


def _dips(method: BinomialMethod, trials: int, confidence: float) -> Pair:
    """Each p that the bound of a count near 0 or N only just misses, and the coverage there."""
    few = np.arange(min(_COUNTS_AT_AN_END, trials) + 1.0)
    counts = np.union1d(few, trials - few)
    totals = np.full(counts.size, float(trials))
    lower, upper = method.limits(counts, totals, confidence, 2)
    if method.alternative == "greater":
        p, can_miss = np.nextafter(lower, 0), lower > 0
        first, last = np.zeros(counts.size), counts - 1
    else:
        p, can_miss = np.nextafter(upper, 1), upper < 1
        first, last = counts + 1, totals
    if not method.monotone:
        return p, exact_coverage(method, totals, p, confidence, 2)
    # The counts that cover are known here, and a search for them would take some methods a hundred times as long.
    return p, np.where(can_miss, run_probabilities(first, last, totals, p), 1.0)


def _place(p: float) -> str:
    if p < _NEAR_AN_END:
        return "close to 0%"
    return "close to 100%" if p > 1 - _NEAR_AN_END else f"about {p:.0%}"
