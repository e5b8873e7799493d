"""The Plan view: the sample size for a wanted width, bound or power."""

from dataclasses import dataclass
from typing import Any

import param

from propest._core import limits
from propest._core.errors import InputError
from propest.contrasts.planning import goals
from propest.contrasts.planning.result import SampleSize
from propest.contrasts.planning.sample_size import sample_size
from propest.contrasts.registry import DEFAULT, methods_for
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.core import settings
from propest.models.core.method_choice import options
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.work_limits import check_work

_GOALS = {"A margin of error": "width", "A bound after few or no failures": "bound", "Power for two groups": "power"}
SETTINGS_OF_GOAL = {
    "width": ("width", "guess", "width_method"),
    "bound": ("bound", "failures", "bound_method"),
    "power": ("guess1", "guess2", "power", "allocation", "one_sided", "power_method"),
}
_SETTING_OF_ARGUMENT = {"p": "guess", "p2": "guess2"}


def _share(default: float, slider: tuple[float, float], label: str, doc: str, closed: bool = False) -> Any:
    ends = (closed, closed)
    return param.Number(
        default, bounds=(0, 1), inclusive_bounds=ends, softbounds=slider, step=slider[0], label=label, doc=doc
    )


class PlanSettings(param.Parameterized):
    goal = settings.choice(_GOALS, "Plan for", "What the study must achieve.", default="power")
    width = _share(0.1, (0.005, 0.5), "Full width", "Twice the margin of error: 0.06 is ±3 points.")
    guess = _share(0.5, (0.01, 0.99), "Guessed proportion p", "If in doubt, 0.5 needs the largest sample.")
    bound = _share(0.05, (0.001, 0.3), "Highest failure rate", "The rate that the study should rule out.")
    failures = param.Integer(
        0, bounds=(0, limits.TRIALS), softbounds=(0, 20), label="Failures allowed", doc="How many the study may see."
    )
    guess1 = _share(0.6, (0.01, 0.99), "Proportion p₁ in group 1", "Your guess at the truth.", closed=True)
    guess2 = _share(0.45, (0.01, 0.99), "Proportion p₂ in group 2", "Your guess at the truth.", closed=True)
    power = _share(0.8, (0.01, 0.99), "Power", "The chance that the study finds the difference.")
    allocation = param.Number(
        1.0,
        bounds=(1 / goals.MOST_ALLOCATION, goals.MOST_ALLOCATION),
        softbounds=(0.25, 4),
        step=0.25,
        label="Size ratio N₂/N₁",
        doc="2 makes group 2 twice as large as group 1.",
    )
    one_sided = param.Boolean(False, label="One-sided test", doc="It looks only in the direction of your guesses.")
    width_method = settings.choice(options(BINOMIAL_METHODS), "Method", "The interval to report.", goals.WIDTH_METHOD)
    bound_method = settings.choice(options(BINOMIAL_METHODS), "Method", "The bound to report.", goals.BOUND_METHOD)
    power_method = settings.choice(
        {method.label: name for name, method in methods_for("difference").items()},
        "Method",
        "The interval for the difference, whose test the study will use.",
        DEFAULT,
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanReport(Report):
    plan: SampleSize
    # Why the plan should not be trusted, if so. It belongs above the plot.
    caution: str


def width_arguments(width: float, guess: float, width_method: str) -> dict[str, Any]:
    return {"width": width, "p": guess, "method": width_method}


def bound_arguments(bound: float, failures: int, bound_method: str) -> dict[str, Any]:
    return {"bound": bound, "failures": failures, "method": bound_method}


def power_arguments(
    power: float, guess1: float, guess2: float, allocation: float, one_sided: bool, power_method: str
) -> dict[str, Any]:
    arguments = {"power": power, "p": guess1, "p2": guess2, "allocation": allocation, "method": power_method}
    if one_sided:
        arguments["alternative"] = "greater" if guess1 > guess2 else "less"
    return arguments


def plan(
    goal: str, for_width: dict[str, Any], for_bound: dict[str, Any], for_power: dict[str, Any], confidence: float
) -> PlanReport:
    of_goal = {"width": for_width, "bound": for_bound, "power": for_power}
    arguments: dict[str, Any] = {**of_goal[goal], "confidence": confidence}
    try:
        _check_work(goal, arguments)
        found = sample_size(**arguments)
    except InputError as error:
        names = _SETTING_OF_ARGUMENT | {"method": f"{goal}_method"}
        raise InputError(str(error), names.get(error.argument or "", error.argument)) from None
    code = python_lines(
        f"plan = {call('pe.sample_size', **arguments)}", "print(plan.sentence)", "print(plan.to_frame())"
    )
    caution = next((note for note in found.notes if note.endswith(goals.OVERCONFIDENT)), "")
    notes = tuple(note for note in found.notes if note != caution)
    return PlanReport(caption=found.sentence, table=found.to_frame, code=code, notes=notes, plan=found, caution=caution)


def _check_work(goal: str, arguments: dict[str, Any]) -> None:
    if goal == "width":
        check_work(goals.for_width(**arguments).seconds, "width")
    elif goal == "power":
        usual: dict[str, Any] = {"measure": "difference", "alternative": "two-sided"}
        check_work(goals.for_power(**usual | arguments).seconds, "guess2")
