"""Proposing a role for each column, as a statistician would on seeing the table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from propest._core import labels
from propest._core.errors import InputError
from propest._core.meanings import are_synonyms
from propest._core.notes import Note, warning
from propest._core.pickling import Picklable
from propest.analyses import headings
from propest.analyses.answers.boxes import box_families
from propest.analyses.answers.design_headings import belongs_to_a_survey
from propest.analyses.answers.layout_guesses import Glance, guess_layout, possible_successes
from propest.analyses.answers.noticing import notice_design, replicate_notes
from propest.analyses.answers.roles import COLUMN_ROLES, HEADINGS, Roles
from propest.analyses.answers.sketches import MOST_LABELS, Sketch, sketch_columns
from propest.analyses.tables import TableLike, as_table
from propest.io.table import Table

_MOST_LIKELY_LABELS = 12


@dataclass(frozen=True)
class Proposal(Picklable):
    """The roles that an analysis would use.

    Attributes
    ----------
    roles : Roles
        Those that were given, and the columns that are proposed for the others.
    notes : tuple of str
        What was proposed, and which unused columns look as if they matter.
    doubts : tuple of str
        The roles for which another column would have served as well.
    """

    roles: Roles
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()

    def _with(self, roles: Roles, note: str = "", doubt: str = "") -> "Proposal":
        notes = (*self.notes, note) if note else self.notes
        doubts = (*self.doubts, doubt) if doubt else self.doubts
        return Proposal(roles, notes, doubts)


def propose_roles(table: TableLike, roles: Roles | None = None) -> Proposal:
    """Say what each column of a table of answers is likely for. The roles are judged from the first rows.

    Parameters
    ----------
    table : DataFrame, path or Table
    roles : Roles, optional
        What is known already.

    Returns
    -------
    Proposal

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> trial = pd.DataFrame({"arm": ["A", "B"], "converted": [30, 60], "n": [1000, 1000]})
    >>> analyses.propose_roles(trial).roles
    Roles(answer='converted', group='arm', trials='n')
    """
    table = as_table(table)
    given = _checked(table, roles or Roles())
    proposal = Proposal(given)
    sketches = sketch_columns(table, proposal.roles.columns)
    # The columns that are proposed can show the layout in turn, so that stating them would change nothing.
    for _ in range(2):
        if layout := guess_layout(Glance(sketches, proposal.roles)):
            proposal = proposal._with(*layout)
        for step in (_place_headings, _propose_answer, _propose_second, _propose_group):
            proposal = step(Glance(sketches, proposal.roles), proposal)
    unused = _unused_columns(Glance(sketches, proposal.roles))
    suspicion = notice_design(table, proposal.roles, given)
    of_design = [*replicate_notes(table, proposal.roles), *([suspicion.note()] if suspicion else [])]
    return replace(proposal, notes=(*proposal.notes, *unused, *of_design))


def _checked(table: Table, roles: Roles) -> Roles:
    """With each column's name as the table spells it."""
    if not isinstance(roles, Roles):
        raise InputError(f"roles must be a Roles; got a {type(roles).__name__}.", "roles")
    if roles.counts and roles.trials:
        raise InputError("A row has either a number of cases or successes and trials, so choose only one.", "trials")
    if roles.wide_columns and (roles.counts or roles.trials):
        raise InputError("A cross-table's columns hold its counts, so it needs no other column of them.", "wide")
    if roles.second and (roles.trials or roles.group):
        role = "trials" if roles.trials else "group"
        raise InputError(f"Pairs are counted from two columns of answers, and take no {role} option.", role)

    for role in COLUMN_ROLES:
        name = roles.column(role)
        is_a_family = role == "answer" and name is not None and name not in table.columns
        if name is None or name == HEADINGS or (is_a_family and name in box_families(table)):
            continue
        roles = replace(roles, **{role: table.existing(name, role)})  # type: ignore[arg-type]
    if roles.wide_columns:
        roles = replace(roles, wide=tuple(table.existing(name, "wide") for name in roles.wide_columns))
    return replace(roles, success=_as_list(roles.success), leave_out=_as_list(roles.leave_out))


def _as_list(given: object) -> list[object] | None:
    return list(labels.one_or_several(given)) or None


def _place_headings(glance: Glance, proposal: Proposal) -> Proposal:
    """A cross-table's headings are its answers, unless its rows are."""
    roles = proposal.roles
    wide = roles.wide_columns
    if not wide:
        if role := next((role for role in COLUMN_ROLES if roles.column(role) == HEADINGS), None):
            raise InputError("Only a cross-table has labels for headings. Set the wide option to its columns.", role)
        return proposal
    if roles.answer in wide:
        return proposal._with(replace(roles, answer=HEADINGS, success=roles.success or [roles.answer]))
    if HEADINGS in (roles.answer, roles.group, roles.second):
        return proposal
    if roles.second is True:
        return proposal._with(replace(roles, second=HEADINGS))

    headings_are_answers = labels.look_like_answers([headings.subject(name) for name in wide])
    rows_are_answers = any(key.looks_like_answers for key in _free(glance)) and not headings_are_answers
    if not (roles.answer or rows_are_answers):
        return proposal._with(replace(roles, answer=HEADINGS))
    return proposal._with(replace(roles, group=HEADINGS)) if roles.group in (None, True) else proposal


def _free(glance: Glance) -> list[Sketch]:
    """The columns without a role that could name answers or groups. Those that name rows come as a last resort."""
    free = [each for each in glance.sketches.values() if each.name not in glance.roles.columns and each.labels]
    return [each for each in free if not (each.is_row_number or each.holds_shares)] or free


def _propose_answer(glance: Glance, proposal: Proposal) -> Proposal:
    roles = proposal.roles
    if roles.answer:
        return proposal
    if trials := glance.sketches.get(roles.column("trials") or ""):
        candidates = [trials] if trials.holds_fractions else possible_successes(glance, trials)
        is_clear = len(candidates) == 1
    else:
        candidates = sorted(_free(glance), key=_answer_rank)
        is_clear = len(candidates) == 1 or (sum(map(_is_an_outcome, candidates)) == 1 and _is_an_outcome(candidates[0]))
    if not candidates:
        raise InputError("No column is left for the answers. Choose one, or free one of the others.", "answer")
    name = candidates[0].name
    note = Note(f"No column of answers was named, so {name!r} is taken.") if len(candidates) > 1 else ""
    return proposal._with(replace(roles, answer=name), note, doubt="" if is_clear else "answer")


def _is_an_outcome(column: Sketch) -> bool:
    is_set_beforehand = headings.suggests_group(column.name) or headings.suggests_bookkeeping(column.name)
    has_few_labels = 2 <= len(column.labels) <= _MOST_LIKELY_LABELS
    is_named_so = headings.suggests_outcome(column.name) and has_few_labels
    return not is_set_beforehand and (is_named_so or column.looks_like_answers)


def _answer_rank(column: Sketch) -> tuple[bool, ...] | tuple[bool, bool, bool, bool, bool, int]:
    return (
        not 2 <= len(column.labels) <= _MOST_LIKELY_LABELS,
        headings.suggests_bookkeeping(column.name) or belongs_to_a_survey(column.name),
        headings.suggests_group(column.name),
        not headings.suggests_outcome(column.name),
        not column.looks_like_answers,
        len(column.labels) if len(column.labels) > 1 else column.rows + 1,
    )


def _propose_second(glance: Glance, proposal: Proposal) -> Proposal:
    roles = proposal.roles
    if roles.second is not True:
        return proposal
    first = glance.answer
    alike = [each for each in _free(glance) if first and _have_the_same_labels(first, each)]
    if not first or not alike:
        raise InputError(f"Choose the column with the other answer of each pair, beside {roles.answer!r}.", "second")
    places = list(glance.sketches.values())
    nearest = min(alike, key=lambda each: abs(places.index(each) - places.index(first) - 0.1))
    note = Note(f"No column of second answers was named, so {nearest.name!r} is taken.")
    return proposal._with(replace(roles, second=nearest.name), note, doubt="second" if len(alike) > 1 else "")


def _have_the_same_labels(first: Sketch, second: Sketch) -> bool:
    if max(len(first.labels), len(second.labels)) > MOST_LABELS:
        return False
    return sum(any(are_synonyms(one, other) for other in second.labels) for one in first.labels) >= 2


def _propose_group(glance: Glance, proposal: Proposal) -> Proposal:
    roles = proposal.roles
    has_rows_of_groups = bool(roles.trials or roles.answer == HEADINGS)
    is_wanted = roles.group is True or (roles.group is None and has_rows_of_groups and not roles.second)
    if not is_wanted:
        return proposal

    candidates = [each for each in _free(glance) if len(each.labels) >= 2 and not headings.suggests_occasion(each.name)]
    if has_rows_of_groups:
        candidates = [each for each in candidates if each.is_text] or [
            each for each in _free(glance) if (len(each.labels) >= 2 and not each.may_count) or each.is_unique
        ]
        candidates = [each for each in candidates if not headings.suggests_trials(each.name)]
    if roles.group is True:
        few = [each for each in candidates if has_rows_of_groups or len(each.labels) <= _MOST_LIKELY_LABELS]
        candidates = sorted(few, key=_group_rank)
    if not candidates:
        if roles.group is True:
            raise InputError("Choose a column of groups that has at least two of them.", "group")
        return proposal
    name = candidates[0].name
    note = Note(f"No column of groups was named, so {name!r} is taken.")
    return proposal._with(replace(roles, group=name), note, doubt="group" if len(candidates) > 1 else "")


def _group_rank(column: Sketch) -> tuple[bool, bool, bool, int]:
    return (
        headings.suggests_bookkeeping(column.name),
        not headings.suggests_treatment(column.name),
        not headings.suggests_group(column.name),
        len(column.labels),
    )


def _unused_columns(glance: Glance) -> Iterator[str]:
    """Warnings of columns that would change the answer if they mean what they seem to."""
    roles = glance.roles
    if not roles.count_rows_singly:
        return
    start = "is not used, and each row counts as one case."
    suspects = 0
    for column in glance.numbers:
        if column is glance.answer or column.is_binary:
            continue
        if headings.suggests_trials(column.name) and possible_successes(glance, column):
            suspects += 1
            yield warning(f"{column.name!r} looks like trials, but {start} To use it, set the trials option.")
        elif headings.suggests_frequencies(column.name):
            suspects += 1
            yield warning(f"{column.name!r} looks like frequencies, but {start} To use it, set the counts option.")

    answer = glance.answer
    if answer is None or suspects:
        return
    if answer.holds_shares or answer.holds_fractions:
        yield warning(
            f"Cells of {answer.name!r}, such as {answer.labels[0]!r}, look like percentages or proportions, but "
            "each counts as one case's answer. To give the numbers of cases behind them, set the trials option."
        )
    elif glance.has_a_row_for_each_answer and any(each.numbers is not None for each in _unused(glance)):
        yield warning(
            "No row repeats another's answer and group, as in a summary, but each row counts as one case. "
            "If a column holds numbers of cases, set the counts option. Percentages alone do not say what N is."
        )


def _unused(glance: Glance) -> list[Sketch]:
    return [each for each in glance.sketches.values() if not (each.name in glance.roles.columns or each.is_row_number)]
