"""One proportion."""

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from propest._core.estimate import Alternative, Estimate
from propest._core.notes import distinct
from propest.analyses.answers import sentences
from propest.analyses.answers.design_estimates import design_estimates, plain_method
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.tally import Countable, as_tally
from propest.analyses.counted import Analysis
from propest.intervals.estimates import interval
from propest.intervals.registry import MethodLike

FIGURES = ("estimate", "sigma", "lower", "upper")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Proportion(Analysis):
    """The share of successes, from `proportion`.

    Attributes
    ----------
    result : Estimate
        With weights, clusters or strata, it is a `SurveyEstimate`.
    sentence : str
        The result in words, for a report.
    design : DataFrame or None
        With weights, clusters or strata: one row with the design effect, the effective size, the degrees of freedom,
        the sum of the weights, and the plain estimate with Wilson's limits, which ignore the design.
    """

    result: Estimate[float, int]
    sentence: str
    design: pd.DataFrame | None = None

    def to_frame(self) -> pd.DataFrame:
        """One row."""
        counts = {"successes": self.result.counts, "trials": self.result.trials, "method": self.result.method}
        frame = pd.DataFrame([counts | {name: getattr(self.result, name) for name in FIGURES}])
        return frame if self.design is None else frame.join(self.design)

    def _answer(self) -> str:
        return self.sentence


def proportion(
    table: Countable,
    roles: Roles | None = None,
    *,
    among: Hashable | None = None,
    method: MethodLike | None = None,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> Proportion:
    """Estimate the share of a table's cases that are a success.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
    among : label, optional
        The one group to look at. By default all cases count together.
    method : str, optional
        As for `propest.interval`, and "wilson" by default. With weights, clusters or strata, it is "korn-graubard"
        (the default) or "logit", as for `propest.survey_interval`.
    confidence, alternative
        As for `propest.interval`.

    Returns
    -------
    Proportion

    Examples
    --------
    >>> import propest as pe
    >>> from propest import analyses
    >>> roles = analyses.Roles(answer="vote", success="Clinton", group="party")
    >>> found = analyses.proportion(pe.load_example("election"), roles, among="Independent")
    >>> found.result.counts, found.result.trials, found.counted.figures()["Left out"]
    (26, 37, '907 cases in other groups')
    """
    tally = as_tally(table, roles)
    places = None if among is None else [tally.place_of(among, "among")]
    clause = sentences.outcome(tally)
    if places is not None:
        clause = f"{sentences.where(tally, tally.tabulation.groups[places[0]])}, {clause}"

    if tally.design is None:
        successes, trials = tally.successes_of(places)
        result = interval(int(successes[0]), int(trials[0]), plain_method(method), confidence, alternative)
        design = None
        sentence = sentences.proportion_sentence(result, clause)
    else:
        result, design = design_estimates(tally, places, [tally.success], method, confidence, alternative, shape=())
        sentence = sentences.designed_sentence(result, design.design_effect[0], clause, tally.roles)
    return Proportion(
        counted=tally.counted_in(places),
        notes=distinct(result.notes, tally.notes),
        result=result,
        sentence=sentence,
        design=design,
    )
