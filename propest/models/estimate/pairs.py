"""The four cells of paired answers: typed, or counted from two columns of a table."""

from collections.abc import Hashable

import numpy as np

from propest._core.errors import InputError
from propest._core.labels import listed, near_duplicates
from propest._core.tabulation import Tabulation, tabulate
from propest._core.wording import counted
from propest.io.table import Table
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call
from propest.models.estimate.source import MOST_LABELS, Tally
from propest.models.estimate.two_groups_counts import Cells, Compared, share_in_words

# A guess looks at no more rows than this, since the selector asks for it at every change.
_ROWS_SAMPLED = 2000


def typed_pairs(both: int, only_first: int, only_second: int, neither: int) -> Cells:
    return both, only_first, only_second, neither


def second_answers(table: Table, first: str, second_column: str) -> str:
    """Without a choice, the first other column that has the same labels. It is empty if there is none."""
    if second_column:
        return table.heading(second_column)

    def labels(name: str) -> set[Hashable]:
        return set(table.column(name).values.head(_ROWS_SAMPLED).dropna())

    wanted = labels(first)
    others = (name for name in table.columns if name != first and table.is_settled(name))
    return next((name for name in others if labels(name) == wanted), "")


def paired(loaded: Loaded | None, tally: Tally, typed: Cells, second_column: str, merge: bool) -> Compared:
    if loaded is None or tally.tabulation is None or tally.roles is None:
        if not sum(typed):
            raise InputError("There are no pairs: all four counts are 0.", "both")
        opening = f"The outcome occurred {_shares(typed, 'the first time', 'the second time')}"
        return Compared(paired=True, cells=typed, opening=opening, code=(f"cells = {typed}",))

    if tally.roles.trials:
        raise InputError("Rows of successes and trials do not say which answers are pairs.", "trials_column")
    table, first = loaded.table, tally.roles.answers
    second = table.heading(second_answers(table, first, second_column))
    if second in ("", first):
        raise InputError(
            f"Choose the column that holds the other answer of each pair, beside {first!r}.", "second_column"
        )
    seconds, notes = table.values(second, "ifObMm", "second_column")
    if seconds.nunique() > MOST_LABELS:
        raise InputError(f"Column {second!r} has too many different values to be answers.", "second_column")
    firsts, first_notes = table.values(first, "ifObMm")
    cases = table.values(tally.roles.cases)[0] if tally.roles.cases else None
    crossed = tabulate(firsts, seconds, counts=cases, merge=merge)

    rows = _places(crossed.groups, tally.tabulation.success, merge)
    columns = _places(crossed.categories, tally.tabulation.success, merge)
    cells = _cells(crossed.table, rows, columns)
    notes = [*_pairing_notes(crossed, tally.tabulation, second, merge), *first_notes, *notes]
    weights = [f"counts=table[{tally.roles.cases!r}]"] if tally.roles.cases else []
    code = (
        loaded.code,
        "crossed = " + call("pe.tabulate", f"table[{first!r}]", f"by=table[{second!r}]", *weights, merge=merge),
        f"rows, columns = {rows}, {columns}  # The successes among crossed.groups and crossed.categories",
        "both = crossed.table[rows][:, columns].sum()",
        "first, second = crossed.table[:, columns].sum(), crossed.table[rows].sum()",
        "cells = both, first - both, second - both, crossed.table.sum() - first - second + both",
    )
    outcome = " or ".join(f"“{label}”" for label in tally.tabulation.success)
    opening = f"The answer was {outcome} {_shares(cells, f'for “{first}”', f'for “{second}”')}"
    return Compared(paired=True, cells=cells, opening=opening, code=code, cautions=tuple(notes), notes=loaded.notes)


def _places(labels: tuple[Hashable, ...], wanted: tuple[Hashable, ...], merge: bool) -> list[int]:
    """Each column is merged under its own commonest spelling, so the two can still differ."""
    spellings = set(wanted)
    if merge:
        for alike in near_duplicates(labels + wanted):
            if not spellings.isdisjoint(alike):
                spellings.update(alike)
    return [place for place, label in enumerate(labels) if label in spellings]


def _cells(table: np.ndarray, rows: list[int], columns: list[int]) -> Cells:
    both = int(table[rows][:, columns].sum())
    first, second = int(table[:, columns].sum()), int(table[rows].sum())
    return both, first - both, second - both, int(table.sum()) - first - second + both


def _pairing_notes(crossed: Tabulation, firsts: Tabulation, second: str, merge: bool) -> list[str]:
    """Refuse a second column that is coded another way, since all of its answers would count as failures."""
    known = _places(crossed.groups, (*firsts.categories, *firsts.success), merge)
    strangers = tuple(label for place, label in enumerate(crossed.groups) if place not in known)
    if not known:
        raise InputError(
            f"Column {second!r} has the answers {listed(strangers)}, and the first has {listed(firsts.categories)}. "
            "Both must use the same labels. If they differ only in case or spaces, merge them.",
            "second_column",
        )
    notes = []
    if strangers:
        notes.append(f"Only {second!r} has the answers {listed(strangers)}, which count as no success.")
    if crossed.near_duplicates and not merge:
        notes.append("Some labels differ only in case or spaces, and are counted apart unless you merge them.")
    if incomplete := crossed.missing + crossed.missing_groups:
        notes.append(
            f"{counted(incomplete, 'pair lacks an answer, and is', 'pairs lack an answer, and are')} left out."
        )
    return notes


def _shares(cells: Cells, first: str, second: str) -> str:
    both, only_first, only_second, _ = cells
    pairs = sum(cells)
    return (
        f"in {share_in_words(both + only_first, pairs)} {first} and in "
        f"{share_in_words(both + only_second, pairs)} {second}, on the same cases"
    )
