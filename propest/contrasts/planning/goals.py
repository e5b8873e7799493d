"""The three things that a study can be planned for, each as a figure of N and the words for it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincc, ndtri

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest.contrasts.inverted import Conditional
from propest.contrasts.planning.boundary import exact_power, variance
from propest.contrasts.planning.result import Goal, second_group
from propest.contrasts.planning.search import Problem
from propest.contrasts.registry import DEFAULT, find_method
from propest.intervals.coverage import coverage, expected_length
from propest.intervals.estimates import interval
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import MethodLike, find_binomial_method

WIDTH_METHOD = "wilson"
BOUND_METHOD = "clopper-pearson"
MOST_ALLOCATION = 100
# Beyond this, one more trial changes an expected width by less than its rounding error.
_MOST_FOR_WIDTH = 10**8
_MOST_FOR_POWER = 10**8
# Up to these N, trying every one takes a fraction of a second.
_EXHAUSTIVE_CLOSED_FORM = 5000
_EXHAUSTIVE = 300
_LEAST_MARGIN = 50
# The teeth of power are longest near p = ½ in equal groups, at about 1.4 √N, and a margin should hold a whole one.
_MARGIN_IN_ROOTS = 2
_MOST_MARGIN = 1000
# One power takes time in proportion to the count's deviation, so this holds a plan to a second or two.
_MARGIN_TIMES_DEVIATION = 40_000
# The conditional test sums over tables at each point of the edge.
_MOST_FOR_CONDITIONAL = 10**5
# The normal formula is never so far out at a large N.
_HOPELESS = 1.5
# Measured, for each N of a plan and each unit of the count's deviation.
_POWER_SECONDS = 2e-5
_UNSMOOTH_WIDTH_SECONDS = 8e-4
# The bisection, the small sizes and the sample beyond the margin.
_OTHER_SIZES = 130
# A method is warned of when it errs this many times as often as it claims.
_TOO_MANY_ERRORS = 2
OVERCONFIDENT = " That is far from what the method claims, so do not rely on this plan; choose another method."


@dataclass(frozen=True)
class Aim:
    """``claim`` completes a sentence that starts with the sample size, given the figure reached there.

    ``notes`` gives what a reader should know about the method at that size.
    """

    goal: Goal
    problem: Problem
    method: str
    claim: Callable[[float], str]
    notes: Callable[[int], list[str]]
    # A rough estimate of the work, where it can be long.
    seconds: float = 0.0


def _inside_unit(value: float, name: str) -> float:
    number = checks.single(value, name)
    checks.require(number, (number > 0) & (number < 1), name, "between 0 and 1, such as 0.8 for 80%")
    return float(number)


def _percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def _cited(label: str, source: str) -> str:
    """A source that names the method says it all."""
    if source.startswith(label):
        return source
    return f"{label}; {source}" if source else label


def _exhaustive(method: BinomialMethod) -> int:
    return _EXHAUSTIVE_CLOSED_FORM if method.closed_form else _EXHAUSTIVE


def for_width(width: float, p: float | None, method: MethodLike | None, confidence: float) -> Aim:
    wanted = _inside_unit(width, "width")
    share = 0.5 if p is None else _inside_unit(p, "p")
    given = method or WIDTH_METHOD
    chosen = find_binomial_method(given)
    z = ndtri((1 + confidence) / 2)
    most = min(chosen.most_trials, _MOST_FOR_WIDTH)
    problem = Problem(
        figure=lambda sizes: expected_length(sizes, share, given, confidence),
        target=wanted,
        rises=False,
        # The second term rules where successes are so rare that most samples have none.
        guess=max(4 * z**2 * share * (1 - share) / wanted, z**2) / wanted,
        least=chosen.fewest_trials or 1,
        most=most,
        exhaustive=_exhaustive(chosen),
        margin=_LEAST_MARGIN,
        argument="width",
    )

    def claim(_: float) -> str:
        return (
            f"the {_percent(confidence)} confidence interval ({_cited(chosen.label, chosen.source)}) has an expected "
            f"width of at most {100 * wanted:.6g} percentage points (about ±{50 * wanted:.6g}), "
            f"if the true proportion is {_percent(share)}"
        )

    def notes(trials: int) -> list[str]:
        covered = coverage(trials, share, given, confidence)
        warning = OVERCONFIDENT if 1 - covered > _TOO_MANY_ERRORS * (1 - confidence) else ""
        found = [
            f"At this N and p, the interval's exact coverage is {covered:.1%}.{warning}",
            "The width is a mean over all outcomes, so the interval of one study can be wider.",
        ]
        if p is None:
            found.append("No p was guessed, so the plan is for 50%, where intervals are widest.")
        return found

    deviation = math.sqrt(variance((problem.guess, share)))
    seconds = 0 if chosen.smooth else _UNSMOOTH_WIDTH_SECONDS * deviation * (2 * _LEAST_MARGIN + _OTHER_SIZES)
    return Aim("width", problem, chosen.name, claim, notes, seconds)


def for_bound(bound: float, failures: int, method: MethodLike | None, confidence: float) -> Aim:
    wanted = _inside_unit(bound, "bound")
    allowed = checks.whole_number(failures, "failures")
    given = method or BOUND_METHOD
    chosen = find_binomial_method(given)

    def upper_bounds(sizes: Integers) -> Floats:
        return np.asarray(interval(allowed, sizes, given, confidence, alternative="less").upper)

    problem = Problem(
        figure=upper_bounds,
        target=wanted,
        rises=False,
        guess=(allowed - math.log1p(-confidence)) / wanted,
        least=max(allowed, 1, chosen.fewest_trials),
        most=chosen.most_trials,
        exhaustive=_exhaustive(chosen),
        margin=_LEAST_MARGIN,
        argument="bound",
    )
    if upper_bounds(np.array([problem.least]))[0] == 0:
        raise InputError(
            f"With no failures, the {chosen.label} bound is 0 at every N, so it cannot plan a study. "
            f"Use {BOUND_METHOD}.",
            "method",
        )
    outcome = {0: "no failures", 1: "at most 1 failure"}.get(allowed, f"at most {allowed:,} failures")

    def claim(_: float) -> str:
        return (
            f"a result of {outcome} shows with {_percent(confidence)} one-sided confidence that the failure rate "
            f"is at most {_percent(wanted)} ({_cited(chosen.label, chosen.source)})"
        )

    def notes(trials: int) -> list[str]:
        passes = float(betaincc(allowed + 1, trials - allowed, wanted)) if trials > allowed else 1.0
        warning = OVERCONFIDENT if passes > _TOO_MANY_ERRORS * (1 - confidence) else ""
        return [
            f"If the true rate were at the bound, {passes:.1%} of such studies would still pass.{warning}",
            "A study is likely to see so few failures only if the true rate is well below the bound.",
        ]

    return Aim("bound", problem, chosen.name, claim, notes)


def for_power(
    power: float,
    p: float | None,
    p2: float | None,
    allocation: float,
    measure: str,
    method: MethodLike | None,
    confidence: float,
    alternative: str,
) -> Aim:
    wanted = _inside_unit(power, "power")
    p1, p2 = _two_proportions(p, p2, alternative)
    test = find_method(measure, str(method or DEFAULT))
    risk = 1 - confidence
    if wanted <= risk:
        raise InputError(f"power must be above the significance level of {risk:.6g}; got {wanted:g}.", "power")

    def powers(sizes: Integers) -> Floats:
        pairs = zip(sizes.astype(float), second_group(sizes, allocation).astype(float), strict=True)
        return np.array([exact_power(test, (n1, p1), (n2, p2), confidence, alternative) for n1, n2 in pairs])

    tail = risk / 2 if alternative == "two-sided" else risk
    spread = p1 * (1 - p1) + p2 * (1 - p2) / allocation
    guess = spread * ((ndtri(1 - tail) + ndtri(wanted)) / (p1 - p2)) ** 2
    # A small group 2 grows only once in so many steps of N, which makes teeth of that length.
    tooth = _MARGIN_IN_ROOTS * max(math.sqrt(guess), 1 / allocation)
    deviation = math.sqrt(1 + min(variance((guess, p1)), variance((guess * allocation, p2))))
    margin = int(max(min(tooth, _MOST_MARGIN, _MARGIN_TIMES_DEVIATION / deviation), _LEAST_MARGIN))
    most_in_all = _MOST_FOR_CONDITIONAL if isinstance(test, Conditional) else _MOST_FOR_POWER
    most = int(most_in_all / max(allocation, 1))
    if guess > _HOPELESS * most:
        raise InputError(
            f"Telling {p1:.10g} from {p2:.10g} takes about {guess:,.0f} trials in group 1, "
            f"beyond the limit of {most:,} for {test.name}.",
            "p2",
        )
    problem = Problem(
        figure=powers,
        target=wanted,
        rises=True,
        guess=guess,
        least=1,
        most=most,
        exhaustive=_EXHAUSTIVE,
        margin=margin,
        argument="power",
    )
    sides = "two-sided" if alternative == "two-sided" else "one-sided"
    tested = test.measure.name.replace("-", " ")

    def claim(reached: float) -> str:
        return (
            f"a {sides} test of the {tested} at the {_percent(risk)} level ({_cited(test.label, test.source)}) "
            f"has an exact power of {reached:.1%} if the true proportions are {_percent(p1)} and {_percent(p2)}"
        )

    def notes(trials: int) -> list[str]:
        common = (p1 + allocation * p2) / (1 + allocation)
        trials2 = float(second_group(trials, allocation))
        size = exact_power(test, (float(trials), common), (trials2, common), confidence, alternative)
        warning = OVERCONFIDENT if size > _TOO_MANY_ERRORS * risk else ""
        return [
            f"If both proportions were {100 * common:.3g}%, {size:.1%} of studies would find a difference.{warning}"
        ]

    seconds = _POWER_SECONDS * deviation * (2 * margin + _OTHER_SIZES)
    return Aim("power", problem, test.name, claim, notes, seconds)


def _two_proportions(p: float | None, p2: float | None, alternative: str) -> tuple[float, float]:
    if p is None or p2 is None:
        raise InputError("A plan for power needs both groups' proportions, p and p2.", "p" if p is None else "p2")
    first = checks.number_between(p, "p", 0, 1)
    second = checks.number_between(p2, "p2", 0, 1)
    if first == second:
        raise InputError(f"Both proportions are {first:g}, so there is no difference to detect.", "p2")
    direction = "greater" if first > second else "less"
    if alternative not in ("two-sided", direction):
        raise InputError(
            f"With p = {first:g} and p2 = {second:g}, the alternative {alternative!r} loses power as N grows. "
            f"Use {direction!r}.",
            "alternative",
        )
    return first, second
