"""From a table's columns to counts."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

import propest as pe
from propest._core.errors import InputError
from propest._core.wording import counted
from propest.io.table import Table
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call
from propest.models.estimate.columns import NONE, Roles, roles_in

# More rows than this are measurements or names, and would swamp the selectors and the plot.
MOST_LABELS = 2000
EVERYONE = "(all together)"
# With these, the election survey opens on a small group, where the methods differ.
_EXAMPLE = "election"
_EXAMPLE_GROUPS = "party"
_EXAMPLE_GROUP = "Independent"
# The library's arguments, and the settings that stand for them.
_SETTING_FOR = {"values": "column", "counts": "count_column"}


@dataclass(frozen=True, eq=False)
class Tally:
    """``tabulation`` is None for typed counts. ``code`` is the lines of Python that define it as ``counts``."""

    tabulation: "pe.Tabulation | None" = None
    code: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    roles: Roles | None = None
    # The notes that bear on the counts, and so belong above the plot.
    cautions: tuple[str, ...] = ()

    @property
    def other_notes(self) -> tuple[str, ...]:
        return tuple(note for note in self.notes if note not in self.cautions)

    @property
    def outcome(self) -> str:
        """What is counted, such as ``vote = Dole``."""
        if self.tabulation is None or self.roles is None:
            return "successes"
        if self.roles.trials:
            return self.roles.answers
        return f"{self.roles.answers} = {' or '.join(map(label_text, self.tabulation.success))}"


@dataclass(frozen=True, eq=False)
class Subset:
    """One group of a tally, by its place. Without a ``name`` it is all cases together."""

    tally: Tally
    place: int = 0
    name: str | None = None

    @property
    def among(self) -> str:
        """Words to follow a count, such as `` among party = Independent``."""
        if self.name is None or self.tally.roles is None:
            return ""
        return f" among {self.tally.roles.groups} = {self.name}"


def label_text(label: object) -> str:
    """A label on one line, since a setting holds several with a line for each."""
    return str(label).replace("\n", "↵")


def page_roles(table: Table, source: str, column: str, by: str, count_column: str, trials_column: str) -> Roles:
    if source == _EXAMPLE and not by and column != _EXAMPLE_GROUPS:
        by = _EXAMPLE_GROUPS
    return roles_in(table, column, by, count_column, trials_column)


def tally(
    loaded: Loaded | None,
    source: str,
    column: str,
    by: str,
    success: str,
    count_column: str,
    trials_column: str,
    merge: bool,
) -> Tally:
    if loaded is None:
        return Tally()
    roles = page_roles(loaded.table, source, column, by, count_column, trials_column)
    return _counted(loaded, roles, success, merge)


def subset(loaded: Loaded | None, source: str, tally: Tally, group: str, success: str, merge: bool) -> Subset:
    if loaded is None or tally.tabulation is None or tally.roles is None or tally.roles.groups is None:
        return Subset(tally)
    names = [label_text(each) for each in tally.tabulation.groups]
    name = group_name(source, names, group)
    if name == EVERYONE:
        # Counted afresh, since cases whose group is missing belong here too.
        return Subset(_counted(loaded, replace(tally.roles, groups=None), success, merge))
    if name not in names:
        raise InputError(f"Column {tally.roles.groups!r} has no group {name[:80]!r}.", "group")
    return Subset(tally, names.index(name), name)


def group_name(source: str, names: list[str], group: str) -> str:
    if group:
        return group
    return _EXAMPLE_GROUP if source == _EXAMPLE and _EXAMPLE_GROUP in names else EVERYONE


def _counted(loaded: Loaded, roles: Roles, success: str, merge: bool) -> Tally:
    try:
        if roles.trials:
            found = _from_successes(loaded.table, roles, roles.trials, merge)
        else:
            found = _from_answers(loaded.table, roles, success, merge)
    except InputError as error:
        setting = _SETTING_FOR.get(error.argument or "", error.argument)
        raise InputError(str(error), setting) from None
    notes = (*found.notes, *loaded.notes)
    return replace(found, code=(loaded.code, *found.code), notes=notes, cautions=found.notes)


def _labels(table: Table, name: str, setting: str) -> tuple[pd.Series, list[str]]:
    values, notes = table.values(name, "ifObMm", setting)
    distinct = values.nunique()
    if distinct > MOST_LABELS:
        raise InputError(
            f"Column {name!r} has {distinct:,} different values, and this page has a limit of {MOST_LABELS:,}. "
            "Choose a column of labels, or use the library or the propest command.",
            setting,
        )
    return values, notes


def _from_answers(table: Table, roles: Roles, success: str, merge: bool) -> Tally:
    answers, notes = _labels(table, roles.answers, "column")
    pieces = [f"table[{roles.answers!r}]"]
    groups = None
    cases = None
    if roles.groups:
        groups, more = _labels(table, roles.groups, "by")
        notes += more
        pieces.append(f"by=table[{roles.groups!r}]")
    if roles.cases:
        cases, more = table.values(roles.cases, argument="count_column")
        notes += [f"Each row stands for as many cases as its {roles.cases!r} says.", *more]
        pieces.append(f"counts=table[{roles.cases!r}]")

    chosen = _success_labels(pe.tabulate(answers, counts=cases, merge=merge), success)
    found = pe.tabulate(answers, groups, list(chosen), counts=cases, merge=merge)
    pieces.append(f"success={list(chosen)!r}")
    are_times = answers.dtype.kind in "Mm"
    imports = ["from pandas import Timedelta, Timestamp"] if are_times else []
    line = "counts = " + call("pe.tabulate", *pieces, **_merging(merge))
    return Tally(found, (*imports, line), (*found.notes, *notes), roles)


def _success_labels(found: "pe.Tabulation", success: str) -> tuple[object, ...]:
    """Without a choice or an obvious label, the first. The page's sentence always names it."""
    if not success:
        return found.success or found.categories[:1]
    by_text = {label_text(label): label for label in found.categories}
    # A label that nobody gave is a count of 0, which `tabulate` notes.
    return tuple(by_text.get(text, text) for text in dict.fromkeys(success.split("\n")))


def _from_successes(table: Table, roles: Roles, trials_name: str, merge: bool) -> Tally:
    """Each row becomes two rows of counts, one of its successes and one of its failures."""
    if roles.answers == trials_name:
        raise InputError("The successes and the trials must be two different columns.", "trials_column")
    successes, notes = table.values(roles.answers, argument="column")
    trials, more = table.values(trials_name, argument="trials_column")
    notes += [f"Each row has {roles.answers!r} successes out of {trials_name!r} trials.", *more]
    complete = successes.notna() & trials.notna()
    if incomplete := int((~complete).sum()):
        notes.append(f"{counted(incomplete, 'row is', 'rows are')} left out for lack of the successes or the trials.")
    _check_successes(successes[complete], trials[complete])

    pieces = ["['success'] * len(rows) + ['failure'] * len(rows)"]
    groups = None
    if roles.groups:
        labels, more = _labels(table, roles.groups, "by")
        notes += more
        groups = [*labels[complete]] * 2
        pieces.append(f"by=[*rows[{roles.groups!r}]] * 2")
    answers = np.repeat(["success", "failure"], complete.sum())
    cases = np.concatenate([successes[complete], (trials - successes)[complete]])
    found = pe.tabulate(answers, groups, "success", counts=cases, merge=merge)
    code = (
        f"rows = table.dropna(subset={[roles.answers, trials_name]!r})",
        f"hits, misses = rows[{roles.answers!r}], rows[{trials_name!r}] - rows[{roles.answers!r}]",
        "counts = " + call("pe.tabulate", *pieces, "success='success'", "counts=[*hits, *misses]", **_merging(merge)),
    )
    return Tally(found, code, (*found.notes, *notes), roles)


def _check_successes(successes: pd.Series, trials: pd.Series) -> None:
    are_whole = (successes % 1 == 0) & (trials % 1 == 0)
    bad = ~(are_whole & successes.between(0, trials))
    if bad.any():
        row = int(bad.argmax())
        raise InputError(
            "Successes must be whole numbers from 0 to the trials; "
            f"a row has {successes.iloc[row]:g} of {trials.iloc[row]:g}. "
            f"If each row is one case, set the trials to {NONE}.",
            "trials_column",
        )


def _merging(merge: bool) -> dict[str, bool]:
    return {"merge": True} if merge else {}
