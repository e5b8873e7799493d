"""The Coverage page's model."""

from typing import Any

import param

from propest._core import limits
from propest.binomial.posterior import LARGEST_ALPHA0, SMALLEST_ALPHA0
from propest.intervals import discrete_priors
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.models.core import settings
from propest.models.core.method_choice import FREE_PRIORS, options
from propest.models.core.model import UNLINKED, Model
from propest.models.core.output import Output
from propest.models.coverage import calculator, costs, curves, discrete, outcomes, overviews, spread, whole
from propest.models.coverage.axes import Span
from propest.models.coverage.free_prior import choose_one, choose_several

# Every update draws all the samples afresh, and this many still keep up with the animation.
MOST_DRAWN = 100_000
# As fine as the slider of p.
_P_DECIMALS = 3


class CoverageModel(Model):
    """How often intervals hold the truth. Each view has an output of its own."""

    passing = ("p_zoom", "trials_zoom")

    view = settings.choice(
        {
            "By proportion, C(p)": "p",
            "By sample size, C(N)": "n",
            "By both, C(N, p)": "map",
            "Interval length": "length",
            "Summary": "summary",
            "Why this coverage": "why",
            "Repeated sampling": "sampling",
            "Claimed error, σ̂/σ": "spread",
            "Calculator": "calculator",
            "Discrete posterior": "discrete",
            "Whole histogram": "whole",
        }
    )
    methods: param.Parameter[list[str]] = param.ListSelector(
        ["wald", "wilson", "uniform-normal"],
        objects=options(BINOMIAL_METHODS) | FREE_PRIORS,
        label="Methods",
        doc="The interval methods to compare.",
    )
    method = settings.choice(
        options(BINOMIAL_METHODS) | FREE_PRIORS, default="wald", label="Method", doc="The interval method."
    )
    whole_methods: param.Parameter[list[str]] = param.ListSelector(
        ["joint", "goodman", "sison-glaz"],
        objects=options(METHODS),
        label="Methods",
        doc="The joint and the simultaneous methods have no exact coverage, so all are simulated here.",
    )
    alpha0 = settings.alpha0()
    alpha_others = param.Number(
        None,
        bounds=(SMALLEST_ALPHA0, LARGEST_ALPHA0),
        label="Prior α of the other bins",
        doc="The imaginary count added to each other bin, or to the failures. Empty: the same as α₀.",
    )
    trials = settings.trials(25, "Sample size N", "How many trials one experiment has.", least=0)
    most_trials = settings.trials(200, "Largest N", "Where the N axis ends.", least=2)
    successes = param.Integer(3, bounds=(0, limits.TRIALS), label="Successes n", doc="How many trials succeeded.")
    counts = param.String(label="Or category counts", doc="Such as 12 7 30. While this is filled, n and N are unused.")
    probabilities = param.String(
        "1 2 4 8 15 20 15 8 4 2", label="True probabilities", doc="A weight for each bin, or a shape such as normal."
    )
    p = param.Number(
        0.2, bounds=(0, 1), softbounds=(0, 1), step=0.001, label="True proportion p", doc="The chance of a success."
    )
    p_range = settings.p_range()
    confidence = settings.confidence()
    bins = settings.prior_bins()
    kurtosis = param.Number(
        None,
        bounds=(discrete_priors.LEAST_KURTOSIS, discrete_priors.MOST_KURTOSIS),
        label="Excess kurtosis",
        doc="How heavy the histogram's tails are, for the discrete method: 0 is a normal curve. Empty: unknown.",
    )
    simulate = param.Boolean(False, label="Simulate too", doc="Adds simulated hit rates, as dots.")
    runs = param.Integer(2000, bounds=(1, 50_000), label="Simulated experiments", doc="How many for each figure.")
    drawn = param.Integer(30, bounds=(0, MOST_DRAWN), label="Samples drawn", doc="How many experiments so far.")
    seed = settings.seed()
    p_zoom: param.Parameter[Span | None] = param.Parameter(precedence=UNLINKED)
    trials_zoom: param.Parameter[Span | None] = param.Parameter(precedence=UNLINKED)

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self.chosen = Output(self, choose_several)
        self.one = Output(self, choose_one)
        self.against_p = Output(self, curves.against_p, costs.against_p)
        self.against_trials = Output(self, curves.against_trials, costs.against_trials)
        self.lengths = Output(self, curves.lengths, costs.lengths)
        self.map = Output(self, overviews.coverage_map, costs.coverage_map)
        self.summaries = Output(self, overviews.summaries, costs.summaries)
        self.whole = Output(self, whole.whole_histogram, costs.whole_histogram)
        self.why = Output(self, outcomes.why, costs.why)
        self.repeated = Output(self, outcomes.repeated, costs.repeated)
        self.spread_along_p = Output(self, spread.along_p, costs.spread_along_p)
        self.spread = Output(self, spread.spread)
        self.calculated = Output(self, calculator.calculate)
        self.discrete = Output(self, discrete.discrete_posterior)

    def draw(self, samples: int) -> bool:
        """Draw more samples; return whether there is room for still more."""
        self.drawn = min(self.drawn + samples, MOST_DRAWN)
        return bool(self.drawn < MOST_DRAWN)

    def start_afresh(self) -> None:
        """Forget the samples, and draw other ones next."""
        self.param.update(drawn=0, seed=settings.next_seed(self.seed))

    def open_in_estimate(self) -> None:
        """Send the counts that the calculator shows to the Estimate page."""
        if shown := self.calculated.result:
            self.follow_link(shown.estimate_link)

    def select_at(self, p: float, trials: float) -> None:
        """Take p and N from a click, if it is on the map. A row reaches half a trial each way."""
        if 0 <= p <= 1 and 0.5 < trials < self.most_trials + 0.5:
            self.param.update(p=round(p, _P_DECIMALS), trials=round(trials))
