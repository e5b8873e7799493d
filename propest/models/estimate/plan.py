"""The Plan view: the sample size for a wanted width, bound or power."""

from dataclasses import dataclass
from typing import Any

import param

from propest._core import limits
from propest._core.errors import InputError
from propest.contrasts.planning import bound_aim, power_aim, width_aim
from propest.contrasts.planning.aim import MOST_ALLOCATION
from propest.contrasts.planning.result import SampleSize
from propest.contrasts.planning.sample_size import sample_size
from propest.contrasts.registry import DEFAULT, MEASURES, methods_for
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.core import settings
from propest.models.core.method_choice import options
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.work_limits import check_work

_GOALS = {
    "A margin of error": "width",
    "A margin of error for a difference": "difference",
    "A bound after few or no failures": "bound",
    "Power for two groups": "power",
    "Power for non-inferiority": "margin",
}
_BETTER = {"A higher proportion": "higher", "A lower proportion": "lower"}
# Each setting once, in the sidebar's order, under the goal that brings it. `used_settings` says which a plan uses.
SETTINGS_OF_GOAL = {
    "width": ("width", "assured", "assurance", "guess", "width_method"),
    "bound": ("bound", "failures", "bound_method"),
    "margin": ("better", "margin_measure", "margin", "ratio_margin"),
    "power": ("guess1", "guess2", "power", "allocation", "one_sided", "power_method", "ratio_method"),
}

Arguments = dict[str, Any]


def _share(default: float, slider: tuple[float, float], label: str, doc: str, closed: bool = False) -> Any:
    ends = (closed, closed)
    return param.Number(
        default, bounds=(0, 1), inclusive_bounds=ends, softbounds=slider, step=slider[0], label=label, doc=doc
    )


class PlanSettings(param.Parameterized):
    goal = settings.choice(_GOALS, "Plan for", "What the study must achieve.", default="power")
    width = _share(0.1, (0.005, 0.5), "Full width", "Twice the margin of error: 0.06 is ±3 points.")
    guess = _share(0.5, (0.01, 0.99), "Guessed proportion p", "If in doubt, 0.5 needs the largest sample.")
    assured = param.Boolean(False, label="Meet it with a chosen chance", doc="Otherwise the width is met on average.")
    assurance = _share(0.9, (0.01, 0.99), "Assurance", "The chance that your study's interval is no wider.")
    bound = _share(0.05, (0.001, 0.3), "Highest failure rate", "The rate that the study should rule out.")
    failures = param.Integer(
        0, bounds=(0, limits.TRIALS), softbounds=(0, 20), label="Failures allowed", doc="How many the study may see."
    )
    guess1 = _share(0.6, (0.01, 0.99), "Proportion p₁ in group 1", "Your guess at the truth.", closed=True)
    guess2 = _share(0.45, (0.01, 0.99), "Proportion p₂ in group 2", "Your guess at the truth.", closed=True)
    power = _share(0.8, (0.01, 0.99), "Power", "The chance that the study shows what it sets out to.")
    allocation = param.Number(
        1.0,
        bounds=(1 / MOST_ALLOCATION, MOST_ALLOCATION),
        softbounds=(0.25, 4),
        step=0.25,
        label="Size ratio N₂/N₁",
        doc="2 makes group 2 twice as large as group 1.",
    )
    one_sided = param.Boolean(False, label="One-sided test", doc="It looks only in the direction of your guesses.")
    better = settings.choice(_BETTER, "Which is better", "Higher for a cure, and lower for a harm.")
    margin_measure = settings.choice(
        {label: name for name, label in MEASURES.items()}, "Measure", "The scale of the margin."
    )
    margin = _share(0.1, (0.005, 0.3), "Margin", "How much worse group 1 may be: 0.1 is 10 points.")
    ratio_margin = param.Number(
        0.8,
        bounds=(0, None),
        inclusive_bounds=(False, False),
        softbounds=(0.5, 2),
        step=0.05,
        label="Margin as a ratio",
        doc="The ratio to rule out: below 1 if higher is better, and above 1 if lower is.",
    )
    width_method = settings.choice(
        options(BINOMIAL_METHODS), "Method", "The interval to report.", width_aim.WIDTH_METHOD
    )
    bound_method = settings.choice(options(BINOMIAL_METHODS), "Method", "The bound to report.", bound_aim.BOUND_METHOD)
    power_method = settings.choice(
        {method.label: name for name, method in methods_for("difference").items()},
        "Method",
        "The interval for the difference, whose test the study will use.",
        DEFAULT,
    )
    ratio_method = settings.choice(
        {method.label: name for name, method in methods_for("ratio").items() if name in methods_for("odds-ratio")},
        "Method",
        "The interval for the ratio, whose test the study will use.",
        DEFAULT,
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanReport(Report):
    plan: SampleSize


def used_settings(goal: str, assured: bool, margin_measure: str) -> set[str]:
    width = {"width", "assured", "assurance"} if assured else {"width", "assured"}
    groups = {"guess1", "guess2", "allocation"}
    margin = {"margin", "power_method"} if margin_measure == "difference" else {"ratio_margin", "ratio_method"}
    of_goal = {
        "width": width | {"guess", "width_method"},
        "difference": width | groups | {"power_method"},
        "bound": {"bound", "failures", "bound_method"},
        "power": groups | {"power", "one_sided", "power_method"},
        "margin": groups | margin | {"power", "better", "margin_measure"},
    }
    return of_goal[goal]


def width_arguments(width: float, assured: bool, assurance: float) -> Arguments:
    return {"width": width, "assurance": assurance} if assured else {"width": width}


def group_arguments(guess1: float, guess2: float, allocation: float, power_method: str) -> Arguments:
    return {"p": guess1, "p2": guess2, "allocation": allocation, "method": power_method}


def bound_arguments(bound: float, failures: int, bound_method: str) -> Arguments:
    return {"bound": bound, "failures": failures, "method": bound_method}


def power_arguments(power: float, guess1: float, guess2: float, one_sided: bool) -> Arguments:
    if not one_sided:
        return {"power": power}
    return {"power": power, "alternative": "greater" if guess1 > guess2 else "less"}


def margin_arguments(
    power: float, better: str, margin_measure: str, margin: float, ratio_margin: float, ratio_method: str
) -> Arguments:
    arguments = {"power": power, "alternative": "greater" if better == "higher" else "less"}
    if margin_measure == "difference":
        return arguments | {"margin": margin}
    return arguments | {"margin": ratio_margin, "measure": margin_measure, "method": ratio_method}


def plan(
    goal: str,
    guess: float,
    width_method: str,
    for_width: Arguments,
    for_bound: Arguments,
    for_groups: Arguments,
    for_power: Arguments,
    for_margin: Arguments,
    confidence: float,
) -> PlanReport:
    of_goal = {
        "width": for_width | {"p": guess, "method": width_method},
        "difference": for_groups | for_width,
        "bound": for_bound,
        "power": for_groups | for_power,
        "margin": for_groups | for_margin,
    }
    arguments: Arguments = of_goal[goal] | {"confidence": confidence}
    try:
        _check_work(goal, arguments)
        found = sample_size(**arguments)
    except InputError as error:
        raise InputError(str(error), _setting_of(error.argument, goal, arguments)) from None
    code = python_lines(
        f"plan = {call('pe.sample_size', **arguments)}", "print(plan.sentence)", "print(plan.to_frame())"
    )
    return PlanReport(caption=found.sentence, table=found.to_frame, code=code, notes=found.notes, plan=found)


def _setting_of(argument: str | None, goal: str, arguments: Arguments) -> str | None:
    """The control behind an argument of `sample_size`."""
    if goal in ("width", "bound"):
        names = {"p": "guess", "method": f"{goal}_method"}
    else:
        names = {"p": "guess1", "p2": "guess2", "method": "power_method"}
    if "measure" in arguments:
        names |= {"margin": "ratio_margin", "method": "ratio_method"}
    return names.get(argument or "", argument)


def _check_work(goal: str, arguments: Arguments) -> None:
    if goal == "width":
        check_work(width_aim.for_width(**arguments).seconds, "width")
    elif goal == "difference":
        check_work(width_aim.for_difference(**arguments).seconds, "width")
    elif goal in ("power", "margin"):
        usual: Arguments = {"measure": "difference", "alternative": "two-sided"}
        check_work(power_aim.for_power(**usual | arguments).seconds, "p2" if goal == "power" else "margin")
