"""From the Plan view's settings to the arguments of `sample_size`."""

from typing import Any

# They are passed on by **, where a type checker cannot follow them.
Arguments = dict[str, Any]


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


def plan_arguments(
    goal: str,
    guess: float,
    width_method: str,
    for_width: Arguments,
    for_bound: Arguments,
    for_groups: Arguments,
    for_power: Arguments,
    for_margin: Arguments,
    confidence: float,
) -> Arguments:
    of_goal = {
        "width": for_width | {"p": guess, "method": width_method},
        "difference": for_groups | for_width,
        "bound": for_bound,
        "power": for_groups | for_power,
        "margin": for_groups | for_margin,
    }
    return of_goal[goal] | {"confidence": confidence}
