"""A plan for the power to tell two proportions apart, or to rule out that one is worse by a margin."""

import math

import numpy as np
from scipy.special import ndtri

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest.contrasts.inverted import Conditional
from propest.contrasts.measures import Measure
from propest.contrasts.method import critical_z
from propest.contrasts.planning import aim
from propest.contrasts.planning.aim import Aim, cited, error_note, inside_unit, percent
from propest.contrasts.planning.boundary import chance_of_rejecting, variance
from propest.contrasts.planning.result import second_group
from propest.contrasts.planning.search import Problem
from propest.contrasts.registry import DEFAULT, checked_level, find_method
from propest.intervals.registry import MethodLike

_MOST_FOR_POWER = 10**8
# The conditional test sums over tables at each point of the edge.
_MOST_FOR_CONDITIONAL = 10**5
# The teeth of power are longest near p = ½ in equal groups, at about 1.4 √N, and the neighbours should hold one.
_NEIGHBOURS_IN_ROOTS = 2
# One power takes time in proportion to the count's deviation, so this holds a plan to a second or two.
_NEIGHBOURS_TIMES_DEVIATION = 40_000
# Measured, for each N of a plan and each unit of the count's deviation: the tables tested, and all else.
_TESTS_A_DEVIATION = 15
_OTHER_SECONDS_A_DEVIATION = 1.5e-5
# 0.7 − 0.8 is a hair off −0.1 in floating point, and is still on that margin.
_ROUNDING = 1e-14
_LARGEST_RATIO_MARGIN = 1e6


def for_power(
    power: float,
    p: float | None,
    p2: float | None,
    allocation: float,
    measure: str,
    method: MethodLike | None,
    confidence: float,
    alternative: str,
    margin: float | None = None,
) -> Aim:
    wanted = inside_unit(power, "power")
    p1, p2 = aim.both_proportions(p, p2, "power")
    test = find_method(measure, str(method or DEFAULT))
    if margin is None:
        _check_direction(p1, p2, alternative)
        theta = test.measure.no_effect
    else:
        checked_level(confidence, alternative)
        theta = _value_to_rule_out(test.measure, margin, alternative)
        _check_within_margin(test.measure, p1, p2, theta, alternative)
    risk = 1 - confidence
    if wanted <= risk:
        raise InputError(f"power must be above the significance level of {risk:.6g}; got {wanted:g}.", "power")

    def rejected(trials: int, first: float, second: float) -> float:
        groups = (float(trials), first), (float(second_group(trials, allocation)), second)
        return chance_of_rejecting(test, theta, *groups, confidence, alternative)

    def powers(sizes: Integers) -> Floats:
        return np.array([rejected(trials, p1, p2) for trials in sizes.tolist()])

    deviates = critical_z(confidence, alternative) + ndtri(wanted)
    guess = _normal_size(test.measure, theta, p1, p2, allocation, deviates)
    most_in_all = _MOST_FOR_CONDITIONAL if isinstance(test, Conditional) else _MOST_FOR_POWER
    most = int(most_in_all / max(allocation, 1))
    if guess > aim.HOPELESS * most:
        task = f"Telling {p1:.10g} from {p2:.10g}" if margin is None else "Ruling out this margin"
        raise InputError(
            f"{task} takes about {guess:,.0f} trials in group 1, beyond the limit of {most:,} for {test.name}.",
            "p2" if margin is None else "margin",
        )
    # A small group 2 grows only once in so many steps of N, which makes teeth of that length.
    tooth = _NEIGHBOURS_IN_ROOTS * max(math.sqrt(guess), 1 / allocation)
    deviation = math.sqrt(1 + min(variance((guess, p1)), variance((guess * allocation, p2))))
    affordable = min(aim.MOST_NEIGHBOURS, _NEIGHBOURS_TIMES_DEVIATION / deviation)
    problem = Problem(
        figure=powers,
        target=wanted,
        rises=True,
        guess=guess,
        least=1,
        most=most,
        exhaustive=aim.EXHAUSTIVE,
        neighbours=int(max(min(tooth, affordable), aim.LEAST_NEIGHBOURS)),
        argument="power",
    )

    def claim(reached: float) -> str:
        sides = "two-sided" if alternative == "two-sided" else "one-sided"
        tested = test.measure.name.replace("-", " ")
        shown = "" if margin is None else f" to show that {_non_inferiority(test.measure, theta, alternative)},"
        return (
            f"a {sides} test of the {tested} at the {percent(risk)} level ({cited(test)}) has an exact power of "
            f"{reached:.1%}{shown} if the true proportions are {percent(p1)} and {percent(p2)}"
        )

    def notes(trials: int) -> list[str]:
        if margin is None:
            common = (p1 + allocation * p2) / (1 + allocation)
            size = rejected(trials, common, common)
            words = f"If both proportions were {100 * common:.3g}%, {size:.1%} of studies would find a difference."
            return [error_note(words, size, confidence)]
        first, second = _on_the_margin(test.measure, theta, p2)
        size = rejected(trials, first, second)
        words = (
            f"If the proportions were on the margin, at {100 * first:.3g}% and {100 * second:.3g}%, "
            f"{size:.1%} of studies would wrongly show non-inferiority."
        )
        same_limit = f"The test uses one limit of the two-sided {percent(2 * confidence - 1)} confidence interval."
        return [error_note(words, size, confidence), same_limit]

    testing = test.seconds(_TESTS_A_DEVIATION, guess * min(allocation, 1))
    seconds = (testing + _OTHER_SECONDS_A_DEVIATION) * deviation * aim.sizes_tried(problem)
    return Aim("power", problem, test.name, claim, notes, seconds, allocation)


def _check_direction(p1: float, p2: float, alternative: str) -> None:
    if p1 == p2:
        raise InputError(f"Both proportions are {p1:g}, so there is no difference to detect.", "p2")
    direction = "greater" if p1 > p2 else "less"
    if alternative not in ("two-sided", direction):
        raise InputError(
            f"With p = {p1:g} and p2 = {p2:g}, the alternative {alternative!r} loses power as N grows. "
            f"Use {direction!r}.",
            "alternative",
        )


def _value_to_rule_out(measure: Measure, margin: float, alternative: str) -> float:
    """The direction is never guessed, since either would give a plausible plan."""
    if alternative == "two-sided":
        raise InputError(
            "A margin needs a direction: give the alternative 'greater' if a higher proportion is better, or 'less' "
            "if a lower one is. A confidence of 0.975 then matches a two-sided 95% interval.",
            "alternative",
        )
    higher_is_better = alternative == "greater"
    if measure.is_difference:
        size = checks.single(margin, "margin")
        checks.require(size, (size > 0) & (size < 1), "margin", "between 0 and 1, such as 0.1 for 10 points")
        return -float(size) if higher_is_better else float(size)

    ratio = checks.number_between(margin, "margin", 1 / _LARGEST_RATIO_MARGIN, _LARGEST_RATIO_MARGIN)
    if higher_is_better and ratio >= 1:
        raise InputError(f"If higher is better, a ratio's margin is below 1, such as 0.8; got {ratio:g}.", "margin")
    if not higher_is_better and ratio <= 1:
        raise InputError(f"If lower is better, a ratio's margin is above 1, such as 1.25; got {ratio:g}.", "margin")
    return ratio


def _check_within_margin(measure: Measure, p1: float, p2: float, theta: float, alternative: str) -> None:
    gap = p1 - float(measure.first_at(p2, theta))
    room = gap if alternative == "greater" else -gap
    if room <= _ROUNDING:
        raise InputError(
            f"With proportions of {p1:g} and {p2:g}, it is not true that "
            f"{_non_inferiority(measure, theta, alternative)}, so no study can show it.",
            "margin",
        )


def _non_inferiority(measure: Measure, theta: float, alternative: str) -> str:
    if measure.is_difference:
        side = "below" if alternative == "greater" else "above"
        return f"group 1 is less than {aim.points(abs(theta))} {side} group 2"
    side = "above" if alternative == "greater" else "below"
    return f"the {measure.name.replace('-', ' ')} of group 1 to group 2 is {side} {theta:.6g}"


def _on_the_margin(measure: Measure, theta: float, p2: float) -> tuple[float, float]:
    """Group 2 keeps its proportion, unless that would put group 1 outside 0 to 1."""
    first = np.clip(measure.first_at(p2, theta), 0, 1)
    second = np.clip(measure.first_at(first, float(measure.inverse(theta))), 0, 1)
    return float(first), float(second)


def _normal_size(measure: Measure, theta: float, p1: float, p2: float, allocation: float, deviates: float) -> float:
    """From the distance between p₁ and the p₁ that θ stands for, and how fast the latter moves with p₂."""
    gap = p1 - float(measure.first_at(p2, theta))
    slopes = {"difference": 1.0, "ratio": theta}
    slope = slopes.get(measure.name) or theta / (1 + (theta - 1) * p2) ** 2
    spread = p1 * (1 - p1) + slope**2 * p2 * (1 - p2) / allocation
    return spread * (deviates / gap) ** 2
