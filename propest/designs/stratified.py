"""Two groups that are compared within strata, so that like is set against like."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from propest._core import checks, labels, wording
from propest._core.checks import Flags, Floats, Integers
from propest._core.errors import InputError
from propest._core.estimate import Alternative
from propest._core.notes import Note, warning
from propest.contrasts.estimates import contrast
from propest.contrasts.measures import Cells, Measure, group_cells
from propest.contrasts.registry import DEFAULT, MEASURES, checked_level, find_method
from propest.contrasts.result import Contrast
from propest.designs import mantel_haenszel

if TYPE_CHECKING:
    import pandas as pd

METHOD = "mantel-haenszel"
# The kinds of the notes that belong in a report's sentence.
REVERSED, DISAGREE = "reversed", "strata-disagree"

_ALIASES = {"mh": METHOD, "cmh": METHOD}
# Mantel and Fleiss's (1980) condition for the normal approximation.
_LEAST_ROOM = 5


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class StratifiedContrast(Contrast[float, int]):
    """The first group against the second within strata. It is a `Contrast`, whose ``counts`` are the totals.

    Attributes
    ----------
    crude : Contrast
        Of all cases together, as if there were no strata.
    strata : Contrast
        With an element for each stratum that holds both groups.
    names : tuple
        The names of those strata.
    homogeneity_p_value : float
        For equal odds ratios in all strata, whatever the measure. It is NaN if fewer than two strata have both
        groups and both outcomes, or if the common odds ratio is 0 or infinite.
    cmh_p_value : float
        Of the Cochran-Mantel-Haenszel test. It is the same for each measure, and so, unlike ``p_value``, it can
        disagree with the limits.
    """

    crude: Contrast[float, int]
    strata: Contrast[Floats, Integers]
    names: tuple[Hashable, ...]
    homogeneity_p_value: float
    cmh_p_value: float

    def to_frame(self) -> "pd.DataFrame":
        """A row for the adjusted result, one for the crude result, and then one for each stratum."""
        import pandas as pd

        frame = pd.concat([Contrast.to_frame(self), self.crude.to_frame(), self.strata.to_frame()], ignore_index=True)
        others = len(frame) - 1
        frame.insert(0, "method", [self.method, *[self.crude.method] * others])
        frame.insert(1, "result", ["adjusted", "crude", *["stratum"] * len(self.names)])
        frame.insert(2, "stratum", pd.Series([None, None, *self.names], dtype=object))
        frame["homogeneity_p_value"] = [self.homogeneity_p_value, *[math.nan] * others]
        return frame

    def __repr__(self) -> str:
        adjusted, *notes = Contrast.__repr__(self).split("\n")
        crude = self.crude
        beside = f"Crude: {crude.estimate:.6g} in [{crude.lower:.6g}, {crude.upper:.6g}]. Strata: {len(self.names):,}"
        if not math.isnan(self.homogeneity_p_value):
            beside += f", homogeneity p = {self.homogeneity_p_value:.3g}"
        return "\n".join([f"Stratified{adjusted}", beside, *notes])


def stratified_contrast(
    successes1: ArrayLike,
    trials1: ArrayLike,
    successes2: ArrayLike,
    trials2: ArrayLike,
    measure: str = "difference",
    method: str = METHOD,
    confidence: float = 0.95,
    alternative: Alternative = "two-sided",
    *,
    names: Sequence[Hashable] | None = None,
) -> StratifiedContrast:
    """Compare two independent groups within strata, such as hospitals or age groups, and combine the comparisons.

    Parameters
    ----------
    successes1, trials1, successes2, trials2 : array_like
        n and N of each group, with an entry for each stratum. One in which a group is empty adds nothing.
    measure : {"difference", "ratio", "odds-ratio"}
    method : {"mantel-haenszel"}
    confidence, alternative
        As for `contrast`.
    names : sequence of labels, optional
        The strata's names. By default they are the index of a Series, or else the places from 0.

    Returns
    -------
    StratifiedContrast
        Its notes say when adjusting reverses the result, and when the strata disagree.

    References
    ----------
    Mantel and Haenszel (1959); Robins, Breslow and Greenland (1986); Greenland and Robins (1985); Sato (1989);
    Tarone (1985).

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.stratified_contrast([90, 210], [94, 273], [238, 56], [274, 83], "odds-ratio")
    >>> round(found.estimate, 2), round(found.lower, 2), round(found.upper, 2)
    (1.98, 1.24, 3.16)
    >>> round(found.crude.estimate, 2)
    0.96
    """
    scale = find_method(measure, DEFAULT).measure
    checks.choice(method, [METHOD], "method", _ALIASES)
    level, side = checked_level(confidence, alternative)
    given = checks.aligned_sides(
        {"successes1": successes1, "trials1": trials1}, {"successes2": successes2, "trials2": trials2}
    )
    counts = _checked_counts(given)
    all_names = _names(names, given, counts[0].size)
    has_both = (counts[1] > 0) & (counts[3] > 0)
    if not has_both.any():
        message = f"None of the strata ({labels.listed(all_names)}) holds both groups, so nothing can be compared."
        raise InputError(f"{message} Choose broader strata, or none.", "strata")

    n1, total1, n2, total2 = (each[has_both] for each in counts)
    cells = group_cells(n1, total1, n2, total2)
    tail = (1 - level) / 2 if side == "two-sided" else 1 - level
    common = mantel_haenszel.common_effect(cells, scale, float(-special.ndtri(tail)))
    homogeneity = mantel_haenszel.homogeneity(cells)
    x1, size1, x2, size2 = (int(each.sum()) for each in counts)
    crude = contrast(x1, size1, x2, size2, scale.name, DEFAULT, level, side)
    found = StratifiedContrast(
        estimate=common.estimate,
        lower=scale.least if side == "less" else common.lower,
        upper=scale.most if side == "greater" else common.upper,
        p_value=1.0 if math.isnan(common.estimate) else _p_value(common.z, side),
        counts=crude.counts,
        measure=scale.name,
        method=METHOD,
        confidence=level,
        alternative=side,
        paired=False,
        crude=crude,
        strata=contrast(n1, total1, n2, total2, scale.name, DEFAULT, level, side),
        names=tuple(name for name, is_used in zip(all_names, has_both, strict=True) if is_used),
        homogeneity_p_value=homogeneity.p_value,
        cmh_p_value=_p_value(mantel_haenszel.cmh_deviate(cells), side),
    )
    notes = (
        *_reversal_notes(found, scale),
        *_homogeneity_notes(homogeneity, 1 - level),
        *_one_group_notes(all_names, counts[1] + counts[3], has_both),
        *_count_notes(common, cells, scale),
    )
    return replace(found, notes=notes)


def _checked_counts(given: Sequence[ArrayLike]) -> list[Floats]:
    arguments = ("successes1", "trials1", "successes2", "trials2")
    whole = {name: checks.whole_numbers(values, name) for name, values in zip(arguments, given, strict=True)}
    lengths = {values.size for values in whole.values() if values.ndim}
    if len(lengths) > 1 or 0 in lengths or any(values.ndim > 1 for values in whole.values()):
        shapes = ", ".join(f"{name} {values.shape}" for name, values in whole.items())
        raise InputError(f"Give one entry for each stratum in each of the four counts; got the shapes {shapes}.")
    n1, total1, n2, total2 = (np.atleast_1d(values) for values in checks.broadcast(**whole))
    checks.require(n1, n1 <= total1, "successes1", "at most trials1")
    checks.require(n2, n2 <= total2, "successes2", "at most trials2")
    return [n1, total1, n2, total2]


def _names(names: Sequence[Hashable] | None, given: Sequence[object], strata: int) -> list[Hashable]:
    if names is None:
        indexes = (getattr(each, "index", None) for each in given)
        return next(
            (index.tolist() for index in indexes if index is not None and not callable(index)), [*range(strata)]
        )
    if isinstance(names, str) or len(names) != strata:
        raise InputError(f"names must have one entry for each of the {strata:,} strata.", "names")
    return list(names)


def _p_value(z: float, side: Alternative) -> float:
    if side == "two-sided":
        return float(2 * special.ndtr(-abs(z)))
    return float(special.ndtr(-z if side == "greater" else z))


def _reversal_notes(found: StratifiedContrast, scale: Measure) -> list[str]:
    """Two estimates that chance alone puts on either side of no effect are no paradox."""
    crude = found.crude
    are_opposed = (found.estimate - scale.no_effect) * (crude.estimate - scale.no_effect) < 0
    risk = 1 - found.confidence
    if not are_opposed or min(found.p_value, crude.p_value) >= risk:
        return []
    overall, within = ("higher", "lower") if crude.estimate > scale.no_effect else ("lower", "higher")
    doubt = ""
    if found.p_value >= risk and found.alternative == "two-sided":
        doubt = ", though by no more than chance could explain"
    words = (
        f"Adjusting reverses the result (Simpson's paradox): the first group's proportion is {overall} overall, "
        f"but {within} within strata{doubt}."
    )
    return [Note(words, kind=REVERSED)]


def _homogeneity_notes(homogeneity: mantel_haenszel.Homogeneity, risk: float) -> list[str]:
    if not homogeneity.p_value < risk:
        return ["The strata are too small for a reliable test of whether they agree."] if homogeneity.is_rough else []
    test = f"Breslow-Day test of equal odds ratios, {wording.p_value(homogeneity.p_value, risk)}"
    if homogeneity.is_rough:
        words = f"The strata may disagree ({test}), but that test is unreliable for strata as small as these."
    else:
        words = f"The strata disagree ({test}), so the adjusted result is an average that does not describe each one."
    return [Note(words, kind=DISAGREE)]


def _one_group_notes(names: Sequence[Hashable], cases: Floats, has_both: Flags) -> list[str]:
    lacking = [name for name, is_used in zip(names, has_both, strict=True) if not is_used]
    if not lacking:
        return []
    lost = int(cases[~has_both].sum())
    words = (
        f"{wording.counted(len(lacking), 'stratum lacks', 'strata lack')} a group ({labels.listed(lacking)}), which "
        f"leaves {wording.counted(lost, 'case')} out of the adjusted result, but not out of the crude one."
    )
    return [warning(words, "one-group") if lost else Note(words, kind="one-group")]


def _count_notes(common: mantel_haenszel.Common, cells: Cells, scale: Measure) -> list[str]:
    name = MEASURES[scale.name].lower()
    if math.isnan(common.estimate):
        why = "a success" if scale.name == "ratio" else "both a success and a failure"
        words = f"No stratum with both groups has {why}, so the {name} has no estimate, and may have any value."
        return [warning(words, "undefined")]
    notes: list[str] = []
    if not scale.is_difference and common.estimate in (0, math.inf):
        value, limit = ("infinite", "lower") if common.estimate else ("0", "upper")
        words = f"Counts of zero make the adjusted {name} {value}. Report its {limit} limit, which is a score limit."
        notes.append(warning(words, "zero-count"))
    if common.is_padded:
        words = (
            "No group's outcome varies within a stratum, so the standard error would be 0. "
            "It was computed with ½ added to each count, and the limits are only a rough guide."
        )
        notes.append(warning(words, "collapsed"))
    elif mantel_haenszel.room_to_vary(cells) < _LEAST_ROOM:
        words = "The strata have too few successes or failures for the normal approximation, so the limits are rough."
        notes.append(warning(words, "sparse"))
    return notes
