"""The de-noised histogram of one column, in each of the groups that another names."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core.errors import InputError
from propest._core.notes import distinct
from propest.analyses.counted import Analysis, LeftOut, left_out
from propest.analyses.measurements.cases import Measured, measured_cases
from propest.analyses.measurements.columns import OptionalRole, Roles, holds_counts, identifies_rows
from propest.analyses.tables import TableLike, as_table
from propest.histograms.binning import Bounds, bin_observations
from propest.io.table import Table
from propest.smoothing.groups import FEWEST_VALUES, MOST_GROUPS, DenoisedGroups, denoise_members


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class GroupCurves(Analysis):
    """The result of `histograms_by_group`.

    Attributes
    ----------
    groups : DenoisedGroups
        Each group's curve, and the ``difference`` of any two.
    column, group, frequency : str
        The columns that were used. ``frequency`` is empty where each row is one case.
    """

    groups: DenoisedGroups
    column: str
    group: str
    frequency: str

    def to_frame(self) -> pd.DataFrame:
        """A row for each group and bin."""
        return self.groups.to_frame()

    def _answer(self) -> str:
        return repr(replace(self.groups, notes=()))


def histograms_by_group(
    table: TableLike,
    *,
    column: str | None = None,
    group: str | None = None,
    frequency: OptionalRole = None,
    method: str = "auto",
    confidence: float = 0.95,
    bins: int | None = None,
    bounds: Bounds | None = None,
    log: bool = False,
) -> GroupCurves:
    """Estimate the smooth distribution of a column in each group, on bins that all groups share.

    Parameters
    ----------
    table : Table, DataFrame or path
    column, frequency : optional
        As in `histogram`.
    group : str, optional
        The column that names each row's group. A file's labels stay as it spells them.
        The default is the likeliest column, which ``counted`` names.
    method, confidence, bins, bounds, log : optional
        As in `propest.denoise_groups`.

    Returns
    -------
    GroupCurves
        With ``groups``, ``counted``, ``notes`` and ``to_frame()``.

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.analyses.histograms_by_group(pe.load_example("penguins"), column="body_mass_g", group="sex")
    >>> list(found.groups.curves)
    ['female', 'male']
    >>> found.counted.figures()["Left out"]
    '2 rows with no value; 9 cases with no group'
    """
    table = as_table(table)
    measured = measured_cases(table, column, frequency)
    name = likeliest_grouping(table, measured.roles) if group is None else table.heading(group)
    labels, label_notes = table.labels(name, "group")
    pooled = bin_observations(measured.observations(), bins, bounds, log)
    pooled = replace(pooled, notes=distinct(measured.notes, label_notes, pooled.notes))

    rows = measured.rows
    members = labels.iloc[rows]
    values = measured.numbers[rows], measured.below[rows], measured.above[rows]
    try:
        groups = denoise_members(pooled, *values, members, method, confidence)
    except InputError as error:
        raise InputError(str(error), "group" if error.argument == "by" else error.argument) from None
    return _result(measured, name, groups, ungrouped=int(members.isna().sum()))


def _result(measured: Measured, name: str, groups: DenoisedGroups, ungrouped: int) -> GroupCurves:
    before = measured.counted
    cases = sum(int(curve.trials) for curve in groups.curves.values())
    lost = left_out(
        LeftOut(ungrouped, "case", "with no group"),
        LeftOut(before.cases - ungrouped - cases, "case", "in groups too small for a curve"),
    )
    counted = replace(before, cases=cases, columns={**before.columns, "Group": name}, left_out=before.left_out + lost)
    column, frequency = measured.roles
    return GroupCurves(
        counted=counted, notes=groups.notes, groups=groups, column=column, group=name, frequency=frequency
    )


def grouping_columns(table: Table, roles: Roles) -> list[str]:
    """The other columns that have a group large enough for a curve. Text comes first, and then large groups."""
    cases = pd.Series(np.ones(table.rows))
    if roles.frequency in table.names_of("if") and holds_counts(table, roles.frequency):
        cases = table.values(roles.frequency)[0]
    names = [name for name in table.columns if name not in roles and table.is_settled(name)]
    sizes = {name: cases.groupby(table.column(name).values, sort=False, observed=True).sum() for name in names}
    usable = [name for name in names if 0 < (sizes[name] >= FEWEST_VALUES).sum() <= MOST_GROUPS]
    # With frequencies even one row can be large enough, but its number names no group.
    usable = [name for name in usable if not (sizes[name].size == table.rows and identifies_rows(table, name))]
    measured = [name for name in table.names_of("ifMm") if not table.is_digits(name)]
    is_sparse = {name: 2 * sizes[name][sizes[name] >= FEWEST_VALUES].sum() < cases.sum() for name in usable}
    return sorted(usable, key=lambda name: (sizes[name].size == 1, name in measured, is_sparse[name]))


def likeliest_grouping(table: Table, roles: Roles) -> str:
    if names := grouping_columns(table, roles):
        return names[0]
    raise InputError(f"No other column names groups of {FEWEST_VALUES} or more cases.", "group")


def named_pair(groups: DenoisedGroups, first: str, second: str) -> tuple[Hashable, Hashable] | None:
    """The groups that these texts name. The largest stand in for those that are empty."""
    by_name = {str(label): label for label in groups.curves}
    names = (_as_spelled(name, by_name) for name in (first, second))
    return groups.pair(*(by_name.get(name, name) if name else None for name in names))


def _as_spelled(name: str, known: Collection[str]) -> str:
    """A link or a command may name a group by its number, as in 1.0 for the file's "01"."""
    if name in known:
        return name
    number, *numbers = pd.to_numeric(pd.Series([name, *known], dtype=object), errors="coerce")
    return next((label for label, each in zip(known, numbers, strict=True) if each == number), name)
