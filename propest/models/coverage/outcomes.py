"""The intervals behind a coverage figure: of every outcome, or of drawn samples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats, Integers, Pair
from propest.intervals.method import Figures
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice
from propest.models.core.report import Report


@dataclass(frozen=True, eq=False, kw_only=True)
class Intervals(Report):
    """Intervals at positions ``x``, and below them a series: probabilities, or a running hit rate."""

    x: Floats
    figures: Figures
    hit: Flags
    p: float
    exact: float
    below: Pair


def judged(one: Choice, n: Floats, trials: int, p: float, confidence: float, bins: int) -> tuple[Figures, Flags]:
    """The interval for each n, and whether it holds p."""
    method = find_binomial_method(one.method)
    figures = method.for_counts(n, np.full(n.size, float(trials)), confidence, bins)
    return figures, (figures.lower <= p) & (p <= figures.upper)


def limits_table(figures: Figures, hit: Flags, **columns: Floats | Integers) -> pd.DataFrame:
    return pd.DataFrame({**columns, "lower": figures.lower, "upper": figures.upper, "covers": hit})
