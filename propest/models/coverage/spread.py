"""How far one run's σ̂ strays from the true σ: at one p, and along p."""

from dataclasses import dataclass

import numpy as np

from propest._core.checks import Floats, Pair
from propest.intervals.method import sample_proportion
from propest.intervals.registry import find_binomial_method
from propest.intervals.spread import SigmaSpread, sigma_spread
from propest.models.core.method_choice import Choice
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.coverage.shared import HOW_WIDE

_LOW_SHARE = 0.01
_HIGH_SHARE = 0.99
# The paper takes mean − 2.576 deviations, which for a normal is the 0.5% point.
_PAPERS_DEVIATIONS = 2.576
_POINTS_ALONG_P = 200
# Outcomes beyond this share of runs, on either side, are too rare to see.
_UNSEEN_SHARE = 1e-4
# Ratios that differ only by rounding, as those of n and N − n do, share a bar.
_DECIMALS = 12


@dataclass(frozen=True, eq=False)
class SpreadAlongP:
    """The 1% point, the median and the 99% point of σ̂/σ at each p."""

    p: Floats
    low: Floats
    median: Floats
    high: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Spread(Report):
    """``bars`` are the visible values of σ̂/σ and their probabilities, and ``low`` is the 1% point at this p."""

    bars: Pair
    mean: float
    low: float
    p: float
    along: SpreadAlongP


class SpreadView(View):
    key = "spread"
    title = "Claimed error, σ̂/σ"
    heading = HOW_WIDE
    guide = Guide(
        text="""
            A standard error σ̂ is computed from one sample, so it is itself only an estimate of σ, the true scatter of
            the result from sample to sample. The upper plot shows the values that σ̂/σ can take, and how likely each
            is: below 1, the sample claims more precision than it has. The dashed line is the ratio that the unluckiest
            sample in a hundred falls to. The lower plot shows that ratio, the median, and the range of the middle 98%
            of runs at every true proportion p.
        """,
        formula="""
            for Wald's method, σ̂ = √(p̂(1 − p̂)/N), where p̂ = n/N
            σ = standard deviation of p̂ over all counts n
        """,
        source="""
            The paper corrects for this variation in histograms (Section 3.5 and Figure 13). Its Section 5 leaves the
            exact calculation for one proportion open, and this view supplies it.
        """,
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        # It needs no cost: σ̂ is a formula, but for the discrete method, whose largest N fits into one update.
        self.spread_along_p = Output(model, along_p)
        self.output: Output[Spread] = Output(model, spread)
        self.spread = self.output


def along_p(one: Choice, trials: int, confidence: float, bins: int) -> SpreadAlongP:
    p = (np.arange(_POINTS_ALONG_P) + 0.5) / _POINTS_ALONG_P
    spreads = [sigma_spread(trials, each, one.method, confidence, bins) for each in p]

    def quantiles(share: float) -> Floats:
        return np.array([each.quantile(share) for each in spreads])

    return SpreadAlongP(p, quantiles(_LOW_SHARE), quantiles(0.5), quantiles(_HIGH_SHARE))


def spread(one: Choice, spread_along_p: SpreadAlongP, trials: int, p: float, confidence: float, bins: int) -> Spread:
    found = sigma_spread(trials, p, one.method, confidence, bins)
    low = found.quantile(_LOW_SHARE)
    if low == 0:
        meaning = f"in {found.probability[found.ratio == 0].sum():.1%} of runs σ̂ is 0, which no factor can repair"
    elif low < 1:
        meaning = f"σ̂ must be multiplied by {1 / low:.3f} to reach σ in 99% of runs"
    else:
        meaning = "σ̂ is at least σ in 99% of runs"

    approximation = found.mean - _PAPERS_DEVIATIONS * found.deviation
    notes = [
        f"The true σ, {found.sigma:.4g}, is the standard deviation of the estimate from run to run.",
        f"The paper's normal approximation, mean − {_PAPERS_DEVIATIONS} standard deviations, gives "
        f"{approximation:.3f}. It aims at the 0.5% point, which is exactly {found.quantile(0.005):.3f}.",
    ]
    if find_binomial_method(one.method).moments is sample_proportion:
        notes.append("All methods that estimate p by n/N share this σ̂, whether or not their limits use it.")

    return Spread(
        caption=f"With N = {trials:,} and p = {p:g}, the standard error σ̂ that {one.label} claims from one run "
        f"averages {found.mean:.3f} times the true one, σ. In the unluckiest 1% of runs, that ratio is at "
        f"most {low:.3f}: {meaning}.",
        table=found.to_frame,
        code=python_lines(
            f"spread = pe.sigma_spread({trials}, {p}, {one.code}, {confidence}, bins={bins})",
            f"print(spread.quantile({_LOW_SHARE}))",
            "print(spread.to_frame())",
        ),
        notes=tuple(notes),
        bars=_bars(found),
        mean=found.mean,
        low=low,
        p=p,
        along=spread_along_p,
    )


def _bars(found: SigmaSpread) -> Pair:
    seen = (found.ratio >= found.quantile(_UNSEEN_SHARE)) & (found.ratio <= found.quantile(1 - _UNSEEN_SHARE))
    ratios, bar = np.unique(found.ratio[seen].round(_DECIMALS), return_inverse=True)
    return ratios, np.bincount(bar, found.probability[seen]).astype(np.float64)
