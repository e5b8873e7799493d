"""The histogram of one column of a table."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from propest._core.errors import InputError
from propest.analyses.added_columns import with_added_columns
from propest.analyses.counted import Analysis, Counted, LeftOut, left_out
from propest.analyses.measurements.bin_counts import counts_column
from propest.analyses.measurements.cases import measured_cases
from propest.analyses.measurements.columns import OptionalRole, choose_roles
from propest.analyses.tables import TableLike, as_table
from propest.histograms.binning import Bounds, bin_observations
from propest.histograms.histogram import Histogram
from propest.io.table import Table


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Binned(Analysis):
    """The result of `histogram`.

    Attributes
    ----------
    histogram : Histogram
        Ready for `propest.denoise` and `propest.proportions`. It carries the notes too.
    column, frequency : str
        The columns that were used. ``frequency`` is empty where each row is one case.
    """

    histogram: Histogram
    column: str
    frequency: str
    _table: Table = field(repr=False)

    @property
    def values(self) -> pd.Series:
        """Each row's measurement, as the ``weights`` and ``idealize`` of a de-noised curve take them."""
        if self.histogram.sample is None:
            raise InputError("Weights and idealized values need a column of observations.")
        if self.frequency:
            raise InputError(
                f"Weights and idealized values need a row for each case, but {self.frequency!r} gives frequencies.",
                "frequency",
            )
        return self._table.column(self.column).as_numbers.values

    def rows_with(self, **added: NDArray[Any]) -> pd.DataFrame:
        """The table's own rows with further columns, each named after the measurement, as in "mass_weight"."""
        return with_added_columns(self._table, self.column, added)

    def to_frame(self) -> pd.DataFrame:
        """A row for each bin."""
        return self.histogram.to_frame()

    def _answer(self) -> str:
        return repr(replace(self.histogram, notes=()))


def histogram(
    table: TableLike,
    *,
    column: str | None = None,
    frequency: OptionalRole = None,
    counts: bool = False,
    bins: int | None = None,
    bounds: Bounds | None = None,
    log: bool = False,
) -> Binned:
    """Count a column's values in bins, or read a column of ready-made counts.

    Parameters
    ----------
    table : Table, DataFrame or path
    column : str, optional
        Numbers, dates or times. The default is the likeliest column, which ``counted`` names.
    frequency : str or False, optional
        The column that says how many cases each row stands for. Values may repeat, and come in any order.
        By default one is used if the table plainly lists values with their frequencies. With False, each row is a case.
    counts : bool
        The column holds one count for each bin. Other columns may give the bins' edges, ranges or centres.
    bins, bounds, log : optional
        As in `propest.histogram`. Ready-made counts take none of them.

    Returns
    -------
    Binned
        With ``histogram``, ``counted``, ``notes`` and ``to_frame()``.

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> families = pd.DataFrame({"children": [2, 0, 1, 2], "Freq": [10, 25, 40, 5]})
    >>> binned = analyses.histogram(families)
    >>> binned.histogram.counts.tolist()
    [25, 40, 15]
    >>> binned.counted
    Measurement: children. Cases in each row: Freq. Rows read: 4. Cases counted: 80. Left out: nothing.
    """
    table = as_table(table)
    if counts:
        if frequency or log or bins is not None or bounds not in (None, (None, None)):
            raise InputError("frequency, bins, bounds and log are for observations; counts have their bins.", "counts")
        return _from_counts(table, choose_roles(table, column, False, counts=True).column)

    measured = measured_cases(table, column, frequency)
    binned = bin_observations(measured.observations(), bins, bounds, log)
    notes = (*measured.notes, *binned.notes)
    return Binned(
        counted=measured.counted,
        notes=notes,
        histogram=replace(binned, notes=notes),
        column=measured.roles.column,
        frequency=measured.roles.frequency,
        _table=table,
    )


def _from_counts(table: Table, name: str) -> Binned:
    binned = counts_column(table, name)
    no_bins = LeftOut(table.rows - binned.counts.size, "row", "of totals, or with no range")
    counted = Counted(rows=table.rows, cases=binned.trials, columns={"Bin counts": name}, left_out=left_out(no_bins))
    return Binned(counted=counted, notes=binned.notes, histogram=binned, column=name, frequency="", _table=table)
