"""A plan for an upper bound on a failure rate."""

import math

import numpy as np
from scipy.special import betaincc

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest.contrasts.planning.aim import LEAST_NEIGHBOURS, Aim, cited, error_note, exhaustive, inside_unit, percent
from propest.contrasts.planning.search import Problem
from propest.intervals.estimates import interval
from propest.intervals.registry import MethodLike, find_binomial_method

BOUND_METHOD = "clopper-pearson"


def for_bound(bound: float, failures: int, method: MethodLike | None, confidence: float) -> Aim:
    wanted = inside_unit(bound, "bound")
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
        exhaustive=exhaustive(chosen),
        neighbours=LEAST_NEIGHBOURS,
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
            f"a result of {outcome} shows with {percent(confidence)} one-sided confidence that the failure rate "
            f"is at most {percent(wanted)} ({cited(chosen)})"
        )

    def notes(trials: int) -> list[str]:
        passes = float(betaincc(allowed + 1, trials - allowed, wanted)) if trials > allowed else 1.0
        words = f"If the true rate were at the bound, {passes:.1%} of such studies would still pass."
        return [
            error_note(words, passes, confidence),
            "A study is likely to see so few failures only if the true rate is well below the bound.",
        ]

    return Aim("bound", problem, chosen.name, claim, notes)
