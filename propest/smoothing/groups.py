"""One de-noised curve for each group, on common bins, and the difference of two of them."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, labels
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.notes import warning
from propest._core.plottable import Plottable
from propest.histograms.binning import Bound, Bounds, histogram
from propest.histograms.histogram import Histogram
from propest.histograms.observations import split_censored_text
from propest.histograms.units import measure
from propest.smoothing.denoise import denoise
from propest.smoothing.denoised import Denoised
from propest.smoothing.group_centres import centres_in_words, centres_table
from propest.smoothing.group_rows import Rows
from propest.smoothing.peaks.find import peaks
from propest.smoothing.peaks.result import Peaks

if TYPE_CHECKING:
    import pandas as pd

# Fewer values than this say next to nothing about a shape.
FEWEST_VALUES = 10
# A column with more groups holds measurements or identifiers.
MOST_GROUPS = 200
# Without it, the band of a difference holds only 92% of the time for groups with many small lumps of their own.
CAUTION = 1.1


@dataclass(frozen=True, eq=False)
class CurveDifference:
    """One group's share of each bin less another's, with limits that hold bin by bin."""

    first: Hashable
    second: Hashable
    estimate: Floats
    lower: Floats
    upper: Floats
    histogram: Histogram

    def to_frame(self) -> "pd.DataFrame":
        bins = self.histogram.to_frame().drop(columns="count")
        return bins.assign(estimate=self.estimate, lower=self.lower, upper=self.upper)


@dataclass(frozen=True, repr=False, eq=False)
class DenoisedGroups(Plottable):
    """The de-noised curves of several groups.

    Attributes
    ----------
    curves : dict
        A `Denoised` for each group's label. Each sums to 1.
    histogram : Histogram
        All values together. Every group has its bins.
    notes : tuple of str
        What was left out, and why. Each curve has notes of its own too.

    Examples
    --------
    >>> import propest as pe
    >>> birds = pe.load_example("penguins")
    >>> list(pe.denoise_groups(birds["body_mass_g"], birds["species"]).curves)
    ['Adelie', 'Chinstrap', 'Gentoo']
    """

    curves: dict[Hashable, Denoised]
    histogram: Histogram
    notes: tuple[str, ...] = ()

    def difference(self, first: Hashable, second: Hashable) -> CurveDifference:
        """The first group's curve less the second's, with a band.

        The groups must be independent. Each limit combines the two bands' distances on its side.
        For groups of much the same shape the band is cautious, since what smoothing flattens in both cancels.

        Parameters
        ----------
        first, second : label
            Two different keys of ``curves``.

        Returns
        -------
        CurveDifference
            Each bin's ``estimate``, ``lower`` and ``upper``, and ``to_frame()``.

        References
        ----------
        Zou and Donner (2008).

        Examples
        --------
        >>> import propest as pe
        >>> birds = pe.load_example("penguins")
        >>> gap = pe.denoise_groups(birds["body_mass_g"], birds["species"]).difference("Gentoo", "Adelie")
        >>> bool((gap.lower > 0).any())
        True
        """
        self._require_pair(first, second)
        one, other = self.curves[first], self.curves[second]
        estimate = one.estimate - other.estimate
        lower = estimate - CAUTION * np.hypot(one.estimate - one.lower, other.upper - other.estimate)
        upper = estimate + CAUTION * np.hypot(one.upper - one.estimate, other.estimate - other.lower)
        return CurveDifference(first, second, estimate, lower, upper, self.histogram)

    def summary(self, first: Hashable = None, second: Hashable = None) -> "pd.DataFrame":
        """Each group's mean and median, and then the differences of two groups, all with confidence limits.

        Parameters
        ----------
        first, second : label, optional
            The groups whose difference is taken. The largest stand in for those that are left out.

        Returns
        -------
        DataFrame
            With ``group``, ``statistic``, ``estimate``, ``sigma``, ``lower`` and ``upper``.

        Examples
        --------
        >>> import propest as pe
        >>> birds = pe.load_example("penguins")
        >>> table = pe.denoise_groups(birds["body_mass_g"], birds["species"]).summary("Gentoo", "Adelie")
        >>> table.estimate.tail(2).round().tolist()
        [1375.0, 1300.0]
        """
        return centres_table(self.curves, self.pair(first, second), self.histogram.unit)

    def describe(self, first: Hashable = None, second: Hashable = None) -> str:
        """The figures of `summary` in words. Among more than four groups, only these two are named."""
        return centres_in_words(self.curves, self.pair(first, second), self.histogram.unit)

    def peaks(self, *groups: Hashable) -> dict[Hashable, Peaks]:
        """What `propest.peaks` finds in these groups, or in all. The confidence holds for each group alone."""
        curves = {label: self._curve(label, "groups") for label in groups or self.curves}
        return {label: peaks(curve.histogram or curve.counts, curve.confidence) for label, curve in curves.items()}

    def pair(self, first: Hashable = None, second: Hashable = None) -> tuple[Hashable, Hashable] | None:
        """The two groups that `summary` compares, or None if there is only one."""
        if len(self.curves) == 1 and first is None and second is None:
            return None
        others = [label for label in self.curves if label not in (first, second)]
        others.sort(key=lambda label: self.curves[label].trials)
        first, second = (others.pop() if label is None and others else label for label in (first, second))
        self._require_pair(first, second)
        return first, second

    def _require_pair(self, first: Hashable, second: Hashable) -> None:
        self._curve(first, "first")
        self._curve(second, "second")
        if first == second:
            raise InputError("A difference needs two different groups.", "second")

    def _curve(self, label: Hashable, argument: str) -> Denoised:
        if label not in self.curves:
            known = labels.listed(list(self.curves))
            raise InputError(f"There is no curve for {labels.listed([label])}. The groups are {known}.", argument)
        return self.curves[label]

    def to_frame(self) -> "pd.DataFrame":
        """One row for each group and bin."""
        import pandas as pd

        frames = [curve.to_frame() for curve in self.curves.values()]
        for frame, label in zip(frames, self.curves, strict=True):
            frame.insert(0, "group", [label] * len(frame))
        return pd.concat(frames, ignore_index=True)

    def __repr__(self) -> str:
        title = f"DenoisedGroups({labels.listed(list(self.curves))}; {self.histogram.counts.size} bins)"
        return "\n".join([title, *(f"Note: {note}" for note in self.notes)])


def denoise_groups(
    values: ArrayLike | Sequence[Bound],
    by: ArrayLike,
    method: str = "auto",
    confidence: float = 0.95,
    *,
    bins: int | None = None,
    bounds: Bounds | None = None,
    log: bool = False,
) -> DenoisedGroups:
    """Estimate each group's smooth distribution, on bins that all groups share.

    Parameters
    ----------
    values : array_like
        The observations, as in `histogram`.
    by : array_like
        Each value's group. Values without a group, and groups of fewer than 10 values, are left out with a note.
    method, confidence : optional
        As in `denoise`.
    bins, bounds, log : optional
        As in `histogram`. The bins are chosen from all values together.

    Returns
    -------
    DenoisedGroups
        With ``curves``, ``notes``, ``summary()``, ``peaks()`` and ``difference(first, second)``.

    Examples
    --------
    >>> import propest as pe
    >>> birds = pe.load_example("penguins")
    >>> found = pe.denoise_groups(birds["body_mass_g"], birds["species"])
    >>> found.curves["Gentoo"].trials
    123
    """
    values, by = checks.aligned(values=values, by=by)
    pooled = histogram(values, bins, bounds, log=log)
    exact, below, above = split_censored_text(values)
    numbers = measure(exact, "values")[0].ravel()
    return denoise_members(pooled, numbers, below, above, by, method, confidence)


def denoise_members(
    pooled: Histogram,
    exact: Floats,
    below: Floats | None,
    above: Floats | None,
    by: ArrayLike,
    method: str,
    confidence: float,
) -> DenoisedGroups:
    """`denoise_groups` for values that are binned already. ``below`` and ``above`` are as in `observe`."""
    groups = labels.column(by, "by")
    if groups.codes.size != exact.size:
        raise InputError(
            f"by must have one entry for each of the {exact.size:,} values; got {groups.codes.size:,}.", "by"
        )
    rows = Rows(exact, below, above, pooled)

    is_counted = rows.bin >= 0
    sizes = np.bincount(groups.codes[rows.is_inside & (groups.codes >= 0)], minlength=len(groups.labels))
    kept = np.flatnonzero(sizes >= FEWEST_VALUES)
    if not kept.size:
        raise InputError(f"No group has the {FEWEST_VALUES} values that a curve needs.", "by")
    if kept.size > MOST_GROUPS:
        raise InputError(f"There are {kept.size:,} groups, over the limit of {MOST_GROUPS}.", "by")
    curves = {groups.labels[code]: denoise(rows.of(groups.codes == code), method, confidence) for code in kept}

    notes = list(pooled.notes)
    if ungrouped := int(np.sum(is_counted & (groups.codes < 0))):
        notes.append(f"{ungrouped:,} value(s) have no group, and are left out.")
    if tiny := [groups.labels[code] for code in np.flatnonzero(sizes < FEWEST_VALUES)]:
        too_few = f"fewer than {FEWEST_VALUES} values in the bins"
        notes.append(f"{len(tiny):,} group(s) have {too_few}, and are left out: {labels.listed(tiny)}.")
    for alike in labels.near_duplicates(list(curves)):
        notes.append(warning(f"{labels.listed(alike)} look alike, and are kept apart."))
    return DenoisedGroups(curves, pooled, tuple(notes))
