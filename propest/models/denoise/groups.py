"""The De-noise page's groups: a curve for each, and the difference of two."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np
import pandas as pd
import param

from propest import analyses
from propest._core import labels
from propest._core.errors import InputError
from propest._core.limits import MOST_BANDS, MOST_CURVES
from propest._core.notes import distinct
from propest.analyses.measurements.groups import likeliest_grouping, named_pair
from propest.models.core.loading import Loaded
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, Work
from propest.models.denoise.binning import binning_options, frequency_role, roles_of
from propest.smoothing.group_centres import difference_name
from propest.smoothing.groups import MOST_GROUPS, CurveDifference, DenoisedGroups
from propest.smoothing.peaks.result import Peaks
from propest.smoothing.registry import DENOISERS

_PAIR = ("first", "second")


@dataclass(frozen=True, eq=False)
class Grouped:
    """``code`` defines ``groups``."""

    groups: DenoisedGroups
    column: str
    by: str
    confidence: float
    code: tuple[str, ...]
    notes: tuple[str, ...]
    counted: analyses.Counted


@dataclass(frozen=True, eq=False, kw_only=True)
class GroupsFit(Report):
    """``difference`` is None if there is one group only. ``peaks`` has those of the chosen groups."""

    grouped: Grouped
    difference: CurveDifference | None
    peaks: dict[Hashable, Peaks]


class GroupsView(View):
    key = "groups"
    title = "Groups"
    guide = Guide(
        text="""
            Each curve is one group's histogram with the noise smoothed away, its band shows the uncertainty, and a
            triangle marks each peak that the chosen groups' data support. The heights are shares of each group, so
            groups of different sizes can be compared. The lower plot subtracts one curve from another: where its band
            lies wholly above or below zero, the two groups differ at those values. The band makes its claim for each
            bin alone, so a short stretch off zero can be chance.
        """,
        formula="difference in a bin = first group's smoothed share − second group's smoothed share",
        source="""
            This goes beyond the paper, which de-noises one histogram at a time (Section 3.1). The curves come from
            propest's own automatic method.
        """,
    )
    column_settings = ("by", *_PAIR)
    resets: ClassVar = dict.fromkeys(("by", "column", "holds", "frequency"), _PAIR)

    by = param.String(label="Group by", doc="The column that names each row's group.")
    first = param.String(label="Difference of", doc="The group whose curve the other is taken from.")
    second = param.String(label="Minus", doc="The group whose curve is taken away.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.group_column = Output(model, choose_group_column)
        self.grouped = Output(model, denoise_each, _cost)
        self.groups: Output[GroupsFit] = Output(model, compare_groups)
        self.output: Output[GroupsFit] = self.groups

    def along_with(self, name: str, value: object) -> Values:
        """The other group stays as it is shown, or swaps places if it is the one chosen."""
        shown = self.groups.result
        if name not in _PAIR or shown is None or shown.difference is None:
            return {}
        other = "second" if name == "first" else "first"
        replaced, kept = (str(getattr(shown.difference, each)) for each in (name, other))
        return {other: replaced if kept == value else kept}


def choose_group_column(loaded: Loaded | None, column: str, frequency: str, by: str) -> str:
    if loaded is None:
        raise InputError("Groups need a table. Choose an example, a file or pasted text.", "source")
    roles = roles_of(loaded.table, column, frequency)
    return by or likeliest_grouping(loaded.table, roles)


def _cost(loaded: Loaded, group_column: str, bins: int) -> Iterator[Work]:
    members, _ = loaded.table.labels(group_column, "by")
    curves = min(members.nunique(), MOST_GROUPS)
    yield Work(curves * bins * DENOISERS["auto"].microseconds_a_bin * SECONDS_A_MICROSECOND, "bins")


def denoise_each(
    loaded: Loaded,
    group_column: str,
    column: str,
    frequency: str,
    bins: int,
    low: float | None,
    high: float | None,
    log: bool,
    confidence: float,
) -> Grouped:
    table = loaded.table
    options = binning_options(table, roles_of(table, column, frequency).column, bins, low, high, log)
    found = analyses.histograms_by_group(
        table,
        column=column or None,
        group=group_column,
        frequency=frequency_role(frequency),
        confidence=confidence,
        **options,
    )
    named = {"column": found.column, "group": found.group, "frequency": found.frequency or False}
    grouping = call("pe.analyses.histograms_by_group", "table", **named, **options, confidence=confidence)
    code = (loaded.code, f"groups = {grouping}.groups")
    notes = (*found.notes, *loaded.notes)
    return Grouped(found.groups, found.column, found.group, confidence, code, notes, found.counted)


def compare_groups(grouped: Grouped, first: str, second: str) -> GroupsFit:
    groups = grouped.groups
    pair = named_pair(groups, first, second) if len(groups.curves) > 1 else None
    steps = ["print(groups.to_frame())"]
    difference = None
    named = []
    if pair is not None:
        difference = groups.difference(*pair)
        places = [list(groups.curves).index(label) for label in pair]
        is_literal = all(isinstance(label, str | int) for label in pair)
        named = [repr(label) for label in pair] if is_literal else [f"list(groups.curves)[{at}]" for at in places]
        steps.append(f"print({call('groups.difference', *named)}.to_frame())")
    steps += [f"print({call('groups.summary', *named)})", "print(groups.peaks())"]

    chosen = pair or tuple(groups.curves)
    found = groups.peaks(*chosen)
    notes = [] if difference is None else [_in_words(difference, grouped.confidence)]
    notes += [f"{label}: {each.describe()}" for label, each in found.items()]
    notes += grouped.notes
    if any(groups.histogram.overflow):
        notes.insert(0, "A hatched bar is a group's share beyond the edge, which its curve leaves out.")
    if len(groups.curves) > MOST_CURVES:
        notes.append(f"The chosen two and the largest others are drawn, {MOST_CURVES} in all. The CSV has every group.")
    if len(groups.curves) > MOST_BANDS:
        notes.append("Only the chosen two show their bands.")
    for label in () if difference is None else (difference.first, difference.second):
        notes += [f"{label}: {note}" for note in groups.curves[label].notes]
    return GroupsFit(
        caption=groups.describe(*pair or ()),
        table=partial(_table, groups, difference),
        code=python_lines(*grouped.code, *steps),
        notes=distinct(notes),
        counted=grouped.counted,
        grouped=grouped,
        difference=difference,
        peaks=found,
    )


def _in_words(gap: CurveDifference, confidence: float) -> str:
    higher, lower = np.sum(gap.lower > 0), np.sum(gap.upper < 0)
    return (
        f"By the {100 * confidence:g}% band of their difference, {labels.listed([gap.first])} has a larger share than "
        f"{labels.listed([gap.second])} in {higher:,} of {gap.estimate.size:,} bins, and a smaller one in {lower:,}. "
        "The band holds bin by bin, so a short stretch can be chance, and a modest shift may show in no single bin."
    )


def _table(groups: DenoisedGroups, gap: CurveDifference | None) -> pd.DataFrame:
    """The groups' rows, and then those of the difference, which have no count."""
    curves = groups.to_frame().astype({"count": "Int64"})
    if gap is None:
        return curves
    rows = gap.to_frame().assign(group=difference_name((gap.first, gap.second)))
    return pd.concat([curves, rows], ignore_index=True)
