"""How a table's cases were collected: their weights, clusters and strata, beside their answers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core import labels
from propest._core.checks import Floats, Integers
from propest._core.tabulation import Tabulation
from propest.analyses.answers.layouts import Entries
from propest.analyses.answers.roles import Roles
from propest.io.table import Table


@dataclass(frozen=True, eq=False)
class DesignedCases:
    """Each array has an element for each entry of the table, which stands for ``cases`` alike cases.

    ``categories`` and ``groups`` are places in the tabulation, and -1 where an entry has none.
    """

    categories: Integers
    groups: Integers
    cases: Floats
    weights: pd.Series | None
    clusters: pd.Series | None
    strata: pd.Series | None


def designed_cases(
    table: Table, roles: Roles, entries: Entries, groups: pd.Series | None, found: Tabulation
) -> DesignedCases | None:
    if not roles.has_design:
        return None

    def of_each_entry(role: str) -> pd.Series | None:
        if (name := roles.column(role)) is None:
            return None
        values = table.column(name, role).values if role == "weights" else table.labels(name, role)[0]
        return values.iloc[entries.rows].reset_index(drop=True)

    def places(values: pd.Series, known: tuple[object, ...]) -> Integers:
        column = labels.column(values, "values")
        if roles.merge:
            column = labels.merged(column, entries.counts)
        place_of = {label: place for place, label in enumerate(known)}
        # A missing label has the code -1, and so takes the last element.
        return np.array([*(place_of.get(label, -1) for label in column.labels), -1])[column.codes]

    return DesignedCases(
        categories=places(entries.answers, found.categories),
        groups=np.zeros(entries.rows.size, np.int64) if groups is None else places(groups, found.groups),
        cases=entries.counts,
        weights=of_each_entry("weights"),
        clusters=of_each_entry("clusters"),
        strata=of_each_entry("strata"),
    )
