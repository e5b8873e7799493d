"""From two columns of a table to a series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest import checks
from propest.checks import Floats
from propest.errors import InputError
from propest.io.table import Table
from propest.io.table_histogram import likeliest_column


@dataclass(frozen=True, eq=False)
class Series:
    """Every row that has an x, in the file's order. ``places`` is x as numbers, with dates in milliseconds."""

    x: pd.Series
    y: Floats
    places: Floats
    x_name: str
    y_name: str
    notes: tuple[str, ...] = ()

    @property
    def has_dates(self) -> bool:
        return bool(self.x.dtype.kind == "M")

    def to_frame(self, smooth: Floats) -> pd.DataFrame:
        frame = pd.DataFrame({"x": self.x, "y": self.y, "smooth": smooth, "residual": self.y - smooth})
        own_names = len({self.x_name, self.y_name, "smooth", "residual"}) == 4
        return frame.rename(columns={"x": self.x_name, "y": self.y_name}) if own_names else frame


def likeliest_x(table: Table) -> str:
    """A column of dates, or else the first of several numeric ones. "" stands for the row number."""
    numeric = table.names_of("if")
    return next(iter(table.names_of("M")), numeric[0] if len(numeric) > 1 else "")


def likeliest_y(table: Table, x_name: str) -> str:
    return next((name for name in table.names_of("if") if name != x_name), None) or likeliest_column(table, False)


def series_columns(table: Table, x_name: str | None, y_name: str) -> Series:
    values, notes = table.values(y_name, argument="y")
    x, x_notes = table.values(x_name, "ifM", "x") if x_name else (pd.Series(np.arange(1, table.rows + 1)), [])
    is_date = x.dtype.kind == "M"
    places = checks.as_floats((x - pd.Timestamp(0)) / pd.Timedelta(1, "ms") if is_date else x, "x")
    placed, y = np.isfinite(places), checks.as_floats(values, "y")
    y = np.where(np.isfinite(y), y, np.nan)[placed]
    present = ~np.isnan(y)
    if not present.any():
        raise InputError(f"No row has both a place and a value of {y_name!r}.", "y")
    tallies = {
        "row(s) have no x, and are left out": int(np.sum(~placed)),
        "value(s) are missing or not finite, and stay gaps": int(np.sum(~present)),
        "value(s) repeat an x, and are averaged there first": int(
            present.sum() - np.unique(places[placed][present]).size
        ),
    }
    notes = [*table.notes, *x_notes, *notes, *(f"{count:,} {what}." for what, count in tallies.items() if count)]
    return Series(x[placed].reset_index(drop=True), y, places[placed], x_name or "row", y_name, tuple(notes))
