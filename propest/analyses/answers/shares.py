"""Several proportions side by side: the successes of each group, or the share of each answer."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from propest._core import checks, labels
from propest._core.checks import Integers
from propest._core.errors import InputError
from propest._core.estimate import Alternative, Estimate
from propest._core.notes import distinct, without_kinds
from propest._core.tabulation import SUCCESS
from propest._core.wording import level
from propest.analyses.answers import sentences
from propest.analyses.answers.design_estimates import design_estimates, plain_method
from propest.analyses.answers.proportion import FIGURES
from propest.analyses.answers.roles import Roles
from propest.analyses.answers.tally import Countable, Tally, as_tally
from propest.analyses.counted import Analysis
from propest.intervals.estimates import interval, proportions
from propest.intervals.method import BinomialMethod
from propest.intervals.registry import MethodLike, find_method
from propest.intervals.simultaneous import SimultaneousMethod


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Shares(Analysis):
    """Proportions with their intervals, from `by_group` or `by_category`.

    Attributes
    ----------
    result : Estimate
    claim : str
        Whether the confidence is that of each interval, or of all at once.
    design : DataFrame or None
        With weights, clusters or strata: a row for each proportion, as in `Proportion`.
    credit : str
        A sentence that names the method, and what it takes the design to be.
    """

    result: Estimate
    claim: str
    _counts: pd.DataFrame
    design: pd.DataFrame | None = None
    credit: str = ""

    def to_frame(self) -> pd.DataFrame:
        """A row for each proportion, with its labels and its counts."""
        figures = {name: np.ravel(getattr(self.result, name)) for name in FIGURES}
        frame = self._counts.assign(method=self.result.method, **figures)
        return frame if self.design is None else frame.join(self.design)

    def _answer(self) -> str:
        table = self.to_frame().to_string(index=False, max_rows=40)
        return table if self.design is None else f"{table}\n{self.credit}"


def by_group(
    table: Countable,
    roles: Roles | None = None,
    *,
    method: MethodLike | None = None,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
    simultaneous: bool = False,
) -> Shares:
    """Estimate the share of successes in each group.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
    method : str, optional
        As for `proportion`.
    confidence, alternative
        As for `propest.interval`.
    simultaneous : bool
        Widen the intervals by Šidák's rule, so that all of them hold at once. With a design, groups can share
        clusters, and the rule is Bonferroni's.

    Returns
    -------
    Shares

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> beds = pd.DataFrame({"bed": ["A", "B"], "sprouted": ["13/40", "17/38"]})
    >>> analyses.by_group(beds).to_frame()[["group", "successes", "trials"]].to_numpy().tolist()
    [['A', 13, 40], ['B', 17, 38]]
    """
    tally = as_tally(table, roles, needs="group")
    groups = tally.tabulation.groups
    places = range(len(groups))
    successes, trials = tally.successes_of(places)
    design = None
    if tally.design is None:
        result, claim = group_estimates(successes, trials, plain_method(method), confidence, simultaneous, alternative)
    else:
        each, claim = _bonferroni(confidence, simultaneous, len(groups))
        result, design = design_estimates(tally, places, [tally.success], method, each, alternative, trials.shape)
        successes, trials = result.counts, np.asarray(result.trials)
    return Shares(
        counted=tally.counted_in(places),
        notes=distinct(result.notes, tally.notes),
        result=result,
        claim=claim,
        _counts=pd.DataFrame({"group": pd.Series(groups, dtype=object), "successes": successes, "trials": trials}),
        design=design,
        credit=_credit(result, tally),
    )


def by_category(
    table: Countable,
    roles: Roles | None = None,
    *,
    among: Hashable | None = None,
    each_group: bool = False,
    method: MethodLike | None = None,
    confidence: float = 0.95,
    simultaneous: bool = False,
) -> Shares:
    """Estimate the share of the cases that gave each answer, or made each choice.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
    among : label, optional
        The one group to look at. By default all cases count together.
    each_group : bool
        Give the shares within every group instead.
    method : str, optional
        As for `proportion`. Without a design, it can be any method of `propest.proportions`.
    confidence : float
    simultaneous : bool
        Widen the intervals by Bonferroni's rule, so that those of a group all hold at once.

    Returns
    -------
    Shares

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> trips = pd.DataFrame({"travel": ["Bus", "Bus, Train", "Train", "Bus"]})
    >>> analyses.by_category(trips).to_frame()[["category", "count", "trials"]].to_numpy().tolist()
    [['Bus', 3, 4], ['Train', 2, 4]]
    """
    tally = as_tally(table, roles, needs="group" if each_group else "")
    groups = tally.tabulation.groups
    places = list(range(len(groups))) if each_group else []
    if among is not None:
        places = [tally.place_of(among, "among")]
    answers = tally.answers
    if len(answers) < 2:
        only = labels.listed(answers)
        raise InputError(f"The only answer is {only}. Choose what counts as a success, or another column.", "success")

    cases = tally.cases_of(places or None)
    trials = cases.sum(axis=1, keepdims=True)
    counts = cases
    if tally.choices:
        counts = np.column_stack([cases[:, tally.holding([answer])].sum(axis=1) for answer in answers])
    design = None
    if tally.design is None:
        out_of = trials if tally.choices else None
        result, claim = category_estimates(counts, plain_method(method), confidence, simultaneous, out_of)
    else:
        each, claim = _bonferroni(confidence, simultaneous, len(answers))
        outcomes = [[answer] for answer in answers]
        result, design = design_estimates(tally, places or None, outcomes, method, each, "two-sided", counts.shape)
        counts, trials = result.counts, np.asarray(result.trials)[:, :1]

    names = [groups[place] for place in places] or [None]
    frame = pd.DataFrame(product(names, answers), columns=["group", "category"], dtype=object)
    frame = frame.assign(count=counts.ravel(), trials=trials.repeat(len(answers)))
    return Shares(
        counted=replace(tally.counted_in(places or None), success=""),
        notes=distinct(result.notes, without_kinds(tally.notes, SUCCESS)),
        result=result,
        claim=claim,
        _counts=frame if each_group else frame.drop(columns="group"),
        design=design,
        credit=_credit(result, tally),
    )


def _credit(result: Estimate, tally: Tally) -> str:
    if tally.design is None:
        return sentences.method_credit(result.method)
    return sentences.design_credit(result.method, tally.roles)


def group_estimates(
    successes: Integers,
    trials: Integers,
    method: MethodLike,
    confidence: float,
    simultaneous: bool,
    alternative: Alternative = "two-sided",
) -> tuple[Estimate, str]:
    """The intervals, and what they claim."""
    confidence = checks.confidence_level(confidence)
    _require_binomial(method, "these rows are separate groups")
    each = confidence ** (1 / len(successes)) if simultaneous else confidence
    result = interval(successes, trials, method, each, alternative)
    return result, _claim(confidence, simultaneous, " by Šidák's rule")


def category_estimates(
    counts: Integers, method: MethodLike, confidence: float, simultaneous: bool, out_of: Integers | None = None
) -> tuple[Estimate, str]:
    """Categories share their cases, so they are not independent. ``out_of`` is for choices, which can overlap."""
    confidence = checks.confidence_level(confidence)
    if out_of is not None:
        _require_binomial(method, "here a case can make several choices")
    if isinstance(find_method(method), SimultaneousMethod):
        return proportions(counts, method, confidence), _claim(confidence, True, "")
    each, claim = _bonferroni(confidence, simultaneous, counts.shape[-1])
    result = proportions(counts, method, each) if out_of is None else interval(counts, out_of, method, each)
    return result, claim


def _bonferroni(confidence: float, simultaneous: bool, intervals: int) -> tuple[float, str]:
    """The confidence of each interval, and what they claim."""
    confidence = checks.confidence_level(confidence)
    each = 1 - (1 - confidence) / intervals if simultaneous else confidence
    return each, _claim(confidence, simultaneous, " by Bonferroni's rule")


def _require_binomial(method: MethodLike, reason: str) -> None:
    found = find_method(method)
    if not isinstance(found, BinomialMethod):
        raise InputError(
            f"{found.label} is for the categories of one answer, and {reason}. Choose another method.", "method"
        )


def _claim(confidence: float, simultaneous: bool, rule: str) -> str:
    if simultaneous:
        return f"intervals that claim {level(confidence)} for all at once{rule}"
    return f"a {level(confidence)} interval for each on its own"
