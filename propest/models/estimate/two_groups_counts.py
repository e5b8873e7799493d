"""The four numbers of a comparison: typed, or taken from two groups of a table."""

from dataclasses import dataclass

from propest._core.errors import InputError
from propest._core.tabulation import Tabulation
from propest.models.estimate.source import Tally

Cells = tuple[int, int, int, int]


@dataclass(frozen=True, kw_only=True)
class Compared:
    """``cells`` are the positional arguments of `contrast` or `paired_contrast`, and ``code`` defines them as such.

    ``opening`` describes the data in words, and a sentence goes on from it.
    """

    paired: bool
    cells: Cells
    opening: str
    code: tuple[str, ...]
    # What bears on the counts, and so belongs above the plot.
    cautions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def share_in_words(successes: int, trials: int) -> str:
    return f"{successes:,} of {trials:,} ({percent(successes / trials)}%)"


def percent(share: float) -> str:
    """One decimal, and more where the figure would otherwise look like 0 or 100."""
    points = 100 * share
    distance = min(abs(points), 100 - abs(points))
    decimals = 1
    while 0 < distance < 10 ** (1 - decimals):
        decimals += 1
    return f"{points:.{decimals}f}".replace("-", "−")


def typed_groups(successes1: int, trials1: int, successes2: int, trials2: int) -> Cells:
    return successes1, trials1, successes2, trials2


def group_places(counts: Tabulation, group1: str, group2: str) -> tuple[int, int]:
    """A group that is not chosen is the first one that is still free."""
    names = [str(group) for group in counts.groups]
    if len(names) < 2:
        raise InputError("Choose a column of groups that has at least two of them, or type the counts.", "by")
    for setting, name in (("group1", group1), ("group2", group2)):
        if name and name not in names:
            raise InputError(f"There is no group {name[:100]!r} in these data.", setting)
    if group1 and group1 == group2:
        raise InputError("Choose two different groups.", "group2")
    free = (name for name in names if name not in (group1, group2))
    return names.index(group1 or next(free)), names.index(group2 or next(free))


def independent(tally: Tally, typed: Cells, group1: str, group2: str) -> Compared:
    counts = tally.tabulation
    if counts is None:
        return _typed(typed)
    first, second = group_places(counts, group1, group2)
    successes, trials = counts.successes.tolist(), counts.trials.tolist()
    cells = successes[first], trials[first], successes[second], trials[second]
    code = (
        *tally.code,
        f"first, second = {first}, {second}  # Places in counts.groups",
        "cells = counts.successes[first], counts.trials[first], counts.successes[second], counts.trials[second]",
    )
    opening = (
        f"The share with {tally.outcome} was {share_in_words(*cells[:2])} in “{counts.groups[first]}” "
        f"and {share_in_words(*cells[2:])} in “{counts.groups[second]}”"
    )
    return Compared(
        paired=False, cells=cells, opening=opening, code=code, cautions=tally.cautions, notes=tally.other_notes
    )


def _typed(cells: Cells) -> Compared:
    for group, (successes, trials) in enumerate((cells[:2], cells[2:]), start=1):
        if successes > trials:
            message = f"Group {group} has {successes:,} successes, which is more than its size of {trials:,}."
            raise InputError(message, f"successes{group}")
    opening = f"Group 1 had {share_in_words(*cells[:2])} and group 2 had {share_in_words(*cells[2:])}"
    return Compared(paired=False, cells=cells, opening=opening, code=(f"cells = {cells}",))
