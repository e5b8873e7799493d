"""What an interval method is. Arguments here are already checked, and counts are floats."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from propest._core import bibliography, checks, limits
from propest._core.checks import Flags, Floats, Integers, Pair
from propest._core.estimate import Alternative
from propest._core.notes import warning
from propest.binomial.rule import Formula, LimitRule

# The source of the paper's own methods.
PAPER = "Friedman, 2016"

# What one outcome's limits take, unless the method's entry says otherwise.
_MICROSECONDS_FOR_A_FORMULA = 0.5
_MICROSECONDS_FOR_QUANTILES = 15


class Figures(NamedTuple):
    """What a method finds for each count, and what a reader should know about it."""

    estimate: Floats
    sigma: Floats
    lower: Floats
    upper: Floats
    notes: tuple[str, ...] = ()


def sample_proportion(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    """p̂ = n/N and √(p̂(1 − p̂)/N)."""
    share = n / trials
    return share, np.sqrt(share * (1 - share) / trials)


def collapse_notes(label: str, lower: Floats, upper: Floats) -> tuple[str, ...]:
    """A warning if any of these intervals is a single point."""
    if not np.any(lower == upper):
        return ()
    words = (
        f"The {label} interval has collapsed to a point where the count is 0 or N: "
        "it claims a certainty that the data do not give."
    )
    return (warning(words, "collapsed"),)


def distinct_pairs(n: Floats, trials: Floats) -> tuple[Floats, Floats, Integers]:
    """The distinct n and N, sorted by N and then n, and each element's place among them, in the broadcast shape."""
    pairs = trials + 1j * n  # NumPy sorts complex numbers much faster than rows of two.
    distinct, where = np.unique(pairs.ravel(), return_inverse=True)
    return distinct.imag.copy(), distinct.real.copy(), where.reshape(pairs.shape)


@dataclass(frozen=True, kw_only=True)
class Method:
    """An estimator for a batch of histograms, one in each row.

    Attributes
    ----------
    name, label : str
        What a caller types, and what a page shows.
    source : str
        A citation from the bibliography, such as "Wilson, 1927", if the method is published.
    is_start : bool
        Whether it shrinks toward 1/b, and so is offered as a start for de-noising.
    fewest_trials, most_trials : int
        The range of N. Anything outside it is refused.
    closed_form : bool
        The limits are so cheap that looking for repeated counts would cost more than it saves.
    microseconds_a_limit : float or None
        What one outcome's limits take on one core, at the N where the method is slowest.
        By default it is the time of a formula if ``closed_form``, and otherwise that of two beta quantiles.
    """

    name: str
    label: str
    source: str = ""
    is_start: bool = False
    fewest_trials: int = 1
    most_trials: int = limits.TRIALS
    closed_form: bool = False
    microseconds_a_limit: float | None = None

    def __post_init__(self) -> None:
        bibliography.check_source(self.source)

    def seconds(self, limits: float, sizes: ArrayLike, bins: int | None) -> float:
        """Estimated seconds of one core for the limits of this many outcomes in all, at these N.

        An N that is too large is refused as such, and not as too slow. With ``bins=None`` the estimate leaves out
        what the method prepares for each N.
        """
        trials = np.asarray(sizes, dtype=np.float64)
        if trials.any():
            self.check_trials(np.array([trials.max()]))
        usual = _MICROSECONDS_FOR_A_FORMULA if self.closed_form else _MICROSECONDS_FOR_QUANTILES
        microseconds = limits * (self.microseconds_a_limit or usual)
        if bins is not None:
            microseconds += self.microseconds_to_prepare(trials, bins)
        return float(microseconds / 1e6)

    def microseconds_to_prepare(self, trials: Floats, bins: int) -> float:
        """The work for these N that comes before any limit."""
        return 0.0

    def check_trials(self, trials: Floats) -> None:
        in_range = (trials >= self.fewest_trials) & (trials <= self.most_trials)
        allowed = f"from {self.fewest_trials} to the limit of {self.most_trials:,} for {self.name}"
        checks.require(trials, in_range, "trials", allowed)

    def accepts(self, rows: Floats) -> Flags:
        """Which of these histograms the method is defined for."""
        return np.ones(len(rows), dtype=bool)

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        raise NotImplementedError

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        """The estimates alone, which is all that de-noising needs and often far less work."""
        return self.for_histograms(rows, confidence).estimate


@dataclass(frozen=True, kw_only=True)
class BinomialMethod(Method, LimitRule):
    """A method whose interval for a bin depends only on that bin's count, N and b.

    Attributes
    ----------
    moments : callable
        Gives the estimate and its σ, from the same arguments as ``limits``.
    alternative : str
        Which limits are confidence limits. The registry's methods are two-sided; see `one_sided`.
    one_sided_as : str or None
        For a method with unequal tails, the name of the equal-tailed one that gives its one-sided bounds.
    halves_risk : bool
        Each limit takes half of the risk, so that a bound at ξ is a limit at 2ξ − 1. If not, it is the limit at ξ.
    takes_any_tail : bool
        Each limit is a quantile, so it stays right for a tail of ½ or more, where the two-sided ξ is not positive.
    is_symmetric : bool
        Counting the failures in place of the successes gives the mirror image of the interval.
    many_bins_note : str or None
        What to say of a histogram with more than two bins.
    """

    moments: Formula = sample_proportion
    alternative: Alternative = "two-sided"
    one_sided_as: str | None = None
    halves_risk: bool = True
    takes_any_tail: bool = False
    is_symmetric: bool = True
    many_bins_note: str | None = None

    def two_sided_level(self, confidence: float) -> float:
        """The confidence of the interval whose limits are one-sided bounds at this one."""
        return 2 * confidence - 1 if self.halves_risk else confidence

    def for_counts(self, n: Floats, trials: Floats, confidence: float, bins: int) -> Figures:
        lower, upper = self._limits_once_each(n, trials, confidence, bins)
        estimate, sigma = self.moments(n, trials, confidence, bins)
        return Figures(estimate, sigma, lower, upper, collapse_notes(self.label, lower, upper))

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        trials = rows.sum(axis=1, keepdims=True)
        bins = rows.shape[1]
        figures = self.for_counts(rows, trials, confidence, bins)
        if self.many_bins_note and bins > 2:
            return figures._replace(notes=(*figures.notes, self.many_bins_note))
        return figures

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        trials = rows.sum(axis=1, keepdims=True)
        estimate, _ = self.moments(rows, trials, confidence, rows.shape[1])
        return estimate

    def _limits_once_each(self, n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        if self.closed_form:
            return self.limits(n, trials, confidence, bins)
        distinct_n, distinct_trials, where = distinct_pairs(n, trials)
        lower, upper = self.limits(distinct_n, distinct_trials, confidence, bins)
        return lower[where], upper[where]
