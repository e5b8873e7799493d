"""The experiment that the Coverage page's views study, and the headings of their tabs."""

from typing import ClassVar

import param

from propest._core import limits
from propest.models.core import settings
from propest.models.core.part import Part

HOW_OFTEN = "How often intervals hold"
WHY = "Why they hold or miss"
HOW_WIDE = "How wide they are"


class Experiment(Part):
    settings_for: ClassVar = {"trials": ("most_trials",)}

    trials = settings.trials(25, "Sample size N", "How many trials one experiment has.", least=0)
    most_trials = settings.trials(200, "Largest sample size", "Where the axis of sample sizes ends.", least=2)
    successes = param.Integer(3, bounds=(0, limits.TRIALS), label="Successes n", doc="How many trials succeeded.")
    p = param.Number(
        0.2, bounds=(0, 1), softbounds=(0, 1), step=0.001, label="True proportion p", doc="The chance of a success."
    )
    p_range = settings.p_range()
    confidence = settings.confidence()
    bins = settings.prior_bins()


class Simulation(Part):
    simulate = param.Boolean(False, label="Simulate too", doc="Adds simulated hit rates, as dots.")
    runs = param.Integer(2000, bounds=(1, 50_000), label="Simulated experiments", doc="How many for each figure.")
    seed = settings.seed()
