"""The chance that every interval so far has held p, against the number of looks at one growing sample."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

import numpy as np
import pandas as pd
import param

from propest._core.checks import Floats
from propest._core.progress import Progress
from propest._core.wording import decimals_for, level, percent
from propest.designs.looks import convolution_products, coverage_over_looks
from propest.intervals.anytime import ANYTIME, Anytime, price_note
from propest.intervals.registry import find_binomial_method
from propest.models.core import settings
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import Work
from propest.models.coverage.costs import LIMITS_A_POINT, likely, seconds_for
from propest.models.coverage.curves import CurveFigure, Curves, Lines, long_table
from propest.models.coverage.shared import HOW_OFTEN

# Several to a pixel already.
_MOST_LOOKS = 5000
_MOST_BETWEEN_LOOKS = 10**6
_SECONDS_A_PRODUCT = 1e-10


class LooksView(View):
    key = "looks"
    title = "Repeated looks"
    heading = HOW_OFTEN
    guide = Guide(
        text="""
            One sample grows, and its interval is computed again at each look, as when a test is read every day. Each
            curve is the exact chance that all the intervals so far have held the true proportion p. An ordinary method
            makes its promise for one look, so its curve keeps falling, and someone who stops at the first striking
            result is misled far more often than promised. Anytime limits are wider, and their curve never falls below
            the promised level.
        """,
        formula="""
            chance after k looks = P(the intervals at looks 1 to k all hold p)
            Anytime keeps each p with B(κp + n, κ(1 − p) + N − n) / [B(κp, κ(1 − p)) pⁿ(1 − p)ᴺ⁻ⁿ] < 1/(1 − ξ)
            B is the beta function, and κ is an eighth of the planned size
        """,
        source="This goes beyond the paper, whose intervals are for one look. The Anytime limits are Robbins's (1970).",
    )
    settings_for: ClassVar = {"trials": ("between_looks",)}

    looks = param.Integer(
        100,
        bounds=(2, _MOST_LOOKS),
        softbounds=(2, 1000),
        label="Number of looks",
        doc="How many times the growing sample is read.",
    )
    between_looks = settings.trials(
        20, "Trials between looks", "How many new trials each look adds.", most=_MOST_BETWEEN_LOOKS, top=1000
    )
    planned = settings.planned()

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Curves] = Output(model, against_looks, _cost)


def against_looks(
    chosen: list[Choice], p: float, looks: int, between_looks: int, planned: int, confidence: float, bins: int
) -> Iterator[Progress[Curves]]:
    choices = [Choice(ANYTIME, Anytime(planned)), *chosen]
    numbers = np.arange(1.0, looks + 1)
    call = f"pe.coverage_over_looks(looks, {p}, method, {confidence}, bins={bins})"
    code = python_lines(f"looks = {between_looks} * np.arange(1, {looks + 1})", for_each(choices, call), numpy=True)

    curves: Lines = {}
    for choice in choices:
        held = coverage_over_looks(between_looks * numbers, p, choice.method, confidence, bins)
        curves = curves | {choice: (numbers, held)}
        if len(curves) == 1:  # The sentence compares Anytime with another.
            continue
        caption, stated = _finding(curves, p, between_looks, confidence)
        report = Curves(
            caption=caption,
            table=partial(_table, curves, between_looks),
            code=code,
            notes=(price_note(planned, confidence, groups=1),),
            curves=curves,
            span=(1, looks),
            confidence=confidence,
            stated=stated,
        )
        yield Progress(len(curves) / len(choices), report)


def _cost(chosen: list[Choice], p: float, looks: int, between_looks: int, bins: int) -> Iterator[Work]:
    sizes = between_looks * np.arange(1.0, looks + 1)
    carrying = convolution_products(sizes, p) * _SECONDS_A_PRODUCT
    yield Work(carrying, "looks")  # For Anytime, which needs no limits.
    for choice in chosen:
        yield Work(carrying + seconds_for(choice, _limits_needed(choice, sizes, p), sizes, bins), "looks")


def _limits_needed(choice: Choice, sizes: Floats, p: float) -> float:
    if find_binomial_method(choice.method).monotone:
        return LIMITS_A_POINT * sizes.size
    return float(likely(sizes, p).sum())


def _table(curves: Lines, between_looks: int) -> pd.DataFrame:
    table = long_table("look", all_held=curves).astype({"look": int})
    table.insert(2, "trials", between_looks * table["look"].to_numpy())
    return table


def _finding(curves: Lines, p: float, between_looks: int, confidence: float) -> tuple[str, list[CurveFigure]]:
    """Name the method that ends lowest, beside Anytime."""
    anytime, *others = curves
    lowest = min(others, key=lambda choice: curves[choice][1][-1])
    looks = curves[anytime][0].size

    def figure(choice: Choice, look: int) -> CurveFigure:
        value = float(curves[choice][1][look - 1])
        return CurveFigure(choice, value, percent(value, decimals_for(1 - confidence)), look)

    first, last, kept = figure(lowest, 1), figure(lowest, looks), figure(anytime, looks)
    caption = (
        f"At the first look, {lowest.label}'s {level(confidence)} interval holds a true proportion of {p:g} in "
        f"{first.text} of studies. It holds at all {looks:,} looks, up to N = {looks * between_looks:,}, in "
        f"{last.text}, and the Anytime interval in {kept.text}."
    )
    return caption, [first, last, kept]
