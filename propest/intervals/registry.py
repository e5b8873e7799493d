"""Every interval method. An entry here appears in the API, the CLI, selectors, the manual and the shared tests."""

from dataclasses import replace

from propest._core import checks
from propest._core.errors import InputError
from propest.binomial.posterior import Bayes
from propest.binomial.rule import Formula
from propest.intervals import closed_form, inverted_tests, simultaneous
from propest.intervals.anytime import Anytime, anytime_method, planned_size
from propest.intervals.bayes import bayes_method
from propest.intervals.discrete import Discrete, discrete_method
from propest.intervals.highest_density import jeffreys_hpd
from propest.intervals.joint import JointMethod
from propest.intervals.matched import matched_method, per_bin_method
from propest.intervals.method import BinomialMethod, Method
from propest.intervals.simultaneous import SimultaneousMethod
from propest.intervals.sison_glaz import sison_glaz

# Blaker's and Sterne's limits are not smooth in n, so a sum must find the roots of every likely outcome.
_JAGGED_TRIALS = 10**6
# Both of these subtract terms that grow with N, and rounding spoils them beyond.
_JOINT_TRIALS = 10**10
_SISON_GLAZ_TRIALS = 10**9

_BROWN = "Brown, Cai and DasGupta, 2001"


def _formula(name: str, label: str, source: str, limits: Formula, monotone: bool = True) -> BinomialMethod:
    return BinomialMethod(name=name, label=label, source=source, limits=limits, closed_form=True, monotone=monotone)


def _quantiles(name: str, label: str, source: str, limits: Formula) -> BinomialMethod:
    return BinomialMethod(name=name, label=label, source=source, limits=limits, takes_any_tail=True)


def _roots(
    name: str, label: str, source: str, limits: Formula, microseconds: float, one_sided_as: str | None = None
) -> BinomialMethod:
    return BinomialMethod(
        name=name,
        label=label,
        source=source,
        limits=limits,
        microseconds_a_limit=microseconds,
        one_sided_as=one_sided_as,
    )


def _unequal_exact_tails(name: str, label: str, source: str, limits: Formula, microseconds: float) -> BinomialMethod:
    method = _roots(name, label, source, limits, microseconds, one_sided_as="clopper-pearson")
    return replace(method, smooth=False, most_trials=_JAGGED_TRIALS)


# The order sets the colours, so methods that are often seen together stand close.
_ENTRIES: tuple[Method, ...] = (
    bayes_method(Bayes(1, "normal"), "uniform-normal", "Uniform × normal"),
    bayes_method(Bayes(0.5, "beta"), "jeffreys-beta", "Jeffreys × beta"),
    _formula("wilson", "Wilson", "Wilson, 1927", closed_form.wilson),
    _formula("wald", "Wald", "Laplace, 1812", closed_form.wald),
    bayes_method(Bayes(1, "beta"), "uniform-beta", "Uniform × beta"),
    bayes_method(Bayes(0.5, "normal"), "jeffreys-normal", "Jeffreys × normal"),
    _quantiles("clopper-pearson", "Clopper-Pearson", "Clopper and Pearson, 1934", closed_form.clopper_pearson),
    matched_method("normal"),
    discrete_method(),
    matched_method("beta"),
    _formula("agresti-coull", "Agresti-Coull", "Agresti and Coull, 1998", closed_form.agresti_coull),
    _quantiles("jeffreys", "Jeffreys", _BROWN, closed_form.jeffreys),
    _formula("wilson-cc", "Wilson, corrected", "Newcombe, 1998a", closed_form.wilson_cc),
    _roots("mid-p", "Mid-P", "Lancaster, 1961", inverted_tests.mid_p, microseconds=110),
    _unequal_exact_tails("blaker", "Blaker", "Blaker, 2000", inverted_tests.blaker, microseconds=220),
    _roots("likelihood-ratio", "Likelihood ratio", "Wilks, 1938", inverted_tests.likelihood_ratio, microseconds=110),
    _formula("logit", "Logit", _BROWN, closed_form.logit, monotone=False),
    _formula("arcsine", "Arcsine", "Anscombe, 1948", closed_form.arcsine),
    JointMethod(
        name="joint",
        label="Joint",
        source="Morris and Lysy, 2012",
        is_start=True,
        fewest_trials=2,
        most_trials=_JOINT_TRIALS,
        microseconds_a_limit=20,
    ),
    SimultaneousMethod(
        name="goodman", label="Goodman", source="Goodman, 1965", limits=simultaneous.goodman, closed_form=True
    ),
    SimultaneousMethod(
        name="quesenberry-hurst",
        label="Quesenberry-Hurst",
        source="Quesenberry and Hurst, 1964",
        limits=simultaneous.quesenberry_hurst,
        closed_form=True,
    ),
    SimultaneousMethod(
        name="sison-glaz",
        label="Sison-Glaz",
        source="Sison and Glaz, 1995",
        limits=sison_glaz,
        most_trials=_SISON_GLAZ_TRIALS,
        microseconds_a_limit=40,
    ),
    _formula("wald-cc", "Wald, corrected", "Newcombe, 1998a", closed_form.wald_cc),
    _formula("modified-wilson", "Wilson, modified", _BROWN, closed_form.modified_wilson, monotone=False),
    _quantiles("modified-jeffreys", "Jeffreys, modified", _BROWN, closed_form.modified_jeffreys),
    _formula("scas", "Skewness-corrected score", "Laud, 2017", closed_form.scas),
    BinomialMethod(
        name="cloglog",
        label="Complementary log-log",
        source="Kalbfleisch and Prentice, 1980",
        limits=closed_form.cloglog,
        closed_form=True,
        monotone=False,
        is_symmetric=False,
    ),
    _formula("probit", "Probit", "Bliss, 1935", closed_form.probit, monotone=False),
    _unequal_exact_tails("sterne", "Sterne", "Sterne, 1954", inverted_tests.sterne, microseconds=75),
    _roots(
        "jeffreys-hpd",
        "Jeffreys, highest density",
        "Box and Tiao, 1973",
        jeffreys_hpd,
        microseconds=150,
        one_sided_as="jeffreys",
    ),
    per_bin_method("normal"),
    per_bin_method("beta"),
)

METHODS = {method.name: method for method in _ENTRIES}
BINOMIAL_METHODS = {name: method for name, method in METHODS.items() if isinstance(method, BinomialMethod)}
STARTS = {name: method for name, method in METHODS.items() if method.is_start}

# The spellings of statsmodels.
ALIASES = {"normal": "wald", "beta": "clopper-pearson", "sisonglaz": "sison-glaz", "midp": "mid-p"}

MethodLike = str | Bayes | Discrete | Anytime


def find_method(method: MethodLike, argument: str = "method") -> Method:
    """The method that a caller means. An unknown name is blamed on ``argument``."""
    if isinstance(method, Bayes):
        return bayes_method(method)
    if isinstance(method, Discrete):
        return discrete_method(method.kurtosis)
    if planned := planned_size(method):
        return anytime_method(planned)
    return METHODS[checks.choice(method, METHODS, argument, ALIASES)]


def find_binomial_method(method: MethodLike) -> BinomialMethod:
    """Likewise, for a call that has one count rather than a histogram."""
    found = find_method(method)
    if not isinstance(found, BinomialMethod):
        raise InputError(
            f"The {found.name} method needs a whole histogram: use proportions() or simulate_coverage().", "method"
        )
    return found
