"""The saw-tooth of a plan."""

from propest._core.checks import Floats, Integers
from propest.contrasts.planning.result import FIGURE_LABELS, Goal, SampleSize
from propest.plots import colours
from propest.plots.layers import Layer, dots, frame, level, line, upright

# The picture reaches at least this many trials to each side of the two marked N.
_LEAST_REACH = 25
# More dots than this merge into a thick line.
_MOST_DOTS = 300
_CURVE = "A study of this size"


def plan_axes(plan: SampleSize) -> tuple[str, str]:
    return goal_axes(plan.goal, plan.allocation)


def goal_axes(goal: Goal, allocation: float | None) -> tuple[str, str]:
    size = "Sample size N" if allocation is None else "Size of group 1"
    return size, FIGURE_LABELS[goal]


def search_layers(goal: Goal, target: float, sizes: Integers, values: Floats) -> list[Layer]:
    """The sizes that an unfinished search has tried."""
    return [
        dots("tried", sizes, values, _CURVE, ("N", FIGURE_LABELS[goal]), color=colours.BLUE, size=5),
        _target(target),
    ]


def _target(target: float) -> Layer:
    return level("target", target, f"Target: {target:g}", color=colours.GREY)


def plan_layers(plan: SampleSize) -> list[Layer]:
    """The whole curve, framed on the stretch around the crossing, where the teeth matter."""
    sizes, values = plan.sizes, plan.values
    reach = max(_LEAST_REACH, plan.trials - plan.first, plan.trials**0.5)
    start = max(plan.first - reach, plan.checked_from)
    end = min(plan.trials + reach, plan.checked_to)
    near = (sizes >= start) & (sizes <= end)
    dotted = near & (near.sum() <= _MOST_DOTS)
    tips = ("N", FIGURE_LABELS[plan.goal])
    first_label = f"First size that is enough: {plan.first:,}"
    return [
        line("figure", sizes, values, _CURVE, tips, color=colours.BLUE),
        dots("each", sizes[dotted], values[dotted], _CURVE, color=colours.BLUE, size=5),
        _target(plan.target),
        upright("steady", plan.trials, f"Always enough from: {plan.trials:,}", color=colours.GREEN, line_width=3),
        upright("first", plan.first, first_label, color=colours.ORANGE, line_dash="dashed", line_width=2),
        frame((start, end), (values[near].min(), values[near].max())),
    ]
