"""Telling a table of cases from one of frequencies, of successes and trials, or a cross-table.

A heading raises the suspicion, and the rows confirm it: a summary has one row for each combination of its labels.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.bands import is_total
from propest._core.errors import InputError
from propest._core.meanings import are_opposites, is_middle_answer, is_outcome_beside
from propest._core.notes import Note, warning
from propest.analyses import headings
from propest.analyses.answers.design_columns import FEWEST_CLUSTERS
from propest.analyses.answers.design_headings import hint_of_clusters
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.sketches import Sketch, are_crossed, never_repeat

Guess = tuple[Roles, Note]

# Beside a column of ones and zeros, smaller numbers are as likely a household's size as trials.
_FEWEST_TRIALS_OF_A_RARE_EVENT = 5
_MOST_ROWS_OF_A_CROSS_TABLE = 50
# Percentages are rounded to whole numbers at the worst.
_ROUNDING = 0.0051


@dataclass(frozen=True)
class Glance:
    """The columns, and the roles that are settled so far."""

    sketches: dict[str, Sketch]
    roles: Roles

    @cached_property
    def answer(self) -> Sketch | None:
        return self.sketches.get(self.roles.answer or "")

    @cached_property
    def numbers(self) -> list[Sketch]:
        """The columns that may hold counts, and are free to. The answer may still prove to be one."""
        taken = set(self.roles.columns) - {self.roles.answer}
        return [each for each in self.sketches.values() if each.name not in taken and each.may_count]

    @cached_property
    def amounts(self) -> list[Sketch]:
        """Those of `numbers` that are no factor of a design, such as the districts 1 to 4."""
        return [each for each in self.numbers if not each.is_balanced]

    def keys(self, *amounts: Sketch) -> list[Sketch]:
        """The columns that say what a row is about, if these say how many."""
        others = (each for each in self.sketches.values() if each not in amounts and each.labels)
        return [each for each in others if not (each.is_row_number or each.holds_shares)]

    @property
    def has_a_row_for_each_answer(self) -> bool:
        """In each group. Counting such rows one by one would say nothing."""
        # Cases have weights and identifiers of their own, which would make any table look like a summary.
        of_cases = (self.roles.weights, self.roles.clusters)
        named = [self.sketches[name] for name in self.roles.columns if name in self.sketches and name not in of_cases]
        return self.answer is not None and never_repeat(named)


def guess_layout(glance: Glance) -> Guess | None:
    roles = glance.roles
    if not roles.count_rows_singly:
        return None
    guesses = []
    if roles.trials is None:
        guesses.append(_fraction_cells)
    if roles.wide is None:
        guesses.append(_cross_table_with_total)
    if roles.trials is None and not roles.second and not labels.one_or_several(roles.success):
        guesses.append(_successes_and_trials)
    if roles.counts is None:
        guesses.append(_headed_frequencies)
    if roles.wide is None:
        guesses.append(_cross_table_of_answers)
    if roles.counts is None:
        guesses.append(_other_frequencies)
    if roles.wide is None:
        guesses.append(_other_cross_table)
    return next(filter(None, (guess(glance) for guess in guesses)), None)


def _fraction_cells(glance: Glance) -> Guess | None:
    """Such cells are their own trials. A score such as "4/5" repeats, and comes with a named success."""
    roles = glance.roles
    columns = [glance.answer] if glance.answer else [] if roles.answer else glance.sketches.values()
    taken = set(roles.columns) - {roles.answer}
    found = next((each for each in columns if each.holds_fractions and each.name not in taken), None)
    if found is None or labels.one_or_several(roles.success):
        return None
    is_a_summary = found.rows <= _MOST_ROWS_OF_A_CROSS_TABLE or 4 * len(found.labels) > found.rows
    if not (is_a_summary or glance.answer):
        return None
    words = f"Cells of {found.name!r}, such as {found.labels[0]!r}, are read as successes out of trials."
    return replace(roles, answer=found.name, trials=found.name), Note(words)


def _successes_and_trials(glance: Glance) -> Guess | None:
    for trials in glance.numbers:
        if trials is glance.answer or trials.is_binary or not headings.suggests_trials(trials.name):
            continue
        fitting = (each for each in possible_successes(glance, trials) if _are_out_of(glance, each, trials))
        if successes := next(fitting, None):
            words = f"Each row is read as {successes.name!r} out of {trials.name!r} trials."
            return replace(glance.roles, answer=successes.name, trials=trials.name), Note(words)
    return None


def possible_successes(glance: Glance, trials: Sketch) -> list[Sketch]:
    """The columns that could be out of these trials, with the likeliest first."""
    if glance.roles.answer:
        columns = [glance.answer] if glance.answer else []
    else:
        shares = [each for each in glance.sketches.values() if each.holds_shares]
        columns = [*glance.numbers, *(each for each in shares if each.name not in glance.roles.design_columns)]
    places = list(glance.sketches.values())

    def fits(column: Sketch) -> bool:
        if column is trials or column.numbers is None or trials.numbers is None:
            return False
        return column.holds_shares or (column.is_whole and not np.any(column.numbers > trials.numbers))

    def rank(column: Sketch) -> tuple[bool, bool, bool, bool, int]:
        is_named_so = headings.suggests_successes(column.name) or headings.suggests_outcome(column.name)
        holds_failures = any(is_outcome_beside(other.name, column.name) for other in columns)
        distance = abs(places.index(column) - places.index(trials))
        return column.holds_shares, not is_named_so, holds_failures, headings.suggests_trials(column.name), distance

    return sorted(filter(fits, columns), key=rank)


def _are_out_of(glance: Glance, successes: Sketch, trials: Sketch) -> bool:
    """Rather than answers with their frequencies, or two facts about one case."""
    keys = glance.keys(successes, trials)
    if successes.holds_shares:
        return not _is_each_rows_part(successes, trials, keys) and _has_a_row_for_each_group(glance, keys)
    if headings.names_trials(trials.name):
        return True
    if successes.is_binary and trials.present.min() < _FEWEST_TRIALS_OF_A_RARE_EVENT:
        return False
    is_named_so = headings.suggests_successes(successes.name)
    if headings.suggests_frequencies(trials.name):
        if _are_codes(successes) or (are_crossed([*keys, successes]) and not _has_a_row_for_each_group(glance, keys)):
            return False
        if not keys:
            return is_named_so or successes.rows == 1
    is_varied = not successes.is_binary and (is_named_so or 2 * len(successes.labels) > successes.rows)
    return _has_a_row_for_each_group(glance, keys) or (is_varied and len(keys) <= 3)


def _are_codes(column: Sketch) -> bool:
    """Such as 1, 2, 3 down the rows."""
    return column.rows > 1 and column.present[0] <= 1 and bool(np.all(np.diff(column.present) == 1))


def _has_a_row_for_each_group(glance: Glance, keys: Sequence[Sketch]) -> bool:
    named = [key for key in keys if key.name == glance.roles.group]
    names_its_rows = any(key.is_unique and (key.is_text or len(keys) == 1) for key in keys)
    is_one_row = next(iter(glance.sketches.values())).rows == 1
    return is_one_row or names_its_rows or never_repeat(named) or are_crossed(keys)


def _is_each_rows_part(shares: Sketch, counts: Sketch, keys: Sequence[Sketch]) -> bool:
    """Whether the shares only say what part of its table, or of its group, each count is."""
    if shares.numbers is None or counts.numbers is None:
        return False
    is_kept = np.ones(counts.rows, dtype=bool)
    for key in keys:
        is_kept &= ~np.isin(key.codes, [code for code, label in enumerate(key.labels) if is_total(str(label))])
    stated = shares.numbers[is_kept] / (1 if shares.present.max() <= 1 else 100)
    amounts = pd.Series(counts.numbers[is_kept])
    groupings = [np.zeros(is_kept.sum()), *(key.codes[is_kept] for key in keys)]
    parts = (amounts / amounts.groupby(groups).transform("sum") for groups in groupings)
    return any(np.allclose(part, stated, rtol=0, atol=_ROUNDING) for part in parts)


def _headed_frequencies(glance: Glance) -> Guess | None:
    free = (each for each in glance.numbers if each is not glance.answer)
    headed = [each for each in free if headings.suggests_frequencies(each.name)]
    if not headed or any(_are_opposed(one, other) for one in headed for other in glance.numbers):
        return None
    counts = min(headed, key=lambda each: headings.suggests_trials(each.name))
    keys = glance.keys(*headed)
    has_one_label = glance.answer is None and len(keys) == 1 and keys[0].is_unique
    if not (glance.has_a_row_for_each_answer or has_one_label or are_crossed(keys) or _is_one_table(keys)):
        return None
    words = f"Each row stands for as many cases as its {counts.name!r} says."
    return replace(glance.roles, counts=counts.name), Note(words)


def _is_one_table(keys: Sequence[Sketch]) -> bool:
    """A single column of labels that never repeat, with only running totals or constants beside it."""
    texts = [key for key in keys if key.is_text and len(key.labels) > 1]
    others_run_up = all(key.is_text or np.all(np.diff(key.present) >= 0) for key in keys)
    return len(texts) == 1 and never_repeat(texts) and others_run_up


def _other_frequencies(glance: Glance) -> Guess | None:
    """The one column of counts in a summary, whatever its heading."""
    free = [each for each in glance.amounts if each is not glance.answer and not each.is_binary]
    if len(free) != 1 or headings.names_trials(free[0].name):
        return None
    (counts,) = free
    keys = glance.keys(counts)
    is_a_list = glance.answer is None and len(keys) == 1 and keys[0].is_text and keys[0].is_unique
    is_crossed = not any(key.is_unique for key in keys) and are_crossed(keys)
    if not (is_crossed or is_a_list or glance.has_a_row_for_each_answer) or _are_repeated_cases(glance, counts):
        return None
    words = (
        f"No row repeats another's labels, so each is taken to stand for as many cases as its {counts.name!r} says. "
        "If that is no count of cases, set the counts option to none."
    )
    return replace(glance.roles, counts=counts.name), warning(words)


def _are_repeated_cases(glance: Glance, numbers: Sketch) -> bool:
    """Each person answers each item once, which fills a table too. The numbers are then a score or a time."""
    keys = glance.keys(numbers)
    named = [key for key in keys if key.name == glance.roles.clusters or hint_of_clusters(key.name)]
    units = [key for key in named if FEWEST_CLUSTERS <= len(key.labels) < key.rows]
    if not units:
        return False
    if glance.answer and never_repeat([key for key in keys if key is not glance.answer]):
        return True
    return any(pd.Series(numbers.codes).groupby(unit.codes).nunique().max() == 1 for unit in units)


def _cross_table_with_total(glance: Glance) -> Guess | None:
    for total in glance.numbers:
        parts = [each for each in glance.numbers if each is not total]
        is_named_so = is_total(total.name) or headings.suggests_trials(total.name)
        if len(parts) < 2 or not is_named_so or total.numbers is None or total is glance.answer:
            continue
        # A questionnaire's score is the sum of its items too, but its rows are cases.
        has_summary_rows = _has_a_row_for_each_group(glance, glance.keys(total, *parts)) and _is_small(total)
        sums = np.nansum([part.numbers for part in parts if part.numbers is not None], axis=0)
        if np.array_equal(sums, total.numbers) and (has_summary_rows or _are_answers(parts)):
            return _as_cross_table(glance, parts, is_sure=True)
    return None


def _cross_table_of_answers(glance: Glance) -> Guess | None:
    """Headings such as Yes and No, or those of a scale."""
    free = [each for each in glance.numbers if not is_total(each.name)]
    if _are_answers(free) and not all(each.is_binary for each in free):
        return _as_cross_table(glance, free, is_sure=True)
    for pair in combinations(free[:_MOST_ROWS_OF_A_CROSS_TABLE], 2):
        if _are_opposed(*pair) and not all(each.is_binary for each in pair):
            parts = [each for each in free if each in pair or is_middle_answer(each.name)]
            return _as_cross_table(glance, parts, is_sure=all(each in parts or each.is_balanced for each in free))
    return None


def _other_cross_table(glance: Glance) -> Guess | None:
    parts = [each for each in glance.amounts if not is_total(each.name)]
    if sum(not each.is_binary for each in parts) < 2:
        return None
    keys = glance.keys(*glance.amounts)
    are_labels = all(key.is_text or key.is_whole or headings.suggests_covariate(key.name) for key in keys)
    is_one_way = len(keys) <= 1 and _is_small(parts[0]) and _has_a_row_for_each_group(glance, keys)
    if not (are_labels and (is_one_way or are_crossed(keys))):
        return None
    if len(parts) == 2 and not any(key.looks_like_answers for key in keys):
        _refuse_to_choose(*parts)
    return _as_cross_table(glance, parts, is_sure=False)


def _refuse_to_choose(first: Sketch, second: Sketch) -> None:
    """Where one column never exceeds the other, nothing tells trials from failures."""
    for fewer, more in ((first, second), (second, first)):
        exceeds = fewer.numbers is not None and more.numbers is not None and np.any(fewer.numbers > more.numbers)
        if exceeds and headings.suggests_trials(more.name) and not headings.suggests_trials(fewer.name):
            raise InputError(
                f"{more.name!r} looks like trials, but {fewer.name!r} exceeds it in some rows. If that holds "
                "percentages, put a % in its heading. If both count cases, set the wide option to both.",
                "trials",
            )
        if not exceeds:
            raise InputError(
                f"This is a table of counts, but {more.name!r} could be the trials that {fewer.name!r} is out of, "
                "or the cases with another answer. Set the trials option to it, or the wide option to both.",
                "trials",
            )


def _is_small(column: Sketch) -> bool:
    return column.rows <= _MOST_ROWS_OF_A_CROSS_TABLE


def _are_opposed(first: Sketch, second: Sketch) -> bool:
    return are_opposites(headings.subject(first.name), headings.subject(second.name))


def _are_answers(columns: Sequence[Sketch]) -> bool:
    subjects = [headings.subject(each.name) for each in columns]
    return len(columns) >= 2 and labels.look_like_answers(subjects)


def _as_cross_table(glance: Glance, parts: Sequence[Sketch], is_sure: bool) -> Guess | None:
    if glance.answer and glance.answer not in parts:
        keys = glance.keys(*parts)
        # A table of cases never repeats a row either, if it has identifiers or measurements.
        is_told_apart_by_chance = not (is_sure or glance.answer.is_unique or are_crossed(keys))
        if not never_repeat(keys) or (is_told_apart_by_chance and not _is_small(glance.answer)):
            return None  # The named answers repeat, so the rows are cases.
    names = tuple(part.name for part in parts)
    words = f"The table is read as a cross-table, with counts of cases under {labels.listed(names)}."
    note = Note(words) if is_sure else warning(f"{words} If that is wrong, set the wide option.")
    return replace(glance.roles, wide=names), note
