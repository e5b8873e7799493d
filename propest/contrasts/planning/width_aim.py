"""A plan for the width of an interval, for one proportion or a difference: on average, or with an assurance."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest.contrasts.method import critical_z
from propest.contrasts.planning import aim, width_sums
from propest.contrasts.planning.aim import Aim, chance_in_words, cited, error_note, inside_unit, percent
from propest.contrasts.planning.boundary import Group, chance_of_rejecting, has_orderly_edge, variance
from propest.contrasts.planning.result import Goal, second_group
from propest.contrasts.planning.search import Problem
from propest.contrasts.registry import DEFAULT, find_method
from propest.contrasts.windows import likely_outcomes
from propest.intervals.anytime import planned_size
from propest.intervals.coverage import coverage, expected_length
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import MethodLike, find_binomial_method

WIDTH_METHOD = "wilson"
# Beyond this, one more trial changes an expected width by less than its rounding error.
_MOST_FOR_WIDTH = 10**8
# The assurance of a difference takes a second for each N here, and a plan for an assurance needs hundreds of them.
_MOST_FOR_DIFFERENCE = 10**7
_MOST_FOR_ASSURED_DIFFERENCE = 10**6
# Each N of a difference takes some thousands of tables.
_EXHAUSTIVE_FOR_DIFFERENCE = 100

# What each N of a plan costs, in outcomes' limits: for a unit of the count's deviation, and for a search.
_LIMITS_A_DEVIATION = 4
_LIMITS_A_SEARCH = 30
# One table's limits cost as much as so many tests.
_TESTS_A_TABLE = 13
_TABLES_FOR_A_ROW = 14


def for_width(
    width: float, p: float | None, method: MethodLike | None, confidence: float, assurance: float | None = None
) -> Aim:
    wanted = inside_unit(width, "width")
    share = 0.5 if p is None else inside_unit(p, "p")
    given = method or WIDTH_METHOD
    chosen = find_binomial_method(given)
    problem = Problem(
        figure=lambda sizes: expected_length(sizes, share, given, confidence),
        target=wanted,
        rises=False,
        guess=_normal_size(share * (1 - share), wanted, confidence),
        least=chosen.fewest_trials or 1,
        most=min(chosen.most_trials, _MOST_FOR_WIDTH),
        exhaustive=aim.exhaustive(chosen),
        neighbours=aim.LEAST_NEIGHBOURS,
        argument="width",
    )

    def chances(sizes: Integers) -> Floats:
        return width_sums.assurance_of_interval(chosen, sizes.astype(np.float64), share, confidence, wanted)

    def notes(trials: int) -> list[str]:
        found = [_coverage_note(coverage(trials, share, given, confidence), confidence)]
        if p is None:
            found.append("No p was guessed, so the plan is for 50%, where intervals are widest.")
        return found

    if assurance is not None:
        problem = _assured(problem, assurance, chances, min(share, 1 - share))

    interval = f"the {percent(confidence)} confidence interval ({cited(chosen)})"
    claim = _claim(interval, wanted, f"the true proportion is {percent(share)}", assurance)
    seconds = _seconds_for_width(chosen, problem, share, is_assured=assurance is not None)
    goal: Goal = "width" if assurance is None else "assurance"
    return Aim(goal, problem, chosen.name, claim, notes, seconds, assurance=chances)


def for_difference(
    width: float,
    p: float | None,
    p2: float | None,
    allocation: float,
    method: MethodLike | None,
    confidence: float,
    assurance: float | None = None,
) -> Aim:
    wanted = inside_unit(width, "width")
    p1, p2 = aim.both_proportions(p, p2, "the width of a difference")
    if planned_size(method):  # Its limits are too slow for a search that finds millions.
        raise InputError("The anytime method has no plan for the width of a difference. Plan for a power.", "method")
    chosen = find_method("difference", str(method or DEFAULT))

    def groups(trials: int) -> tuple[Group, Group]:
        return (float(trials), p1), (float(second_group(trials, allocation)), p2)

    def mean_width(trials: int) -> float:
        return width_sums.expected_width_of_difference(chosen, *groups(trials), confidence)

    def chance(trials: int) -> float:
        return width_sums.assurance_of_difference(chosen, *groups(trials), confidence, wanted)

    def notes(trials: int) -> list[str]:
        missed = chance_of_rejecting(chosen, p1 - p2, *groups(trials), confidence, "two-sided")
        return [_coverage_note(1 - missed, confidence)]

    most_in_a_group = _MOST_FOR_DIFFERENCE if assurance is None else _MOST_FOR_ASSURED_DIFFERENCE
    problem = Problem(
        figure=_at_each(mean_width),
        target=wanted,
        rises=False,
        guess=_normal_size(p1 * (1 - p1) + p2 * (1 - p2) / allocation, wanted, confidence),
        least=1,
        most=int(most_in_a_group / max(allocation, 1)),
        exhaustive=_EXHAUSTIVE_FOR_DIFFERENCE,
        # A small group 2 grows only once in so many steps of N.
        neighbours=max(aim.LEAST_NEIGHBOURS, math.ceil(1 / allocation)),
        argument="width",
    )
    if problem.guess > aim.HOPELESS * problem.most:
        raise InputError(
            f"A difference with a width of {wanted:g} takes about {problem.guess:,.0f} trials in group 1, "
            f"beyond the limit of {problem.most:,}.",
            "width",
        )
    if assurance is not None:
        # The rarer count sets the length of the teeth. One that cannot vary has none.
        rates = min(p1, 1 - p1), allocation * min(p2, 1 - p2)
        problem = _assured(problem, assurance, _at_each(chance), min((rate for rate in rates if rate > 0), default=1))

    interval = f"the {percent(confidence)} confidence interval for the difference ({cited(chosen)})"
    claim = _claim(interval, wanted, f"the true proportions are {percent(p1)} and {percent(p2)}", assurance)
    tables = _tables_for_a_size(*groups(math.ceil(problem.guess)), is_assured=assurance is not None)
    tests = _TESTS_A_TABLE * tables * aim.sizes_tried(problem)
    seconds = chosen.seconds(tests, problem.guess * min(allocation, 1))
    goal: Goal = "width" if assurance is None else "assurance"
    return Aim(goal, problem, chosen.name, claim, notes, seconds, allocation, _at_each(chance))


def _normal_size(spread: float, width: float, confidence: float) -> float:
    """The second term rules where successes are so rare that most samples have none."""
    z = critical_z(confidence, "two-sided")
    return max(4 * z**2 * spread / width, z**2) / width


def _at_each(figure: Callable[[int], float]) -> Callable[[Integers], Floats]:
    return lambda sizes: np.array([figure(size) for size in sizes.tolist()])


def _assured(on_average: Problem, assurance: float, chances: Callable[[Integers], Floats], rate: float) -> Problem:
    """The chance jumps up each time one more rare outcome is tolerated, which is about every 1/(2·rate) trials."""
    two_teeth = min(1 / rate, aim.MOST_NEIGHBOURS)
    return replace(
        on_average,
        figure=chances,
        target=inside_unit(assurance, "assurance"),
        rises=True,
        neighbours=max(on_average.neighbours, int(two_teeth)),
        argument="assurance",
    )


def _claim(interval: str, width: float, truth: str, assurance: float | None) -> Callable[[float], str]:
    at_most = f"at most {aim.points(width)} (about ±{50 * width:.6g})"
    if assurance is None:
        return lambda _: f"{interval} has an expected width of {at_most}, if {truth}"
    return lambda chance: f"the chance is {chance_in_words(chance)} that {interval} spans {at_most}, if {truth}"


def _coverage_note(covered: float, confidence: float) -> str:
    return error_note(f"At this N and p, the interval's exact coverage is {covered:.1%}.", 1 - covered, confidence)


def _seconds_for_width(method: BinomialMethod, problem: Problem, p: float, is_assured: bool) -> float:
    if method.smooth:
        limits = float(_LIMITS_A_SEARCH if is_assured else 0)
    else:
        limits = _LIMITS_A_DEVIATION * math.sqrt(variance((problem.guess, p)))
    neighbours = np.full(2 * problem.neighbours, min(max(problem.guess, problem.least), problem.most))
    return method.seconds(limits * aim.sizes_tried(problem), neighbours, bins=2)


def _tables_for_a_size(first: Group, second: Group, is_assured: bool) -> int:
    if not is_assured:
        return width_sums.spaced_outcomes(first, second)[0].size * width_sums.spaced_outcomes(second, first)[0].size
    first, second = sorted((first, second), key=variance)
    in_a_row = _TABLES_FOR_A_ROW if has_orderly_edge(first, second) else likely_outcomes(*second)[0].size
    return likely_outcomes(*first)[0].size * in_a_row
