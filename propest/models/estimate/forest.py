"""An interval for each group, or for each category of one answer."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

import propest as pe
from propest._core.checks import Integers
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.intervals.simultaneous import SimultaneousMethod
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.core.work_limits import check_work
from propest.models.estimate import advice
from propest.models.estimate.advice import level, percent
from propest.models.estimate.source import MOST_LABELS, Subset, Tally, label_text
from propest.models.estimate.typed import typed_counts

# Somewhat above what was measured. These fit a prior afresh for each N, and the discrete one slows as N grows.
_SECONDS_A_ROW = {"matched-normal": 0.01, "matched-beta": 0.015, "discrete": 0.02}
_SECONDS_A_TRIAL = {"discrete": 4e-5}
_USUAL_SECONDS_A_ROW = 0.003
_PLURALS = {"category": "categories", "group": "groups"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Forest(Report):
    """``rows`` is in the order of the plot. ``reference`` is the pooled proportion, or an even share."""

    rows: pd.DataFrame
    method: str
    axis: str
    reference: float
    reference_label: str
    is_shrunk: bool
    cautions: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Rows:
    """``trials`` is None for categories. ``code`` defines ``n``, and for groups ``N``."""

    labels: list[str]
    counts: Integers
    trials: Integers | None
    axis: str
    code: tuple[str, ...]
    tally: Tally = field(default_factory=Tally)


def forest(
    tally: Tally,
    subset: Subset,
    counts: str,
    rows: str,
    forest_method: str,
    simultaneous: bool,
    order: str,
    confidence: float,
) -> Forest:
    given = _rows(tally, subset, counts, rows)
    name = advice.method_name(forest_method, "two-sided")
    size = len(given.labels)
    if size > MOST_LABELS:
        raise InputError(f"This page has a limit of {MOST_LABELS:,} rows; got {size:,}.", "counts")
    check_work(_seconds(given, name), "forest_method")

    each_level, level_code, claim = _each_level(given, name, simultaneous, confidence)
    found, call = _estimates(given, name, each_level)
    table = _table(given, found)
    if given.trials is None:
        reference, reference_label = 1 / size, "Even share"
    else:
        reference, reference_label = given.counts.sum() / given.trials.sum(), "All together"
    is_shrunk = not np.allclose(table.estimate, table.observed, rtol=1e-9, atol=0)
    ordered = _ordered(table, order)
    return Forest(
        caption=_caption(table, given.axis, name, claim, is_shrunk),
        table=ordered.copy,
        code=python_lines(*given.code, f"result = {call}, {name!r}, {level_code})", "print(result.to_frame())"),
        notes=given.tally.other_notes,
        cautions=(*found.notes, *given.tally.cautions),
        rows=ordered,
        method=name,
        axis=given.axis,
        reference=float(reference),
        reference_label=reference_label,
        is_shrunk=is_shrunk,
    )


def _seconds(given: _Rows, name: str) -> float:
    for_rows = len(given.labels) * _SECONDS_A_ROW.get(name, _USUAL_SECONDS_A_ROW)
    trials = given.counts if given.trials is None else given.trials
    return for_rows + float(trials.sum()) * _SECONDS_A_TRIAL.get(name, 0)


def _shows_groups(tally: Tally, rows: str) -> bool:
    return rows == "groups" and tally.roles is not None and tally.roles.groups is not None


def _rows(tally: Tally, subset: Subset, typed: str, rows: str) -> _Rows:
    if tally.tabulation is None:
        return _typed_rows(typed)
    if _shows_groups(tally, rows):
        return _groups(tally, tally.tabulation)
    counts = subset.tally.tabulation or tally.tabulation
    answers = tally.roles.answers if tally.roles else "answers"
    return _Rows(
        [label_text(each) for each in counts.categories],
        counts.table[subset.place],
        None,
        f"Share of {answers}{subset.among}",
        (*subset.tally.code, f"n = counts.table[{subset.place}]"),
        subset.tally,
    )


def _typed_rows(text: str) -> _Rows:
    typed = typed_counts(text)
    counts = np.array(typed.counts)
    if typed.trials is None:
        return _Rows(typed.labels, counts, None, "Share", (f"n = {typed.counts}",))
    code = (f"n = {typed.counts}", f"N = {typed.trials}")
    return _Rows(typed.labels, counts, np.array(typed.trials), "Proportion of successes", code)


def _groups(tally: Tally, counts: "pe.Tabulation") -> _Rows:
    labels = [label_text(group) for group in counts.groups]
    code = (*tally.code, "n, N = counts.successes, counts.trials")
    return _Rows(labels, counts.successes, counts.trials, f"Proportion of {tally.outcome}", code, tally)


def _each_level(given: _Rows, name: str, simultaneous: bool, confidence: float) -> tuple[float, str, str]:
    """The confidence to ask the method for, the code for it, and what the intervals then claim."""
    size = len(given.labels)
    together = f"intervals that claim {level(confidence)} for all at once"
    if isinstance(METHODS[name], SimultaneousMethod):
        return confidence, f"{confidence}", together
    if not simultaneous:
        return confidence, f"{confidence}", f"a {level(confidence)} interval for each on its own"
    if given.trials is None:  # Categories share their cases, so they are not independent.
        return 1 - (1 - confidence) / size, f"1 - (1 - {confidence}) / {size}", f"{together} by Bonferroni's rule"
    return confidence ** (1 / size), f"{confidence} ** (1 / {size})", f"{together} by Šidák's rule"


def _estimates(given: _Rows, name: str, confidence: float) -> tuple[Estimate, str]:
    """The intervals, and the start of the call that gives them."""
    if given.trials is None:
        if given.counts.size < 2:
            raise InputError("There is only one category. Choose a column of groups, or open One proportion.", "by")
        return pe.proportions(given.counts, name, confidence), "pe.proportions(n"
    if name not in BINOMIAL_METHODS:
        raise InputError(
            f"{METHODS[name].label} is for the categories of one answer, and these rows are separate groups. "
            "Choose another method, or a row for each category.",
            "forest_method",
        )
    return pe.interval(given.counts, given.trials, name, confidence), "pe.interval(n, N"


def _table(given: _Rows, found: Estimate) -> pd.DataFrame:
    trials = np.broadcast_to(found.trials, given.counts.shape)
    return pd.DataFrame(
        {
            "category" if given.trials is None else "group": given.labels,
            "count": given.counts,
            "trials": trials,
            "observed": given.counts / trials,
            "estimate": found.estimate,
            "lower": found.lower,
            "upper": found.upper,
        }
    )


def _ordered(table: pd.DataFrame, order: str) -> pd.DataFrame:
    if order == "listed":
        return table
    keys = ["estimate"] if order == "estimate" else ["trials", "count"]
    return table.sort_values(keys, ascending=False, kind="stable", ignore_index=True)


def _caption(table: pd.DataFrame, subject: str, name: str, claim: str, is_shrunk: bool) -> str:
    labels = table.iloc[:, 0]
    noun = "category" if labels.name == "category" else "group"
    rows = f"{len(table):,} {_PLURALS[noun]}" if len(table) > 1 else f"one {noun}"
    low = int(table.estimate.argmin())
    high = int(table.estimate.argmax())
    entry = METHODS[name]
    caption = (
        f"{subject} in {rows}, with {claim} ({entry.label} method, {entry.source}). The estimates run from "
        f"{percent(table.estimate[low])} ({labels[low]}) to {percent(table.estimate[high])} ({labels[high]})."
    )
    if is_shrunk:
        furthest = int((table.estimate - table.observed).abs().argmax())
        caption += (
            f" The method moves {labels[furthest]} furthest, from {percent(table.observed[furthest], 2)} "
            f"to {percent(table.estimate[furthest], 2)}."
        )
    return caption
