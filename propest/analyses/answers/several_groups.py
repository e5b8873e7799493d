"""Several separate groups: all together, along their order, and in pairs."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import pandas as pd
from numpy.typing import ArrayLike

from propest._core import wording
from propest._core.errors import InputError
from propest._core.notes import distinct
from propest.analyses.answers import sentences
from propest.analyses.answers.group_scores import Scoring, group_scores
from propest.analyses.answers.plain_cases import refuse_design
from propest.analyses.answers.roles import HEADINGS, Roles
from propest.analyses.answers.tally import Countable, as_tally
from propest.analyses.counted import Analysis
from propest.contrasts.registry import DEFAULT, find_method
from propest.designs.group_comparison import GroupComparison
from propest.designs.several_groups import compare_groups


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SeveralGroups(Analysis):
    """The result of `several_groups`.

    Attributes
    ----------
    result : GroupComparison
    sentence : str
        The result in words, for a report.
    """

    result: GroupComparison
    sentence: str

    def to_frame(self) -> pd.DataFrame:
        """A row for the test of all groups, one for any trend, and one for each pair."""
        return self.result.to_frame()

    def _answer(self) -> str:
        return self.sentence


def several_groups(
    table: Countable,
    roles: Roles | None = None,
    *,
    scores: Scoring = "auto",
    method: str = DEFAULT,
    confidence: float = 0.95,
) -> SeveralGroups:
    """Test whether the share of successes differs between the groups, follows their order, or differs in any pair.

    Parameters
    ----------
    table : DataFrame, path, Table or Tally
    roles : Roles, optional
        Weights, clusters and strata are refused.
    scores : {"auto", "listed", "none"} or list of float
        For the trend. "auto" tests one where the labels are numbers, ranges or the steps of a known scale. "listed"
        takes equal steps in the order in which `tally` lists the groups, which is also the order of a list of numbers.
    method, confidence
        As for `propest.compare_groups`.

    Returns
    -------
    SeveralGroups

    Examples
    --------
    >>> import pandas as pd
    >>> from propest import analyses
    >>> trial = pd.DataFrame({"dose": ["high", "low", "medium"], "cured": [20, 5, 12], "n": [40, 40, 40]})
    >>> found = analyses.several_groups(trial).result
    >>> found.labels, round(found.trend_p_value, 4)
    (('low', 'medium', 'high'), 0.0003)
    """
    tally = as_tally(table, roles, needs="group")
    instead = "An interval for each group does allow for that, and so does a comparison of two groups."
    refuse_design(tally.roles, "The tests of several groups assume", instead)
    groups = tally.tabulation.groups
    sizes = tally.cases_of(range(len(groups))).sum(axis=1)
    places = [place for place, size in enumerate(sizes) if size]
    if len(places) < 2:
        raise InputError("Choose a column of groups that has at least two of them.", "group")

    successes, trials = tally.successes_of(places)
    labels = [groups[place] for place in places]
    column = "" if tally.roles.group == HEADINGS else str(tally.roles.group)
    result = scored_comparison(successes, trials, labels, scores, method, confidence, column)
    return SeveralGroups(
        counted=tally.counted_in(places),
        notes=distinct(result.notes, tally.notes),
        result=result,
        sentence=comparison_sentence(result, sentences.outcome(tally), f" of “{column}”" if column else ""),
    )


def scored_comparison(
    successes: ArrayLike,
    trials: ArrayLike,
    labels: Sequence[Hashable],
    scores: Scoring,
    method: str,
    confidence: float,
    heading: str = "",
) -> GroupComparison:
    """Its notes say which scores were used, and credit the methods."""
    scored = group_scores(labels, scores, heading)
    result = compare_groups(successes, trials, scored.values, labels, method, confidence)
    return replace(result, notes=(*scored.notes, *result.notes, _credit(result)))


def comparison_sentence(result: GroupComparison, clause: str = sentences.OCCURRED, of_what: str = "") -> str:
    shares = result.successes / result.trials
    low, high = (
        f"{wording.percent(shares[place])} (“{result.labels[place]}”)" for place in (shares.argmin(), shares.argmax())
    )
    reach = f"{low} to {high}" if shares.min() < shares.max() else wording.percent(shares[0])
    is_clear, p_value = _verdict(result, result.p_value, result.exact_p_value)
    verdict = "The groups differ by more than chance" if is_clear else "Chance alone could explain any differences"
    if result.scores is not None and not is_clear:  # The trend can be clear all the same.
        verdict = f"With their order ignored, {verdict.lower()}"
    opening = f"In {len(shares):,} groups{of_what}, {clause} in {reach} of cases."
    return " ".join([opening, f"{verdict} ({p_value}).", *_trend(result), _pairs(result)])


def _verdict(result: GroupComparison, approximate: float, exact: float | None) -> tuple[bool, str]:
    """By the exact p-value, where there is one."""
    risk = 1 - result.confidence
    if exact is None:
        return approximate < risk, wording.p_value(approximate, risk)
    return exact < risk, f"{'simulated' if result.draws else 'exact'} {wording.p_value(exact, risk)}"


def _trend(result: GroupComparison) -> list[str]:
    if result.trend_slope is None or result.trend_p_value is None:
        return []
    is_clear, p_value = _verdict(result, result.trend_p_value, result.exact_trend_p_value)
    if not is_clear:
        return [f"There is no clear trend along their order ({p_value})."]
    return [f"The share tends to {'rise' if result.trend_slope > 0 else 'fall'} along their order ({p_value})."]


def _pairs(result: GroupComparison) -> str:
    differing = int((result.pairs.adjusted_p_value < 1 - result.confidence).sum())
    if len(result.pairs) == 1:
        return "With two groups there is one pair, and nothing to adjust for."
    found = f"{differing:,} clearly differ{'s' if differing == 1 else ''}" if differing else "none clearly differs"
    return f"Of the {len(result.pairs):,} pairs, {found}, allowing for the number of comparisons."


def _credit(result: GroupComparison) -> str:
    method = find_method("difference", result.method)
    trend = "" if result.scores is None else "the Cochran-Armitage test of trend (Armitage, 1955); "
    return (
        f"Methods: Pearson's chi-squared test; {trend}for pairs, {method.label} ({method.source}) with adjusted "
        "p-values (Holm, 1979). Each pair's interval makes its claim alone. All assume independent cases."
    )
