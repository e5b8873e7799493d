"""Totals and subtotals among the rows of a summary. A row is one if it is named so, and holds the sum."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.bands import is_total
from propest._core.checks import Flags, Floats, Integers
from propest._core.meanings import folded
from propest._core.notes import warning
from propest.analyses import headings
from propest.io.table import Table

_OTHER_WORDS = {"both", "bothsexes", "everyone", "combined", "pooled", "margin", "tous", "todos", "totaal", "合計"}
_PLAIN_WORDS = {"total", "totals", "subtotal", "grandtotal", "sum", "all", "overall", "(all)"}
_MOST_COLUMNS = 30
_MOST_PATTERNS = 64


def total_rows(table: Table, amounts: Floats, amount_columns: Collection[str]) -> tuple[Flags, list[str]]:
    """Which rows repeat what others hold, and warnings. ``amounts`` has a row of counts for each row."""
    names = [name for name in table.columns if name not in amount_columns and not headings.suggests_shares(name)]
    worded = [name for name in names if _may_hold_words(table, name)][:_MOST_COLUMNS]
    if not worded:
        return np.zeros(table.rows, dtype=bool), []
    texts = pd.DataFrame({name: table.labels(name)[0].astype(object) for name in worded})
    says_total = texts.apply(_says_total).to_numpy(bool)
    is_blank = texts.isna().to_numpy()
    is_suspect = np.asarray(says_total.any(axis=1) | is_blank.all(axis=1))
    if not is_suspect.any():
        return is_suspect, []

    amounts = np.nan_to_num(amounts)
    is_open = says_total | is_blank
    numbered = [name for name in names if name not in worded][:_MOST_COLUMNS]
    keys = np.column_stack([pd.factorize(texts[name])[0] for name in worded])
    summed = np.maximum(_rows_summed(keys, is_open, is_suspect, amounts), _rows_summed_above(is_suspect, amounts))
    for name in numbered:  # Such as a year, within which each total may hold.
        codes = pd.factorize(table.labels(name)[0])[0]
        more_keys, more_open = np.column_stack([keys, codes]), np.column_stack([is_open, codes < 0])
        summed = np.maximum(summed, _rows_summed(more_keys, more_open, is_suspect, amounts))

    first_word = texts.to_numpy()[np.arange(table.rows), says_total.argmax(axis=1)]
    return _judged(pd.Series(first_word[is_suspect]).fillna(""), summed, is_suspect)


def _may_hold_words(table: Table, name: str) -> bool:
    if not table.is_settled(name):
        return True
    column = table.column(name)
    return column.values.dtype.kind == "O" or bool(column.unreadable)


def _says_total(column: pd.Series) -> pd.Series:
    words = [label for label in column.dropna().unique() if is_total(str(label)) or folded(label) in _OTHER_WORDS]
    return column.isin(words)


def _rows_summed(keys: Integers, is_open: Flags, is_suspect: Flags, amounts: Floats) -> Integers:
    """For a suspect that holds the sum of the rows which share its other labels, how many those are. Else 0."""
    summed = np.zeros(len(keys), dtype=np.int64)
    with_ones = np.column_stack([amounts, np.ones(len(keys))]) * ~is_suspect[:, None]
    for pattern in np.unique(is_open[is_suspect], axis=0)[:_MOST_PATTERNS]:
        shared = [np.zeros(len(keys)), *keys[:, ~pattern].T]
        sums = pd.DataFrame(with_ones).groupby(shared).transform("sum").to_numpy()
        holds_the_sum = is_suspect & (is_open == pattern).all(axis=1) & (sums[:, :-1] == amounts).all(axis=1)
        summed[holds_the_sum] = sums[holds_the_sum, -1]
    return summed


def _rows_summed_above(is_suspect: Flags, amounts: Floats) -> Integers:
    """Likewise, for the rows since the last suspect, as with "North total" under the rows of "North"."""
    block: Integers = np.cumsum(is_suspect) - is_suspect
    with_ones = np.column_stack([amounts, np.ones(len(block))]) * ~is_suspect[:, None]
    sums = pd.DataFrame(with_ones).groupby(block).transform("sum").to_numpy()
    holds_the_sum = is_suspect & (sums[:, :-1] == amounts).all(axis=1)
    return np.where(holds_the_sum, sums[:, -1], 0).astype(np.int64)


def _judged(words: pd.Series, summed: Integers, is_suspect: Flags) -> tuple[Flags, list[str]]:
    """One row equals another by chance, so some total must sum two or more. And so must half of those named alike."""
    holds_the_sum = pd.Series(summed[is_suspect] > 0)
    is_believed = (holds_the_sum.groupby(words).transform("mean") >= 1 / 2) & (summed.max() >= 2)
    is_dropped = np.zeros_like(is_suspect)
    is_dropped[is_suspect] = is_believed & (holds_the_sum | (words != ""))

    notes: list[str] = []
    if misfits := list(words[is_believed & ~holds_the_sum & (words != "")].unique()):
        notes.append(warning(f"Some rows of {labels.listed(misfits)} are not the sum of their parts. Check the table."))
    if kept := [word for word in words[~is_believed].unique() if folded(word) in _PLAIN_WORDS]:
        notes.append(
            warning(
                f"{labels.listed(kept)} is not the sum of the other rows, so it counts as a label like them. "
                "If it is a total all the same, set the leave_out option to it."
            )
        )
    return is_dropped, notes
