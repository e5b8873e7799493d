"""Noticing that a table's cases are weighted or not independent, when its roles do not say so.

Nothing is applied unasked. The result gets one warning, and the library, the commands and the page word its remedies.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from propest._core.labels import listed
from propest._core.notes import Note, warning, without_kinds
from propest.analyses.answers import design_headings
from propest.analyses.answers.design_columns import (
    ClusterColumn,
    WeightColumn,
    cluster_columns,
    strata_columns,
    weight_columns,
)
from propest.analyses.answers.design_headings import Hint
from propest.analyses.answers.roles import Roles
from propest.io.table import Table

# The kind of the warning.
UNUSED_DESIGN = "unused-design"
# More columns for one role than this are not offered.
_MOST_RIVALS = 2

# The column for each of some roles, or False for none.
Assigned: TypeAlias = Mapping[str, str | bool]


class Remedy(NamedTuple):
    """``label`` is for a button, and ``purpose`` begins a sentence. A rival's has none, and is left out of those."""

    label: str
    purpose: str
    roles: Assigned


def _as_arguments(roles: Assigned) -> str:
    return "add " + ", ".join(f"{role}={column!r}" for role, column in roles.items()) + " to the roles"


@dataclass(frozen=True)
class Suspicion:
    """``columns`` has the likeliest for each role. The last remedy says that there is nothing to allow for."""

    finding: str
    columns: Assigned
    remedies: tuple[Remedy, ...]

    def note(self, spelled: Callable[[Assigned], str] | None = _as_arguments) -> Note:
        """``spelled`` says how to give some roles. A page needs none, since it has buttons."""
        advice = [f"{each.purpose}, {spelled(each.roles)}." for each in self.remedies if spelled and each.purpose]
        return warning(" ".join([self.finding, *advice]), UNUSED_DESIGN)

    def among(self, notes: Iterable[str], spelled: Callable[[Assigned], str] | None) -> tuple[str, ...]:
        """These notes, with this one worded anew."""
        return (*without_kinds(notes, UNUSED_DESIGN), self.note(spelled))


def notice_design(table: Table, roles: Roles, given: Roles) -> Suspicion | None:
    """``roles`` are in use, and those of them that were not ``given`` are guesses, which may be wrong."""
    guessed = {roles.column(role) for role in ("group", "counts") if given.column(role) is None}
    if given.wide is None:
        guessed |= {name for name in roles.wide_columns if design_headings.belongs_to_a_survey(name)}
    replicates = design_headings.replicate_weights(table.columns)
    taken = {*roles.columns, *replicates} - guessed
    free = [name for name in table.columns if name not in taken]

    pooled = [] if roles.count_rows_singly else [name for name in free if name not in guessed]
    clusters = cluster_columns(table, free, pooled) if roles.clusters is None else []
    strata = strata_columns(table, [name for name in free if name != roles.group]) if roles.strata is None else []
    is_a_survey = bool(replicates or strata or any(each.hint is Hint.SURE for each in clusters))
    weights = weight_columns(table, free, is_a_survey) if roles.weights is None else []
    if not (weights or clusters or strata):
        return None

    names = {"weights": [each.name for each in weights], "clusters": [each.name for each in clusters], "strata": strata}
    names = {role: columns[: 1 + _MOST_RIVALS] for role, columns in names.items() if columns}
    likeliest = {role: columns[0] for role, columns in names.items()}
    is_counted = bool(weights) and weights[0].name == roles.counts
    may_count = is_counted or (roles.count_rows_singly and roles.counts is None)
    is_unclear = may_count and bool(weights) and (weights[0].may_be_frequencies or is_counted)

    seen = _joined([*_of_weights(weights, is_unclear), *_of_clusters(clusters), *_of_strata(strata)])
    sentences = [f"{seen}.", _consequence(likeliest, is_counted), *_of_rivals(names)]
    if roles.second:
        sentences.append("The analysis of pairs, or of a diagnostic test, takes no weights, clusters or strata.")
    uses = () if roles.second else _uses(names, is_unclear)
    remedies = (*uses, _refusal(likeliest, is_counted))
    return Suspicion(" ".join(sentences), likeliest, remedies)


def replicate_notes(table: Table, roles: Roles) -> list[Note]:
    """A survey that hides its clusters gives replicate weights in their place, and its main weight is not enough."""
    is_open = roles.clusters is None and roles.weights is not False
    if not is_open or not (replicates := design_headings.replicate_weights(table.columns)):
        return []
    words = (
        f"{replicates[0]!r} to {replicates[-1]!r} look like replicate weights, which cannot be used here. Without the "
        "survey's clusters the interval may be too narrow. Set the clusters option to their column, or to none."
    )
    return [warning(words)]


def _of_weights(weights: list[WeightColumn], is_unclear: bool) -> Iterator[str]:
    for column in weights[:1]:
        what = "could be survey weights or numbers of cases" if is_unclear else "looks like survey weights"
        yield f"{column.name!r} {what}"


def _of_clusters(clusters: list[ClusterColumn]) -> Iterator[str]:
    for column in clusters[:1]:
        if column.hint is Hint.SURE:
            yield f"{column.name!r} looks like sampling units"
        else:
            yield f"{column.name!r} looks like {column.labels:,} clusters of related cases"


def _of_strata(strata: list[str]) -> Iterator[str]:
    for name in strata[:1]:
        yield f"{name!r} looks like strata"


def _joined(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _consequence(likeliest: Assigned, is_counted: bool) -> str:
    if is_counted:
        return "It is taken for numbers of cases, so the interval is far too narrow if it holds weights."
    if "weights" in likeliest:
        return "This result does not allow for that, so its estimate and its interval may both be wrong."
    if "clusters" in likeliest:
        return "This result does not allow for that, so its interval may be too narrow."
    return "This result pools the strata, which can mislead."


def _of_rivals(names: Mapping[str, list[str]]) -> Iterator[str]:
    for role, (_, *rivals) in names.items():
        if rivals:
            yield f"The {role} could also be in {listed(rivals)}."


def _uses(names: Mapping[str, list[str]], is_unclear: bool) -> Iterator[Remedy]:
    likeliest = {role: columns[0] for role, columns in names.items()}
    if is_unclear:
        others = {role: name for role, name in likeliest.items() if role != "weights"}
        yield Remedy("They are survey weights", "If they are weights", likeliest)
        yield Remedy("They are numbers of cases", "If they count cases", {"counts": likeliest["weights"], **others})
    else:
        yield Remedy(f"Use the {_joined(list(likeliest))}", "To allow for it", likeliest)
    for role, (first, *rivals) in names.items():
        for name in rivals:
            yield Remedy(f"Use {name!r} in place of {first!r}", "", likeliest | {role: name})


def _refusal(likeliest: Assigned, is_counted: bool) -> Remedy:
    roles = [*likeliest, *(["counts"] if is_counted else [])]
    return Remedy(
        f"There are no {_joined(list(likeliest)).replace(' and ', ' or ')}",
        "If the data have no such design",
        dict.fromkeys(roles, False),
    )
