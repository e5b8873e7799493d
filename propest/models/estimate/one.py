"""One proportion: a sentence for a report, and how truly each method covers at this N near this p."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import param

import propest as pe
from propest._core import limits
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.estimate import Alternative, Estimate
from propest._core.notes import distinct
from propest._core.wording import decimals_for, percent
from propest.analyses import Counted
from propest.analyses.answers.design_estimates import DESIGN_METHODS
from propest.analyses.answers.sentences import proportion_sentence
from propest.intervals.anytime import ANYTIME, ANYTIME_OPTION, with_planned
from propest.intervals.registry import BINOMIAL_METHODS, find_method
from propest.models.core import settings
from propest.models.core.method_choice import options
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.estimate import advice
from propest.models.estimate.counting import Counting
from propest.models.estimate.designed import DesignedProportion, designed_proportion, has_design, proportion_with_code
from propest.models.estimate.shared import Data, implied_by_counts

TYPED_COUNTS = ("successes", "trials")
# Coverage is exact at each of so many values of p. The two ends are dropped, since at p = 0 it says nothing.
_PLACES = 400
# "Near this p" is this method's two-sided interval, so that all methods are judged on the same stretch.
_NEARBY_METHOD = "clopper-pearson"
_NEARBY_CONFIDENCE = 0.95
# A method whose one interval takes longer than this would hold up all the others, so it runs only if it is chosen.
_SLOW_SECONDS = 0.08


@dataclass(frozen=True, eq=False, kw_only=True)
class OneProportion(Report):
    """``methods`` has a row for each method, with the highest of the lowest coverages first."""

    found: Estimate[float, int]
    alternative: str
    p: Floats
    coverage: Floats
    methods: pd.DataFrame
    reason: str
    verdict: str


@dataclass(frozen=True, eq=False)
class _Trial:
    """One method's answer, and its coverage nearby."""

    found: Estimate[float, int]
    coverage: Floats


@dataclass(frozen=True, eq=False)
class _Answer:
    """``code`` defines ``result``."""

    found: Estimate[float, int]
    sentence: str
    code: tuple[str, ...]
    notes: tuple[str, ...]
    counted: Counted | None = None


class OneView(View):
    key = "one"
    title = "One proportion"
    guide = Guide(
        text="""
            The sentence at the top gives the share of successes, and a confidence interval of plausible values for the
            true proportion. A method's coverage is how often its interval would hold the truth if the study were
            repeated many times, and it can differ from the confidence that the method claims. The first plot shows that
            coverage, computed exactly, for true proportions near yours. The second shows what each method would have
            reported: where the bars agree, the choice hardly matters.
        """,
        formula="""
            observed share = n/N, for n successes in N trials
            coverage C(p) = Σ P(n | N, p), over the n whose interval holds the true p
        """,
        source="""
            The paper judges intervals by this coverage in Section 1.5. The recommended methods go beyond it: mid-P
            (Lancaster, 1961) for an interval, and Clopper and Pearson (1934) for a bound. Data with weights,
            clusters or strata get the interval of Korn and Graubard (1998), for which there is no exact coverage.
        """,
    )

    successes = param.Integer(3, bounds=(0, limits.TRIALS), label="Successes n", doc="How many had the outcome.")
    trials = param.Integer(40, bounds=(1, limits.TRIALS), label="Trials N", doc="How many were observed.")
    method = settings.choice(
        advice.OPTION | options(BINOMIAL_METHODS) | ANYTIME_OPTION, "Method", "How the interval is computed."
    )
    design_method = settings.choice(
        {method.label: name for name, method in DESIGN_METHODS.items()},
        "Method for the design",
        "How an interval allows for weights, clusters and strata.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[OneProportion | DesignedProportion] = Output(model, one_proportion)

    def implied(self, values: Values) -> Values:
        return implied_by_counts(values, TYPED_COUNTS, view=self.key)

    def unused(self) -> set[str]:
        idle = {"method" if has_design(self.model) else "design_method"}
        if self.method != ANYTIME or "method" in idle:
            idle.add("planned")
        return idle if self.model.part(Data).is_typed else {*idle, *TYPED_COUNTS}


def one_proportion(
    counting: Counting | None,
    group: str,
    successes: int,
    trials: int,
    method: str,
    planned: int,
    design_method: str,
    confidence: float,
    alternative: Alternative,
) -> OneProportion | DesignedProportion:
    if counting is not None and counting.tally.design is not None:
        return designed_proportion(counting, group, method, design_method, confidence, alternative)
    name = with_planned(advice.method_name(method, alternative), planned)
    if counting is None:
        answer = _typed(successes, trials, name, confidence, alternative)
    else:
        answer = _from_table(counting, group, name, confidence, alternative)
    n, total = answer.found.counts, int(answer.found.trials)
    nearby = pe.interval(n, total, _NEARBY_METHOD, _NEARBY_CONFIDENCE)
    p = np.linspace(nearby.lower, nearby.upper, _PLACES + 2)[1:-1]

    tried = {}
    left_out = []
    for each, entry in (BINOMIAL_METHODS | {name: find_method(name)}).items():
        try:
            if each != name and entry.seconds(1, total, bins=2) > _SLOW_SECONDS:
                left_out.append(f"{entry.label} is slow at this N, and is left out unless you choose it.")
                continue
            found = pe.interval(n, total, each, confidence, alternative=alternative)
            tried[each] = _Trial(found, pe.coverage(total, p, each, confidence, alternative=alternative))
        except InputError as error:
            if each == name:
                raise InputError(str(error), "method") from None
            left_out.append(f"{entry.label} is left out: {error}")

    chosen = tried[name]
    methods = _ranked(tried)
    arguments = f"{name!r}, {confidence}, alternative={alternative!r}"
    code = python_lines(
        *answer.code,
        "n, N = result.counts, result.trials",
        f"nearby = pe.interval(n, N, {_NEARBY_METHOD!r}, {_NEARBY_CONFIDENCE})",
        f"p = np.linspace(nearby.lower, nearby.upper, {_PLACES + 2})[1:-1]",
        f"covered = pe.coverage(N, p, {arguments})",
        "print(covered.mean(), covered.min())",
        numpy=True,
    )
    return OneProportion(
        caption=answer.sentence,
        table=methods.copy,
        code=code,
        notes=(*answer.notes, *left_out),
        counted=answer.counted,
        found=chosen.found,
        alternative=alternative,
        p=p,
        coverage=chosen.coverage,
        methods=methods,
        reason=advice.FOR_REPEATED_LOOKS if method == ANYTIME else advice.reason(alternative),
        verdict=_verdict(chosen, nearby),
    )


def _typed(successes: int, trials: int, method: str, confidence: float, alternative: Alternative) -> _Answer:
    found = pe.interval(successes, trials, method, confidence, alternative)
    line = f"result = pe.interval({successes}, {trials}, {method!r}, {confidence}, {alternative!r})"
    return _Answer(found, proportion_sentence(found), (line, "print(result)"), found.notes)


def _from_table(counting: Counting, group: str, method: str, confidence: float, alternative: Alternative) -> _Answer:
    found, lines = proportion_with_code(counting, group, method, confidence, alternative)
    code = (*lines, "result = found.result")
    return _Answer(found.result, found.sentence, code, distinct(found.notes, counting.loaded.notes), found.counted)


def _ranked(tried: dict[str, _Trial]) -> pd.DataFrame:
    rows = [
        {
            "method": name,
            "label": find_method(name).label,
            "source": find_method(name).source,
            "successes": trial.found.counts,
            "trials": trial.found.trials,
            "estimate": trial.found.estimate,
            "lower": trial.found.lower,
            "upper": trial.found.upper,
            "mean_coverage": trial.coverage.mean(),
            "lowest_coverage": trial.coverage.min(),
        }
        for name, trial in tried.items()
    ]
    order = ["lowest_coverage", "mean_coverage"]
    ranked = pd.DataFrame(rows).sort_values(order, ascending=False, kind="stable")
    # Anytime makes another promise than the rest, so it has no rank and comes after them.
    return ranked.sort_values(
        "method", key=lambda names: ~names.isin(BINOMIAL_METHODS), kind="stable", ignore_index=True
    )


def _verdict(chosen: _Trial, nearby: Estimate[float, int]) -> str:
    found = chosen.found
    decimals = decimals_for(nearby.upper - nearby.lower)
    digits = decimals_for(1 - found.confidence)
    return (
        f"At N = {found.trials:,}, for a true proportion from {percent(nearby.lower, decimals)} to "
        f"{percent(nearby.upper, decimals)}, {find_method(found.method).label} holds the truth "
        f"{percent(chosen.coverage.mean(), digits)} of the time on average, "
        f"and {percent(chosen.coverage.min(), digits)} at the lowest point drawn."
    )
