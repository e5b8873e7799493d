"""The discrete estimator of Appendix B, whose estimates can take only N + 1 admissible values θ.

For b = 2 they are iterated until each is the midpoint of its own interval. With more bins, or where that iteration
collapses, they stay at j/N and the estimate is the posterior's mean.
"""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from propest._core import checks
from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest._core.notes import warning
from propest._core.pickling import Picklable
from propest.intervals import discrete_kernel, discrete_priors
from propest.intervals.method import PAPER, BinomialMethod, Figures, distinct_pairs

# Every step of the iteration visits every outcome, so a larger N would take too long for a page.
MOST_TRIALS = 20_000
_MICROSECONDS_A_TRIAL = 40


@dataclass(frozen=True)
class Discrete(Picklable):
    """The discrete estimator with a prior that knows the histogram's shape. Use it in place of a method's name.

    Parameters
    ----------
    kurtosis : float
        The excess kurtosis of the distribution behind the histogram, whose bins span its mean ± 3.5σ.
        It is 0 for a normal, and may be from −1.15 to 50. The histogram needs more than 2 bins.

    References
    ----------
    Friedman (2016), Appendix B.

    Examples
    --------
    >>> import propest as pe
    >>> pe.proportions([0, 2, 9, 17, 10, 2, 0], pe.Discrete(kurtosis=0)).estimate.round(2).tolist()
    [0.02, 0.06, 0.23, 0.36, 0.26, 0.06, 0.02]
    """

    kurtosis: float

    def __post_init__(self) -> None:
        least, most = discrete_priors.LEAST_KURTOSIS, discrete_priors.MOST_KURTOSIS
        kurtosis = checks.number_between(self.kurtosis, "kurtosis", least, most)
        object.__setattr__(self, "kurtosis", kurtosis)


@dataclass(frozen=True, eq=False)
class Admissible:
    """The values θ that an estimate may take, their prior, and whether they are self-consistent."""

    theta: Floats
    log_prior: Floats
    settled: bool

    def rectangles(self, n: int) -> Pair:
        """The borders of the posterior's rectangles, and their heights."""
        borders = discrete_kernel.borders(self.theta)
        factors = discrete_kernel.log_factors(self.theta, self.log_prior)
        areas = np.empty(self.theta.size)
        first, stop = discrete_kernel.posterior(factors, float(n), areas)
        kept_borders = borders[first : stop + 1]
        return kept_borders, areas[first:stop] / np.diff(kept_borders)

    def summarise(self, outcomes: Floats, confidence: float) -> Floats:
        """The estimate, σ and the two limits in four rows, with a column for each outcome."""
        figures = discrete_kernel.summarise(self.theta, self.log_prior, outcomes, (1 - confidence) / 2)
        if self.settled:
            figures[discrete_kernel.MEAN] = self.theta[outcomes.astype(np.int64)]
        return figures


@lru_cache(maxsize=256)
def admissible(trials: int, confidence: float, bins: int, kurtosis: float | None) -> Admissible:
    if kurtosis is not None and bins == 2:
        raise InputError("A prior from the kurtosis needs a histogram of more than 2 bins.", "kurtosis")
    if kurtosis is None:
        log_prior = discrete_priors.log_combinatorial(trials, bins)
    else:
        log_prior = discrete_priors.log_clumped(trials, bins, kurtosis)

    if bins == 2:
        theta = discrete_kernel.self_consistent(trials, (1 - confidence) / 2)
        if theta.size:
            return Admissible(theta, log_prior, settled=True)
    return Admissible(np.arange(trials + 1) / trials, log_prior, settled=False)


def _figures(kurtosis: float | None, n: Floats, trials: Floats, confidence: float, bins: int) -> Figures:
    distinct_n, distinct_trials, where = distinct_pairs(n, trials)
    table = np.empty((4, distinct_n.size))
    all_settled = True
    totals, starts, sizes = np.unique(distinct_trials, return_index=True, return_counts=True)
    for total, start, size in zip(totals, starts, sizes, strict=True):
        values = admissible(int(total), confidence, bins, kurtosis)
        columns = slice(start, start + size)
        table[:, columns] = values.summarise(distinct_n[columns], confidence)
        all_settled = all_settled and values.settled

    estimate, sigma, lower, upper = (row[where] for row in table)
    notes = () if all_settled else (_one_pass_note(bins),)
    return Figures(estimate, sigma, lower, upper, notes)


def _one_pass_note(bins: int) -> str:
    failure = "collapses here" if bins == 2 else "drifts with more than 2 bins"
    return warning(
        f"The discrete estimator's iteration {failure}, so this is the posterior mean after one pass. "
        "Such intervals cover less often than they claim at small N.",
        "low-coverage",
    )


def _limits(kurtosis: float | None, n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    figures = _figures(kurtosis, n, trials, confidence, bins)
    return figures.lower, figures.upper


def _moments(kurtosis: float | None, n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
    figures = _figures(kurtosis, n, trials, confidence, bins)
    return figures.estimate, figures.sigma


@dataclass(frozen=True, kw_only=True)
class _DiscreteMethod(BinomialMethod):
    kurtosis: float | None

    def microseconds_to_prepare(self, trials: Floats, bins: int) -> float:
        """With two bins, it first iterates over all the outcomes of each N."""
        return float(trials.sum() * _MICROSECONDS_A_TRIAL) if bins == 2 else 0.0

    def for_counts(self, n: Floats, trials: Floats, confidence: float, bins: int) -> Figures:
        return _figures(self.kurtosis, n, trials, confidence, bins)

    def for_histograms(self, rows: Floats, confidence: float) -> Figures:
        figures = super().for_histograms(rows, confidence)
        summing_to_one = figures.estimate / figures.estimate.sum(axis=1, keepdims=True)
        return figures._replace(estimate=summing_to_one)

    def point_estimates(self, rows: Floats, confidence: float) -> Floats:
        return self.for_histograms(rows, confidence).estimate


def discrete_method(kurtosis: float | None = None) -> BinomialMethod:
    return _DiscreteMethod(
        name="discrete" if kurtosis is None else f"Discrete({kurtosis:g})",
        label="Discrete" if kurtosis is None else f"Discrete, kurtosis {kurtosis:g}",
        source=PAPER,
        limits=partial(_limits, kurtosis),
        moments=partial(_moments, kurtosis),
        kurtosis=kurtosis,
        is_start=True,
        smooth=False,
        most_trials=MOST_TRIALS,
        microseconds_a_limit=35,
    )
