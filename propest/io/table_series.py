"""From two columns of a table to a series."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core import checks
from propest._core.checks import Flags, Floats
from propest._core.errors import InputError
from propest._core.missing_codes import code_notes, suspected_codes
from propest.histograms.units import measure
from propest.io.table import Table
from propest.io.table_histogram import likeliest_column


@dataclass(frozen=True, eq=False)
class Series:
    """Every row, in the file's order. ``places`` is x as numbers, with times in milliseconds. NaN marks a gap."""

    x: pd.Series
    y: Floats
    places: Floats
    x_name: str
    y_name: str
    notes: tuple[str, ...] = ()

    @property
    def present(self) -> Flags:
        """The rows that have both an x and a y."""
        return ~np.isnan(self.y) & ~np.isnan(self.places)

    def to_frame(self, smooth: Floats) -> pd.DataFrame:
        frame = pd.DataFrame({"x": self.x, "y": self.y, "smooth": smooth, "residual": self.y - smooth})
        own_names = len({self.x_name, self.y_name, "smooth", "residual"}) == 4
        return frame.rename(columns={"x": self.x_name, "y": self.y_name}) if own_names else frame


def likeliest_x(table: Table) -> str:
    """A column of dates or times, or else the first of several numeric ones. "" stands for the row number."""
    numeric = table.names_of("if")
    return next(iter(table.names_of("Mm")), numeric[0] if len(numeric) > 1 else "")


def likeliest_y(table: Table, x_name: str) -> str:
    return next((name for name in table.names_of("if") if name != x_name), None) or likeliest_column(table, False)


def series_columns(table: Table, x_name: str | None, y_name: str) -> Series:
    values, y_notes = table.values(y_name, argument="y")
    x, x_notes = table.values(x_name, "ifMm", "x") if x_name else (pd.Series(np.arange(1, table.rows + 1)), [])
    places = _finite_or_gap(measure(x, "x")[0])
    y = _finite_or_gap(checks.as_floats(values, "y"))
    series = Series(x, y, places, x_name or "row", y_name)
    if not series.present.any():
        raise InputError(f"No row has both a place and a value of {y_name!r}.", "y")
    return replace(series, notes=(*table.notes, *x_notes, *y_notes, *_notes(series)))


def _finite_or_gap(numbers: Floats) -> Floats:
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _notes(series: Series) -> list[str]:
    placed = series.places[series.present]
    notes = code_notes(suspected_codes(series.y))
    if series.x.dtype.kind not in "Mm":
        notes += code_notes(suspected_codes(series.places))
    if without_x := np.isnan(series.places).sum():
        notes.append(f"{without_x:,} row(s) have no x, and stay gaps.")
    if without_y := np.isnan(series.y).sum():
        notes.append(f"{without_y:,} value(s) are missing or not finite, and stay gaps.")
    if repeats := placed.size - np.unique(placed).size:
        notes.append(f"{repeats:,} value(s) repeat an x. The mean at each x counts as much as its values together.")
    return notes
