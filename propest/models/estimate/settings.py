"""The settings that the Estimate page's views share, and those of its first two views."""

from typing import Any

import param

from propest._core import limits
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.method_choice import options
from propest.models.core.table_source import TableModel, example_sources, source_choice
from propest.models.estimate.advice import RECOMMENDED
from propest.models.estimate.counting import NONE, ROLE_SETTINGS

TYPED = "typed"

_VIEWS = {"One proportion": "one", "Categories and groups": "groups", "Two groups": "two", "Plan": "plan"}
_SIDES = {"Two-sided": "two-sided", "Lower bound": "greater", "Upper bound": "less"}
_ROWS = {"Groups": "groups", "Categories of the answer": "categories"}
_ORDERS = {"By estimate": "estimate", "As listed": "listed", "By sample size": "trials"}
_ADVICE = {"Recommended": RECOMMENDED}


class EstimateSettings(TableModel):
    column_settings: tuple[str, ...] = (*ROLE_SETTINGS, "group", "group1", "group2")

    view = settings.choice(_VIEWS)
    source = source_choice(example_sources("election") | {"Type counts": TYPED} | OWN_SOURCES)
    group = param.String(label="Look at", doc="One group, or all cases together.")

    successes = param.Integer(3, bounds=(0, limits.TRIALS), label="Successes n", doc="How many had the outcome.")
    trials = param.Integer(40, bounds=(1, limits.TRIALS), label="Trials N", doc="How many were observed.")
    counts = param.String(
        "North: 12/40; South: 31/52; East: 9/11; West: 0/14",
        label="Counts",
        doc="Groups as North: 12/40; South: 31/52. Categories as Yes: 40; No: 31, or just 40 31 9.",
    )

    confidence = settings.confidence()
    alternative = settings.choice(_SIDES, "Sides", "A bound gives one limit only: “at least” or “at most”.")
    method = settings.choice(_ADVICE | options(BINOMIAL_METHODS), "Method", "How the interval is computed.")
    rows = settings.choice(_ROWS, "A row for each of the", "What the plot compares.")
    forest_method = settings.choice(
        _ADVICE | options(METHODS), "Method", "How the intervals are computed. Joint pulls categories together."
    )
    simultaneous = param.Boolean(
        False, label="Simultaneous intervals", doc="All of them hold at once, with the chosen confidence."
    )
    order = settings.choice(_ORDERS, "Order", "How the rows are sorted.")

    def change(self, name: str, value: Any) -> None:
        """Labels belong to their column, and a table has one kind of counts."""
        stale = {
            "column": ("success", "leave_out", "split", "blanks"),
            "second_column": ("leave_out",),
            "by": ("group", "group1", "group2", "leave_out"),
            "merge": ("success", "group", "group1", "group2"),
            "leave_out": ("group", "group1", "group2"),
            "count_column": ("trials_column", "wide"),
            "trials_column": ("count_column", "wide", "success"),
            "wide": ("count_column", "trials_column", "column", "by", "success", "group", "group1", "group2"),
        }
        if name == "wide" and not value:
            value = NONE
        if name == "forest_method" and value not in (RECOMMENDED, *BINOMIAL_METHODS):
            # Such a method takes the categories of one answer.
            self.param.update(forest_method=value, rows="categories")
        elif name in stale:
            self.update_and_reset({name: value}, stale[name])
        else:
            super().change(name, value)
