"""Counting a table's answers by group, which is the first step of every analysis of proportions."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.checks import Flags, Integers
from propest._core.errors import InputError
from propest._core.notes import Note, distinct, warning, without_kinds
from propest._core.tabulation import LEFT_OUT, SUCCESS, Tabulation, tabulate
from propest.analyses.answers.choices import Choices, find_choices
from propest.analyses.answers.design import DesignedCases, designed_cases
from propest.analyses.answers.layouts import Entries, Layout, label_column, read_entries
from propest.analyses.answers.proposal import propose_roles
from propest.analyses.answers.roles import COLUMN_ROLES, DESIGN_ROLES, HEADINGS, SPLIT, WIDE, Roles
from propest.analyses.answers.success import Basis, choose_success, near_miss_notes, successful_cells
from propest.analyses.counted import Analysis, Counted, LeftOut, left_out
from propest.analyses.tables import TableLike, as_table
from propest.io.table import Table

# With more than this share of the cases missing, those that are left may well differ from them.
_MUCH_MISSING = 0.25
_ROLE_OF_ARGUMENT = {"values": "answer", "by": "group"}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Tally(Analysis):
    """A table's answers, counted by group. It can stand for its table in any analysis of proportions.

    Attributes
    ----------
    roles : Roles
        The roles that were used, whether given or proposed.
    tabulation : Tabulation
        The counts. For pairs, its groups are the second answers.
    success : tuple
        The answers, or the choices, that count as a success.
    """

    roles: Roles
    tabulation: Tabulation
    success: tuple[Hashable, ...]
    success_basis: Basis
    layout: Layout
    choices: Choices | None
    design: DesignedCases | None = None

    @property
    def answers(self) -> tuple[Hashable, ...]:
        """The different answers, or the choices where a case can make several."""
        return tuple(self.choices or self.tabulation.categories)

    @property
    def is_grouped(self) -> bool:
        return self.roles.column("group") is not None

    def place_of(self, group: Hashable, argument: str) -> int:
        if not self.is_grouped:
            raise InputError("There are no groups to choose from. Name a column of groups.", "group")
        groups = self.tabulation.groups
        return groups.index(labels.find(group, groups, self.roles.merge, "group", argument))

    def cases_of(self, places: Sequence[int] | None) -> Integers:
        """Each category's cases, in a row for each of these groups. None gives one row, of all cases together."""
        found = self.tabulation
        return (found.counts + found.ungrouped)[None] if places is None else found.table[list(places)]

    def successes_of(self, places: Sequence[int] | None) -> tuple[Integers, Integers]:
        """The successes and the trials, likewise."""
        cases = self.cases_of(places)
        return cases[:, self.holding(self.success)].sum(axis=1), cases.sum(axis=1)

    def holding(self, answers: Sequence[Hashable]) -> Flags:
        """Which categories are one of these answers, or list one."""
        cells = successful_cells(answers, self.choices)
        return np.array([category in cells for category in self.tabulation.categories])

    def counted_in(self, places: Sequence[int] | None) -> Counted:
        """What a result has counted that uses these groups, or all cases together."""
        if places is None:
            return self.counted
        cases = int(self.cases_of(places).sum())
        others = LeftOut(int(self.tabulation.table.sum()) - cases, "case", "in other groups")
        ungrouped = LeftOut(self.tabulation.missing_groups, "case", "with no group")
        counted = replace(self.counted, cases=cases, left_out=self.counted.left_out + left_out(ungrouped, others))
        return self.design.described(counted, places) if self.design else counted

    def to_frame(self) -> pd.DataFrame:
        """A row for each group, and a column for each category."""
        return self.tabulation.to_frame()

    def _answer(self) -> str:
        return self.to_frame().to_string(max_rows=20, max_cols=12)


Countable: TypeAlias = TableLike | Tally


def tally(table: TableLike, roles: Roles | None = None) -> Tally:
    """Count the answers in a table of cases, of frequencies, or of successes and trials, or in a cross-table.

    Parameters
    ----------
    table : DataFrame, path or Table
    roles : Roles, optional
        Those that are not given are proposed, and the notes say so.

    Returns
    -------
    Tally

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> poll = pd.DataFrame({"answer": ["yes", "no", "Total"], "n": [12, 28, 40]})
    >>> analyses.tally(poll).counted.figures()
    {'Rows read': '3', 'Cases counted': '40', 'Left out': '1 row of totals'}
    """
    table = as_table(table)
    proposal = propose_roles(table, roles)
    roles = proposal.roles
    _check_apart(roles)
    entries = read_entries(table, roles)
    groups, group_notes = _groups(table, roles, entries)
    sampled = entries.counts + entries.unanswered
    entries, groups = _without_named(entries, groups, roles)
    found = _tabulated(entries, groups, roles)
    design = designed_cases(table, roles, entries, sampled, groups, found)

    choices, choice_notes = _choices(entries, found, roles)
    answers = (*(choices or ()), *found.categories, *(found.groups if roles.second else ()))
    success = choose_success(tuple(dict.fromkeys(answers)), roles, entries.success)
    cells = successful_cells(success.labels, choices)
    near_misses = near_miss_notes(success.labels, [label for label in found.categories if label not in cells])

    own_notes = without_kinds(found.notes, LEFT_OUT, SUCCESS)
    notes = distinct(proposal.notes, entries.notes, group_notes, choice_notes, own_notes, success.notes, near_misses)
    counted = _counted(table, roles, entries, found, success.labels)
    return Tally(
        counted=design.described(counted, None) if design else counted,
        notes=distinct(notes, _missing_notes(found), design.notes if design else (), table.notes),
        roles=roles,
        tabulation=replace(found, success=tuple(label for label in found.categories if label in cells)),
        success=success.labels,
        success_basis=success.basis,
        layout="choices" if choices else entries.layout,
        choices=choices,
        design=design,
    )


def as_tally(table: Countable, roles: Roles | None, needs: str = "") -> Tally:
    """``needs`` is a role that must have a column, which is proposed if none is named."""
    if isinstance(table, Tally):
        if roles is not None:
            raise InputError("A Tally is counted already, so it takes no roles.", "roles")
        if needs and table.roles.column(needs) is None:
            raise InputError(f"This analysis needs a column for the {needs} option.", needs)
        return table
    roles = roles or Roles()
    if needs and getattr(roles, needs, None) is None:
        roles = replace(roles, **{needs: True})  # type: ignore[arg-type]
    return as_tally(tally(table, roles), None, needs)


def _check_apart(roles: Roles) -> None:
    if roles.second == roles.answer:
        raise InputError(f"Choose the column with the other answer of each pair, beside {roles.answer!r}.", "second")
    for role in DESIGN_ROLES:
        name = roles.column(role)
        if name and name in (roles.answer, roles.counts, *roles.wide_columns):
            raise InputError(f"Column {name!r} holds what is counted, so it cannot be the {role} too.", role)


def _groups(table: Table, roles: Roles, entries: Entries) -> tuple[pd.Series | None, list[str]]:
    """Each entry's group, or its second answer."""
    role = "second" if roles.second else "group"
    name = roles.column(role)
    if name is None or name == HEADINGS:
        return (entries.headings if name else None), []
    values, notes = label_column(table, name, role, roles)
    return values.iloc[entries.rows].reset_index(drop=True), notes


def _without_named(entries: Entries, groups: pd.Series | None, roles: Roles) -> tuple[Entries, pd.Series | None]:
    columns = [entries.answers] if groups is None else [entries.answers, groups]
    for wanted in labels.one_or_several(roles.leave_out):
        present = [label for column in columns for label in column.dropna().unique().tolist()]
        label = labels.find(wanted, present, roles.merge, "label", "leave_out")
        is_named = np.any([column.isin([label]).to_numpy() for column in columns], axis=0)
        cases = int(entries.counts[is_named].sum())
        entries = entries.without(is_named, LeftOut(cases, "pair" if roles.second else "case", f"with “{label}”"))
    return entries, groups


def _tabulated(entries: Entries, groups: pd.Series | None, roles: Roles) -> Tabulation:
    try:
        return tabulate(entries.answers, groups, counts=entries.counts, merge=roles.merge)
    except InputError as error:
        role = _ROLE_OF_ARGUMENT.get(error.argument or "", error.argument)
        raise InputError(str(error), "second" if role == "group" and roles.second else role) from None


def _choices(entries: Entries, found: Tabulation, roles: Roles) -> tuple[Choices | None, list[str]]:
    if entries.choices or entries.layout != "labels" or roles.split is False:
        return entries.choices, []
    choices = find_choices(found.categories, is_sure=bool(roles.split))
    if choices is None or roles.split:
        return choices, []
    example = max(map(str, found.categories), key=len)
    words = f"Cells such as {labels.listed([example])} hold several choices, and count for each of them."
    return choices, [Note(f"{words} To take each cell as one answer, turn the split option off.", kind=SPLIT)]


def _missing_notes(found: Tabulation) -> list[str]:
    lost = found.missing + found.missing_groups
    share = lost / (lost + found.table.sum())
    if share <= _MUCH_MISSING:
        return []
    return [warning(f"{share:.0%} of the cases have a blank in a column that is used. The rest may differ from them.")]


def _counted(table: Table, roles: Roles, entries: Entries, found: Tabulation, success: Sequence[Hashable]) -> Counted:
    columns = {each.label: name for role, each in COLUMN_ROLES.items() if (name := roles.column(role))}
    if roles.wide_columns:
        columns[WIDE.label] = ", ".join(roles.wide_columns)
    return Counted(
        rows=table.rows,
        cases=int(found.table.sum()) + found.missing_groups,
        columns=columns,
        success=str(roles.answer) if entries.layout == "trials" else " or ".join(map(str, success)),
        left_out=entries.left_out + left_out(LeftOut(found.missing, "case", "with no answer")),
    )
