"""What a table's columns look like at a glance, from their first rows."""

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from propest._core import checks, labels
from propest._core.checks import Floats, Integers
from propest.analyses import headings
from propest.analyses.answers.cells import fractions_in, written_counts
from propest.analyses.answers.design_headings import replicate_weights
from propest.io.table import Table

_ROWS_SEEN = 2000
_COLUMNS_SEEN = 200
_CELLS_TRIED = 30
# A column with more labels than this is not looked at as one of answers or groups.
MOST_LABELS = 30
# Cases that are drawn at random would repeat a combination of labels about this often.
_REPEATS_EXPECTED = 2
_PADDED = {f"0{digit}" for digit in range(10)}


class Sketch:
    def __init__(self, table: Table, name: str) -> None:
        self._table = table
        self.name = name
        self.rows = min(table.rows, _ROWS_SEEN)

    @cached_property
    def _first_cells(self) -> pd.Series:
        return self._table.first_labels(self.name, _CELLS_TRIED).dropna()

    @cached_property
    def numbers(self) -> Floats | None:
        """None for a column that holds anything else."""
        if self._table.is_settled(self.name):
            values = self._table.column(self.name).values.head(self.rows)
            if values.dtype.kind in "iuf":
                return checks.as_floats(values, self.name)
        if len(self._first_cells) and not np.isnan(written_counts(self._first_cells)).any():
            return written_counts(self._table.first_labels(self.name, self.rows))
        return None

    @cached_property
    def _factorized(self) -> tuple[Integers, list[Hashable]]:
        # Spelling out a column of measurements would take long, and tell nothing.
        is_measured = self.numbers is not None and np.unique(self.numbers).size > MOST_LABELS
        cells = pd.Series(self.numbers) if is_measured else self._table.first_labels(self.name, self.rows)
        codes, distinct = pd.factorize(cells.map(str, na_action="ignore"))
        return codes, list(distinct)

    @property
    def codes(self) -> Integers:
        return self._factorized[0]

    @property
    def labels(self) -> list[Hashable]:
        return self._factorized[1]

    @property
    def is_text(self) -> bool:
        return self.numbers is None

    @property
    def is_unique(self) -> bool:
        return len(self.labels) == self.rows

    @cached_property
    def present(self) -> Floats:
        return np.empty(0) if self.numbers is None else self.numbers[~np.isnan(self.numbers)]

    @property
    def is_binary(self) -> bool:
        return bool(self.present.size and self.present.max() <= 1)

    @cached_property
    def is_whole(self) -> bool:
        return bool(self.present.size and np.all((self.present >= 0) & (self.present == np.floor(self.present))))

    @cached_property
    def holds_shares(self) -> bool:
        if not self.present.size or self.present.min() < 0 or self.present.max() > 100:
            return False
        return self.has_percent_signs or (headings.suggests_shares(self.name) and not self.has_brackets)

    @property
    def has_percent_signs(self) -> bool:
        return any(str(cell).endswith("%") for cell in self._first_cells)

    @property
    def has_brackets(self) -> bool:
        return any("(" in str(cell) for cell in self._first_cells)

    @cached_property
    def holds_fractions(self) -> bool:
        """Dates such as 3/2024 and 01/02 are none."""
        cells = self._first_cells
        if self.numbers is not None or not len(cells) or headings.suggests_covariate(self.name):
            return False
        successes, trials = fractions_in(cells).T
        is_padded = any(str(cell)[:2] in _PADDED for cell in cells)
        return bool(np.mean(successes <= trials) > 0.7) and not is_padded

    @cached_property
    def is_row_number(self) -> bool:
        """Or another number that only tells the rows apart."""
        if self.numbers is None or not self.is_whole or not self.is_unique:
            return False
        counts_up = self.numbers[0] in (0, 1) and bool(np.all(np.diff(self.numbers) == 1))
        is_unnamed = self.name == "column 1" or self.rows > MOST_LABELS
        return self._is_headed_as_a_name or (counts_up and is_unnamed and self.rows > 1)

    @property
    def _is_headed_as_a_name(self) -> bool:
        """The heading "No" numbers the rows only as the first column, and is an answer anywhere else."""
        is_an_answer = self.name.casefold() == "no" and self.name != next(iter(self._table.columns))
        return headings.suggests_identifier(self.name) and not is_an_answer

    @property
    def is_balanced(self) -> bool:
        """Whether several labels each come equally often, and more than once."""
        repeats = set(np.bincount(self.codes + 1)[1:].tolist())
        return len(self.labels) > 1 and len(repeats) == 1 and repeats != {1}

    @property
    def may_count(self) -> bool:
        """Whether these may be numbers of cases."""
        is_something_else = headings.suggests_covariate(self.name) or self._is_headed_as_a_name
        return self.is_whole and not (is_something_else or self.holds_shares or self.is_row_number)

    @property
    def looks_like_answers(self) -> bool:
        return 2 <= len(self.labels) <= MOST_LABELS and labels.look_like_answers(self.labels)


def sketch_columns(table: Table, named: Iterable[str]) -> dict[str, Sketch]:
    """The first columns, and the named ones wherever they stand. Replicate weights are neither answers nor counts."""
    replicates = set(replicate_weights(table.columns))
    first = [name for name in table.columns if name not in replicates][:_COLUMNS_SEEN] or list(table.columns)
    seen = {*first, *named}
    return {name: Sketch(table, name) for name in table.columns if name in seen}


def never_repeat(keys: Sequence[Sketch]) -> bool:
    """Whether each row has its own combination of these columns' labels."""
    return bool(keys) and not pd.DataFrame({key.name: key.codes for key in keys}).duplicated().any()


def are_crossed(keys: Sequence[Sketch]) -> bool:
    """Whether the rows are the cells of a table of some of these columns: cases would surely have repeated one."""
    factors = [key for key in keys if len(key.labels) < key.rows]
    texts = [key for key in factors if key.is_text]
    with_one_number = [[*texts, key] for key in factors if not key.is_text]
    return any(_fill_their_table(tried) for tried in (texts, factors, *with_one_number[:_CELLS_TRIED]))


def _fill_their_table(factors: Sequence[Sketch]) -> bool:
    if len(factors) < 2:
        return False
    rows = factors[0].rows
    cells = math.prod(max(len(factor.labels), 1) for factor in factors)
    is_nearly_full = len(factors) == 2 and 3 * rows >= 2 * cells
    return (is_nearly_full or rows**2 >= 2 * _REPEATS_EXPECTED * cells) and never_repeat(factors)
