"""Pairs: two answers from each case. The two columns need not spell their answers alike."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from propest._core import labels
from propest._core.checks import Flags
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest._core.meanings import are_opposites, are_synonyms
from propest._core.notes import warning, without_kinds
from propest._core.tabulation import SUCCESS
from propest.analyses.answers import sentences
from propest.analyses.answers.choices import lists_it
from propest.analyses.answers.contrasts import Cells, Contrasts, Methods, contrasts_of, described
from propest.analyses.answers.roles import DESIGN_ROLES, HEADINGS, Roles
from propest.analyses.answers.tally import Countable, Tally, as_tally
from propest.analyses.counted import Counted, LeftOut, left_out
from propest.contrasts.registry import DEFAULT

_MOST_ANSWERS = 200


def pairs(
    table: Countable,
    roles: Roles | None = None,
    *,
    measure: str | None = None,
    method: Methods = DEFAULT,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Contrasts:
    """Compare the share of successes among each case's first answers with that among its second.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
        ``answer`` and ``second`` are the two columns.
    measure, method, confidence, alternative
        As for `two_groups`, with the methods of `propest.paired_contrast`.

    Returns
    -------
    Contrasts

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> tests = pd.DataFrame({"before": ["yes", "yes", "no", "no"], "after": ["Y", "N", "Y", "N"], "n": [5, 2, 6, 7]})
    >>> analyses.pairs(tests).cells
    (5, 2, 6, 7)
    """
    tally = as_tally(table, roles, needs="second")
    _refuse_design(tally.roles)
    firsts, seconds = tally.tabulation.categories, tally.tabulation.groups
    if tally.choices is None and max(len(firsts), len(seconds)) > _MOST_ANSWERS:
        raise InputError("A column has too many different values to be answers.", "second")
    in_first = _successes_among(firsts, tally)
    in_second = _successes_among(seconds, tally)
    crossed = tally.tabulation.table
    both, only_first, only_second, neither = (
        int(crossed[np.ix_(second, first)].sum())
        for first in (in_first, ~in_first)
        for second in (in_second, ~in_second)
    )
    cells = both, only_first, only_second, neither

    notes = _coding_notes(tally, in_first, in_second)
    notes += without_kinds(tally.notes, SUCCESS) if tally.success_basis == "named" else tally.notes
    second_time = "in the columns" if tally.roles.second == HEADINGS else f"for “{tally.roles.second}”"
    occasions = paired_shares(cells, f"for “{tally.roles.answer}”", second_time)
    opening = f"the answer {'included' if tally.choices else 'was'} {sentences.quoted(tally.success)} {occasions}"
    results = contrasts_of(cells, True, measure, method, confidence, alternative)
    return described(cells, results, opening, _counted(tally), notes)


def _refuse_design(roles: Roles) -> None:
    for role in DESIGN_ROLES:
        if name := roles.column(role):
            raise InputError(
                f"The methods for pairs take them to be independent and equally weighted, so they cannot use the "
                f"{role} in {name!r}. Estimate each answer on its own, or set the {role} option to none.",
                role,
            )


def paired_shares(cells: Cells, first: str, second: str) -> str:
    both, only_first, only_second, _ = cells
    size = sum(cells)
    return (
        f"in {sentences.share(both + only_first, size, 'pairs')} {first}, "
        f"and in {sentences.share(both + only_second, size)} {second}"
    )


def _successes_among(answers: Sequence[Hashable], tally: Tally) -> Flags:
    """A column that has none of the successes as they are spelled may have other words for them."""
    if tally.choices:
        return np.array([any(lists_it(answer, each) for each in tally.success) for answer in answers])
    is_named = np.array([answer in tally.success for answer in answers])
    if is_named.any() and not tally.roles.merge:
        return is_named
    is_alike = np.array([any(are_synonyms(answer, each) for each in tally.success) for answer in answers])
    return is_named | is_alike


def _coding_notes(tally: Tally, in_first: Flags, in_second: Flags) -> list[str]:
    """Refuse columns whose codes cannot be matched, since all answers of one would count as failures."""
    firsts, seconds = tally.tabulation.categories, tally.tabulation.groups
    first, second = tally.roles.answer, tally.roles.second
    if tally.choices:
        return []
    strangers = _strangers(firsts, in_first, seconds) + _strangers(seconds, in_second, firsts)
    have_successes = in_first.any() and in_second.any()
    are_related = any(_are_related(one, other) for one in firsts for other in seconds)
    is_chosen_for_both = tally.success_basis == "named" and have_successes and len(tally.success) > 1
    has_other_codes = not set(firsts) & set(seconds) and bool(strangers)
    if not is_chosen_for_both and (not are_related or has_other_codes):
        raise InputError(
            f"Column {first!r} has the labels {labels.listed(firsts)}, and {second!r} has {labels.listed(seconds)}. "
            "Say which count as a success, in both spellings.",
            "success",
        )

    notes: list[str] = []
    successes1 = [answer for answer, is_success in zip(firsts, in_first, strict=True) if is_success]
    successes2 = [answer for answer, is_success in zip(seconds, in_second, strict=True) if is_success]
    if have_successes and set(successes1).isdisjoint(successes2):
        notes.append(
            f"The two columns have different labels. A success is {labels.listed(successes1)} in {first!r}, "
            f"and {labels.listed(successes2)} in {second!r}."
        )
    if not (successes1 or successes2):
        notes.append(warning(f"No answer is {labels.listed(tally.success)}."))
    if strangers and not is_chosen_for_both:
        notes.append(warning(f"Only one column has the labels {labels.listed(strangers)}, which count as no success."))
    return notes + _overlooked_notes(tally, firsts, in_first) + _overlooked_notes(tally, seconds, in_second)


def _are_related(one: Hashable, other: Hashable) -> bool:
    return are_synonyms(one, other) or are_opposites(one, other)


def _strangers(answers: Sequence[Hashable], is_success: Flags, others: Sequence[Hashable]) -> list[Hashable]:
    failures = [answer for answer, succeeds in zip(answers, is_success, strict=True) if not succeeds]
    return [answer for answer in failures if not any(_are_related(answer, other) for other in others)]


def _overlooked_notes(tally: Tally, answers: Sequence[Hashable], is_success: Flags) -> list[str]:
    failures = [answer for answer, succeeds in zip(answers, is_success, strict=True) if not succeeds]
    alike = [answer for answer in failures if any(are_synonyms(answer, each) for each in tally.success)]
    words = f"{labels.listed(alike)} may mean the same as {labels.listed(tally.success)}, but is no success."
    return [warning(words)] if alike else []


def _counted(tally: Tally) -> Counted:
    found = tally.tabulation
    earlier = tuple(part for part in tally.counted.left_out if part.unit != "case")
    incomplete = LeftOut(found.missing + found.missing_groups, "pair", "with an answer missing")
    return replace(tally.counted, cases=int(found.table.sum()), unit="pair", left_out=earlier + left_out(incomplete))
