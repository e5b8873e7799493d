"""From the rows of a table to the cases whose measurements are binned."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.bands import is_total
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.notes import warning
from propest._core.wording import counted
from propest.analyses.counted import Counted, LeftOut, left_out
from propest.analyses.measurements.columns import (
    MOST_CASES,
    OptionalRole,
    Roles,
    choose_roles,
    frequency_columns,
    is_named_frequency,
)
from propest.histograms.observations import Observations, observe
from propest.histograms.units import Unit, measure
from propest.io.columns import Column
from propest.io.table import Table

# The kind of the warning that a column of frequencies may have been given the wrong role.
FREQUENCIES = "frequencies"


@dataclass(frozen=True, eq=False)
class Measured:
    """``numbers``, ``below`` and ``above`` have an element for each row, and ``cases`` says how many it stands for.

    A row that is left out stands for none.
    """

    roles: Roles
    numbers: Floats
    unit: Unit
    below: Floats
    above: Floats
    cases: Integers
    counted: Counted
    notes: tuple[str, ...]

    @property
    def rows(self) -> Integers:
        """Each case's row."""
        return np.repeat(np.arange(self.cases.size), self.cases)

    def observations(self) -> Observations:
        rows = self.rows
        seen = observe(self.numbers[rows], self.below[rows], self.above[rows])
        return Observations(seen.exact, seen.below, seen.above, self.unit)


def measured_cases(table: Table, column: str | None, frequency: OptionalRole) -> Measured:
    roles = choose_roles(table, column, frequency)
    values, value_notes = table.values(roles.column, "ifMm")
    found = table.column(roles.column).as_numbers
    numbers, unit = measure(values, "values")
    below, above = (np.full(table.rows, np.nan) if side is None else side for side in (found.below, found.above))
    is_usable = np.isfinite(numbers) | np.isfinite(below) | np.isfinite(above)

    columns = {"Measurement": roles.column}
    notes = [*table.notes, *value_notes, *_role_notes(table, roles, column, frequency)]
    if roles.frequency:
        columns["Cases in each row"] = roles.frequency
        cases, lost = _frequencies(table, roles)
        lost.append(LeftOut(int(cases[~is_usable].sum()), "case", "with a missing or unreadable value"))
    else:
        cases = np.ones(table.rows, np.int64)
        lost = gaps_in(found, numbers, ~is_usable, "value")
    if gaps := int(cases[~is_usable].sum()):
        notes.append(f"{gaps:,} of {cases.sum():,} values were missing or not finite, and are left out.")

    cases = np.where(is_usable, cases, 0)
    account = Counted(rows=table.rows, cases=int(cases.sum()), columns=columns, left_out=left_out(*lost))
    unit = "time of day" if found.is_time_of_day else unit
    return Measured(roles, numbers, unit, below, above, cases, account, tuple(notes))


def gaps_in(column: Column, numbers: Floats, is_lost: Flags, what: str) -> list[LeftOut]:
    """Why these rows have no usable number. They must include every row of the column that has none at all."""
    infinite = int(np.isinf(numbers[is_lost]).sum())
    limits = [side[is_lost] for side in (column.below, column.above) if side is not None]
    censored = sum(int(np.isfinite(side).sum()) for side in limits)
    unreadable = min(column.unreadable, int(is_lost.sum()) - infinite - censored)
    missing = int(is_lost.sum()) - infinite - censored - unreadable
    reasons = {"no": missing, "an unreadable": unreadable, "a censored": censored, "an infinite": infinite}
    return [LeftOut(number, "row", f"with {why} {what}") for why, number in reasons.items()]


def _frequencies(table: Table, roles: Roles) -> tuple[Integers, list[LeftOut]]:
    """How many cases each row stands for, and the rows that stand for none."""
    name = roles.frequency
    if name == roles.column:
        raise InputError(f"{name!r} cannot be both the measurement and its frequency.", "frequency")
    numbers, _ = measure(table.values(name, argument="frequency")[0], "frequency")
    is_unknown = np.isnan(numbers)
    numbers = np.where(is_unknown, 0, numbers)
    if (wrong := numbers[np.isinf(numbers) | (numbers < 0) | (numbers != np.round(numbers))]).size:
        raise InputError(f"Frequencies are whole numbers from 0, but {name!r} has {wrong[0]:g}.", "frequency")

    is_a_total = _totals(table, numbers)
    numbers[is_a_total] = 0
    if not 0 < numbers.sum() <= MOST_CASES:
        raise InputError(
            f"The frequencies in {name!r} must add up to between 1 and {MOST_CASES:,} cases; got {numbers.sum():,.0f}. "
            "More can be read as bin counts.",
            "frequency",
        )
    lost = [
        LeftOut(int(is_unknown.sum()), "row", "with no frequency"),
        LeftOut(int(is_a_total.sum()), "row", "of totals"),
    ]
    return numbers.astype(np.int64), lost


def _totals(table: Table, frequencies: Floats) -> Flags:
    """The rows of a label such as "Total", if together they repeat the sum of the others."""
    is_a_total = np.zeros(table.rows, bool)
    for name in table.columns:
        if not table.is_settled(name) or not (name in table.names_of("O") or table.column(name).unreadable):
            continue
        codes, distinct = pd.factorize(table.labels(name)[0])
        for code in (code for code, label in enumerate(distinct) if is_total(str(label))):
            has_label = codes == code
            if frequencies[has_label & ~is_a_total].sum() == frequencies[~has_label & ~is_a_total].sum():
                is_a_total |= has_label
    return is_a_total


def _role_notes(table: Table, roles: Roles, column: str | None, frequency: OptionalRole) -> list[str]:
    """What was proposed, and where a column that looks like frequencies is not used as such."""
    name = roles.column
    if roles.frequency and frequency is None:
        taken = f"Each row is taken to stand for as many cases as {roles.frequency!r} says."
        if roles.frequency.casefold() == "freq":  # As R writes its tables. A "frequency" may be in hertz.
            return [taken]
        return [warning(f"{taken} If that column is a measurement, have each row count as one.", FREQUENCIES)]
    if roles.frequency:
        return []

    alike = frequency_columns(table)
    if unused := [each for each in alike if each != name]:
        return [unused_frequencies(unused, table.rows, "If so, choose it as the frequencies, or as bin counts.")]
    if name in alike and (column is None or is_named_frequency(name)):
        words = (
            f"{name!r} looks like frequencies, but is taken as a measurement on each of {counted(table.rows, 'case')}. "
            "If it counts the cases in each bin, read it as bin counts."
        )
        return [warning(words, FREQUENCIES)]
    return []


def unused_frequencies(names: list[str], rows: int, remedy: str) -> str:
    return warning(
        f"Each of the {rows:,} rows counts as one case, but {labels.listed(names[:1])} may say how many cases a row "
        f"stands for. {remedy}",
        FREQUENCIES,
    )
