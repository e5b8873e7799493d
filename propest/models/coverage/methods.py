"""The Coverage page's methods, whose free prior may give the other bins an α of their own."""

from dataclasses import dataclass

import param

from propest.binomial.posterior import LARGEST_ALPHA0, SMALLEST_ALPHA0, Bayes
from propest.intervals import discrete_priors
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.core import method_choice, settings
from propest.models.core.method_choice import FREE_PRIORS, Choice, options
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part
from propest.models.coverage.shared import Experiment


class Methods(Part):
    methods: param.Parameter[list[str]] = param.ListSelector(
        ["wald", "wilson", "uniform-normal"],
        objects=options(BINOMIAL_METHODS) | FREE_PRIORS,
        label="Methods",
        doc="The interval methods to compare.",
    )
    method = settings.choice(
        options(BINOMIAL_METHODS) | FREE_PRIORS, default="wald", label="Method", doc="The interval method."
    )
    alpha0 = settings.alpha0()
    alpha_others = param.Number(
        None,
        bounds=(SMALLEST_ALPHA0, LARGEST_ALPHA0),
        label="Prior strength of other bins",
        doc="The imaginary count added to each other bin, or to the failures. Empty: the same as α₀.",
    )
    kurtosis = param.Number(
        None,
        bounds=(discrete_priors.LEAST_KURTOSIS, discrete_priors.MOST_KURTOSIS),
        label="Tail weight (excess kurtosis)",
        doc="How heavy the histogram's tails are, for the discrete method: 0 is a normal curve. Empty: unknown.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.chosen = Output(model, choose_several)
        self.one = Output(model, choose_one)

    def unused(self) -> set[str]:
        unused = {"kurtosis"} if self.model.part(Experiment).bins == 2 else set()
        followed = self.model.views[self.model.view].output.settings
        if "methods" in followed:
            names = set(self.methods)
        elif "method" in followed:
            names = {self.method}
        else:
            return unused

        if names.isdisjoint(FREE_PRIORS.values()):
            unused |= {"alpha0", "alpha_others"}
        if "discrete" not in names:
            unused.add("kurtosis")
        return unused


@dataclass(frozen=True)
class _UnequalChoice(Choice):
    """Its code names the other bins' α once, however many they are."""

    written: str

    @property
    def code(self) -> str:
        return self.written


def choose_one(method: str, alpha0: float, alpha_others: float | None, kurtosis: float | None, bins: int) -> Choice:
    return _with_others(method_choice.choose_one(method, alpha0, kurtosis, bins), alpha_others, bins)


def choose_several(
    methods: list[str], alpha0: float, alpha_others: float | None, kurtosis: float | None, bins: int
) -> list[Choice]:
    choices = method_choice.choose_several(methods, alpha0, kurtosis, bins)
    return [_with_others(choice, alpha_others, bins) for choice in choices]


def _with_others(choice: Choice, alpha_others: float | None, bins: int) -> Choice:
    prior = choice.method
    if alpha_others is None or not isinstance(prior, Bayes) or not isinstance(prior.alpha0, float):
        return choice
    unequal = Bayes([prior.alpha0] + [alpha_others] * (bins - 1), prior.posterior)
    if bins == 2:
        return Choice(choice.key, unequal)
    written = f"pe.Bayes([{prior.alpha0}] + [{alpha_others}] * {bins - 1}, {prior.posterior!r})"
    return _UnequalChoice(choice.key, unequal, written)
