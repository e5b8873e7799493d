"""Several independent groups: whether they differ at all, whether they follow their order, and which pairs differ.

With p the pooled proportion, and a group's excess e = n − Np, Pearson's χ² is Σ(e²/N) / (p(1 − p)). For scores s that
are centred on the average case, the trend's χ² is (Σse)² / (p(1 − p) ΣNs²) (Armitage, 1955).
"""

from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.notes import Note, warning
from propest.contrasts.estimates import contrast
from propest.contrasts.registry import DEFAULT
from propest.designs.group_comparison import GroupComparison
from propest.designs.shuffled_tables import MOST_CASES, ExactTests, exact_tests

# These make 44,850 pairs. More would take seconds, and nobody could read them.
MOST_PAIRED = 300
# The customary least expected count for the χ² approximation.
_ENOUGH_EXPECTED = 5


def compare_groups(
    successes: ArrayLike,
    trials: ArrayLike,
    scores: ArrayLike | None = None,
    labels: Iterable[Hashable] | None = None,
    method: str = DEFAULT,
    confidence: float = 0.95,
) -> GroupComparison:
    """Test whether several independent groups differ, whether they show a trend, and which pairs differ.

    Parameters
    ----------
    successes, trials : array_like
        n and N of each group. One N may serve them all.
    scores : array_like, optional
        A number for each group, such as its dose. Without them no trend is tested.
    labels : list, optional
        The groups' names. By default they are the index of a Series, or else the places from 0.
    method : str
        A method of `contrast` for the difference of each pair. With "mee" the p-values are those of Pearson's test.
    confidence : float

    Returns
    -------
    GroupComparison

    References
    ----------
    Cochran (1954); Armitage (1955); Holm (1979).

    Examples
    --------
    >>> import propest as pe
    >>> result = pe.compare_groups([5, 12, 20], [40, 40, 40], scores=[0, 10, 20])
    >>> round(result.p_value, 4), round(result.trend_p_value, 4)
    (0.0014, 0.0003)
    >>> (result.pairs.adjusted_p_value < 0.05).tolist()
    [False, True, False]
    """
    level = checks.confidence_level(confidence)
    successes, trials, scores = checks.aligned(successes=successes, trials=trials, scores=scores)
    counts, sizes = _checked_counts(successes, trials)
    names = _checked_labels(labels, (successes, trials), counts.size)
    places = None if scores is None else _checked_scores(scores, counts.size)

    pooled = counts.sum() / sizes.sum()
    variance = pooled * (1 - pooled)
    excess = counts - sizes * pooled
    standard, unit = _standardised(places, sizes)
    tilt = float(excess @ standard)
    statistic = float((excess**2 / sizes).sum() / variance) if variance else 0.0
    trend_statistic = tilt**2 / (variance * sizes.sum()) if variance else 0.0

    least_expected = sizes.min() * min(pooled, 1 - pooled)
    is_sparse = 0 < least_expected < _ENOUGH_EXPECTED
    exact = exact_tests(counts, sizes, standard) if is_sparse and sizes.sum() <= MOST_CASES else None
    notes = [_sparse_note(least_expected, exact)] if is_sparse else []
    if not variance:
        notes.append(warning(f"There are no {'failures' if pooled else 'successes'}, so the groups cannot differ."))
    has_trend = places is not None
    p_value = float(chdtrc(counts.size - 1, statistic))
    if has_trend and not is_sparse and p_value < 1 - level:
        notes += _bend_notes(statistic - trend_statistic, counts.size, level)

    pairs, pair_notes = _pairs(counts, sizes, names, method, level)
    return GroupComparison(
        labels=names,
        successes=counts.astype(np.int64),
        trials=sizes.astype(np.int64),
        scores=places,
        statistic=statistic,
        p_value=p_value,
        exact_p_value=exact.p_value if exact else None,
        trend_slope=float(tilt / sizes.sum() / unit) if has_trend else None,
        trend_p_value=float(chdtrc(1, trend_statistic)) if has_trend else None,
        exact_trend_p_value=exact.trend_p_value if exact and has_trend else None,
        draws=exact.draws if exact else 0,
        pairs=pairs,
        method=method,
        confidence=level,
        notes=(*notes, *pair_notes),
    )


def holm(p_values: Floats) -> Floats:
    """The smallest of m is multiplied by m, the next by m − 1, and so on, and they keep their order (Holm, 1979)."""
    order = np.argsort(p_values, kind="stable")
    raised = p_values[order] * np.arange(order.size, 0, -1)
    adjusted = np.empty(order.size)
    adjusted[order] = np.minimum(np.maximum.accumulate(raised), 1)
    return adjusted


def _checked_counts(successes: ArrayLike, trials: ArrayLike) -> tuple[Floats, Floats]:
    counts, sizes = checks.broadcast(
        successes=checks.whole_numbers(successes, "successes"), trials=checks.whole_numbers(trials, "trials", 1)
    )
    if counts.ndim != 1 or counts.size < 2:
        raise InputError(f"successes must list two or more groups; got shape {counts.shape}.", "successes")
    checks.require(counts, counts <= sizes, "successes", "at most trials")
    return counts, sizes


def _checked_labels(labels: Iterable[Hashable] | None, given: Iterable[object], groups: int) -> tuple[Hashable, ...]:
    if labels is None:
        indexes = (each.index for each in given if isinstance(each, pd.Series))
        labels = next((index for index in indexes if index.is_unique and len(index) == groups), range(groups))
    names = tuple(labels) if isinstance(labels, Iterable) and not isinstance(labels, str) else ()
    if len(names) != groups:
        raise InputError(f"labels must name each of the {groups:,} groups; got {len(names):,}.", "labels")
    repeated = pd.Series(names, dtype=object).duplicated()
    if repeated.any():
        raise InputError(f"Two groups are both called {names[repeated.argmax()]!r}.", "labels")
    return names


def _checked_scores(scores: ArrayLike, groups: int) -> Floats:
    numbers = checks.as_floats(scores, "scores")
    if numbers.shape != (groups,):
        raise InputError(
            f"scores must have one number for each of the {groups:,} groups; got {numbers.size:,}.", "scores"
        )
    checks.require(numbers, np.isfinite(numbers), "scores", "finite numbers")
    if numbers.min() == numbers.max():
        raise InputError("scores must not all be the same, or the groups have no order.", "scores")
    return numbers.copy()


def _standardised(scores: Floats | None, sizes: Floats) -> tuple[Floats, float]:
    """Scores with a mean of 0 and a variance of 1 over the cases, and the standard deviation that they had."""
    if scores is None:
        return np.zeros(sizes.size), 1.0
    largest = np.abs(scores).max()  # Dividing by it first keeps the squares from overflowing.
    centred = scores / largest - np.average(scores / largest, weights=sizes)
    deviation = np.sqrt(np.average(centred**2, weights=sizes))
    return centred / deviation, float(deviation * largest)


def _sparse_note(least_expected: float, exact: ExactTests | None) -> str:
    start = (
        f"An expected count is as small as {least_expected:.3g}, and below {_ENOUGH_EXPECTED} the chi-squared "
        "approximation can mislead."
    )
    if exact is None:
        return warning(f"{start} The cases are too many for an exact test.", "sparse")
    how = f"is estimated from {exact.draws:,} random tables" if exact.draws else "sums over every table"
    advice = f"Rely on the exact p-value, which {how} with these totals. Those of the pairs stay approximate."
    return Note(f"{start} {advice}", kind="sparse")


def _bend_notes(unexplained: float, groups: int, confidence: float) -> list[str]:
    """What the trend leaves of Pearson's statistic tests whether the line is straight."""
    if groups < 3 or chdtrc(groups - 2, max(unexplained, 0)) >= 1 - confidence:
        return []
    words = "The groups stray from a straight line by more than chance, so the trend does not tell the whole story."
    return [Note(words, kind="bend")]


def _pairs(
    counts: Floats, sizes: Floats, names: tuple[Hashable, ...], method: str, confidence: float
) -> tuple[pd.DataFrame, list[str]]:
    """Choosing groups by their size alone does not bias their p-values."""
    kept = np.sort(np.argsort(-sizes, kind="stable")[:MOST_PAIRED])
    first, second = (kept[side] for side in np.triu_indices(kept.size, 1))
    found = contrast(counts[first], sizes[first], counts[second], sizes[second], "difference", method, confidence)
    named = pd.Series(names, dtype=object).to_numpy()
    pairs = pd.DataFrame(
        {
            "first": pd.Series(named[first], dtype=object),
            "second": pd.Series(named[second], dtype=object),
            "estimate": found.estimate,
            "lower": found.lower,
            "upper": found.upper,
            "p_value": found.p_value,
            "adjusted_p_value": holm(found.p_value),
        }
    )
    notes = list(found.notes)
    if kept.size < sizes.size:
        notes.append(warning(f"Only the {MOST_PAIRED} largest of the {sizes.size:,} groups are compared in pairs."))
    return pairs, notes
