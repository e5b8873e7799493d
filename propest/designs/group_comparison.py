"""The result of comparing several groups."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.checks import Floats, Integers
from propest._core.plottable import Plottable

_ROWS_SHOWN = 12


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class GroupComparison(Plottable):
    """Several groups, tested all together, along their order, and in pairs.

    Attributes
    ----------
    labels, successes, trials, scores
        The input, with an element for each group.
    statistic, p_value : float
        Pearson's χ² for any difference, with no continuity correction.
    trend_slope, trend_p_value : float or None
        The change in the proportion for each unit of score, and Cochran and Armitage's two-sided test of it.
        They are None without scores.
    exact_p_value, exact_trend_p_value : float or None
        The same tests over all tables with these totals. They are computed only if an expected count is below 5.
    draws : int
        The random tables that stand for all of them where those are too many, and otherwise 0.
    pairs : DataFrame
        A row for each pair: ``first``, ``second``, their difference as ``estimate``, its ``lower`` and ``upper``
        limits and ``p_value`` taken alone, and Holm's ``adjusted_p_value``. Only the 300 largest groups are paired.
    method : str
        That of the pairs.
    confidence : float
    notes : tuple of str
        What a reader should know before trusting these figures.
    """

    labels: tuple[Hashable, ...]
    successes: Integers
    trials: Integers
    scores: Floats | None
    statistic: float
    p_value: float
    exact_p_value: float | None
    trend_slope: float | None
    trend_p_value: float | None
    exact_trend_p_value: float | None
    draws: int
    pairs: pd.DataFrame
    method: str
    confidence: float
    notes: tuple[str, ...] = ()

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.labels) - 1

    def to_frame(self) -> pd.DataFrame:
        """A row for the test of all groups, one for any trend, with its slope, and one for each pair."""
        tests = [("all groups", np.nan, self.p_value, self.exact_p_value)]
        if self.trend_slope is not None and self.trend_p_value is not None:
            tests.append(("trend", self.trend_slope, self.trend_p_value, self.exact_trend_p_value))
        names, slopes, p_values, exact = zip(*tests, strict=True)
        frame = self.pairs.reindex(range(-len(tests), len(self.pairs))).reset_index(drop=True)
        frame.insert(0, "comparison", [*names, *["pair"] * len(self.pairs)])
        frame["exact_p_value"] = np.nan
        figures = np.array([slopes, p_values, exact], dtype=np.float64).T
        frame.loc[: len(tests) - 1, ["estimate", "p_value", "exact_p_value"]] = figures
        return frame

    def __repr__(self) -> str:
        title = f"GroupComparison({len(self.labels):,} groups, pairs by {self.method}, {100 * self.confidence:.10g}%)"
        table = self.to_frame().dropna(axis=1, how="all").to_string(max_rows=_ROWS_SHOWN, index=False, na_rep="")
        return "\n".join([title, table, *(f"Note: {note}" for note in self.notes)])
