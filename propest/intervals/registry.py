"""Every interval method. An entry here appears in the API, the CLI, the selectors and the shared tests."""

from propest import checks
from propest.errors import InputError
from propest.intervals import closed_form
from propest.intervals.bayes import Bayes, bayes_method
from propest.intervals.method import BinomialMethod, Method

_ENTRIES: tuple[Method, ...] = (
    bayes_method(Bayes(1, "normal"), "uniform-normal", "Uniform × normal"),
    bayes_method(Bayes(0.5, "beta"), "jeffreys-beta", "Jeffreys × beta"),
    BinomialMethod(name="wilson", label="Wilson", limits=closed_form.wilson, closed_form=True),
    BinomialMethod(name="wald", label="Wald", limits=closed_form.wald, closed_form=True),
    bayes_method(Bayes(1, "beta"), "uniform-beta", "Uniform × beta"),
    bayes_method(Bayes(0.5, "normal"), "jeffreys-normal", "Jeffreys × normal"),
)

METHODS = {method.name: method for method in _ENTRIES}
BINOMIAL_METHODS = {name: method for name, method in METHODS.items() if isinstance(method, BinomialMethod)}
# The estimators that shrink toward 1/b, which are the ones worth starting a de-noiser from.
STARTS = {name: method for name, method in METHODS.items() if method.fewest_trials == 0}

# The spellings of statsmodels.
_ALIASES = {"normal": "wald"}

MethodLike = str | Bayes


def find_method(method: MethodLike, argument: str = "method") -> Method:
    if isinstance(method, Bayes):
        return bayes_method(method)
    return METHODS[checks.choice(method, METHODS, argument, _ALIASES)]


def find_binomial_method(method: MethodLike) -> BinomialMethod:
    found = find_method(method)
    if not isinstance(found, BinomialMethod):
        raise InputError(
            f"The {found.name} method needs a whole histogram: use proportions() or simulate_coverage().", "method"
        )
    return found
