"""Counting a column of answers, by group."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, labels, limits
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.labels import Column
from propest._core.meanings import is_non_answer, is_stand_in, number_of
from propest._core.missing_codes import code_notes, suspected_answer_codes
from propest._core.notes import Note, warning
from propest._core.pickling import Picklable

if TYPE_CHECKING:
    import pandas as pd

ONE_GROUP = "All"
# Holds the table of groups and categories to 80 MB.
MOST_CELLS = 10**7
_MOST_DUPLICATES_NAMED = 5
# The kinds of the notes that count what was left out, and that name a success which nobody chose.
LEFT_OUT = "left-out"
SUCCESS = "success"


@dataclass(frozen=True, eq=False, repr=False)
class Tabulation(Picklable):
    """How often each answer was given in each group, from `tabulate`.

    Attributes
    ----------
    categories, groups : tuple
        The labels. Without ``by`` there is one group, "All".
    table : ndarray
        The counts, with a row for each group and a column for each category.
    success : tuple
        The categories that count as a success. It is empty if none was chosen and none is obvious.
    missing, missing_groups : int
        The cases left out for having no answer, and those that have an answer but no group.
    near_duplicates : tuple of tuples
        The labels, of answers or of groups, that look alike and are counted apart.
    notes : tuple of str
        What was left out or taken for granted.
    ungrouped : ndarray
        Each category's number of cases that have no group.
    """

    categories: tuple[Hashable, ...]
    groups: tuple[Hashable, ...]
    table: Integers
    success: tuple[Hashable, ...] = ()
    missing: int = 0
    missing_groups: int = 0
    near_duplicates: tuple[tuple[Hashable, ...], ...] = ()
    notes: tuple[str, ...] = ()
    ungrouped: Integers = field(default_factory=lambda: np.zeros(0, np.int64))

    @property
    def counts(self) -> Integers:
        """Each category's total, for `proportions`."""
        return self.table.sum(axis=0)

    @property
    def trials(self) -> Integers:
        """Each group's number of answers."""
        return self.table.sum(axis=1)

    @property
    def successes(self) -> Integers:
        """Each group's number of successes. It raises `InputError` if no category counts as one."""
        if not self.success:
            raise InputError(f"Choose what counts as a success, from {labels.listed(self.categories)}.", "success")
        is_success = [category in self.success for category in self.categories]
        return self.table[:, is_success].sum(axis=1)

    def to_frame(self) -> "pd.DataFrame":
        """The table, with a row for each group and a column for each category."""
        import pandas as pd

        groups = pd.Index(self.groups, name="group", tupleize_cols=False)
        return pd.DataFrame(self.table, groups, pd.Index(self.categories, tupleize_cols=False), copy=True)

    def __repr__(self) -> str:
        return (
            f"Tabulation({self.table.sum():,} answers in {len(self.groups):,} group(s); "
            f"categories {labels.listed(self.categories)}; success={self.success}, missing={self.missing})"
        )


def tabulate(
    values: ArrayLike,
    by: ArrayLike | None = None,
    success: Hashable | Iterable[Hashable] | None = None,
    *,
    counts: ArrayLike | None = None,
    merge: bool = False,
) -> Tabulation:
    """Count a column of answers, ready for `interval`, `proportions` or `contrast`.

    Parameters
    ----------
    values : array_like
        The answers: text, numbers or booleans. None, NaN and blank text are missing. A categorical keeps its
        order and its unused categories; other labels come in their natural order, such as that of their scale.
    by : array_like, optional
        Each answer's group. Groups without any answer are left out, with a note. Series are aligned by their index.
    success : label or list of labels, optional
        What counts as a success. By default it is yes, true or 1, if every other answer is no, false or 0.
        Text finds a number or a boolean that is written so. The plain opposite of every answer gives a count of 0.
    counts : array_like, optional
        The number of cases that each row stands for.
    merge : bool
        Count labels that look alike as one, under the commonest spelling. They may differ in case, spaces,
        accents, a full stop or spare zeros.

    Returns
    -------
    Tabulation
        ``successes`` and ``trials`` have a number for each group, and ``counts`` one for each category.

    Raises
    ------
    InputError
        If the columns do not line up, no answer is left, or ``success`` is not among the answers.

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.tabulate(["yes", "no", "yes", None, "no"], by=["a", "a", "b", "b", "a"])
    >>> found.groups, found.successes.tolist(), found.trials.tolist(), found.missing
    (('a', 'b'), [1, 1], [3, 1], 1)

    Rows of counts, with two answers that count as a success:

    >>> poll = pe.tabulate(["good", "fair", "poor"], success=["good", "fair"], counts=[40, 35, 25])
    >>> pe.interval(poll.successes, poll.trials).estimate.tolist()
    [0.75]
    """
    values, by, counts = checks.aligned(values=values, by=by, counts=counts)
    answers = labels.column(values, "values")
    rows = answers.codes.size
    groups = Column(np.zeros(rows, np.int64), (ONE_GROUP,)) if by is None else labels.column(by, "by")
    _check_lined_up(rows, groups.codes.shape, "by")
    return tabulate_columns(answers, groups, _cases(counts, rows), success, merge)


def tabulate_columns(
    answers: Column, groups: Column, cases: Floats, success: Hashable | Iterable[Hashable] | None, merge: bool
) -> Tabulation:
    """As `tabulate`, for columns that are already numbered and lined up."""
    duplicates = tuple(dict.fromkeys(labels.near_duplicates(answers.labels) + labels.near_duplicates(groups.labels)))
    if merge:
        answers, groups = labels.merged(answers, cases), labels.merged(groups, cases)

    has_answer, has_group = answers.codes >= 0, groups.codes >= 0
    missing = int(cases[~has_answer].sum())
    lacks_group = has_answer & ~has_group
    ungrouped = np.bincount(answers.codes[lacks_group], cases[lacks_group], len(answers.labels)).astype(np.int64)
    missing_groups = int(ungrouped.sum())
    table = _cross(answers, groups, cases)
    is_answered = table.sum(axis=1) > 0
    empty_groups = [group for group, answered in zip(groups.labels, is_answered, strict=True) if not answered]
    kept_groups = [group for group, answered in zip(groups.labels, is_answered, strict=True) if answered]

    notes = _left_out_notes(missing, missing_groups, empty_groups) + _duplicate_notes(duplicates, merge)
    notes += _stand_in_notes(answers.labels)
    chosen, success_notes = _success(success, answers.labels, merge)
    return Tabulation(
        categories=answers.labels,
        groups=tuple(kept_groups),
        table=table[is_answered],
        success=chosen,
        missing=missing,
        missing_groups=missing_groups,
        near_duplicates=() if merge else duplicates,
        notes=(*notes, *success_notes),
        ungrouped=ungrouped,
    )


def _check_lined_up(rows: int, shape: tuple[int, ...], name: str) -> None:
    if shape != (rows,):
        raise InputError(f"{name} must have one entry for each of the {rows:,} values; got shape {shape}.", name)


def _cases(counts: ArrayLike | None, rows: int) -> Floats:
    """How many cases each row stands for."""
    if counts is None:
        return np.ones(rows)
    cases = checks.whole_numbers(counts, "counts")
    _check_lined_up(rows, cases.shape, "counts")
    if cases.sum() > limits.TRIALS:
        raise InputError(f"The counts add up to more than the limit of {limits.TRIALS:,}.", "counts")
    return cases


def _cross(answers: Column, groups: Column, cases: Floats) -> Integers:
    """The number of cases in each group and category."""
    height, width = len(groups.labels), len(answers.labels)
    if height * width > MOST_CELLS:
        raise InputError(
            f"{height:,} groups of {width:,} different answers pass the limit of {MOST_CELLS:,} cells. "
            "Does a column hold measurements or identifiers?",
            "by",
        )
    kept = (answers.codes >= 0) & (groups.codes >= 0)
    cells = groups.codes[kept] * width + answers.codes[kept]
    table = np.bincount(cells, cases[kept], height * width)
    if not table.any():
        raise InputError("There is nothing to count: every case lacks its answer or its group.", "values")
    return table.astype(np.int64).reshape(height, width)


def _success(
    success: Hashable | Iterable[Hashable] | None, categories: tuple[Hashable, ...], merge: bool
) -> tuple[tuple[Hashable, ...], list[str]]:
    """The labels that count, and notes on the choice."""
    wanted = labels.one_or_several(success)
    if not wanted:
        obvious = labels.obvious_success(categories)
        return obvious, [Note(f"{labels.listed(obvious)} counts as a success.", kind=SUCCESS)] if obvious else []

    chosen = tuple(dict.fromkeys(labels.find_success(label, categories, merge) for label in wanted))
    absent = [label for label in chosen if label not in categories]
    return chosen, [warning(f"No answer is {labels.listed(absent)}.")] if absent else []


def _left_out_notes(missing: int, missing_groups: int, empty_groups: list[Hashable]) -> list[str]:
    notes: list[str] = []
    if missing:
        notes.append(warning(f"{missing:,} case(s) have no answer, and are left out.", LEFT_OUT))
    if missing_groups:
        notes.append(warning(f"{missing_groups:,} case(s) have an answer but no group, and are left out.", LEFT_OUT))
    if empty_groups:
        notes.append(
            f"{len(empty_groups):,} group(s) have no answers, and are left out: {labels.listed(empty_groups)}."
        )
    return notes


def _duplicate_notes(duplicates: tuple[tuple[Hashable, ...], ...], merge: bool) -> list[str]:
    fate = "are counted as one" if merge else "are counted apart unless you merge them"
    named = duplicates[:_MOST_DUPLICATES_NAMED]
    notes: list[str] = [
        Note(f"{labels.listed(alike)} look alike, and {fate}.", "remark" if merge else "warning") for alike in named
    ]
    if more := len(duplicates) - len(named):
        notes.append(f"So do {more:,} more set(s) of labels.")
    return notes


def _stand_in_notes(categories: tuple[Hashable, ...]) -> list[str]:
    """Labels such as "N/A", 9 and -999 would swell N without a word."""
    remedy = "leave it out, since it now counts as an answer"
    numbers = [number for label in categories if (number := number_of(label)) is not None]
    notes = code_notes(suspected_answer_codes(np.array(numbers, dtype=np.float64)), remedy)
    for label in filter(is_stand_in, categories):
        notes.append(warning(f"{label!r} looks like a code for a missing value. If it is, {remedy}."))
    if non_answers := list(filter(is_non_answer, categories)):
        notes.append(warning(f"Cases with {labels.listed(non_answers)} are counted, unless you leave them out."))
    return notes
