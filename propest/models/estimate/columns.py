"""Which of a table's columns hold the answers, the groups and the counts.

An empty setting stands for the likeliest choice, and `NONE` for no column.
"""

from dataclasses import dataclass

from propest._core.errors import InputError
from propest._core.labels import YES_FOR_NO
from propest.io.table import Table

NONE = "(none)"

# NumPy's letters for the kinds of column.
_TEXT_KINDS = "Ob"
_NUMBER_KINDS = "if"
# Guesses look at no more rows than this, since the selectors ask for them at every change.
_ROWS_SAMPLED = 2000
_MOST_LIKELY_GROUPS = 12
_YES_AND_NO = [set(pair) for pair in YES_FOR_NO.items()]
_CASES_HEADINGS = {"count", "counts", "freq", "frequency", "cases", "n", "number", "total"}
_TRIALS_HEADINGS = {"trials", "total", "n", "size", "visitors", "users", "patients", "tested", "sent", "attempts"}


@dataclass(frozen=True)
class Roles:
    """The columns' names, with None for a role that no column has. At most one of the last two is given."""

    answers: str
    groups: str | None
    cases: str | None
    trials: str | None


def roles_in(table: Table, column: str, by: str, count_column: str, trials_column: str) -> Roles:
    trials = _chosen(table, trials_column)
    cases = None if trials else _chosen(table, count_column)
    if not (trials or cases) and _has_a_row_for_each_label(table):
        if not trials_column:
            trials = _likely_trials(table, column)
        if not trials and not count_column:
            cases = _headed(table, _CASES_HEADINGS, other_than=column)

    groups = _chosen(table, by)
    if trials and not by:
        groups = next(iter(table.names_of(_TEXT_KINDS)), None)
    answers = table.heading(column) if column else _likely_answers(table, (groups, cases, trials), trials)
    return Roles(answers, groups, cases, trials)


def number_columns(table: Table) -> list[str]:
    return table.names_of(_NUMBER_KINDS)


def _chosen(table: Table, setting: str) -> str | None:
    return None if setting in ("", NONE) else table.heading(setting)


def _has_a_row_for_each_label(table: Table) -> bool:
    """Rows of counts never repeat their labels, while rows of cases do."""
    labels = table.names_of(_TEXT_KINDS)
    if not labels or table.rows > _ROWS_SAMPLED:
        return False
    return not table.to_frame()[labels].duplicated().any()


def _headed(table: Table, headings: set[str], other_than: str) -> str | None:
    fitting = (name for name in table.names_of("i") if name.strip().casefold() in headings)
    return next((name for name in fitting if name != other_than), None)


def _likely_trials(table: Table, column: str) -> str | None:
    trials = _headed(table, _TRIALS_HEADINGS, other_than=column)
    if trials is None:
        return None
    possible = _possible_successes(table, trials)
    fits = column in possible if column else bool(possible)
    return trials if fits else None


def _possible_successes(table: Table, trials: str) -> list[str]:
    most = table.values(trials, argument="trials_column")[0].head(_ROWS_SAMPLED)
    others = [name for name in number_columns(table) if name != trials and table.is_settled(name)]
    samples = {name: table.column(name).values.head(_ROWS_SAMPLED) for name in others}
    return [name for name, values in samples.items() if not ((values > most) | (values % 1 > 0)).any()]


def _likely_answers(table: Table, taken: tuple[str | None, ...], trials: str | None) -> str:
    """The column with the fewest different values, but at least two; of equals, one of yes and no, or the first."""
    if trials:
        names = _possible_successes(table, trials) or number_columns(table)
    else:
        names = [name for name in table.columns if table.is_settled(name)] or list(table.columns)
    free = [name for name in names if name not in taken]
    if not free:
        raise InputError("No column is left for the answers. Choose one, or free one of the others.", "column")
    if trials:
        return free[0]

    def rank(name: str) -> tuple[bool, int, bool]:
        labels = _labels(table, name)
        return len(labels) < 2, len(labels), labels not in _YES_AND_NO

    return min(free, key=rank)


def likely_groups(table: Table, roles: Roles) -> str | None:
    """The free column with the fewest labels. One that has the answers' own labels is more likely their pair."""
    answers = _labels(table, roles.answers)
    free = (name for name in table.columns if table.is_settled(name) and name not in (roles.answers, roles.cases))
    labels = {name: _labels(table, name) for name in free}
    fitting = [name for name, found in labels.items() if 2 <= len(found) <= _MOST_LIKELY_GROUPS and found != answers]
    return min(fitting, key=lambda name: len(labels[name]), default=None)


def _labels(table: Table, name: str) -> set[str]:
    distinct = table.column(name).values.head(_ROWS_SAMPLED).dropna().unique()
    return {str(each).strip().casefold() for each in distinct}
