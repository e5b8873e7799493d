"""Each method's coverage and length over a range of p, as one row of a table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest._core.notes import distinct
from propest._core.progress import Progress
from propest.intervals.summary import coverage_summary
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import TableReport
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import Span
from propest.models.coverage.costs import length_terms, seconds_for
from propest.models.coverage.shared import HOW_WIDE

_HEADINGS = {
    "mean": "Mean coverage",
    "minimum": "Least coverage",
    "p_at_minimum": "at p",
    "rms_error": "Typical gap",
    "share_below": "Share with doubled misses",
    "mean_length": "Mean length",
}
# The first release's headings, by which programs still read the download.
_FIRST_HEADINGS = {
    "mean": "Mean C",
    "minimum": "Least C",
    "rms_error": "RMS of C − ξ",
    "share_below": "Share below 2ξ − 1",
}
# A summary looks for its minimum and its means in about this many limits, and then sums lengths at a few p.
_LIMITS_A_SUMMARY = 12_000
_P_OF_A_SUMMARY = 8


@dataclass(frozen=True, eq=False, kw_only=True)
class Summaries(TableReport):
    def download(self) -> pd.DataFrame:
        frame = super().download()
        return frame.assign(**{heading: frame[_HEADINGS[name]] for name, heading in _FIRST_HEADINGS.items()})


class SummaryView(View):
    key = "summary"
    title = "Summary"
    heading = HOW_WIDE
    guide = Guide(
        text="""
            Each row sums up one method over the chosen range of true proportions p. Coverage is how often its interval
            holds the truth: the table gives the mean, the least value, and the p at which that occurs. The typical gap
            is how far coverage lies from the claimed confidence, and the next column is the share of p at which the
            method misses more than twice as often as it claims. A good method has a small gap, a high least coverage
            and a short mean length.
        """,
        formula="typical gap = √(mean of (C − ξ)² over p), for the coverage C and the confidence ξ",
        source="""
            The paper compares methods in Section 1.6, and minimises this squared gap in Sections 2.3 and 2.6. It has no
            such table.
        """,
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[TableReport] = Output(model, summaries, _cost)
        self.summaries = self.output


def summaries(
    chosen: list[Choice], trials: int, p_range: Span, confidence: float, bins: int
) -> Iterator[Progress[TableReport]]:
    call = f"pe.coverage_summary({trials}, method, {confidence}, bins={bins}, p_range={p_range})"
    code = python_lines(for_each(chosen, call))
    rows = []
    notes: tuple[str, ...] = ()
    for choice in chosen:
        summary = coverage_summary(trials, choice.method, confidence, bins, p_range)
        figures = {heading: getattr(summary, name) for name, heading in _HEADINGS.items()}
        rows.append({"Method": choice.label} | figures)
        notes = distinct(notes, summary.notes)
        frame = pd.DataFrame(rows)
        caption = _caption(frame, trials, p_range)
        report = Summaries(caption=caption, table=frame.copy, code=code, notes=notes)
        yield Progress(len(rows) / len(chosen), report)


def _cost(chosen: list[Choice], trials: int, p_range: Span, bins: int) -> Iterator[Work]:
    p = np.linspace(*p_range, _P_OF_A_SUMMARY)
    for choice in chosen:
        limits = min(4 * (trials + 1), _LIMITS_A_SUMMARY + length_terms(choice, trials, p))
        yield UnlimitedWork(seconds_for(choice, limits, trials, bins), "trials")


def _caption(frame: pd.DataFrame, trials: int, p_range: Span) -> str:
    by_method = frame.set_index("Method")
    closest = by_method[_HEADINGS["rms_error"]].idxmin()
    minima = by_method[_HEADINGS["minimum"]]
    return (
        f"For N = {trials:,} and p from {p_range[0]:g} to {p_range[1]:g}, {closest} stays closest to the claimed "
        f"confidence, and {minima.idxmax()} has the best worst case, a coverage of {minima.max():.3f}. "
        "Click a heading to sort."
    )
