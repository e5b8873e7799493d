"""One proportion from data with weights, clusters or strata, and what the other views share with it."""

import math
from dataclasses import dataclass

import pandas as pd

from propest import analyses
from propest._core.estimate import Alternative
from propest._core.notes import distinct, warning
from propest._core.wording import counted, percent, ratio
from propest.analyses.answers import sentences
from propest.analyses.answers.design_estimates import DESIGN_METHODS
from propest.intervals.anytime import ANYTIME
from propest.intervals.registry import METHODS
from propest.intervals.simultaneous import SimultaneousMethod
from propest.models.core.model import Model
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.estimate import advice
from propest.models.estimate.counting import Counting
from propest.models.estimate.roles import ColumnRoles

_NO_COVERAGE = "Exact coverage is known only for independent, equally weighted cases, so none is shown for this design."


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedProportion(Report):
    """``row`` is the analysis as a table. ``figures`` has the right interval in words, and then the plain one."""

    row: pd.DataFrame
    label: str
    alternative: str
    figures: list[str]
    reason: str
    verdict: str


def has_design(model: Model) -> bool:
    counting = model.part(ColumnRoles).counting.result
    return counting is not None and counting.roles.has_design


def set_aside_notes(method: str, design_method: str) -> list[str]:
    """For a method that was chosen before there was a design, or that a link names."""
    if method in (advice.RECOMMENDED, design_method):
        return []
    used = DESIGN_METHODS[design_method].label
    if method == ANYTIME:
        return [warning(f"Anytime cannot allow for this design. {used} is used, and is valid for one look only.")]
    words = f"{METHODS[method].label} is for independent cases. With this design, {used} is used."
    if isinstance(METHODS[method], SimultaneousMethod):
        return [warning(f"{words} Its intervals hold at once only with “Simultaneous intervals” on.")]
    return [words]


def proportion_with_code(
    counting: Counting, group: str, method: str, confidence: float, alternative: Alternative
) -> tuple[analyses.Proportion, tuple[str, ...]]:
    among = counting.among(group)
    found = analyses.proportion(
        counting.tally, among=among, method=method, confidence=confidence, alternative=alternative
    )
    how = {"among": among, "method": method, "confidence": confidence, "alternative": alternative}
    line = "found = " + call("pe.analyses.proportion", "table", "roles", **how)
    return found, (*counting.code, line, "print(found)")


def designed_proportion(
    counting: Counting, group: str, method: str, design_method: str, confidence: float, alternative: Alternative
) -> DesignedProportion:
    found, code = proportion_with_code(counting, group, design_method, confidence, alternative)
    row = found.to_frame()
    decimals = sentences.designed_decimals(found.result)
    right, plain = (_in_words(row, prefix, decimals, alternative) for prefix in ("", "plain_"))
    return DesignedProportion(
        caption=found.sentence,
        table=row.copy,
        code=python_lines(*code, "print(found.to_frame())"),
        notes=distinct(set_aside_notes(method, design_method), found.notes, counting.loaded.notes),
        counted=found.counted,
        row=row,
        label=DESIGN_METHODS[design_method].label,
        alternative=alternative,
        figures=[f"{right}   {sentences.effect_in_words(row.design_effect[0])}", plain],
        reason=_NO_COVERAGE,
        verdict=_verdict(row.design_effect[0], int(found.result.trials)),
    )


def _in_words(row: pd.DataFrame, prefix: str, decimals: int, alternative: Alternative) -> str:
    estimate, lower, upper = (percent(row[prefix + name][0], decimals) for name in ("estimate", "lower", "upper"))
    limits = {"two-sided": f"{lower} to {upper}", "greater": f"at least {lower}", "less": f"at most {upper}"}
    return f"{estimate}  ({limits[alternative]})"


def _verdict(design_effect: float, cases: int) -> str:
    if not 0 < design_effect < math.inf:
        return "These answers show no variation from which to judge the effect of the design."
    return (
        f"The design effect is {ratio(design_effect)}: the estimate from {counted(cases, 'case')} is as precise as "
        f"one from {cases / design_effect:,.0f} independent, equally weighted cases."
    )
