"""The intervals of samples that are drawn one after another."""

from collections.abc import Iterator

import numpy as np
import param

from propest._core.wording import counted
from propest.intervals.coverage import coverage
from propest.intervals.method import Figures
from propest.models.core import settings
from propest.models.core.method_choice import Choice
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.costs import LIMITS_A_POINT, likely, seconds_for
from propest.models.coverage.outcomes import Intervals, judged, limits_table
from propest.models.coverage.shared import WHY, Simulation

# Every update draws all the samples afresh, and this many still keep up with the animation.
_MOST_DRAWN = 100_000
# As many intervals as fit side by side, with room between them.
_SAMPLES_SHOWN = 100
# About two points to a pixel.
_MOST_RATES_DRAWN = 2000


class SamplingView(View):
    key = "sampling"
    title = "Repeated sampling"
    heading = WHY
    guide = Guide(
        text="""
            Each bar is the confidence interval from one simulated experiment, and the level line is the true proportion
            p, which a real experimenter never sees. Any one interval either holds p or misses it, so the confidence
            describes the method, and not a single result. The lower plot follows the share of all intervals so far that
            hold p. It wanders at first and then settles at the method's exact coverage, which need not equal the
            confidence that it claims.
        """,
        formula="hit rate = intervals that hold p / intervals drawn, which tends to the coverage C",
        source="The paper's Section 1.5 and Figure 1 set simulated coverage beside the exact one.",
    )

    drawn = param.Integer(30, bounds=(0, _MOST_DRAWN), label="Samples drawn", doc="How many experiments so far.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Intervals] = Output(model, repeated, _cost)
        self.repeated = self.output

    def draw(self, samples: int) -> bool:
        """Draw more samples; return whether there is room for still more."""
        self.drawn = min(self.drawn + samples, _MOST_DRAWN)
        return self.drawn < _MOST_DRAWN

    def start_afresh(self) -> None:
        """Forget the samples, and draw other ones next."""
        self.model.update({"drawn": 0, "seed": settings.next_seed(self.model.part(Simulation).seed)})


def repeated(one: Choice, trials: int, p: float, confidence: float, bins: int, drawn: int, seed: int) -> Intervals:
    """The intervals of the latest samples, and the share of all samples so far that hold p."""
    exact = coverage(trials, p, one.method, confidence, bins)
    successes = np.random.default_rng(seed).binomial(trials, p, drawn).astype(np.float64)
    figures, hit = judged(one, successes, trials, p, confidence, bins)
    sample_number = np.arange(1.0, drawn + 1)
    hit_rate = np.cumsum(hit) / sample_number

    latest = slice(-_SAMPLES_SHOWN, None)
    stride = drawn // _MOST_RATES_DRAWN + 1
    thinned = slice((drawn - 1) % stride, None, stride)  # It starts so as to end on the last sample.

    verb = "holds" if hit.sum() == 1 else "hold"
    so_far = f"{hit.sum():,} of {counted(drawn, 'interval')} {verb} the true p = {p:g}"
    if drawn:
        so_far += f", a hit rate of {hit_rate[-1]:.3f}"
    call = f"pe.coverage({trials}, {p}, {one.code}, {confidence}, bins={bins}, runs={max(drawn, 1)}, seed={seed})"
    return Intervals(
        caption=f"{so_far}. In the long run, {one.label} reaches its exact coverage, {exact:.3f}.",
        table=lambda: limits_table(figures, hit, successes=successes, hit_rate=hit_rate),
        code=python_lines(f"print({call})"),
        notes=figures.notes,
        x=sample_number[latest],
        figures=Figures(figures.estimate[latest], figures.sigma[latest], figures.lower[latest], figures.upper[latest]),
        hit=hit[latest],
        p=p,
        exact=exact,
        below=(sample_number[thinned], hit_rate[thinned]),
    )


def _cost(one: Choice, trials: int, p: float, bins: int, drawn: int) -> Iterator[Work]:
    distinct = min(drawn, likely(trials, p).item())
    yield UnlimitedWork(seconds_for(one, distinct + LIMITS_A_POINT, trials, bins), "drawn")
