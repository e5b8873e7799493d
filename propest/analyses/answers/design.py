"""How a table's cases were collected: their weights, clusters and strata, beside their answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core import labels, wording
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.tabulation import Tabulation
from propest.analyses.answers.layouts import Entries
from propest.analyses.answers.roles import COLUMN_ROLES, DESIGN_ROLES, Roles
from propest.analyses.counted import Counted, LeftOut, left_out
from propest.designs.survey_design import SurveyDesign
from propest.io.table import Table

# From here on, a sum of weights has four digits without any decimals.
_WHOLE_SUM = 1000


@dataclass(frozen=True, eq=False)
class DesignedCases:
    """Each array has an element for each entry of the sample, which stands for ``cases`` alike cases.

    ``categories`` and ``groups`` are places in the tabulation, and -1 where an entry has none. ``rows`` are the
    table's. Rows of totals are no part of the sample, but those without an answer, or left out by name, are.
    The three columns have their headings as their names.
    """

    categories: Integers
    groups: Integers
    cases: Floats
    rows: Integers
    weights: pd.Series | None
    clusters: pd.Series | None
    strata: pd.Series | None
    notes: tuple[str, ...] = ()

    def survey(self) -> SurveyDesign:
        """The design, with a row for each entry. A refusal names the column and the table's row."""
        self.check()
        return SurveyDesign.of(
            self.rows.size, weights=self.weights, strata=self.strata, clusters=self.clusters, cases=self.cases
        )

    def check(self) -> None:
        if self.weights is not None:
            weights = self.weights.to_numpy()
            self._refuse("weights", np.isnan(weights), "no weight")
            self._refuse("weights", weights < 0, "a negative weight")
            self._refuse("weights", np.isinf(weights), "an infinite weight")
        if self.clusters is not None:
            self._refuse("clusters", self.clusters.isna().to_numpy(), "no cluster label")
        if self.strata is not None:
            self._refuse("strata", self.strata.isna().to_numpy(), "no stratum label")

    def _refuse(self, role: str, is_bad: Flags, what: str) -> None:
        if not is_bad.any():
            return
        first, *others = np.unique(self.rows[is_bad])
        more = f", and in {len(others):,} more" if others else ""
        raise InputError(
            f"Column {getattr(self, role).name!r} has {what} in data row {first + 1}{more}. "
            "Correct or remove such rows, since every row is part of the design, even one without an answer.",
            role,
        )

    def among(self, places: Sequence[int] | None) -> Flags:
        """The entries that have an answer, and are in these groups. None gives all that have an answer."""
        has_answer = self.categories >= 0
        return has_answer if places is None else has_answer & np.isin(self.groups, places)

    def holding(self, is_chosen: Flags) -> Flags:
        """The entries whose category is one of those chosen, as by `Tally.holding`."""
        return np.append(is_chosen, False)[self.categories]

    def domains(self, places: Sequence[int] | None) -> Integers:
        """Each entry's place among these groups, and -1 if it is not `among` them."""
        found = 0 if places is None else pd.Index(places).get_indexer(pd.Index(self.groups))
        return np.where(self.categories >= 0, found, -1)

    def sums_of_weights(self, domains: Integers) -> Floats:
        """For each of the `domains`. Without weights, a case weighs 1."""
        weights = self.cases if self.weights is None else self.cases * self.weights.to_numpy()
        return np.bincount(domains + 1, weights, minlength=2)[1:].astype(np.float64)

    def described(self, counted: Counted, places: Sequence[int] | None) -> Counted:
        """With the design of the cases in these groups. Those without any weight are left out."""
        is_among = self.among(places)
        is_weightless = is_among & (False if self.weights is None else self.weights.to_numpy() == 0)
        weightless = LeftOut(int(self.cases[is_weightless].sum()), "case", "with a weight of 0")
        return replace(
            counted,
            cases=int(self.cases[is_among].sum()) - weightless.number,
            left_out=(*(part for part in counted.left_out if part.why != weightless.why), *left_out(weightless)),
            design=self._in_words(is_among & ~is_weightless),
        )

    def _in_words(self, is_counted: Flags) -> str:
        """Such as "in 31 clusters and 15 strata, with weights that sum to 6,194". It follows a number of cases."""
        named = {"clusters": self.clusters, "strata": self.strata}
        held = pd.DataFrame({role: values[is_counted] for role, values in named.items() if values is not None})
        units = []
        if self.clusters is not None:  # Their labels count within their stratum.
            units.append(wording.counted(len(held.drop_duplicates()), "cluster"))
        if self.strata is not None:
            units.append(wording.counted(held["strata"].nunique(), "stratum", "strata"))
        parts = [f"in {' and '.join(units)}"] if units else []
        if self.weights is not None:
            total = self.sums_of_weights(is_counted - 1)[0]
            written = f"{total:,.0f}" if total >= _WHOLE_SUM else f"{total:.4g}"
            parts.append(f"with weights that sum to {written}")
        return ", ".join(parts)


def designed_cases(
    table: Table, roles: Roles, entries: Entries, sampled: Floats, groups: pd.Series | None, found: Tabulation
) -> DesignedCases | None:
    """``sampled`` has each entry's cases before any were left out by name."""
    if not roles.has_design:
        return None
    kept = np.flatnonzero(sampled)
    rows = entries.rows[kept]

    def places(values: pd.Series, known: tuple[object, ...]) -> Integers:
        column = labels.column(values, "values")
        if roles.merge:
            column = labels.merged(column, entries.counts)
        place_of = {label: place for place, label in enumerate(known)}
        # A missing label has the code -1, and so takes the last element.
        return np.array([*(place_of.get(label, -1) for label in column.labels), -1])[column.codes[kept]]

    columns: dict[str, pd.Series | None] = dict.fromkeys(DESIGN_ROLES)
    notes: list[str] = []
    for role in DESIGN_ROLES:
        if name := roles.column(role):
            values, more = _read(table, name, role)
            columns[role] = values.iloc[rows].reset_index(drop=True).rename(name)
            notes += more

    return DesignedCases(
        categories=places(entries.answers, found.categories),
        groups=np.zeros(rows.size, np.int64) if groups is None else places(groups, found.groups),
        cases=sampled[kept],
        rows=rows,
        weights=columns["weights"],
        clusters=columns["clusters"],
        strata=columns["strata"],
        notes=tuple(notes),
    )


def _read(table: Table, name: str, role: str) -> tuple[pd.Series, list[str]]:
    if not COLUMN_ROLES[role].holds_numbers:
        return table.labels(name, role)
    values, notes = table.values(name, "if", role)
    return pd.Series(values.to_numpy(np.float64, na_value=np.nan)), notes
