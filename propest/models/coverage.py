"""The Coverage page's model."""

from typing import Any

import param

from propest import limits
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.coverage_curves import against_p, against_trials
from propest.models.model import Model, confidence_setting
from propest.models.output import Output


class CoverageModel(Model):
    view = param.Selector(objects={"C(p)": "p", "C(N)": "n"})
    methods = param.ListSelector(
        ["wald", "wilson", "uniform-normal"],
        objects={method.label: name for name, method in BINOMIAL_METHODS.items()},
        label="Methods",
        doc="The interval methods to compare.",
    )
    trials = param.Integer(
        25, bounds=(1, limits.TRIALS), softbounds=(1, 10_000), label="Sample size N",
        doc="How many trials one experiment has.",
    )  # fmt: skip
    p = param.Number(
        0.05, bounds=(0, 1), softbounds=(0, 1), step=0.001, label="True proportion p",
        doc="The probability of a success.",
    )  # fmt: skip
    most_trials = param.Integer(
        200, bounds=(2, limits.TRIALS), softbounds=(10, 10_000), label="Largest N", doc="Where the N axis ends."
    )
    confidence = confidence_setting()
    bins = param.Integer(
        2, bounds=(2, limits.BINS), softbounds=(2, 200), label="Bins b",
        doc="2 is the binomial. With more bins, Bayesian methods pull toward 1/b.",
    )  # fmt: skip

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.against_p = Output(self, against_p)
        self.against_trials = Output(self, against_trials)
