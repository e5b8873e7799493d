"""The De-noise page's groups: a curve for each, and the difference of two."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.errors import InputError
from propest._core.limits import MOST_BANDS, MOST_CURVES
from propest._core.wording import counted
from propest.io.table import Table
from propest.io.table_histogram import likeliest_column
from propest.models.core.loading import Loaded
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, check_work
from propest.models.denoise.histogram_source import binning_options
from propest.smoothing.groups import FEWEST_VALUES, MOST_GROUPS, CurveDifference, DenoisedGroups, denoise_groups
from propest.smoothing.registry import DENOISERS


@dataclass(frozen=True, eq=False)
class Grouped:
    """``code`` defines ``groups``."""

    groups: DenoisedGroups
    column: str
    by: str
    confidence: float
    code: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupsFit(Report):
    """``difference`` is None if there is one group only."""

    grouped: Grouped
    difference: CurveDifference | None


def grouping_columns(table: Table, column: str) -> list[str]:
    """The other columns that have a group large enough for a curve. Those of text come first."""
    names = [name for name in table.columns if name != column and table.is_settled(name)]
    sizes = {name: table.column(name).values.value_counts() for name in names}
    usable = [name for name in names if 0 < (sizes[name] >= FEWEST_VALUES).sum() <= MOST_GROUPS]
    measured = table.names_of("ifMm")
    return sorted(usable, key=lambda name: (sizes[name].size == 1, name in measured))


def likeliest_grouping(table: Table, column: str) -> str:
    if names := grouping_columns(table, column):
        return names[0]
    raise InputError(f"No other column names groups of {FEWEST_VALUES} or more rows.", "by")


def denoise_each(
    loaded: Loaded | None,
    column: str,
    by: str,
    bins: int,
    low: float | None,
    high: float | None,
    log: bool,
    confidence: float,
) -> Grouped:
    if loaded is None:
        raise InputError("Groups need a table. Choose an example, a file or pasted text.", "source")
    table = loaded.table
    name = table.heading(column or likeliest_column(table, counts=False))
    by = table.heading(by or likeliest_grouping(table, name))
    members = table.column(by, "by").values
    curves = min(members.nunique(), MOST_GROUPS)
    check_work(curves * bins * DENOISERS["auto"].microseconds_a_bin * SECONDS_A_MICROSECOND, "bins")

    values, steps = _values(table, name)
    options = binning_options(table, name, bins, low, high, log)
    groups = denoise_groups(values, members, confidence=confidence, **options)
    last_step = "groups = " + call("pe.denoise_groups", "values", f"table[{by!r}]", confidence=confidence, **options)
    notes = (*table.notes, *table.values(name, "ifMm")[1], *groups.notes, *loaded.notes)
    return Grouped(groups, name, by, confidence, (loaded.code, *steps, last_step), notes)


def _values(table: Table, name: str) -> tuple[pd.Series, list[str]]:
    """The column row by row, with what a DataFrame cannot hold restored, and code that calls it ``values``."""
    column = table.column(name)
    values, _ = table.values(name, "ifMm")
    if column.is_time_of_day:
        steps = ["import pandas as pd", f"values = (pd.Timestamp(0) + table[{name!r}]).dt.time"]
        return (pd.Timestamp(0) + values).dt.time, steps

    censored: dict[int, str] = {}
    for sign, ends in (("<", column.below), (">", column.above)):
        if ends is not None:
            censored |= {int(row): f"{sign}{float(ends[row])!r}" for row in np.flatnonzero(np.isfinite(ends))}
    if not censored:
        return values, [f"values = table[{name!r}]"]
    cells = [censored.get(row, value) for row, value in enumerate(values)]
    restored = f"values = [censored.get(row, value) for row, value in enumerate(table[{name!r}])]"
    return pd.Series(cells, values.index, dtype=object), [f"censored = {censored}", restored]


def compare_groups(grouped: Grouped, first: str, second: str) -> GroupsFit:
    groups = grouped.groups
    caption = f"{counted(len(groups.curves), 'de-noised curve')}, one for each {grouped.by}. "
    steps = ["print(groups.to_frame())"]
    difference = None
    if len(groups.curves) > 1:
        pair = _chosen_pair(groups, first, second)
        difference = groups.difference(*pair)
        caption += _in_words(difference, grouped.confidence)
        places = [list(groups.curves).index(label) for label in pair]
        is_literal = all(isinstance(label, str | int) for label in pair)
        named = [repr(label) for label in pair] if is_literal else [f"list(groups.curves)[{at}]" for at in places]
        steps.append(f"print({call('groups.difference', *named)}.to_frame())")

    notes = list(grouped.notes)
    if any(groups.histogram.overflow):
        notes.insert(0, "A hatched bar is a group's share beyond the edge, which its curve leaves out.")
    if len(groups.curves) > MOST_CURVES:
        notes.append(f"The chosen two and the largest others are drawn, {MOST_CURVES} in all. The CSV has every group.")
    if len(groups.curves) > MOST_BANDS:
        notes.append("Only the chosen two show their bands.")
    for label in () if difference is None else (difference.first, difference.second):
        notes += [f"{label}: {note}" for note in groups.curves[label].notes]
    return GroupsFit(
        caption=caption.strip(),
        table=partial(_table, groups, difference),
        code=python_lines(*grouped.code, *steps),
        notes=tuple(dict.fromkeys(notes)),
        grouped=grouped,
        difference=difference,
    )


def _chosen_pair(groups: DenoisedGroups, first: str, second: str) -> tuple[Hashable, Hashable]:
    """The groups of these names. The largest stand in for those that are not named."""
    by_name = {str(label): label for label in groups.curves}
    for name, setting in ((first, "first"), (second, "second")):
        if name and name not in by_name:
            known = labels.listed(list(groups.curves))
            raise InputError(f"There is no curve for {labels.listed([name])}. The groups are {known}.", setting)
    others = [name for name in by_name if name not in (first, second)]
    others.sort(key=lambda name: groups.curves[by_name[name]].trials)
    return by_name[first or others.pop()], by_name[second or others.pop()]


def _in_words(gap: CurveDifference, confidence: float) -> str:
    higher, lower = np.sum(gap.lower > 0), np.sum(gap.upper < 0)
    return (
        f"By the {100 * confidence:g}% band of their difference, {labels.listed([gap.first])} has a larger share than "
        f"{labels.listed([gap.second])} in {higher:,} of {gap.estimate.size:,} bins, and a smaller one in {lower:,}. "
        "The band holds bin by bin, so a short stretch can be chance."
    )


def _table(groups: DenoisedGroups, gap: CurveDifference | None) -> pd.DataFrame:
    """The groups' rows, and then those of the difference, which have no count."""
    curves = groups.to_frame().astype({"count": "Int64"})
    if gap is None:
        return curves
    rows = gap.to_frame().assign(group=f"Difference: {gap.first} minus {gap.second}")
    return pd.concat([curves, rows], ignore_index=True)
