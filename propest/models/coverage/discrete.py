"""The discrete estimator's posterior after one result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest.intervals.discrete import admissible, discrete_method
from propest.intervals.estimates import interval
from propest.intervals.method import Figures
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.coverage.shared import WHY

# Up to this N there is room for every rectangle. Above it, the flat tails would squeeze the peak.
_MOST_TRIALS_IN_FULL = 30
# As a share of the tallest rectangle: far less than a pixel.
_LEAST_HEIGHT = 1e-5


@dataclass(frozen=True, eq=False, kw_only=True)
class Rectangles(Report):
    """The posterior density: a rectangle around each value ``theta`` that an estimate can take."""

    borders: Floats
    heights: Floats
    theta: Floats
    figures: Figures


class DiscreteView(View):
    key = "discrete"
    title = "Discrete posterior"
    heading = WHY
    guide = Guide(
        text="""
            A posterior shows how plausible each true proportion is once the data are in. With N trials there are only N
            + 1 possible counts, so the paper's discrete method allows only N + 1 estimates, which are the dots. Each
            has a rectangle over the proportions that lie nearest to it, and the rectangle's area is its probability.
            The dashed limits cut off equal areas on the two sides, and for two bins the estimate normally lies midway
            between them.
        """,
        formula="""
            height at an allowed value θ ∝ prior weight of θ × P(n | N, θ)
            area beyond each limit = (1 − ξ)/2, for the confidence ξ
        """,
        source="The paper's Appendix B, Table B1 and Figure B1. The limits follow Equation 6.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Rectangles] = Output(model, discrete_posterior)
        self.discrete = self.output


def discrete_posterior(successes: int, trials: int, confidence: float, bins: int, kurtosis: float | None) -> Rectangles:
    """The posterior after n of N, with its estimate and limits."""
    interval(successes, trials, "discrete", confidence)  # Refuses the counts that the method does not take.
    if bins == 2:
        kurtosis = None  # It describes a histogram's shape, and two bins have none.
    method = discrete_method(kurtosis)
    figures = method.for_counts(np.array([float(successes)]), np.array([float(trials)]), confidence, bins)

    values = admissible(trials, confidence, bins, kurtosis)
    borders, heights = values.rectangles(successes)
    borders, heights = _without_flat_tails(borders, heights, trials)
    left, right = borders[:-1], borders[1:]
    theta = values.theta[np.searchsorted(values.theta, left)]

    method_code = "'discrete'" if kurtosis is None else f"pe.Discrete({kurtosis})"
    counts_code = f"[{successes}, {trials - successes}] + [0] * {bins - 2}"
    tail_percent = 100 * (1 - confidence) / 2
    return Rectangles(
        caption=f"After {successes:,} of {trials:,}, the estimate is {figures.estimate[0]:.5f}, with limits "
        f"{figures.lower[0]:.5f} and {figures.upper[0]:.5f}. Each rectangle belongs to one of the {trials + 1:,} "
        f"values that an estimate can take; each limit cuts off {tail_percent:.3g}% of the area.",
        table=lambda: pd.DataFrame({"theta": theta, "left": left, "right": right, "height": heights}),
        code=python_lines(f"print(pe.proportions({counts_code}, {method_code}, {confidence}))"),
        notes=figures.notes,
        borders=borders,
        heights=heights,
        theta=theta,
        figures=figures,
    )


def _without_flat_tails(borders: Floats, heights: Floats, trials: int) -> tuple[Floats, Floats]:
    least = _LEAST_HEIGHT * heights.max() if trials > _MOST_TRIALS_IN_FULL else 0.0
    seen = np.flatnonzero(heights > least)
    start, stop = seen[0], seen[-1] + 1
    return borders[start : stop + 1], heights[start:stop]
