"""From two columns of a table to a series."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core import checks
from propest._core.checks import Flags, Floats
from propest._core.errors import InputError
from propest._core.missing_codes import code_notes, suspected_codes
from propest._core.notes import warning
from propest._core.wording import counted
from propest.analyses.counted import Analysis, Counted, LeftOut, left_out
from propest.analyses.headings import suggests_identifier
from propest.analyses.measurements.cases import gaps_in
from propest.analyses.measurements.columns import OptionalRole, choose_roles, identifies_rows
from propest.analyses.tables import TableLike, as_table
from propest.histograms.units import measure
from propest.io.table import Table


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Series(Analysis):
    """The result of `series`, with an element for every row, in the table's order.

    Attributes
    ----------
    x : pandas.Series
        As it was read.
    y, places : ndarray
        Ready for `propest.smooth`. ``places`` is x as numbers, with times in milliseconds. NaN marks a gap.
    x_name, y_name : str
    """

    x: pd.Series
    y: Floats
    places: Floats
    x_name: str
    y_name: str

    @property
    def present(self) -> Flags:
        """The rows that have both an x and a y."""
        return ~np.isnan(self.y) & ~np.isnan(self.places)

    def to_frame(self, smooth: Floats | None = None) -> pd.DataFrame:
        """x and y, and with a ``smooth`` curve also that and the residual."""
        fitted = {} if smooth is None else {"smooth": smooth, "residual": self.y - smooth}
        frame = pd.DataFrame({"x": self.x, "y": self.y, **fitted})
        own_names = len({self.x_name, self.y_name, "smooth", "residual"}) == 4
        return frame.rename(columns={"x": self.x_name, "y": self.y_name}) if own_names else frame

    def _answer(self) -> str:
        return f"Series({self.y_name!r} along {self.x_name!r})"


def series(table: TableLike, *, x: OptionalRole = None, y: str | None = None) -> Series:
    """Take one column along another, ready for smoothing.

    Parameters
    ----------
    table : Table, DataFrame or path
    x : str or False, optional
        Numbers, dates or durations, in any order. False stands for the row number.
        The default is a column of times, or else the first of several columns of numbers.
    y : str, optional
        The values. What is missing, censored or not finite stays a gap. The default is the first other measurement.

    Returns
    -------
    Series
        With ``y``, ``places``, ``counted``, ``notes`` and ``to_frame(smooth)``.

    Examples
    --------
    >>> import propest as pe
    >>> flow = pe.analyses.series(pe.load_example("nile"))
    >>> flow.counted
    x: year. y: volume. Rows read: 100. Points counted: 100. Left out: nothing.
    >>> list(flow.to_frame(pe.smooth(flow.y, flow.places)))
    ['year', 'volume', 'smooth', 'residual']
    """
    table = as_table(table)
    x_name, y_name = choose_axes(table, x, y)
    values, y_notes = table.values(y_name, argument="y")
    along, x_notes = table.values(x_name, "ifMm", "x") if x_name else (pd.Series(np.arange(1, table.rows + 1)), [])
    numbers = checks.as_floats(values, "y")
    places = _finite_or_gap(measure(along, "x")[0])

    has_y = np.isfinite(numbers)
    points = int(np.sum(has_y & ~np.isnan(places)))
    if not points:
        raise InputError(f"No row has both a place and a value of {y_name!r}.", "y")
    lost = gaps_in(table.column(y_name).as_numbers, numbers, ~has_y, "y")
    lost.append(LeftOut(int(has_y.sum()) - points, "row", "with no usable x"))
    columns = {"x": table.heading(x_name) if x_name else "the row number", "y": table.heading(y_name)}

    found = Series(
        counted=Counted(rows=table.rows, cases=points, unit="point", columns=columns, left_out=left_out(*lost)),
        x=along,
        y=_finite_or_gap(numbers),
        places=places,
        x_name=x_name or "row",
        y_name=y_name,
    )
    return replace(found, notes=(*table.notes, *x_notes, *y_notes, *_censoring_notes(table, y_name), *_notes(found)))


def choose_axes(table: Table, x: OptionalRole, y: str | None) -> tuple[str, str]:
    """The names of x and y. "" stands for the row number."""
    numeric = table.names_of("if")
    # Digits such as 045 are more often codes, so they serve only where no other numbers are left.
    plain = [name for name in numeric if not table.is_digits(name)]
    if any(not identifies_rows(table, name) and name != table.heading(x or "") for name in plain):
        numeric = plain
    unnumbered = [name for name in numeric if not (suggests_identifier(name) and identifies_rows(table, name))]
    if x is None:
        x = _likeliest_x(table, unnumbered if len(unnumbered) > 1 else numeric, y)
    x_name = x or ""
    if y is None:
        others = (name for name in (*unnumbered, *numeric) if name != table.heading(x_name))
        y = next(others, None) or choose_roles(table, None, False).column
    return x_name, y


def _likeliest_x(table: Table, numeric: list[str], y: str | None) -> str:
    is_free = len(numeric) > 1 and (y is None or numeric[0] != table.heading(y))
    return next(iter(table.names_of("Mm")), numeric[0] if is_free else "")


def _finite_or_gap(numbers: Floats) -> Floats:
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _censoring_notes(table: Table, name: str) -> list[str]:
    column = table.column(name)
    censored = sum(int(np.isfinite(side).sum()) for side in (column.below, column.above) if side is not None)
    if not censored:
        return []
    gaps = counted(censored, "censored value is a gap", "censored values are gaps")
    return [warning(f"{gaps}, so the curve misses the extremes of {name!r} there.", "censored")]


def _notes(found: Series) -> list[str]:
    placed = found.places[found.present]
    notes = code_notes(suspected_codes(found.y))
    if found.x.dtype.kind not in "Mm":
        notes += code_notes(suspected_codes(found.places))
    if without_x := np.isnan(found.places).sum():
        notes.append(f"{without_x:,} row(s) have no x, and stay gaps.")
    if without_y := np.isnan(found.y).sum():
        notes.append(f"{without_y:,} value(s) are missing or not finite, and stay gaps.")
    if repeats := placed.size - np.unique(placed).size:
        notes.append(f"{repeats:,} value(s) repeat an x. The mean at each x counts as much as its values together.")
    return notes
