"""An interval for each group, or for each category of one answer."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd
import param
from numpy.typing import ArrayLike

from propest import analyses
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest._core.notes import distinct
from propest._core.wording import counted, percent
from propest.analyses import Counted
from propest.analyses.answers import sentences
from propest.analyses.answers.design_estimates import DESIGN_METHODS
from propest.analyses.answers.shares import category_estimates, group_estimates
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.models.core import settings
from propest.models.core.method_choice import options
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import Work
from propest.models.estimate import advice
from propest.models.estimate.counting import MOST_LABELS, Counting, on_lines
from propest.models.estimate.designed import has_design, set_aside_notes
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.shared import Data, implied_by_counts
from propest.models.estimate.typed import TypedCounts, typed_counts

# Tabulating and drawing a row, whatever the method. It is somewhat above what was measured.
_SECONDS_A_ROW = 0.003
# Under a design, each category takes a pass over the table's entries, and all groups together take one.
_SECONDS_A_DESIGNED_ENTRY = 1e-7
_ROWS = {"Groups": "groups", "Categories of the answer": "categories"}
_ORDERS = {"By estimate": "estimate", "As listed": "listed", "By sample size": "trials"}
_PLURALS = {"category": "categories", "group": "groups"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Forest(Report):
    """``rows`` is in the order of the plot. ``reference`` is the pooled proportion, or the average share."""

    rows: pd.DataFrame
    method: str
    method_label: str
    axis: str
    reference: float
    reference_label: str
    is_shrunk: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class _Rows:
    """The rows as they are listed."""

    kind: Literal["group", "category"]
    labels: list[str]
    result: Estimate
    claim: str
    axis: str
    code: tuple[str, ...]
    notes: tuple[str, ...]
    counted: Counted | None = None
    design: pd.DataFrame | None = None
    credit: str = ""


class ForestView(View):
    key = "groups"
    title = "Categories and groups"
    guide = Guide(
        text="""
            Each row is one group, or one category of an answer: the dot is its estimated proportion, and the bar is its
            confidence interval. The dashed line marks all groups together, or the average share of the categories. Each
            interval makes its claim alone, so among twenty 95% intervals about one will miss, unless you switch on
            “Simultaneous intervals”. Two bars can overlap although the groups differ, so use “Two groups” to compare a
            pair.
        """,
        formula="""
            observed share = n/N, for a count of n among N cases
            k rows hold at once with confidence ξ if each category gets 1 − (1 − ξ)/k, or each group the k-th root of ξ
        """,
        source="""
            Categories are the paper's multinomial proportions (Sections 1.2, 1.3 and 1.7). Groups and simultaneous
            intervals go beyond the paper; the two rules above are Bonferroni's and Šidák's.
        """,
    )
    settings_for: ClassVar = {"method": ("forest_method",)}

    counts = param.String(
        "North: 12/40; South: 31/52; East: 9/11; West: 0/14",
        label="Counts",
        doc="Groups as North: 12/40; South: 31/52. Categories as Yes: 40; No: 31, or just 40 31 9.",
    )
    rows = settings.choice(_ROWS, "A row for each of the", "What the plot compares.")
    forest_method = settings.choice(
        advice.OPTION | options(METHODS), "Method", "How the intervals are computed. Joint pulls categories together."
    )
    simultaneous = param.Boolean(
        False,
        label="Simultaneous intervals",
        doc="They are widened so that all hold at once, with the chosen confidence.",
    )
    order = settings.choice(_ORDERS, "Order", "How the rows are sorted.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Forest] = Output(model, forest, _cost)

    def implied(self, values: Values) -> Values:
        return implied_by_counts(values, ["counts"], view=self.key)

    def along_with(self, name: str, value: object) -> Values:
        needs_categories = name == "forest_method" and value not in (advice.RECOMMENDED, *BINOMIAL_METHODS)
        return {"rows": "categories"} if needs_categories else {}

    def unused(self) -> set[str]:
        return {"forest_method" if has_design(self.model) else "design_method", *self._unused_by_the_source()}

    def _unused_by_the_source(self) -> set[str]:
        if self.model.part(Data).is_typed:
            return {"rows"}
        found = self.model.part(ColumnRoles).counting.result
        if found is None:
            return {"counts"}
        if not found.roles.group:
            return {"counts", "rows", "success"}
        return {"counts", "group" if self.rows == "groups" else "success"}


def forest(
    counting: Counting | None,
    group: str,
    counts: str,
    rows: str,
    forest_method: str,
    design_method: str,
    simultaneous: bool,
    order: str,
    confidence: float,
) -> Forest:
    is_designed = counting is not None and counting.tally.design is not None
    name = design_method if is_designed else advice.method_name(forest_method, "two-sided")
    if counting is None:
        given = _typed(counts, name, confidence, simultaneous)
    elif rows == "groups" and counting.tally.is_grouped:
        given = _groups(counting, name, confidence, simultaneous)
    else:
        given = _categories(counting, counting.among(group), name, confidence, simultaneous)

    table = _table(given)
    is_shrunk = not is_designed and not np.allclose(table.estimate, table.observed, rtol=1e-9, atol=0)
    ordered = _ordered(table, order)
    return Forest(
        caption=_caption(table, given, name, is_shrunk),
        table=ordered.copy,
        code=python_lines(*given.code),
        notes=(*(set_aside_notes(forest_method, name) if is_designed else ()), *given.notes),
        counted=given.counted,
        rows=ordered,
        method=name,
        method_label=(DESIGN_METHODS[name] if is_designed else METHODS[name]).label,
        axis=given.axis,
        reference=_pooled(table),
        reference_label="All groups together" if given.kind == "group" else "Average share",
        is_shrunk=is_shrunk,
    )


def _pooled(table: pd.DataFrame) -> float:
    if "sum_of_weights" in table:
        return float(np.average(table.estimate, weights=table.sum_of_weights))
    return float(table["count"].sum() / table.trials.sum())


def _cost(counting: Counting | None, counts: str, rows: str, forest_method: str) -> Iterator[Work]:
    """Each group has an N of its own. Categories share one, which no method takes long to prepare."""
    sizes: ArrayLike = ()
    if counting is None:
        typed = _typed_counts(counts)
        shown, sizes = len(typed.labels), typed.trials or ()
    elif rows == "groups" and counting.tally.is_grouped:
        shown = len(counting.tally.tabulation.groups)
        sizes = counting.tally.cases_of(range(shown)).sum(axis=1)
    else:
        shown = len(counting.tally.answers)
    if counting is not None and (design := counting.tally.design) is not None:
        passes = 1 if np.size(sizes) else shown
        yield Work(shown * _SECONDS_A_ROW + passes * design.rows.size * _SECONDS_A_DESIGNED_ENTRY, "rows")
        return
    method = METHODS[advice.method_name(forest_method, "two-sided")]
    yield Work(shown * _SECONDS_A_ROW + method.seconds(shown, sizes, bins=2), "forest_method")


def _typed_counts(text: str) -> TypedCounts:
    typed = typed_counts(text)
    if (size := len(typed.labels)) > MOST_LABELS:
        raise InputError(f"This page has a limit of {MOST_LABELS:,} rows; got {size:,}.", "counts")
    return typed


def _typed(text: str, method: str, confidence: float, simultaneous: bool) -> _Rows:
    typed = _typed_counts(text)
    counts = np.array(typed.counts)
    if typed.trials is None:
        result, claim = category_estimates(counts, method, confidence, simultaneous)
        start = f"pe.proportions({typed.counts}"
    else:
        result, claim = group_estimates(counts, np.array(typed.trials), method, confidence, simultaneous)
        start = f"pe.interval({typed.counts}, {typed.trials}"
    return _Rows(
        kind="category" if typed.trials is None else "group",
        labels=typed.labels,
        result=result,
        claim=claim,
        axis="Share of cases" if typed.trials is None else "Proportion of successes",
        code=(f"result = {start}, {method!r}, {result.confidence})", "print(result.to_frame())"),
        notes=result.notes,
    )


def _groups(counting: Counting, method: str, confidence: float, simultaneous: bool) -> _Rows:
    tally = counting.tally
    found = analyses.by_group(tally, method=method, confidence=confidence, simultaneous=simultaneous)
    code = call(
        "pe.analyses.by_group", "table", "roles", method=method, confidence=confidence, simultaneous=simultaneous
    )
    return _from_table(counting, found, code, "group", f"{_share(tally)} of cases in which {sentences.outcome(tally)}")


def _categories(counting: Counting, among: str | None, method: str, confidence: float, simultaneous: bool) -> _Rows:
    tally = counting.tally
    found = analyses.by_category(tally, among=among, method=method, confidence=confidence, simultaneous=simultaneous)
    how = {"among": among, "method": method, "confidence": confidence, "simultaneous": simultaneous}
    code = call("pe.analyses.by_category", "table", "roles", **how)
    column = "" if tally.layout == "headings" else f" to “{tally.roles.answer}”"
    group = "" if among is None else f" {sentences.where(tally, among)}"
    return _from_table(counting, found, code, "category", f"{_share(tally)} of each answer{column}{group}")


def _share(tally: analyses.Tally) -> str:
    return "Weighted share" if tally.roles.column("weights") else "Share"


def _from_table(
    counting: Counting, found: analyses.Shares, code: str, kind: Literal["group", "category"], axis: str
) -> _Rows:
    return _Rows(
        kind=kind,
        labels=on_lines(found.to_frame()[kind]),
        result=found.result,
        claim=found.claim,
        axis=axis,
        code=(*counting.code, f"found = {code}", "print(found)"),
        notes=distinct(found.notes, counting.loaded.notes),
        counted=found.counted,
        design=found.design,
        credit=found.credit,
    )


def _table(given: _Rows) -> pd.DataFrame:
    found = given.result.to_frame().reset_index(drop=True)[["count", "trials", "estimate", "lower", "upper"]]
    found.insert(0, given.kind, given.labels)
    if given.design is not None:
        return found.join(given.design)
    found.insert(3, "observed", found["count"] / found.trials)
    return found


def _ordered(table: pd.DataFrame, order: str) -> pd.DataFrame:
    if order == "listed":
        return table
    keys = ["estimate"] if order == "estimate" else ["trials", "count"]
    return table.sort_values(keys, ascending=False, kind="stable", ignore_index=True)


def _caption(table: pd.DataFrame, given: _Rows, name: str, is_shrunk: bool) -> str:
    labels = table[given.kind]
    low = int(table.estimate.argmin())
    high = int(table.estimate.argmax())
    caption = (
        f"{given.axis}, for {counted(len(table), given.kind, _PLURALS[given.kind])}, with {given.claim}. "
        f"The estimates run from {percent(table.estimate[low])} ({labels[low]}) to {percent(table.estimate[high])} "
        f"({labels[high]}). {given.credit or sentences.method_credit(name)}"
    )
    if is_shrunk:
        furthest = int((table.estimate - table.observed).abs().argmax())
        caption += (
            f" The method moves {labels[furthest]} furthest, from {percent(table.observed[furthest], 2)} "
            f"to {percent(table.estimate[furthest], 2)}."
        )
    return caption
