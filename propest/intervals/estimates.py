"""Estimates and confidence limits for one proportion, or for every bin of a histogram."""

from collections.abc import Callable, Iterable
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.estimate import Alternative, Estimate
from propest._core.notes import warning
from propest.histograms.histogram import Histogram
from propest.intervals.method import BinomialMethod, Figures, Method
from propest.intervals.one_sided import find_sided_method
from propest.intervals.registry import BINOMIAL_METHODS, METHODS, MethodLike, find_method
from propest.intervals.shortfall import shortfall_notes


@overload
def interval(
    successes: int, trials: int, method: MethodLike = ..., confidence: float = ..., alternative: Alternative = ...
) -> Estimate[float, int]: ...


@overload
def interval(
    successes: ArrayLike,
    trials: ArrayLike,
    method: MethodLike = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Estimate: ...


def interval(
    successes: ArrayLike,
    trials: ArrayLike,
    method: MethodLike = "wilson",
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Estimate[Floats | float, Integers | int]:
    """Estimate a binomial proportion and its confidence interval.

    Parameters
    ----------
    successes, trials : array_like
        n and N, as whole numbers. They broadcast against each other, and two Series are aligned by their index.
    method : str, Bayes or Anytime
        A customary interval, such as ``wilson``, ``mid-p``, ``blaker`` or ``clopper-pearson``, or one of the paper's,
        such as ``uniform-normal``, ``matched-beta`` or ``discrete``. The spellings of statsmodels work too.
        The manual lists all the names, and ``propest interval 3 20`` prints the interval of each.
        `Anytime` is for a sample that is looked at again and again as it grows.
    confidence : float
        The nominal confidence ξ, between 0 and 1.
    alternative : {"two-sided", "greater", "less"}
        As in SciPy, "greater" gives a lower bound, with ``upper`` = 1, and "less" an upper bound, with ``lower`` = 0.
        A bound needs ξ above 0.5, unless it is a beta quantile, as for ``clopper-pearson`` and ``jeffreys``.

    Returns
    -------
    Estimate
        ``estimate``, ``sigma``, ``lower`` and ``upper`` are floats for a single count, and otherwise arrays of the
        broadcast shape. ``notes`` says when the interval should not be trusted, and how low the coverage of a
        one-sided bound falls if that is far below ξ.

    Raises
    ------
    InputError
        If a count is not a whole number from 0 to N, N is outside the method's range, or the method is unknown.

    See Also
    --------
    proportions : Every bin of a histogram.
    coverage : How often such an interval really holds the truth.

    References
    ----------
    Brown, Cai and DasGupta (2001); Blaker (2000); Friedman (2016).

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.interval(3, 20)
    >>> found.estimate, round(found.lower, 3), round(found.upper, 3)
    (0.15, 0.052, 0.36)

    What no failure in 10, 100 and 1000 trials still allows:

    >>> pe.interval(0, [10, 100, 1000], "clopper-pearson").upper.round(4).tolist()
    [0.3085, 0.0362, 0.0037]

    The one-sided bound is the "rule of three", about 3/N:

    >>> round(pe.interval(0, 100, "clopper-pearson", alternative="less").upper, 4)
    0.0295
    """
    level = checks.confidence_level(confidence)
    chosen = find_sided_method(method, alternative, level)
    successes, trials = checks.aligned(successes=successes, trials=trials)
    n, total = checks.broadcast(
        successes=checks.whole_numbers(successes, "successes"), trials=checks.whole_numbers(trials, "trials")
    )
    too_many = n > total
    if too_many.any():
        bad_n, bad_total = n[too_many][0], total[too_many][0]
        raise InputError(f"successes must be from 0 to trials ({bad_total:.0f}); got {bad_n:.0f}.", "successes")
    chosen.check_trials(total)

    figures = chosen.for_counts(n.ravel(), total.ravel(), level, bins=2)
    return Estimate(
        estimate=_shaped(figures.estimate, n.shape),
        sigma=_shaped(figures.sigma, n.shape),
        lower=_shaped(figures.lower, n.shape),
        upper=_shaped(figures.upper, n.shape),
        counts=n.astype(np.int64) if n.ndim else int(n),
        trials=total.astype(np.int64) if n.ndim else int(total),
        method=chosen.name,
        confidence=level,
        notes=figures.notes + shortfall_notes(method, total, level, chosen.alternative),
        alternative=chosen.alternative,
    )


def _shaped(values: Floats, shape: tuple[int, ...]) -> Floats | float:
    """In the shape of the input, so that a single count gives a plain number."""
    return values.reshape(shape) if shape else values.item()


def proportions(
    counts: ArrayLike | Histogram, method: MethodLike = "uniform-normal", confidence: float = 0.95
) -> Estimate:
    """Estimate the proportion in each bin or category, without smoothing.

    Parameters
    ----------
    counts : array_like or Histogram
        One histogram, or a batch with one in each row.
    method : str, Bayes or Discrete
        Any method of `interval`; the Bayesian ones then spread their prior over all b bins, except
        ``per-bin-normal`` and ``per-bin-beta``. Or ``joint``, which learns its prior from the histogram.
        Or a simultaneous method, such as ``goodman`` or ``sison-glaz``, whose confidence is for all bins at once.
    confidence : float
        The nominal confidence ξ, between 0 and 1.

    Returns
    -------
    Estimate
        ``estimate``, ``sigma``, ``lower`` and ``upper`` have the shape of ``counts``. ``notes`` says when the
        prior outweighs the data, and what to use instead.

    Raises
    ------
    InputError
        If the counts are not whole numbers in at least two bins, or the method is unknown or cannot take them.

    See Also
    --------
    denoise : For ordered bins, whose neighbours say something about each other.

    References
    ----------
    Friedman (2016); Morris and Lysy (2012); Goodman (1965); Quesenberry and Hurst (1964); Sison and Glaz (1995).

    Examples
    --------
    The uniform prior adds one observation to each bin, so an empty bin is not taken to be impossible:

    >>> import propest as pe
    >>> pe.proportions([12, 5, 0]).estimate.tolist()
    [0.65, 0.3, 0.05]

    Limits that hold for all three answers at once:

    >>> poll = pe.proportions([120, 60, 20], "goodman")
    >>> poll.lower.round(2).tolist(), poll.upper.round(2).tolist()
    ([0.52, 0.23, 0.06], [0.68, 0.38, 0.16])
    """
    chosen = find_method(method)
    level = checks.confidence_level(confidence)
    numbers = checks.count_rows(counts.counts if isinstance(counts, Histogram) else counts)
    rows = np.atleast_2d(numbers)
    chosen.check_trials(rows.sum(axis=1))

    figures = chosen.for_histograms(rows, level)
    whole = numbers.astype(np.int64)
    return Estimate(
        estimate=figures.estimate.reshape(numbers.shape),
        sigma=figures.sigma.reshape(numbers.shape),
        lower=figures.lower.reshape(numbers.shape),
        upper=figures.upper.reshape(numbers.shape),
        counts=whole,
        trials=totals(whole),
        method=chosen.name,
        confidence=level,
        notes=figures.notes + _heavy_prior_notes(chosen, rows, figures),
    )


def _heavy_prior_notes(method: Method, rows: Floats, figures: Figures) -> tuple[str, ...]:
    """A warning if a fixed prior pulls some bin below its observed share by more than σ and one observation."""
    has_fixed_prior = method.is_start and isinstance(method, BinomialMethod)
    if not has_fixed_prior:
        return ()
    trials = rows.sum(axis=1, keepdims=True)
    if np.any(trials == 0):
        return (warning("Where there are no observations, the figures are those of the prior alone.", "heavy-prior"),)

    share = rows / trials
    overruled = share - figures.estimate > figures.sigma + 1 / trials
    if rows.shape[1] == 2:  # Every prior keeps two bins away from 0 and 1, which is what it is for.
        overruled &= (share > figures.upper) & (share < 1)
    if not overruled.any():
        return ()
    worst = np.argmax(np.where(overruled, share - figures.estimate, 0))
    words = (
        f"The {method.label} prior outweighs the data: it turns an observed share of {share.flat[worst]:.4g} into "
        f"{figures.estimate.flat[worst]:.4g}. Use wilson or per-bin-beta for each bin, or goodman for all at once."
    )
    return (warning(words, "heavy-prior"),)


def every_interval(
    successes: float, trials: float, confidence: float, alternative: Alternative = "two-sided"
) -> tuple[list[Estimate], tuple[str, ...]]:
    """`interval` by each method in the registry, and the notes of all."""
    return _by_each(BINOMIAL_METHODS, lambda name: interval(successes, trials, name, confidence, alternative))


def every_proportion(counts: ArrayLike, confidence: float) -> tuple[list[Estimate], tuple[str, ...]]:
    """`proportions` by each method in the registry, and the notes of all."""
    return _by_each(METHODS, lambda name: proportions(counts, name, confidence))


def _by_each(names: Iterable[str], estimate: Callable[[str], Estimate]) -> tuple[list[Estimate], tuple[str, ...]]:
    """The results of the methods that take this input, and notes, which name those that do not."""
    results: list[Estimate] = []
    refusals: dict[str, InputError] = {}
    for name in names:
        try:
            results.append(estimate(name))
        except InputError as error:
            refusals[name] = error
    if not results:
        first_refusal = next(iter(refusals.values()))
        raise first_refusal

    notes = [note for result in results for note in result.notes]
    notes += [f"{METHODS[name].label} is left out: {error}" for name, error in refusals.items()]
    without_repeats = tuple(dict.fromkeys(notes))
    return results, without_repeats


def totals(counts: Integers) -> Integers | int:
    """N, shaped to broadcast against the counts."""
    if counts.ndim == 1:
        return int(counts.sum())
    return counts.sum(axis=1, keepdims=True)
