"""Every method's interval for one typed result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import param

from propest._core.estimate import Estimate
from propest.intervals.estimates import every_interval, every_proportion
from propest.intervals.registry import METHODS
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import TableReport
from propest.models.core.setting_text import number_list
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.coverage.shared import HOW_WIDE

# Each category has a row for every method, and more would not be legible.
CATEGORIES_DRAWN = 9
_FIGURES = ("estimate", "lower", "upper", "length")


@dataclass(frozen=True, eq=False, kw_only=True)
class Forest(TableReport):
    """One result for each method that takes the counts, and a link to the same counts on the Estimate page."""

    results: list[Estimate]
    estimate_link: dict[str, str]


class CalculatorView(View):
    key = "calculator"
    title = "Calculator"
    heading = HOW_WIDE
    guide = Guide(
        text="""
            Each row is one method's answer for the counts that you typed: the dot is its estimate, and the bar is its
            confidence interval. Bayesian methods first add α₀ imaginary observations to each category, which pulls
            their estimates toward an even share. The methods differ most when counts are small or near zero. Choose a
            method before you see the answers, or press “Open in Estimate” for a recommendation.
        """,
        formula="""
            Bayesian estimate p̂ = (n + α₀)/(N + bα₀), for a count of n among N, in b categories
            its variance σ² = p̂(1 − p̂)/(N + bα₀ + 1)
        """,
        source="""
            The paper's Equations 1 to 4, 7 and 8 give the Bayesian estimates, and Equations 5 and 6 their limits. Most
            of the other methods go beyond the paper; the Estimate page cites the source of the one that you choose.
        """,
    )

    counts = param.String(label="Or category counts", doc="Such as 12 7 30. While this is filled, n and N are unused.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Forest] = Output(model, calculate)
        self.calculated = self.output

    def open_in_estimate(self) -> None:
        if shown := self.output.result:
            self.model.follow_link(shown.estimate_link)


def calculate(successes: int, trials: int, counts: str, confidence: float) -> Forest:
    """The intervals for the typed counts, or without any for n of N."""
    if counts.strip():
        numbers = number_list(counts, "counts")
        results, notes = every_proportion(numbers, confidence)
        if numbers.size > CATEGORIES_DRAWN:
            notes += (f"The first {CATEGORIES_DRAWN} categories are drawn.",)
        call = f"pe.proportions({numbers.astype(np.int64).tolist()}, {_example(results, 'goodman')!r}, {confidence})"
        subject = f"{numbers.size:,} categories and N = {numbers.sum():,.0f}. For the first,"
        columns = ["method", "category", "count", *_FIGURES]
        typed = {"view": "groups", "counts": " ".join(f"{number:.0f}" for number in numbers)}
    else:
        results, notes = every_interval(successes, trials, confidence)
        call = f"pe.interval({successes}, {trials}, {_example(results, 'wilson')!r}, {confidence})"
        subject = f"For {successes:,} of {trials:,},"
        columns = ["method", *_FIGURES]
        typed = {"view": "one", "successes": str(successes), "trials": str(trials)}

    link = {"page": "estimate", "source": "typed", "confidence": str(confidence), "alternative": "two-sided"}
    frame = _one_table(results)
    first = frame[frame.category == 1]
    return Forest(
        caption=f"{subject} the methods' lower {100 * confidence:g}% limits run from {first.lower.min():.4g} to "
        f"{first.lower.max():.4g}, and the upper ones from {first.upper.min():.4g} to {first.upper.max():.4g}.",
        table=frame[columns].copy,
        code=python_lines(f"print({call})  # or any other method"),
        notes=notes,
        results=results,
        estimate_link=link | typed,
    )


def _example(results: list[Estimate], usual: str) -> str:
    """The method for the shown code. The usual one may have refused these counts, as it does an N of 0."""
    methods = [result.method for result in results]
    return usual if usual in methods else methods[0]


def _one_table(results: list[Estimate]) -> pd.DataFrame:
    """A row for each method and category. Categories are counted from 1."""
    frames = [result.to_frame().assign(method=METHODS[result.method].label) for result in results]
    frame = pd.concat(frames)
    frame = frame.assign(category=frame.index + 1, length=frame.upper - frame.lower)
    return frame.reset_index(drop=True)
