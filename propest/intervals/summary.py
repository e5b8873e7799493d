"""Coverage over a range of p. C is smooth between interval limits and jumps at each, so they set the nodes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from propest._core import checks, limits
from propest._core.checks import Floats
from propest._core.estimate import Alternative
from propest._core.pickling import Picklable
from propest.binomial.exact import exact_coverage, exact_length
from propest.intervals.method import BinomialMethod
from propest.intervals.nodes import beside, jumps, scattered
from propest.intervals.one_sided import find_sided_method
from propest.intervals.registry import MethodLike

if TYPE_CHECKING:
    import pandas as pd

# With more outcomes than this in the range, a sample keeps the summary quick. Slow limits get a smaller sample.
_MOST_OUTCOMES = 6000
_MOST_SLOW_OUTCOMES = 600
# At small N the jumps are far apart. An even grid cuts those stretches short enough for a few nodes in each.
_EVEN_BORDERS = 201
_NODES_IN_A_STRETCH = 4
# The expected length has no jumps, so one rule spans the range. Wide sums that can skip no outcome get few nodes.
_LENGTH_NODES = 96
_FEW_LENGTH_NODES = 8
# The floating-point neighbour of 0 is 5e-324. Rounding to these places reports it as 0, and C there as 0 too.
_P_DECIMALS = 300
_COVERAGE_DECIMALS = 15
# Keeps a level piece of C from dividing by 0.
_TINY = 1e-300


@dataclass(frozen=True)
class CoverageSummary(Picklable):
    """How a method covers when p is spread evenly over a range.

    Attributes
    ----------
    method, trials, confidence
        The method's name, N and ξ.
    mean : float
        The mean of the coverage C.
    minimum, p_at_minimum : float
        C's lowest value, which lies just beside a jump or at an end of the range, and where.
    rms_error : float
        The root mean square of C − ξ.
    share_below : float
        The share of the range where C < 2ξ − 1, so that the interval misses over twice as often as it claims.
    mean_length : float
        The mean of the interval's expected length.
    notes : tuple of str
        Says so if the figures come from a sample of the outcomes.
    alternative : {"two-sided", "greater", "less"}

    Examples
    --------
    >>> import propest as pe
    >>> summary = pe.coverage_summary(20, "wald")
    >>> summary.minimum, round(summary.share_below, 2)
    (0.0, 0.41)
    >>> summary.to_frame().shape
    (1, 9)
    """

    method: str
    trials: int
    confidence: float
    mean: float
    minimum: float
    p_at_minimum: float
    rms_error: float
    share_below: float
    mean_length: float
    notes: tuple[str, ...] = ()
    alternative: Alternative = "two-sided"

    def to_frame(self) -> "pd.DataFrame":
        """One row, without the notes. It names the alternative of a one-sided bound."""
        import pandas as pd

        left_out = ["notes", "alternative"] if self.alternative == "two-sided" else ["notes"]
        return pd.DataFrame([vars(self)]).drop(columns=left_out)


class _Means(NamedTuple):
    """The means over p of C, of (C − ξ)² and of [C < 2ξ − 1]."""

    coverage: float
    squared_error: float
    error_prone: float


def coverage_summary(
    trials: int,
    method: MethodLike = "wilson",
    confidence: float = 0.95,
    bins: int = 2,
    p_range: tuple[float, float] = (0, 1),
    *,
    alternative: Alternative = "two-sided",
) -> CoverageSummary:
    """Summarise the exact coverage and length over a range of p.

    Parameters
    ----------
    trials : int
        N.
    method : str, Bayes or Discrete
        Any method of `interval`.
    confidence : float
        The nominal confidence ξ.
    bins : int
        The number of bins b, of which p belongs to one. Only Bayesian methods depend on it.
    p_range : pair of float
        The lowest and the highest p. Every p between them has the same weight.
    alternative : {"two-sided", "greater", "less"}
        Judge the interval, the lower bound or the upper bound, as in `interval`.

    Returns
    -------
    CoverageSummary
        The mean and the minimum of the coverage, its distance from ξ, and the mean length.

    See Also
    --------
    coverage : The coverage at each p.

    Examples
    --------
    Wilson's interval is right on average. Clopper and Pearson's never falls short, and is longer for it:

    >>> import propest as pe
    >>> for method in ("wilson", "clopper-pearson"):
    ...     found = pe.coverage_summary(20, method)
    ...     print(f"{found.mean:.3f} {found.minimum:.3f} {found.mean_length:.3f}")
    0.953 0.837 0.325
    0.977 0.958 0.366
    """
    level = checks.confidence_level(confidence)
    chosen = find_sided_method(method, alternative, level)
    total = checks.whole_number(trials, "trials")
    chosen.check_trials(np.array([float(total)]))
    bins = checks.whole_number(bins, "bins", 2, limits.BINS)
    low, high = checks.proportion_range(p_range)

    def coverage_at(p: Floats) -> Floats:
        flat = exact_coverage(chosen, np.full(p.size, float(total)), p.ravel(), level, bins)
        return flat.reshape(p.shape)

    is_quick = chosen.closed_form or total < _MOST_OUTCOMES
    most = _MOST_OUTCOMES if is_quick else _MOST_SLOW_OUTCOMES
    jump_points, complete = jumps(chosen, total, (low, high), level, bins, most)
    minimum, p_at_minimum = _minimum(coverage_at, jump_points, low, high)

    notes = []
    if complete:
        borders = np.union1d(jump_points, np.linspace(low, high, _EVEN_BORDERS))
        means = _integrated_means(coverage_at, borders, level)
    else:
        means = _sampled_means(coverage_at(scattered(low, high, most)), level)
        notes.append(f"With more than {most:,} outcomes in the range, {chosen.label} is judged on a sample of them.")

    return CoverageSummary(
        method=chosen.name,
        trials=total,
        confidence=level,
        mean=means.coverage,
        minimum=minimum,
        p_at_minimum=p_at_minimum,
        rms_error=float(np.sqrt(means.squared_error)),
        share_below=means.error_prone,
        mean_length=_mean_length(chosen, total, low, high, level, bins),
        notes=tuple(notes),
        alternative=chosen.alternative,
    )


def _minimum(
    coverage_at: Callable[[Floats], Floats], jump_points: Floats, low: float, high: float
) -> tuple[float, float]:
    """The least C, and its p. C is one hump between two jumps, so it is least beside one of them, or at an end."""
    candidates = np.r_[low, np.nextafter(low, 1), beside(jump_points), np.nextafter(high, 0), high]
    values = coverage_at(candidates)
    lowest = np.argmin(values)
    return round(float(values[lowest]), _COVERAGE_DECIMALS), round(float(candidates[lowest]), _P_DECIMALS)


def _sampled_means(values: Floats, confidence: float) -> _Means:
    return _Means(
        coverage=float(np.mean(values)),
        squared_error=float(np.mean((values - confidence) ** 2)),
        error_prone=float(np.mean(values < 2 * confidence - 1)),
    )


def _integrated_means(coverage_at: Callable[[Floats], Floats], borders: Floats, confidence: float) -> _Means:
    """By Gauss-Legendre in each stretch between two borders, where C is smooth."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES_IN_A_STRETCH)  # On [−1, 1], so the weights sum to 2.
    widths = np.diff(borders)
    shares = widths / widths.sum()

    # A row for each stretch: a point just inside each of its ends, and the nodes between them.
    places = np.r_[0, (nodes + 1) / 2, 1]
    p = borders[:-1, None] + widths[:, None] * places
    p[:, 0] = np.nextafter(borders[:-1], 1)
    p[:, -1] = np.nextafter(borders[1:], 0)
    values = coverage_at(p)

    at_nodes = values[:, 1:-1]
    share_negative = _share_negative(values - (2 * confidence - 1))
    return _Means(
        coverage=float(shares @ at_nodes @ weights / 2),
        squared_error=float(shares @ (at_nodes - confidence) ** 2 @ weights / 2),
        error_prone=float(shares @ share_negative @ np.diff(places)),
    )


def _share_negative(values: Floats) -> Floats:
    """How much of the straight line between each two neighbours in a row lies below 0."""
    left, right = values[:, :-1], values[:, 1:]
    depth = -np.minimum(left, right)
    rise = np.maximum(np.abs(right - left), _TINY)
    return np.clip(depth / rise, 0, 1)


def _mean_length(method: BinomialMethod, trials: int, low: float, high: float, confidence: float, bins: int) -> float:
    """By Gauss-Legendre in an angle. The length goes as √(p(1 − p)), which is smooth in that angle but not in p."""
    is_quick = method.smooth or trials <= _MOST_OUTCOMES
    nodes, weights = np.polynomial.legendre.leggauss(_LENGTH_NODES if is_quick else _FEW_LENGTH_NODES)
    angle = (nodes + 1) * np.pi / 2
    p = low + (high - low) * (1 - np.cos(angle)) / 2
    lengths = exact_length(method, np.full(p.size, float(trials)), p, confidence, bins)
    return float(np.average(lengths, weights=weights * np.sin(angle)))
