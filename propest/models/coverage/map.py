"""Coverage at a glance, over all N and p."""

from collections.abc import Iterator

import numpy as np

from propest._core import threads
from propest._core.checks import Floats
from propest._core.progress import Progress
from propest.intervals.coverage import coverage
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import find_binomial_method
from propest.models.core.method_choice import Choice
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Grid
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import stride_for
from propest.models.coverage.costs import LIMITS_A_POINT, seconds_for
from propest.models.coverage.shared import HOW_OFTEN, Experiment

# A cell is then about two pixels each way.
_ROWS = 200
_COLUMNS = 500
# At a small N, this many rows of a method without a closed form still make a short step.
_SMALL_ROWS_A_STEP = 20
# As fine as the slider of p.
_P_DECIMALS = 3


class MapView(View):
    key = "map"
    title = "By both, C(N, p)"
    heading = HOW_OFTEN
    guide = Guide(
        text="""
            Each cell shows how often one method's interval would hold the truth, for the true proportion p along the
            bottom and the sample size N up the side. Yellow means as often as claimed, red less often, and blue more
            often. The deepest red marks where the method misses at least twice as often as it claims. Click a cell to
            choose its N and p, and then open “Why this coverage” to see the cause.
        """,
        formula="""
            C(N, p) = Σ P(n | N, p), over the counts n whose interval holds p
            twice the claimed misses: C = 1 − 2(1 − ξ), for the confidence ξ
        """,
        source="""
            The paper's Figures 2 and 3 are slices through such a map. Section 1.5 calls a sample size “deviant” where
            the misses are more than doubled.
        """,
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Grid] = Output(model, coverage_map, _cost)
        self.map = self.output

    def select_at(self, p: float, trials: float) -> None:
        """Take p and N from a click, if it is on the map. A row reaches half a trial each way."""
        if 0 <= p <= 1 and 0.5 < trials < self.model.part(Experiment).most_trials + 0.5:
            self.model.update({"p": round(p, _P_DECIMALS), "trials": round(trials)})


def coverage_map(one: Choice, most_trials: int, confidence: float, bins: int) -> Iterator[Progress[Grid]]:
    """C(N, p), filled in from the smallest N."""
    method = find_binomial_method(one.method)
    trials = _row_trials(most_trials)
    stride = int(trials[0])
    method.check_trials(trials[-1:])
    p = (np.arange(_COLUMNS) + 0.5) / _COLUMNS
    code = python_lines(
        f"trials, p = np.arange({stride}, {most_trials + 1}, {stride}), (np.arange({p.size}) + 0.5) / {p.size}",
        f"print(pe.coverage(trials[:, None], p, {one.code}, {confidence}, bins={bins}))",
        numpy=True,
    )

    floor = 2 * confidence - 1  # Twice the nominal rate of misses. It puts ξ in the middle of the colours.
    values = np.full((trials.size, p.size), np.nan)
    for rows in threads.slices(trials.size, _rows_a_step(method, most_trials)):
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


def _cost(one: Choice, most_trials: int, bins: int) -> Iterator[Work]:
    sizes = _row_trials(most_trials)
    limits = np.minimum(sizes + 1, LIMITS_A_POINT * _COLUMNS).sum()
    rows = _rows_a_step(find_binomial_method(one.method), most_trials)
    yield UnlimitedWork(seconds_for(one, limits, sizes, bins), "most_trials", steps=max(sizes.size / rows, 1))


def _row_trials(most_trials: int) -> Floats:
    """The N of each row."""
    stride = stride_for(most_trials, _ROWS)
    return np.arange(stride, most_trials + 1.0, stride)


def _rows_a_step(method: BinomialMethod, most_trials: int) -> int:
    """How many rows make a step that is short enough to cancel."""
    if method.closed_form:
        return _ROWS
    return _SMALL_ROWS_A_STEP if most_trials <= _ROWS else 1
