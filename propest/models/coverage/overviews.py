"""Coverage at a glance: over all N and p, and summarised for each method."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from propest._core import threads
from propest._core.checks import Floats
from propest._core.progress import Progress
from propest.intervals.coverage import coverage
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import find_binomial_method
from propest.intervals.summary import coverage_summary
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.report import Grid, TableReport
from propest.models.core.shown_code import python_lines
from propest.models.coverage.axes import Span, stride_for

# A cell is then about two pixels each way.
MAP_ROWS = 200
MAP_COLUMNS = 500
# At a small N, this many rows of a method without a closed form still make a short step.
_SMALL_ROWS_A_STEP = 20
_HEADINGS = {
    "mean": "Mean coverage",
    "minimum": "Least coverage",
    "p_at_minimum": "at p",
    "rms_error": "Typical gap",
    "share_below": "Share with doubled misses",
    "mean_length": "Mean length",
}


def coverage_map(one: Choice, most_trials: int, confidence: float, bins: int) -> Iterator[Progress[Grid]]:
    """C(N, p), filled in from the smallest N."""
    method = find_binomial_method(one.method)
    trials = map_trials(most_trials)
    stride = int(trials[0])
    method.check_trials(trials[-1:])
    p = (np.arange(MAP_COLUMNS) + 0.5) / MAP_COLUMNS
    code = python_lines(
        f"trials, p = np.arange({stride}, {most_trials + 1}, {stride}), (np.arange({p.size}) + 0.5) / {p.size}",
        f"print(pe.coverage(trials[:, None], p, {one.code}, {confidence}, bins={bins}))",
        numpy=True,
    )

    floor = 2 * confidence - 1  # Twice the nominal rate of misses. It puts ξ in the middle of the colours.
    values = np.full((trials.size, p.size), np.nan)
    for rows in threads.slices(trials.size, rows_a_step(method, most_trials)):
        values[rows] = coverage(trials[rows, None], p, one.method, confidence, bins)
        share_below = np.mean(values[: rows.stop] < floor)
        caption = (
            f"{one.label} misses over twice as often as it claims (coverage below {floor:.3g}) "
            f"on {share_below:.1%} of this map. "
            "Red is too little coverage, and blue more than it claims. Click to choose N and p for the other views."
        )
        grid = Grid.of(
            x=("p", p),
            y=("trials", trials),
            values=("coverage", values.copy()),
            colour_range=(floor, 1.0),
            caption=caption,
            code=code,
        )
        yield Progress(rows.stop / trials.size, grid)


def map_trials(most_trials: int) -> Floats:
    """The N of each row."""
    stride = stride_for(most_trials, MAP_ROWS)
    return np.arange(stride, most_trials + 1.0, stride)


def rows_a_step(method: BinomialMethod, most_trials: int) -> int:
    """How many rows make a step that is short enough to cancel."""
    if method.closed_form:
        return MAP_ROWS
    return _SMALL_ROWS_A_STEP if most_trials <= MAP_ROWS else 1


def summaries(
    chosen: list[Choice], trials: int, p_range: Span, confidence: float, bins: int
) -> Iterator[Progress[TableReport]]:
    """A table with a row for each method."""
    call = f"pe.coverage_summary({trials}, method, {confidence}, bins={bins}, p_range={p_range})"
    code = python_lines(for_each(chosen, call))
    rows = []
    notes: list[str] = []
    for choice in chosen:
        summary = coverage_summary(trials, choice.method, confidence, bins, p_range)
        figures = {heading: getattr(summary, name) for name, heading in _HEADINGS.items()}
        rows.append({"Method": choice.label} | figures)
        notes += [note for note in summary.notes if note not in notes]
        frame = pd.DataFrame(rows)
        caption = _summary_caption(frame, trials, p_range)
        report = TableReport(caption=caption, table=frame.copy, code=code, notes=tuple(notes))
        yield Progress(len(rows) / len(chosen), report)


def _summary_caption(frame: pd.DataFrame, trials: int, p_range: Span) -> str:
    by_method = frame.set_index("Method")
    closest = by_method[_HEADINGS["rms_error"]].idxmin()
    minima = by_method[_HEADINGS["minimum"]]
    return (
        f"For N = {trials:,} and p from {p_range[0]:g} to {p_range[1]:g}, {closest} stays closest to the claimed "
        f"confidence, and {minima.idxmax()} has the best worst case, a coverage of {minima.max():.3f}. "
        "Click a heading to sort."
    )
