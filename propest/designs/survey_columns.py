"""Proportions and contrasts from a survey's columns."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, labels
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.labels import Column
from propest._core.tabulation import ONE_GROUP, Tabulation, tabulate_columns
from propest.designs.survey import contrast_in, interval_in, intervals_in
from propest.designs.survey_design import SurveyDesign, check_lined_up, numbered
from propest.designs.survey_results import SurveyContrast, SurveyEstimate

Success = Hashable | Iterable[Hashable] | None


class _Sample(NamedTuple):
    design: SurveyDesign
    is_success: Flags
    places: Integers  # Among the tabulation's groups, or −1 for a row that lacks its answer or its group.
    tabulation: Tabulation


@overload
def survey_interval(
    answers: ArrayLike,
    by: None = None,
    success: Success = None,
    *,
    weights: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    clusters: ArrayLike | None = None,
    cases: ArrayLike | None = None,
    method: str = "korn-graubard",
    confidence: float = 0.95,
    alternative: str = "two-sided",
    merge: bool = False,
) -> SurveyEstimate[float, int]: ...


@overload
def survey_interval(
    answers: ArrayLike,
    by: ArrayLike,
    success: Success = None,
    *,
    weights: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    clusters: ArrayLike | None = None,
    cases: ArrayLike | None = None,
    method: str = "korn-graubard",
    confidence: float = 0.95,
    alternative: str = "two-sided",
    merge: bool = False,
) -> SurveyEstimate[Floats, Integers]: ...


def survey_interval(
    answers: ArrayLike,
    by: ArrayLike | None = None,
    success: Success = None,
    *,
    weights: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    clusters: ArrayLike | None = None,
    cases: ArrayLike | None = None,
    method: str = "korn-graubard",
    confidence: float = 0.95,
    alternative: str = "two-sided",
    merge: bool = False,
) -> SurveyEstimate[float, int] | SurveyEstimate[Floats, Integers]:
    """Estimate a proportion from cases that are weighted, stratified or clustered.

    Pass the whole sample. To study a part of it, use ``by`` or blank the other answers: rows without an answer stay in
    the design, and removing them can understate the variance.

    Parameters
    ----------
    answers : array_like
        Each row's answer, as for `tabulate`. All Series are aligned by their index.
    by : array_like, optional
        Each row's group. The result then has an element for each of its ``groups``.
    success : label or list of labels, optional
        What counts as a success, as for `tabulate`.
    weights : array_like, optional
        Sampling weights, of 0 or more. Only their ratios matter.
    strata, clusters : array_like, optional
        Labels of any kind. A cluster's label counts within its stratum. Without clusters, each case is one.
    cases : array_like, optional
        The number of alike cases that each row stands for. The result is that of the rows repeated so often.
    method : {"korn-graubard", "logit"}
    confidence : float
    alternative : {"two-sided", "greater", "less"}
    merge : bool
        Count answers or groups that look alike as one, as for `tabulate`.

    Returns
    -------
    SurveyEstimate
        Its notes warn of few, lone or very unequal clusters, and of extreme weights.

    Raises
    ------
    InputError
        If a weight is negative, missing or not a number, a label of a cluster or stratum is missing, or there are no
        degrees of freedom. If only some groups have none, those get the limits 0 and 1, and a warning.

    Examples
    --------
    >>> import propest as pe
    >>> answers = [1, 1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1]
    >>> found = pe.survey_interval(answers, clusters=list("aaabbbcccddd"), weights=[2] * 6 + [1] * 6)
    >>> round(found.estimate, 3), round(found.design_effect, 2), found.degrees_of_freedom
    (0.5, 3.65, 3)
    """
    design, is_success, places, table = _sample(answers, by, success, weights, strata, clusters, cases, merge)
    if by is None:
        one = interval_in(design, is_success, places >= 0, method, confidence, alternative)
        return replace(one, notes=(*table.notes, *one.notes))
    each = intervals_in(design, is_success, places, table.groups, method, confidence, alternative)
    return replace(each, notes=(*table.notes, *each.notes))


def survey_contrast(
    answers: ArrayLike,
    by: ArrayLike,
    success: Success = None,
    *,
    groups: Sequence[Hashable] | None = None,
    weights: ArrayLike | None = None,
    strata: ArrayLike | None = None,
    clusters: ArrayLike | None = None,
    cases: ArrayLike | None = None,
    measure: str = "difference",
    method: str = "mover",
    confidence: float = 0.95,
    alternative: str = "two-sided",
    merge: bool = False,
) -> SurveyContrast:
    """Compare two groups of cases that are weighted, stratified or clustered.

    Parameters
    ----------
    answers, by, success, weights, strata, clusters, cases, merge
        As for `survey_interval`. The groups may share clusters.
    groups : pair of labels, optional
        The first group and the second. It may be left out if there are only two, which then come in their order.
    measure : {"difference", "ratio", "odds-ratio"}
    method : {"mover", "wald"}
        "mover" combines the groups' Korn-Graubard intervals with their correlation. "wald" is what R's ``svyglm``
        gives, and fails near 0 and 1.
    confidence : float
    alternative : {"two-sided", "greater", "less"}

    Returns
    -------
    SurveyContrast

    Raises
    ------
    InputError
        As for `survey_interval`, or if ``groups`` does not name two different groups.

    Examples
    --------
    >>> import propest as pe
    >>> answers = [1, 0, 1, 1, 0, 0, 1, 0] * 10
    >>> people = [row // 2 for row in range(80)]
    >>> found = pe.survey_contrast(answers, by=["after", "before"] * 40, clusters=people)
    >>> found.groups, found.estimate, found.p_value < 0.05
    (('before', 'after'), -0.5, True)
    """
    if by is None:
        raise InputError("by must give each answer's group.", "by")
    design, is_success, places, table = _sample(answers, by, success, weights, strata, clusters, cases, merge)
    pair = _two_groups(groups, table.groups, merge)
    in_first, in_second = (places == table.groups.index(group) for group in pair)
    found = contrast_in(design, is_success, in_first, in_second, measure, method, confidence, alternative, pair)
    order = [f"{labels.listed(pair[:1])} is compared with {labels.listed(pair[1:])}."] if groups is None else []
    return replace(found, notes=(*table.notes, *order, *found.notes))


def _two_groups(wanted: Sequence[Hashable] | None, known: tuple[Hashable, ...], merge: bool) -> list[Hashable]:
    given = labels.one_or_several(known if wanted is None else wanted)
    pair = [labels.find(group, known, merge, "group", "groups") for group in given[:3]]
    if len(pair) != 2 or pair[0] == pair[1]:
        raise InputError(
            f"groups must name two different groups. Those with answers are {labels.listed(known)}.", "groups"
        )
    return pair


def _sample(
    answers: ArrayLike,
    by: ArrayLike | None,
    success: Success,
    weights: ArrayLike | None,
    strata: ArrayLike | None,
    clusters: ArrayLike | None,
    cases: ArrayLike | None,
    merge: bool,
) -> _Sample:
    answers, by, weights, strata, clusters, cases = checks.aligned(
        answers=answers, by=by, weights=weights, strata=strata, clusters=clusters, cases=cases
    )
    given = labels.column(answers, "answers")
    rows = given.codes.size
    if not rows:
        raise InputError("There is nothing to count: answers is empty.", "answers")
    design = SurveyDesign.of(rows, weights, strata, clusters, cases)

    # Rows of one answer and group are one kind, so that labels are handled once for each kind. Codes start at −1.
    width = len(given.labels) + 1
    if by is None:
        group_labels: tuple[Hashable, ...] = (ONE_GROUP,)
        kinds, keys = given.codes + 1, width + np.arange(width)
    else:
        group_codes, group_labels = labels.column(by, "by")
        check_lined_up(group_codes.shape, rows, "by")
        kinds, keys = numbered((group_codes + 1) * width + given.codes + 1, (len(group_labels) + 1) * width)
    kind_answers, kind_groups = Column(keys % width - 1, given.labels), Column(keys // width - 1, group_labels)
    kind_cases = np.bincount(kinds, design.cases, keys.size).astype(np.float64)

    table = tabulate_columns(kind_answers, kind_groups, kind_cases, success, merge)
    _ = table.successes  # Raises if nothing counts as a success.
    if merge:
        kind_answers, kind_groups = labels.merged(kind_answers, kind_cases), labels.merged(kind_groups, kind_cases)
    is_success = _places_among(kind_answers, table.success) >= 0
    places = np.where(kind_answers.codes >= 0, _places_among(kind_groups, table.groups), -1)
    return _Sample(design, is_success[kinds], places[kinds], table)


def _places_among(column: Column, known: tuple[Hashable, ...]) -> Integers:
    place_of = {label: place for place, label in enumerate(known)}
    return np.array([*(place_of.get(label, -1) for label in column.labels), -1])[column.codes]
