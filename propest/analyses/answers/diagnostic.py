"""A test's results beside the truth, in two columns. The two need not spell their answers alike."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.errors import InputError
from propest._core.notes import distinct, warning, without_kinds
from propest._core.tabulation import SUCCESS
from propest.analyses.answers import sentences
from propest.analyses.answers.diagnostic_words import diagnostic_sentence
from propest.analyses.answers.plain_cases import refuse_design
from propest.analyses.answers.roles import COLUMN_ROLES, HEADINGS, Labels, Roles
from propest.analyses.answers.tally import Countable, Tally, as_tally
from propest.analyses.counted import Analysis, Counted, LeftOut, left_out
from propest.analyses.tables import as_table
from propest.designs.diagnostic import Diagnostic
from propest.designs.diagnostic import diagnostic as from_counts
from propest.io.table import Table

# What the two roles are called here.
ROLE_LABELS = {"answer": "Test's result", "second": "Truth"}

_HEADING_WORDS = {
    "second": re.compile("truth|true|actual|gold|reference|diseas|status|diagnosis|condition|confirm|biopsy|culture"),
    "answer": re.compile("test|result|pred|screen|rapid|assay"),
}
_ROWS_SEEN = 500
_MOST_COLUMNS_SEEN = 5


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class DiagnosticTest(Analysis):
    """The result of `diagnostic`.

    Attributes
    ----------
    result : Diagnostic
    positive, condition : tuple
        The results that count as positive, and the labels of the truth that mean the condition.
    sentence : str
        The result in words, for a report.
    """

    result: Diagnostic
    positive: tuple[Hashable, ...]
    condition: tuple[Hashable, ...]
    sentence: str

    def to_frame(self) -> pd.DataFrame:
        """A row for each figure."""
        return self.result.to_frame()

    def _answer(self) -> str:
        return self.sentence


def diagnostic(
    table: Countable,
    roles: Roles | None = None,
    *,
    positive: Labels = None,
    condition: Labels = None,
    prevalence: float | None = None,
    confidence: float = 0.95,
) -> DiagnosticTest:
    """Judge a column of test results against a column of the truth.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
        ``answer`` is the test's result, and ``second`` the truth. Weights, clusters and strata are refused.
    positive, condition : label or list of labels, optional
        The results that count as positive, and the labels of the truth that mean the condition. They can be left out
        only where the words tell, as with "pos" beside "neg". The sentence says what was taken.
    prevalence, confidence
        As for `propest.diagnostic`.

    Returns
    -------
    DiagnosticTest

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> study = pd.DataFrame({"swab": ["pos", "neg"] * 2, "flu": ["A", "A", "none", "none"], "n": [45, 5, 9, 141]})
    >>> roles = analyses.Roles(answer="swab", second="flu", counts="n")
    >>> analyses.diagnostic(study, roles, condition="A").result.counts
    (45, 5, 9, 141)
    """
    tally, role_notes = _tallied(table, roles)
    instead = "For a sensitivity and a specificity that do, estimate the share of positives with the truth as groups."
    refuse_design(tally.roles, "The limits for a diagnostic test assume", instead)
    found = tally.tabulation
    test, truth = column_words(tally)
    positives, test_notes = chosen_labels(tally, "positive", positive)
    conditions, truth_notes = chosen_labels(tally, "condition", condition)

    is_positive = np.array([label in positives for label in found.categories])
    has_condition = np.array([label in conditions for label in found.groups])
    tp, fn, fp, tn = (
        int(found.table[np.ix_(rows, columns)].sum())
        for rows in (has_condition, ~has_condition)
        for columns in (is_positive, ~is_positive)
    )
    result = from_counts(tp, fn, fp, tn, prevalence, confidence)
    meaning = (
        f"The test is positive where {test} is {sentences.quoted(positives)}, "
        f"and the condition is present where {truth} is {sentences.quoted(conditions)}."
    )
    return DiagnosticTest(
        counted=_counted(tally, positives, conditions),
        notes=distinct(role_notes, test_notes, truth_notes, result.notes, without_kinds(tally.notes, SUCCESS)),
        result=result,
        positive=positives,
        condition=conditions,
        sentence=f"{meaning} {diagnostic_sentence(result)}",
    )


def with_test_and_truth(table: Table, roles: Roles) -> Roles:
    """A role that is not named goes to a column of yes and no whose heading suggests it."""
    for role, words in _HEADING_WORDS.items():
        if roles.column(role) or roles.wide_columns:
            continue
        named_so = [name for name in table.columns if words.search(name.casefold()) and name not in roles.columns]
        for name in named_so[:_MOST_COLUMNS_SEEN]:
            if labels.look_like_answers(table.first_labels(name, _ROWS_SEEN).dropna().unique().tolist()):
                roles = replace(roles, **{role: name})  # type: ignore[arg-type]
                break
    return replace(roles, second=roles.second or True)


def guess_warning(tally: Tally) -> str:
    """With the two columns swapped every figure is another, and nothing in the counts shows it."""
    test, truth = column_words(tally)
    return warning(f"Check the columns: {test} is taken as the test's result, and {truth} as the truth.")


def column_words(tally: Tally) -> tuple[str, str]:
    test, truth = (
        "the heading" if name == HEADINGS else f"“{name}”" for name in (tally.roles.answer, tally.roles.second)
    )
    return test, truth


def labels_for(tally: Tally, argument: str) -> Sequence[Hashable]:
    return tally.tabulation.categories if argument == "positive" else tally.tabulation.groups


def chosen_labels(tally: Tally, argument: str, given: Labels) -> tuple[tuple[Hashable, ...], list[str]]:
    """The labels that ``positive`` or ``condition`` stands for, and what to say about them."""
    is_test = argument == "positive"
    known = labels_for(tally, argument)
    column = column_words(tally)[0 if is_test else 1]
    named = labels.one_or_several(given) or labels.one_or_several(tally.roles.success if is_test else None)
    if named:
        chosen = tuple(dict.fromkeys(_found(label, known, tally, argument) for label in named))
    else:
        chosen = labels.obvious_success(known) or labels.likely_success(known)
    if not chosen:
        meaning = "count as a positive result" if is_test else "mean that the condition is present"
        raise InputError(f"Say which labels of {column} {meaning}. It has {labels.listed(known)}.", argument)

    others = [label for label in known if label not in chosen]
    if len(others) < 2:
        return chosen, []
    rest = "a negative result" if is_test else "free of the condition"
    words = f"In {column}, {labels.listed(others)} all count as {rest}. Leave out any that decide nothing."
    return chosen, [words if named else warning(words)]


def _found(label: Hashable, known: Sequence[Hashable], tally: Tally, argument: str) -> Hashable:
    try:
        return labels.find_success(label, known, tally.roles.merge)
    except InputError as error:
        raise InputError(str(error), argument) from None


def _tallied(table: Countable, roles: Roles | None) -> tuple[Tally, list[str]]:
    if isinstance(table, Tally):
        return as_tally(table, roles, needs="second"), []
    read = as_table(table)
    given = roles or Roles()
    tally = as_tally(read, with_test_and_truth(read, given), needs="second")
    return tally, [] if all(map(given.column, ROLE_LABELS)) else [guess_warning(tally)]


def _counted(tally: Tally, positives: Sequence[Hashable], conditions: Sequence[Hashable]) -> Counted:
    found = tally.tabulation
    renamed = {COLUMN_ROLES[role].label: label for role, label in ROLE_LABELS.items()}
    columns = {renamed.get(role, role): name for role, name in tally.counted.columns.items()}
    columns["Counts as positive"] = " or ".join(map(str, positives))
    columns["Means the condition"] = " or ".join(map(str, conditions))
    earlier = tuple(
        part._replace(unit=part.unit.replace("pair", "case")) for part in tally.counted.left_out if part.unit != "case"
    )
    incomplete = LeftOut(found.missing + found.missing_groups, "case", "with the result or the truth missing")
    cases = int(found.table.sum())
    return replace(tally.counted, cases=cases, columns=columns, success="", left_out=earlier + left_out(incomplete))
