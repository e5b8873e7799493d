"""From each layout of a table to one form: a list of answers, each with its group and its number of cases."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from propest._core import checks, labels
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.meanings import truth_of
from propest._core.notes import warning
from propest.analyses import headings
from propest.analyses.answers import cells
from propest.analyses.answers.amounts import counts_in, percentage_notes, successes_in
from propest.analyses.answers.boxes import box_families, is_a_tick, ticked
from propest.analyses.answers.choices import Choices
from propest.analyses.answers.roles import BLANKS, HEADINGS, Roles
from propest.analyses.answers.totals import total_rows
from propest.analyses.counted import LeftOut, left_out
from propest.io.table import Table

BLANK = "(blank)"
_NONE_TICKED = "(none ticked)"
_SUCCESS_AND_FAILURE = ["success", "failure"]

Layout = Literal["labels", "trials", "headings", "tick", "choices"]


@dataclass(frozen=True, eq=False)
class Entries:
    """``rows`` has the table's row for each entry. ``success`` is set by a layout that leaves no choice of it.

    ``unanswered`` has the trials whose successes are blank. They count for nothing, but were sampled.
    """

    layout: Layout
    answers: pd.Series
    rows: Integers
    counts: Floats
    headings: pd.Series | None = None
    success: tuple[str, ...] = ()
    choices: Choices | None = None
    left_out: tuple[LeftOut, ...] = ()
    notes: list[str] = field(default_factory=list)
    unanswered: Floats | float = 0.0

    def without(self, is_dropped: Flags, part: LeftOut) -> "Entries":
        """These entries count no cases. They stay in the list, so that it lines up with the table."""
        counts = np.where(is_dropped, 0, self.counts)
        answers = _masked(self.answers, is_dropped)
        return replace(self, answers=answers, counts=counts, left_out=self.left_out + left_out(part))


def _masked(values: pd.Series, is_dropped: Flags) -> pd.Series:
    """A categorical loses the labels that only the dropped entries had."""
    if not is_dropped.any():
        return values
    if not isinstance(values.dtype, pd.CategoricalDtype):
        return pd.Series(np.where(is_dropped, np.nan, values.to_numpy(object)), dtype=object)
    gone = set(values[is_dropped].dropna()) - set(values[~is_dropped].dropna())
    return values.mask(is_dropped).cat.remove_categories(list(gone))


def read_entries(table: Table, roles: Roles) -> Entries:
    if roles.wide_columns:
        return _from_cross_table(table, roles)
    if trials := roles.column("trials"):
        return _from_trials(table, str(roles.answer), trials)
    entries = _from_answers(table, roles) if roles.answer in table.columns else _from_boxes(table, str(roles.answer))
    if name := roles.column("counts"):
        counts, notes = counts_in(table, name, "counts")
        entries = replace(entries, counts=counts, notes=[*entries.notes, *notes])
        entries = _without_totals(entries, table, counts[:, None], [name])
        entries.notes.extend(percentage_notes(table, [name], entries.counts, _groups_of(table, roles)))
        return _without_gaps(entries)
    return entries


def label_column(table: Table, name: str, role: str, roles: Roles) -> tuple[pd.Series, list[str]]:
    """A word that the user has named is a label, even if it looks like a gap. Dates keep the order of time."""
    named = [str(label) for label in labels.one_or_several(roles.success)]
    values, notes = table.labels(name, role, named if role != "group" else [])
    if table.is_settled(name) and values.dtype.kind == "O":
        times = table.column(name).values
        if times.dtype.kind in "Mm":
            in_order = values.iloc[np.argsort(times.to_numpy(), kind="stable")].dropna().unique()
            values = pd.Series(pd.Categorical(values, in_order))
    return values, notes


def _groups_of(table: Table, roles: Roles) -> Integers:
    name = roles.column("group")
    return pd.factorize(table.labels(name)[0])[0] if name else np.zeros(table.rows, np.int64)


def _from_answers(table: Table, roles: Roles) -> Entries:
    name = str(roles.answer)
    answers, notes = label_column(table, name, "answer", roles)
    entries = Entries("labels", answers, np.arange(table.rows), np.ones(table.rows), notes=notes)
    if roles.blanks is False or not answers.hasnans:
        return entries
    found = answers.dropna().unique().tolist() if roles.blanks or answers.nunique() == 1 else []
    is_tick = is_a_tick(found, name)
    if roles.blanks or is_tick:
        if roles.blanks is None:
            notes.append(
                warning(
                    f"{name!r} looks like a tick box, so a blank cell counts as not ticked. "
                    "If a blank means that the question was not answered, turn the blanks option off.",
                    BLANKS,
                )
            )
        filled = pd.Series(np.where(answers.isna(), BLANK, answers.astype(object)), dtype=object)
        success = tuple(found) if len(found) == 1 else ()
        return replace(entries, layout="tick" if is_tick else "labels", answers=filled, success=success)
    if len(found) == 1 and truth_of(found[0]) is not False:
        notes.append(
            warning(
                f"The only answer in {name!r} is {labels.listed(found)}, and blank cells are left out. "
                "If a blank means “not ticked”, turn the blanks option on.",
                BLANKS,
            )
        )
    return entries


def _from_boxes(table: Table, question: str) -> Entries:
    """Each row's ticks become one label, as if they had been listed in one cell."""
    boxes = box_families(table)[question]
    ticks = np.column_stack([ticked(table.labels(name)[0]) for name in boxes.values()])
    patterns, pattern_of_row = np.unique(ticks, axis=0, return_inverse=True)
    names = np.array(list(boxes), dtype=object)
    listed = np.array(["; ".join(names[pattern]) or _NONE_TICKED for pattern in patterns], dtype=object)
    choices: Choices = {name: frozenset(listed[patterns[:, place]]) for place, name in enumerate(names)}
    notes: list[str] = []
    if none := int((~ticks.any(axis=1)).sum()):
        notes.append(
            warning(
                f"{none:,} row(s) have no box of {question!r} ticked, and count as choosing nothing. "
                f"If they skipped the question, set the leave_out option to {_NONE_TICKED!r}."
            )
        )
    answers = pd.Series(listed[pattern_of_row.ravel()], dtype=object)
    return Entries("choices", answers, np.arange(table.rows), np.ones(table.rows), choices=choices, notes=notes)


def _from_trials(table: Table, answer: str, trials_name: str) -> Entries:
    """Each row becomes two entries, one of its successes and one of its failures."""
    if answer == trials_name:
        written, notes = table.labels(answer, "answer")
        successes, trials = cells.fractions_in(written).T
        if np.isnan(trials).all():
            raise InputError("The successes and the trials must be two different columns.", "trials")
        if strays := list(written[np.isnan(trials)].dropna().unique()):
            notes.append(warning(f"Cells of {answer!r} such as {labels.listed(strays)} are no fractions."))
    else:
        trials, notes = counts_in(table, trials_name, "trials")
        successes, more = successes_in(table, answer, trials)
        notes += more
    if (too_many := successes > trials).any():
        row = int(too_many.argmax())
        raise InputError(
            f"Successes cannot exceed their trials, but data row {row + 1} has {successes[row]:g} of {trials[row]:g}. "
            "If each row is one case, set the trials option to none.",
            "trials",
        )

    successes = np.where(np.isnan(trials), np.nan, successes)
    answers = pd.Series(pd.Categorical(np.repeat(_SUCCESS_AND_FAILURE, table.rows)))
    counts = np.concatenate([successes, trials - successes])
    entries = Entries("trials", answers, np.tile(np.arange(table.rows), 2), counts, success=("success",), notes=notes)
    entries = _without_totals(entries, table, trials[:, None], [answer, trials_name])
    once_a_row = np.concatenate([np.nan_to_num(trials), np.zeros(table.rows)])
    return _without_gaps(replace(entries, unanswered=np.where(np.isnan(entries.counts), once_a_row, 0)))


def _from_cross_table(table: Table, roles: Roles) -> Entries:
    """Each cell becomes an entry."""
    notes: list[str] = []
    columns = {}
    for name in roles.wide_columns:
        columns[name], more = counts_in(table, name, "wide")
        notes += more
    for name in _total_columns(columns):
        notes.append(f"The column {name!r} sums up the others, and is left out.")
        del columns[name]

    amounts = np.column_stack(list(columns.values()))
    rows = np.tile(np.arange(table.rows), len(columns))
    names = pd.Series(pd.Categorical(np.repeat(list(columns), table.rows), list(columns)))
    if roles.answer == HEADINGS:
        entries = Entries("headings", names, rows, amounts.T.ravel(), names, notes=notes)
    else:
        answers, more = label_column(table, str(roles.answer), "answer", roles)
        answers = answers.iloc[rows].reset_index(drop=True)
        entries = Entries("labels", answers, rows, amounts.T.ravel(), names, notes=notes + more)

    entries = _without_totals(entries, table, amounts, roles.wide_columns)
    entries.notes.extend(percentage_notes(table, list(columns), entries.counts, rows))
    if gaps := int(np.isnan(entries.counts).sum()):
        entries.notes.append(warning(f"{gaps:,} cell(s) of the cross-table hold no count, and are taken as 0."))
    return replace(entries, counts=np.nan_to_num(entries.counts))


def _total_columns(columns: dict[str, Floats]) -> list[str]:
    everything = np.nansum(list(columns.values()), axis=0)
    named = [name for name in columns if headings.suggests_total(name) and len(columns) > 2]
    return [name for name in named if np.array_equal(2 * np.nan_to_num(columns[name]), everything)]


def _without_totals(entries: Entries, table: Table, amounts: Floats, names: Sequence[str]) -> Entries:
    is_total, notes = total_rows(table, amounts, names)
    entries.notes.extend(notes)
    return entries.without(is_total[entries.rows], LeftOut(int(is_total.sum()), "row", "of totals"))


def _without_gaps(entries: Entries) -> Entries:
    lacks_count = np.isnan(entries.counts)
    rows = np.unique(entries.rows[lacks_count]).size
    if rows:
        entries.notes.append(warning(f"{rows:,} row(s) have no number of cases, and are left out."))
    kept = entries.without(lacks_count, LeftOut(rows, "row", "with no count"))
    checks.whole_numbers(kept.counts, "counts")
    return kept
