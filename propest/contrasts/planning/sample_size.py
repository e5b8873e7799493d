"""How many trials a study needs, from exact sums over its outcomes."""

from typing import Literal

import numpy as np

from propest._core import checks
from propest._core.errors import InputError
from propest._core.estimate import ALTERNATIVES
from propest.contrasts.planning.aim import MOST_ALLOCATION, Aim, chance_in_words
from propest.contrasts.planning.bound_aim import for_bound
from propest.contrasts.planning.power_aim import for_power
from propest.contrasts.planning.result import SampleSize, second_group
from propest.contrasts.planning.search import Crossing, find_crossing
from propest.contrasts.planning.width_aim import for_difference, for_width
from propest.intervals.registry import MethodLike


def sample_size(
    *,
    width: float | None = None,
    bound: float | None = None,
    power: float | None = None,
    p: float | None = None,
    p2: float | None = None,
    assurance: float | None = None,
    margin: float | None = None,
    failures: int = 0,
    allocation: float = 1.0,
    measure: Literal["difference", "ratio", "odds-ratio"] = "difference",
    method: MethodLike | None = None,
    confidence: float = 0.95,
    alternative: Literal["two-sided", "greater", "less"] = "two-sided",
) -> SampleSize:
    """The sample size for a wanted width, bound or power. Give exactly one of the three.

    Counts are whole numbers, so an exact figure can get worse with one more trial. The plan therefore gives
    both the first N that suffices and the N from which all do.

    Parameters
    ----------
    width : float, optional
        The expected upper − lower limit of a two-sided interval: twice the margin of error. With ``p2``, the
        interval is that for the difference of two groups.
    bound : float, optional
        The one-sided upper bound on a failure rate that ``failures`` failures should still give.
    power : float, optional
        The chance that the interval of `contrast` excludes "no difference", or else the ``margin``.
    p, p2 : float, optional
        The guessed true proportions. One group's width takes 0.5 without ``p``; two groups need both.
    assurance : float, optional
        For a width, the chance that a study's interval should be no wider. Without it, the mean width is planned.
    margin : float, optional
        For power, the non-inferiority margin: how much worse than group 2 the study should show group 1 not to be.
        For a difference it is positive, such as 0.1 for 10 points. For a ratio it is the value to rule out, such
        as 0.8 or 1.25. It needs a one-sided ``alternative``.
    failures : int
        For a bound, how many failures are allowed.
    allocation : float
        For two groups, N₂/N₁. Group 2 is rounded up.
    measure : {"difference", "ratio", "odds-ratio"}
        For power, what is tested.
    method : str, Bayes or Discrete, optional
        The method that the analysis will use. It is ``wilson`` for a width, ``clopper-pearson`` for a bound
        and ``scas`` for two groups, unless given.
    confidence : float
        The nominal confidence ξ. A test's level is 1 − ξ.
    alternative : {"two-sided", "greater", "less"}
        For power, the test's sides. "greater" tests that group 1 has the larger proportion. With a margin,
        "greater" says that a higher proportion is better, and "less" that a lower one is.

    Returns
    -------
    SampleSize
        With ``.trials``, ``.trials2``, ``.first``, ``.assurance``, ``.sentence`` and ``.notes``.

    References
    ----------
    Chernick and Liu (2002).

    Examples
    --------
    A poll with a margin of ±3 points, and a failure rate below 1% after no failures:

    >>> import propest as pe
    >>> pe.sample_size(width=0.06).trials
    1063
    >>> pe.sample_size(bound=0.01).trials
    299

    Two arms that should tell 60% from 45%:

    >>> plan = pe.sample_size(power=0.8, p=0.6, p2=0.45)
    >>> plan.first, plan.trials, plan.trials2
    (168, 176, 176)

    A width that is met on average is missed by many studies, unless you ask for an assurance:

    >>> round(pe.sample_size(width=0.1, p=0.02).assurance, 2)
    0.37
    """
    level = checks.confidence_level(confidence)
    sides = checks.choice(alternative, ALTERNATIVES, "alternative")
    ratio = checks.number_between(allocation, "allocation", 1 / MOST_ALLOCATION, MOST_ALLOCATION)
    if sum(target is not None for target in (width, bound, power)) != 1:
        raise InputError("Give exactly one of width, bound and power.")
    has_failures = bool(checks.whole_number(failures, "failures"))
    for_power_only = {"measure": measure != "difference", "margin": margin is not None}

    if width is not None:
        _refuse_unused("a width", failures=has_failures, alternative=sides != "two-sided", **for_power_only)
        if p2 is None:
            _refuse_unused("the width of one proportion", allocation=ratio != 1)
            aim = for_width(width, p, method, level, assurance)
        else:
            aim = for_difference(width, p, p2, ratio, method, level, assurance)
    elif bound is not None:
        _refuse_unused("a bound", p=p is not None, p2=p2 is not None, allocation=ratio != 1, **for_power_only)
        _refuse_unused("a bound", alternative=sides == "greater", assurance=assurance is not None)
        aim = for_bound(bound, failures, method, level)
    elif power is not None:
        _refuse_unused("a power", failures=has_failures, assurance=assurance is not None)
        aim = for_power(power, p, p2, ratio, measure, method, level, sides, margin)
    return plan_at(find_crossing(aim.problem), aim, level)


def _refuse_unused(goal: str, **is_given: bool) -> None:
    for name, given in is_given.items():
        if given:
            raise InputError(f"{name} has no part in a plan for {goal}, so leave it out.", name)


def plan_at(crossing: Crossing, aim: Aim, confidence: float) -> SampleSize:
    trials = crossing.steady
    trials2 = None if aim.allocation is None else int(second_group(trials, aim.allocation))
    achieved = float(crossing.values[np.searchsorted(crossing.sizes, trials)])
    sentence = f"With {_sizes_in_words(trials, trials2)}, {aim.claim(achieved)}."
    assurance = aim.assurance(np.array([trials])).item() if aim.assurance else None
    if aim.goal == "width" and assurance is not None:
        sentence += f" The chance that a study's interval is that narrow is {chance_in_words(assurance)}."
    return SampleSize(
        goal=aim.goal,
        target=aim.problem.target,
        trials=trials,
        trials2=trials2,
        first=crossing.first,
        achieved=achieved,
        assurance=assurance,
        checked_from=crossing.checked_from,
        checked_to=crossing.checked_to,
        sizes=crossing.sizes,
        values=crossing.values,
        method=aim.method,
        confidence=confidence,
        allocation=aim.allocation,
        sentence=sentence,
        notes=(*_search_notes(crossing), *aim.notes(trials)),
    )


def _sizes_in_words(trials: int, trials2: int | None) -> str:
    if trials2 is None:
        return f"a sample of {trials:,}"
    if trials == trials2:
        return f"{trials:,} in each group ({2 * trials:,} in all)"
    return f"{trials:,} in group 1 and {trials2:,} in group 2 ({trials + trials2:,} in all)"


def _search_notes(crossing: Crossing) -> list[str]:
    first, steady, sizes = crossing.first, crossing.steady, crossing.sizes
    if first == steady:
        notes = [f"N = {first:,} is the first that suffices, and no larger one was found to fall short."]
    else:
        notes = [
            f"N = {first:,} is the first that suffices, but {steady - 1:,} falls short. None does from {steady:,}."
        ]
    if 2 * first < steady:
        notes.append("So small a first N is a fault of the method, whose intervals are too narrow in tiny samples.")

    start, end = crossing.checked_from, crossing.checked_to
    in_stretch = np.count_nonzero((sizes >= start) & (sizes <= end))
    is_unbroken = in_stretch == end - start + 1
    stretch = f"{start:,} to {end:,}" if is_unbroken else f"{start:,} to {first:,} and from {steady:,} to {end:,}"
    if is_unbroken and in_stretch == sizes.size:
        notes.append(f"Every N from {stretch} was computed exactly.")
    else:
        notes.append(f"Every N from {stretch} was computed exactly, and a sample of the others up to {sizes[-1]:,}.")
    return notes
