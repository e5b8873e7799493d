"""The Plan view: the sample size for a wanted width, bound or power."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import pandas as pd
import param

from propest._core import limits
from propest._core.checks import Floats, Integers
from propest._core.progress import Progress
from propest._core.wording import counted
from propest.contrasts.planning import bound_aim, power_aim, width_aim
from propest.contrasts.planning.aim import MOST_ALLOCATION, Aim, sizes_tried
from propest.contrasts.planning.result import Goal, SampleSize
from propest.contrasts.planning.sample_size import plan_at, sample_size
from propest.contrasts.planning.search import Search
from propest.contrasts.registry import DEFAULT, MEASURES, methods_for
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.core import settings
from propest.models.core.method_choice import options
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import Work
from propest.models.estimate import plan_arguments
from propest.models.estimate.plan_arguments import Arguments

_GOALS = {
    "A margin of error": "width",
    "A margin of error for a difference": "difference",
    "A bound after few or no failures": "bound",
    "Power for two groups": "power",
    "Power for non-inferiority": "margin",
}
_BETTER = {"A higher proportion": "higher", "A lower proportion": "lower"}
# A quicker plan is made in one step, and so keeps up with a slider.
_QUICK_SECONDS = 1.0
_STEP_SECONDS = 0.1
# How many sizes a search tries is known only roughly.
_NEARLY_DONE = 0.99


def _share(
    default: float, slider: tuple[float, float], label: str, doc: str, closed: bool = False
) -> param.Number[float]:
    ends = (closed, closed)
    return param.Number(
        default, bounds=(0, 1), inclusive_bounds=ends, softbounds=slider, step=slider[0], label=label, doc=doc
    )


@dataclass(frozen=True, eq=False)
class Unfinished:
    """The sizes that a search has tried so far, and its figure at each."""

    goal: Goal
    target: float
    allocation: float | None
    sizes: Integers
    values: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanReport(Report):
    plan: SampleSize | Unfinished


class PlanView(View):
    key = "plan"
    title = "Plan"
    guide = Guide(
        text="""
            The plot shows what a study of each size N would achieve: the average width of its interval, its assurance,
            which is the chance that the interval is narrow enough, its bound on a failure rate, or its power. Power is
            the chance of detecting the difference that you guessed or, for non-inferiority, of showing that group 1 is
            not worse by the margin. Counts are whole numbers, so the curve can be jagged, and one more case can make a
            study worse. The dashed upright line marks the first N that meets the level line of your target, and the
            solid one the N from which every larger size that was checked meets it too.
        """,
        formula="""
            width = Σ P(n | N, p) × (upper − lower limit), and assurance = Σ P(n | N, p) where that is narrow enough
            bound = the one-sided upper limit after the allowed failures
            power = Σ P(n₁) × P(n₂), over the pairs of counts whose interval leaves out 0, or the margin
        """,
        source="""
            This goes beyond the paper. Chernick and Liu (2002) describe the saw-toothed power of studies that count.
        """,
    )
    settings_for: ClassVar = {
        "p": ("guess", "guess1"),
        "p2": ("guess2",),
        "margin": ("ratio_margin",),
        "method": ("width_method", "bound_method", "power_method", "ratio_method"),
    }

    goal = settings.choice(_GOALS, "Plan for", "What the study must achieve.", default="power")
    width = _share(0.1, (0.005, 0.5), "Width of the interval", "Twice the margin of error: 0.06 is ±3 points.")
    guess = _share(0.5, (0.01, 0.99), "Guessed proportion p", "If in doubt, 0.5 needs the largest sample.")
    assured = param.Boolean(
        False, label="Choose the chance of that width", doc="Otherwise the width is met on average."
    )
    assurance = _share(
        0.9, (0.01, 0.99), "Chance of that width", "The assurance: how likely your study's interval is to be no wider."
    )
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
        label="Size of group 2 ÷ group 1",
        doc="2 makes group 2 twice as large as group 1.",
    )
    one_sided = param.Boolean(False, label="One-sided test", doc="It looks only in the direction of your guesses.")
    better = settings.choice(_BETTER, "Which is better", "Higher for a cure, and lower for a harm.")
    margin_measure = settings.choice(
        {label: name for name, label in MEASURES.items()}, "Measure", "The scale of the margin."
    )
    margin = _share(
        0.1, (0.005, 0.3), "Largest tolerable loss", "The margin, or how much worse group 1 may be: 0.1 is 10 points."
    )
    ratio_margin = param.Number(
        0.8,
        bounds=(0, 1000),
        inclusive_bounds=(False, False),
        softbounds=(0.5, 2),
        step=0.05,
        label="Worst tolerable ratio",
        doc="The margin to rule out: below 1 if higher is better, and above 1 if lower is.",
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

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.for_width = Output(model, plan_arguments.width_arguments)
        self.for_bound = Output(model, plan_arguments.bound_arguments)
        self.for_groups = Output(model, plan_arguments.group_arguments)
        self.for_power = Output(model, plan_arguments.power_arguments)
        self.for_margin = Output(model, plan_arguments.margin_arguments)
        self.arguments = Output(model, plan_arguments.plan_arguments)
        self.aim = Output(model, aim_of)
        self.output: Output[PlanReport] = Output(model, plan, _cost)

    def unused(self) -> set[str]:
        width = {"width", "assured", "assurance"} if self.assured else {"width", "assured"}
        groups = {"guess1", "guess2", "allocation"}
        is_difference = self.margin_measure == "difference"
        margin = {"margin", "power_method"} if is_difference else {"ratio_margin", "ratio_method"}
        of_goal = {
            "width": width | {"guess", "width_method"},
            "difference": width | groups | {"power_method"},
            "bound": {"bound", "failures", "bound_method"},
            "power": groups | {"power", "one_sided", "power_method"},
            "margin": groups | margin | {"power", "better", "margin_measure"},
        }
        return set(self.param) - of_goal[self.goal] - {"goal"}


def plan(arguments: Arguments, aim: Aim | None) -> Iterator[Progress[PlanReport]]:
    code = python_lines(
        f"plan = {call('pe.sample_size', **arguments)}", "print(plan.sentence)", "print(plan.to_frame())"
    )
    if aim is None or aim.seconds < _QUICK_SECONDS:
        found = sample_size(**arguments)
    else:
        search = Search(aim.problem)
        expected = sizes_tried(aim.problem)
        for _ in search.steps(batch=math.ceil(expected * _STEP_SECONDS / aim.seconds)):
            yield Progress(min(len(search.values) / expected, _NEARLY_DONE), _so_far(search, aim, code))
        found = plan_at(search.crossing(), aim, arguments["confidence"])
    report = PlanReport(caption=found.sentence, table=found.to_frame, code=code, notes=found.notes, plan=found)
    yield Progress(1.0, report)


def _so_far(search: Search, aim: Aim, code: str) -> PlanReport:
    sizes, values = search.curve()
    return PlanReport(
        caption=f"There is no plan yet. The search has tried {counted(sizes.size, 'sample size')}.",
        table=partial(pd.DataFrame, {"trials": sizes, aim.goal: values}),
        code=code,
        plan=Unfinished(aim.goal, aim.problem.target, aim.allocation, sizes, values),
    )


def aim_of(arguments: Arguments) -> Aim | None:
    """None for a bound, which is always quick."""
    if "width" in arguments:
        aim_for = width_aim.for_difference if "p2" in arguments else width_aim.for_width
        return aim_for(**arguments)
    if "power" in arguments:
        usual: Arguments = {"measure": "difference", "alternative": "two-sided"}
        return power_aim.for_power(**usual | arguments)
    return None


def _cost(arguments: Arguments, aim: Aim | None) -> Iterator[Work]:
    if aim is not None:
        blamed = next(name for name in ("width", "margin", "p2") if name in arguments)
        yield Work(aim.seconds, blamed, steps=sizes_tried(aim.problem))
