"""What each column of a table of answers is for."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from propest._core.pickling import Picklable

# In a cross-table, the headings of the columns of counts are labels too. This name gives them a role.
HEADINGS = "(headings)"
# The kinds of the notes that speak of these two options.
SPLIT, BLANKS = "split", "blanks"

ColumnChoice: TypeAlias = str | bool | None
Labels: TypeAlias = Hashable | Iterable[Hashable] | None


@dataclass(frozen=True, kw_only=True)
class Roles(Picklable):
    """Which columns to count, and how. A role that is left as None is proposed from the table, and False means none.

    Attributes
    ----------
    answer : str
        The column of answers. With ``trials`` it holds each row's successes, or their percentage. It may also hold
        cells such as "13/40", or be the shared name of some tick-box columns.
    group : str or bool
        The column of groups. It is proposed for a table with one row for each group, or if it is True.
    second : str or bool
        For pairs, the column of each case's second answer. True has it proposed.
    counts : str or bool
        The column that says how many cases each row stands for.
    trials : str or bool
        The column of the trials that each row's successes are out of.
    weights : str or bool
        The column of survey weights: how much of the population each case stands for. It is never proposed,
        but a column that looks like one gets a warning, unless this is False.
    clusters : str or bool
        The column that names the person, herd or school that several cases share. Likewise.
    strata : str or bool
        The column of the strata that were sampled apart, or within which two groups are compared. Likewise.
    wide : list of str, or bool
        The columns of counts in a cross-table. Their headings take the role that is set to "(headings)".
    success : label or list of labels
        What counts as a success.
    leave_out : label or list of labels
        Answers or groups that are not counted, such as a code for "refused".
    merge : bool
        Count labels that look alike as one.
    split : bool
        Whether a cell such as "Bus, Train" holds several choices.
    blanks : bool
        Whether an empty cell is an answer, as in a column of tick boxes.

    Examples
    --------
    >>> from propest import analyses
    >>> analyses.Roles(answer="converted", trials="n", group="arm")
    Roles(answer='converted', group='arm', trials='n')
    """

    answer: str | None = None
    group: ColumnChoice = None
    second: ColumnChoice = None
    counts: ColumnChoice = None
    trials: ColumnChoice = None
    weights: ColumnChoice = None
    clusters: ColumnChoice = None
    strata: ColumnChoice = None
    wide: Sequence[str] | bool | None = None
    success: Labels = None
    leave_out: Labels = None
    merge: bool = False
    split: bool | None = None
    blanks: bool | None = None

    def column(self, role: str) -> str | None:
        """The column that has this role, if one has."""
        name = getattr(self, role)
        return name if isinstance(name, str) else None

    @property
    def wide_columns(self) -> tuple[str, ...]:
        if isinstance(self.wide, str):
            return (self.wide,)
        return () if self.wide is None or isinstance(self.wide, bool) else tuple(self.wide)

    @property
    def columns(self) -> tuple[str, ...]:
        """Every column that has a role."""
        named = (self.column(role) for role in COLUMN_ROLES)
        return (*(name for name in named if name is not None and name != HEADINGS), *self.wide_columns)

    @property
    def count_rows_singly(self) -> bool:
        return not (self.counts or self.trials or self.wide_columns)

    @property
    def design_columns(self) -> tuple[str, ...]:
        return tuple(name for role in DESIGN_ROLES if (name := self.column(role)))

    @property
    def has_design(self) -> bool:
        """Whether the cases are other than independent and equally weighted."""
        return bool(self.design_columns)

    def __repr__(self) -> str:
        usual = vars(Roles())
        given = (f"{name}={value!r}" for name, value in vars(self).items() if value is not usual[name])
        return f"Roles({', '.join(given)})"


class ColumnRole(NamedTuple):
    """``label`` and ``help`` serve the page's control, the command's flag and the record of what was counted."""

    label: str
    help: str
    holds_numbers: bool = False


# Each is a field of `Roles` that names one column. The Estimate page and the commands offer all that are listed here.
COLUMN_ROLES = {
    "answer": ColumnRole("Answers", "The column of answers, or of each row's successes."),
    "second": ColumnRole("Second answers", "For pairs: the column with each case's other answer."),
    "group": ColumnRole("Groups", "The column that names each row's group."),
    "counts": ColumnRole("Cases in each row", "The column that says how many cases a row stands for.", True),
    "trials": ColumnRole("Out of (trials)", "The column of the trials that a row's successes are out of.", True),
    "weights": ColumnRole("Survey weights", "The column that says how much of the population a case stands for.", True),
    "clusters": ColumnRole("Clusters", "The column that names the person, herd or school that cases share."),
    "strata": ColumnRole("Strata", "The column of the parts that were sampled apart, or to compare groups within."),
}
DESIGN_ROLES = ("weights", "clusters", "strata")
WIDE = ColumnRole("Columns of counts", "In a cross-table: the columns whose cells are counts.", True)
