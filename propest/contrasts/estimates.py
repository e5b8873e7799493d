"""The public calls that compare two proportions."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.estimate import Alternative
from propest._core.notes import warning
from propest.contrasts.measures import Cells, Measure, flat_cells, group_cells
from propest.contrasts.method import ContrastMethod
from propest.contrasts.registry import DEFAULT, checked_level, find_method
from propest.contrasts.result import Contrast
from propest.intervals.anytime import Anytime, planned_size

_WHY_UNDEFINED = {
    ("ratio", False): "neither group has a success",
    ("odds-ratio", False): "there are no successes at all, or no failures",
    ("ratio", True): "no pair has a success",
    ("odds-ratio", True): "no pair is discordant",
}


_EitherContrast = Contrast[Floats | float, Integers | int]


@overload
def contrast(
    successes1: int,
    trials1: int,
    successes2: int,
    trials2: int,
    measure: str = ...,
    method: str | Anytime = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Contrast[float, int]: ...
@overload
def contrast(
    successes1: ArrayLike,
    trials1: ArrayLike,
    successes2: ArrayLike,
    trials2: ArrayLike,
    measure: str = ...,
    method: str | Anytime = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Contrast: ...
def contrast(
    successes1: ArrayLike,
    trials1: ArrayLike,
    successes2: ArrayLike,
    trials2: ArrayLike,
    measure: str = "difference",
    method: str | Anytime = DEFAULT,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> _EitherContrast:
    """Compare the proportions of two independent groups, the first against the second.

    Parameters
    ----------
    successes1, trials1, successes2, trials2 : int or array_like
        n and N of each group. They broadcast.
    measure : {"difference", "ratio", "odds-ratio"}
    method : str or Anytime
        "scas" and "miettinen-nurminen" serve any measure. Others serve one, such as "newcombe" for the difference,
        "koopman" for the ratio and "exact" for the odds ratio. The manual lists all the names.
        `Anytime` serves any measure, for groups that are looked at again and again as they grow.
    confidence : float
    alternative : {"two-sided", "greater", "less"}
        "greater" gives a lower bound, and "less" an upper bound.

    Returns
    -------
    Contrast
        With floats for single counts, and otherwise arrays. A ratio or its limit may be 0 or infinite.
        A ratio of 0/0 has the estimate NaN.

    References
    ----------
    Laud (2017); Miettinen and Nurminen (1985).

    Examples
    --------
    >>> import propest as pe
    >>> result = pe.contrast(56, 70, 48, 80)
    >>> round(result.lower, 4), round(result.upper, 4)
    (0.0534, 0.3398)
    >>> pe.contrast(5, 56, 0, 29, measure="ratio").upper
    inf
    """
    entry = find_method(measure, method)
    successes1, trials1, successes2, trials2 = checks.aligned_sides(
        {"successes1": successes1, "trials1": trials1}, {"successes2": successes2, "trials2": trials2}
    )
    n1, total1, n2, total2 = checks.broadcast(
        successes1=checks.whole_numbers(successes1, "successes1"),
        trials1=checks.whole_numbers(trials1, "trials1", 1, entry.most_trials),
        successes2=checks.whole_numbers(successes2, "successes2"),
        trials2=checks.whole_numbers(trials2, "trials2", 1, entry.most_trials),
    )
    checks.require(n1, n1 <= total1, "successes1", "at most trials1")
    checks.require(n2, n2 <= total2, "successes2", "at most trials2")
    counts = {"successes1": n1, "trials1": total1, "successes2": n2, "trials2": total2}
    return _compared(entry, group_cells(n1, total1, n2, total2), counts, confidence, alternative)


@overload
def paired_contrast(
    both: int,
    only_first: int,
    only_second: int,
    neither: int,
    measure: str = ...,
    method: str = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Contrast[float, int]: ...
@overload
def paired_contrast(
    both: ArrayLike,
    only_first: ArrayLike,
    only_second: ArrayLike,
    neither: ArrayLike,
    measure: str = ...,
    method: str = ...,
    confidence: float = ...,
    alternative: Alternative = ...,
) -> Contrast: ...
def paired_contrast(
    both: ArrayLike,
    only_first: ArrayLike,
    only_second: ArrayLike,
    neither: ArrayLike,
    measure: str = "difference",
    method: str = DEFAULT,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
) -> _EitherContrast:
    """Compare two proportions that were measured on the same cases or on matched pairs, first against second.

    Parameters
    ----------
    both, only_first, only_second, neither : int or array_like
        The numbers of pairs, by which of the two measurements was a success. They broadcast.
    measure : {"difference", "ratio", "odds-ratio"}
        The odds ratio is the conditional one, ``only_first / only_second``.
    method : str
        "scas" serves any measure. Others serve fewer, such as "tango" for the difference, "tang" for the ratio and
        "exact" for the odds ratio. The manual lists all the names.
    confidence : float
    alternative : {"two-sided", "greater", "less"}
        "greater" gives a lower bound, and "less" an upper bound.

    Returns
    -------
    Contrast
        With floats for single counts, and otherwise arrays. A ratio or its limit may be 0 or infinite.
        A ratio of 0/0 has the estimate NaN.

    References
    ----------
    Fagerland, Lydersen and Laake (2014).

    Examples
    --------
    >>> import propest as pe
    >>> result = pe.paired_contrast(1, 1, 7, 12)
    >>> round(result.lower, 4), round(result.upper, 4)
    (-0.5281, -0.0184)
    """
    entry = find_method(measure, method, paired=True)
    given = {"both": both, "only_first": only_first, "only_second": only_second, "neither": neither}
    checked = {
        name: checks.whole_numbers(values, name) for name, values in zip(given, checks.aligned(**given), strict=True)
    }
    counts = dict(zip(given, checks.broadcast(**checked), strict=True))
    cells = flat_cells(*counts.values())
    checks.whole_numbers(cells.total, "the number of pairs", 1, entry.most_trials)
    return _compared(entry, cells, counts, confidence, alternative)


def _compared(
    entry: ContrastMethod, cells: Cells, counts: dict[str, Floats], confidence: float, alternative: str
) -> _EitherContrast:
    level, side = checked_level(confidence, alternative)
    shape = next(iter(counts.values())).shape

    def shaped(values: Floats) -> Floats | float:
        return values.reshape(shape) if shape else values.item()

    lower, upper = entry.limits(cells, level, side)
    return Contrast(
        estimate=shaped(entry.measure.estimate(cells)),
        lower=shaped(lower),
        upper=shaped(upper),
        p_value=shaped(entry.p_value(cells, side)),
        counts={name: values.astype(np.int64) if shape else int(values) for name, values in counts.items()},
        measure=entry.measure.name,
        method=entry.name,
        confidence=level,
        alternative=side,
        paired=entry.measure.paired,
        notes=(
            *_estimate_notes(entry.measure, cells),
            *_limit_notes(entry, cells, lower, upper, side),
            *entry.notes(cells),
            *entry.level_notes(cells, (lower, upper), level, side),
        ),
    )


def _estimate_notes(measure: Measure, cells: Cells) -> list[str]:
    if measure.is_difference:
        return []
    name = measure.name.replace("-", " ")
    estimate = measure.estimate(cells)
    notes: list[str] = []
    if np.isnan(estimate).any():
        words = (
            f"Where {_WHY_UNDEFINED[measure.name, measure.paired]}, the {name} is 0/0 and the counts say nothing "
            "about it. It has no estimate, and the interval holds every value."
        )
        notes.append(warning(words, "undefined"))
    if np.isinf(estimate).any():
        words = f"A count of zero makes the estimated {name} infinite. Report its lower limit."
        notes.append(warning(words, "zero-count"))
    if (estimate == 0).any():
        words = f"A count of zero makes the estimated {name} 0. Report its upper limit."
        notes.append(warning(words, "zero-count"))
    return notes


def _limit_notes(entry: ContrastMethod, cells: Cells, lower: Floats, upper: Floats, alternative: str) -> list[str]:
    measure = entry.measure
    estimate = measure.estimate(cells)
    lower_is_sought, upper_is_sought = alternative != "less", alternative != "greater"
    lower_is_free = lower_is_sought & ~measure.allows_least(cells)
    upper_is_free = upper_is_sought & ~measure.allows_least(measure.swapped(cells))
    notes: list[str] = []

    has_no_margin = (lower_is_free & (lower == estimate)) | (upper_is_free & (upper == estimate))
    if has_no_margin.any():
        words = (
            f"The {entry.name} interval has no width where its standard error is 0. "
            f"That is a failure of the method, and no certainty: use {DEFAULT}."
        )
        notes.append(warning(words, "collapsed"))
    if ((estimate < lower) | (estimate > upper)).any():
        words = (
            f"The estimate is the observed {measure.name.replace('-', ' ')}. The {entry.name} interval has an "
            "adjusted centre, and with so few cases at this confidence it leaves the estimate out."
        )
        notes.append(warning(words, "estimate-outside"))
    is_unbounded = (lower_is_free & (lower == 0)) | (upper_is_free & np.isinf(upper))
    if not measure.is_difference and is_unbounded.any():
        cause = "the anytime method" if planned_size(entry.name) else "the skewness correction"
        words = (
            f"With so small a count at this confidence, {cause} rejects no value on one side, "
            "so that limit is 0 or infinite."
        )
        notes.append(warning(words, "unbounded"))
    return notes
