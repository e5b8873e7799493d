"""Trial pdfs: known shapes to draw histograms from, so that an estimate can be held against the truth."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from propest._core import checks, limits
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest._core.pickling import Picklable
from propest.histograms.histogram import Histogram

# The paper's bins span the mean ± this many deviations.
REACH = 3.5

Cdf = Callable[[Floats], Floats]


class Distribution(Protocol):
    """A frozen SciPy distribution, of the older kind or the newer."""

    @property
    def cdf(self) -> Callable[..., object]: ...


@dataclass(frozen=True, eq=False)
class TrialPdf(Picklable):
    """A distribution and the range that its histograms span. The end bins hold all that falls outside."""

    name: str
    cdf: Cdf = field(repr=False)
    low: float
    high: float

    def between(self, low: float, high: float) -> "TrialPdf":
        """The same distribution, with histograms that span another range."""
        low, high = (checks.number_between(bound, "bounds", -1e300, 1e300) for bound in (low, high))
        if low >= high:
            raise InputError(f"The lower bound must be below the upper one; got {low:g} and {high:g}.", "bounds")
        return replace(self, low=low, high=high)

    def edges(self, bins: int = 100) -> Floats:
        return np.linspace(self.low, self.high, checks.whole_number(bins, "bins", 2, limits.BINS) + 1)

    def proportions(self, bins: int = 100) -> Floats:
        """The true proportion in each bin."""
        return self.shares_between(self.edges(bins))

    def shares_between(self, edges: Floats) -> Floats:
        inner = np.clip(np.maximum.accumulate(self.cdf(edges[1:-1])), 0, 1)
        checks.require(inner, np.isfinite(inner), f"the distribution function of {self.name}", "a number")
        return np.diff(inner, prepend=0.0, append=1.0)

    def sample(self, trials: int, bins: int = 100, seed: int = 0) -> Histogram:
        """Draw one histogram of ``trials`` observations."""
        generator = np.random.default_rng(checks.random_seed(seed))
        counts: Integers = generator.multinomial(checks.whole_number(trials, "trials", 1), self.proportions(bins))
        return Histogram(counts, self.edges(bins))


PdfLike = str | TrialPdf | Distribution | Estimate | Histogram
PdfsLike = PdfLike | Iterable[PdfLike]


def _around_mean(name: str, cdf: Cdf, mean: float, variance: float) -> TrialPdf:
    reach = REACH * float(np.sqrt(variance))
    return TrialPdf(name, cdf, float(mean - reach), float(mean + reach))


def _beta_cdf(a: float, b: float, x: Floats) -> Floats:
    return special.betainc(a, b, np.clip(x, 0, 1))


def _mixture_cdf(weights: Floats, means: Floats, deviations: Floats, x: Floats) -> Floats:
    return special.ndtr((x[:, None] - means) / deviations) @ weights


def _histogram_cdf(edges: Floats, below: Floats, x: Floats) -> Floats:
    return np.interp(x, edges, below)


def _exponential_cdf(x: Floats) -> Floats:
    return -np.expm1(-np.maximum(x, 0))


def _laplace_cdf(x: Floats) -> Floats:
    return 0.5 + np.sign(x) * _exponential_cdf(np.abs(x)) / 2


def _beta(a: float, b: float, name: str | None = None) -> TrialPdf:
    a, b = (checks.number_between(shape, "a beta pdf's parameter", 1e-3, 1e6) for shape in (a, b))
    variance = a * b / ((a + b) ** 2 * (a + b + 1))
    return _around_mean(name or f"beta({a:g},{b:g})", partial(_beta_cdf, a, b), a / (a + b), variance)


def normal_mixture(weights: ArrayLike, means: ArrayLike, deviations: ArrayLike, name: str | None = None) -> TrialPdf:
    """A trial pdf made of normal components. The weights need not sum to 1."""
    shares, centres, widths = checks.broadcast(
        weights=checks.numbers_between(weights, "weights", 1e-12, 1e12).ravel(),
        means=checks.numbers_between(means, "means", -1e12, 1e12).ravel(),
        deviations=checks.numbers_between(deviations, "deviations", 1e-12, 1e12).ravel(),
    )
    if not shares.size:
        raise InputError("A mixture needs at least one component.", "weights")
    parts = ";".join(f"{w:g},{m:g},{s:g}" for w, m, s in zip(shares, centres, widths, strict=True))
    shares = shares / shares.sum()
    mean = float(shares @ centres)
    variance = float(shares @ (widths**2 + (centres - mean) ** 2))
    return _around_mean(name or f"mixture({parts})", partial(_mixture_cdf, shares, centres, widths), mean, variance)


_PAPER = (
    _around_mean("normal", special.ndtr, 0, 1),
    # The paper leaves its sawtooth undefined. One ramp that ends in a cliff matches its raw figures.
    _beta(2, 1, "sawtooth"),
    _beta(3, 15),
    _beta(9, 11),
    _beta(6, 2),
    _beta(5, 3),
)
_OTHERS = (
    _beta(2, 21),
    _beta(63, 6),
    _around_mean("exponential", _exponential_cdf, 1, 1),
    _beta(1, 1, "uniform"),
    _around_mean("laplace", _laplace_cdf, 0, 2),
    # Numbers 6, 7 and 10 of Marron and Wand's test densities.
    normal_mixture([1, 1], [-1, 1], 2 / 3, "bimodal"),
    normal_mixture([1, 1], [-1.5, 1.5], 0.5, "separated"),
    normal_mixture([5, 1, 1, 1, 1, 1], [0, -1, -0.5, 0, 0.5, 1], [1, *[0.1] * 5], "claw"),
)
PDFS = {pdf.name: pdf for pdf in (*_PAPER, *_OTHERS)}
PAPER_PDFS = tuple(pdf.name for pdf in _PAPER)


def _from_shares(shares: ArrayLike, edges: Floats | None = None) -> TrialPdf:
    weights = checks.numbers_between(shares, "a histogram's weights", 0, 1e15)
    if weights.ndim != 1 or weights.size < 2 or weights.sum() == 0:
        raise InputError("A trial pdf needs one histogram of two or more bins, not all empty.", "pdf")
    # Logarithmic bins are studied on the axis on which they are even.
    if edges is None or Histogram(np.ones(weights.size, np.int64), edges).is_logarithmic:
        edges = np.arange(weights.size + 1.0)
    below = np.r_[0, np.cumsum(weights)] / weights.sum()
    return TrialPdf("histogram", partial(_histogram_cdf, edges, below), float(edges[0]), float(edges[-1]))


def _from_scipy(frozen: Any) -> TrialPdf:
    given = [*map(str, getattr(frozen, "args", ())), *(f"{k}={v}" for k, v in getattr(frozen, "kwds", {}).items())]
    name = f"{frozen.dist.name}({','.join(given)})" if hasattr(frozen, "dist") else type(frozen).__name__
    try:
        mean, variance = frozen.mean(), frozen.var() if hasattr(frozen, "var") else frozen.variance()
    except TypeError:
        raise InputError("Freeze the distribution with its parameters, as in scipy.stats.gamma(2).", "pdf") from None
    if np.ndim(mean):
        raise InputError(f"A trial pdf is one distribution, but {name} has arrays for parameters.", "pdf")
    if np.isfinite(mean) and 0 < variance < np.inf:
        return _around_mean(name, frozen.cdf, mean, variance)
    # Without a variance, the bins span the central 95%.
    quantile = frozen.ppf if hasattr(frozen, "ppf") else frozen.icdf
    low, high = quantile([0.025, 0.975])
    return TrialPdf(name, frozen.cdf, 0, 1).between(low, high)


def trial_pdf(pdf: PdfLike, name: str | None = None) -> TrialPdf:
    """Look up or build a trial pdf.

    Parameters
    ----------
    pdf : str, frozen SciPy distribution, Denoised or Histogram
        Text is a built-in name, ``"beta(a,b)"``, ``"mixture(weight,mean,sd; weight,mean,sd; ...)"`` or
        ``"histogram(weight,weight,...)"``.
    name : str, optional
        What to call it in a comparison.

    Returns
    -------
    TrialPdf
        Its ``proportions`` are the truth in each bin, and ``sample`` draws a histogram.

    References
    ----------
    Marron and Wand (1992) is the source of "bimodal", "separated" and "claw".

    Examples
    --------
    >>> import propest as pe
    >>> pe.trial_pdf("histogram(1,2,1)").proportions(bins=3).tolist()
    [0.25, 0.5, 0.25]
    """
    if name is not None:
        return replace(trial_pdf(pdf), name=str(name))
    if isinstance(pdf, TrialPdf):
        return pdf
    if isinstance(pdf, Estimate | Histogram):
        return _from_shares(pdf.counts if isinstance(pdf, Histogram) else pdf.estimate, getattr(pdf, "edges", None))
    if hasattr(pdf, "cdf"):
        return _from_scipy(pdf)
    text = "".join(str(pdf).lower().split())
    if call := re.fullmatch(r"(beta|mixture|histogram)\((.*)\)", text):
        return _from_call(call[1], call[2].split(";"))
    return PDFS[checks.choice(text, PDFS, "pdf", {"gaussian": "normal"})]


def _from_call(family: str, groups: Sequence[str]) -> TrialPdf:
    try:
        numbers = np.array([[float(word) for word in group.split(",")] for group in groups])
    except ValueError:
        numbers = np.empty((0, 0))
    if family == "beta" and numbers.shape == (1, 2):
        return _beta(*numbers[0])
    if family == "mixture" and numbers.shape[1] == 3:
        return normal_mixture(numbers[:, 0], numbers[:, 1], numbers[:, 2])
    if family == "histogram" and len(numbers) == 1:
        return _from_shares(numbers[0])
    forms = {"beta": "beta(2,5)", "mixture": "mixture(1,0,1; 0.5,3,0.4), with each weight, mean and deviation"}
    form = forms.get(family, "histogram(1,4,2)")
    raise InputError(f"Write this pdf as {form}; got {family}({';'.join(groups)[:100]}).", "pdf")
