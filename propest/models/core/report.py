"""The results that views show."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest._core.notes import warnings_in
from propest._core.progress import Progress, Result
from propest.analyses.counted import Counted

# A column's heading, and its values.
Named = tuple[str, Floats]
Shown = TypeVar("Shown")

# A little under the time between two partial results, so that each has a fresh description.
_DESCRIBE_SECONDS = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """What every view shows around its plot: a caption, the table to download, and code that reproduces it."""

    caption: str
    table: Callable[[], pd.DataFrame] = field(repr=False)
    code: str = field(repr=False)
    notes: tuple[str, ...] = ()
    # None unless the result comes from a table.
    counted: Counted | None = None

    def download(self) -> pd.DataFrame:
        """The table. What was counted, and any warning, stands in the first row of one more column."""
        frame = self.table()
        if self.counted is None or frame.empty:
            return frame
        account = " ".join([repr(self.counted), *warnings_in(self.notes)])
        with_account = frame.copy(deep=False)
        cells = [account, *[""] * (len(frame) - 1)]
        with_account.insert(frame.shape[1], "what_was_counted", cells, allow_duplicates=True)
        return with_account


@dataclass(frozen=True, eq=False, kw_only=True)
class TableReport(Report):
    """A report whose table is small enough to show."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Grid(Report):
    """Values on two axes, with one row for each y. NaN marks what is not done yet."""

    x: Floats
    y: Floats
    values: Floats
    colour_range: tuple[float, float]

    def nearest(self, x: float, y: float) -> tuple[int, int]:
        """The row and column of the cell at this place."""
        row = int(np.argmin(np.abs(self.y - y)))
        column = int(np.argmin(np.abs(self.x - x)))
        return row, column

    @classmethod
    def of(
        cls, x: Named, y: Named, values: Named, colour_range: tuple[float, float], *, caption: str, code: str
    ) -> "Grid":
        """A grid whose table has one row for each cell."""
        x_name, x_values = x
        y_name, y_values = y
        cell_name, cells = values

        def table() -> pd.DataFrame:
            across, up = np.meshgrid(x_values, y_values)
            return pd.DataFrame({y_name: up.ravel(), x_name: across.ravel(), cell_name: cells.ravel()})

        return cls(
            caption=caption, table=table, code=code, x=x_values, y=y_values, values=cells, colour_range=colour_range
        )


def reporting(steps: Iterator[Progress[Result]], describe: Callable[[Result], Shown]) -> Iterator[Progress[Shown]]:
    """Describe only as many of the steps as a visitor gets to see, but leave the chance to stop at each."""
    report = None
    due = 0.0
    for step in steps:
        if report is None or step.done == 1 or time.monotonic() > due:
            report = describe(step.result)
            due = time.monotonic() + _DESCRIBE_SECONDS
        yield Progress(step.done, report)
