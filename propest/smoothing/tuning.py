"""Choosing GOOFY-loess's settings from the counts alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import limits, threads
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest._core.progress import Progress, finish
from propest.histograms.histogram import Histogram, even_counts
from propest.intervals.method import Figures
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, Benchmark, GoofySettings, WeightForm, usual_l_min
from propest.smoothing.goofy_histogram import Goofy, Outcome, goofy_figures
from propest.smoothing.judges import HistogramJudge, Judge
from propest.smoothing.unequal import on_even_grid

if TYPE_CHECKING:
    import pandas as pd

# The grid's values of W_T, from a line's ends counting no more than its middle to their counting nearly alone.
END_WEIGHTS = np.array([0, 0.25, 0.5, 1, 1.5, 2.5])
# The grid's values of L_max are evenly spaced in their logarithm, from a few bins to most of the range.
_LENGTHS, _SHORTEST_L_MAX, _LONGEST_SHARE = 12, 4, 0.7
# Around the grid's best, these are tried too: factors on L_max, and L_min as a share of the result.
# A share of 0 stands for the shortest window, whose lines keep a sharp peak that longer ones cut off.
_STRETCHES, _L_MIN_SHARES = (0.6, 0.75, 0.87, 1, 1.15, 1.35, 1.7), (0, 0.2, 0.4, 0.7)
# For the progress bar: a candidate costs about L_max² plus an overhead, and the grid is most of the work.
_OVERHEAD, _GRID_DONE, _REFINING = 100, 0.7, 0.85


@dataclass(frozen=True, repr=False, eq=False)
class Tuning(Plottable):
    """The chosen settings, and the score around them.

    Attributes
    ----------
    settings : GoofySettings
        Pass them on as ``denoise(counts, "goofy", **vars(tuning.settings))``.
    score : float
        The S/N that they are expected to reach. It allows for the automatic curve's own error.
    l_max, w_t, scores : ndarray
        The score with the best number of cycles, with one row for each W_T.
    cycles : ndarray
        Those numbers of cycles.

    Examples
    --------
    >>> import propest as pe
    >>> tuning = pe.tune([1, 2, 9, 8, 21, 17, 24, 10, 5, 3])
    >>> tuning.l_max.tolist()
    [4, 5, 6, 7]
    >>> list(tuning.to_frame().columns)
    ['l_max', 'w_t', 'cycles', 'score']
    """

    settings: GoofySettings
    score: float
    l_max: Integers
    w_t: Floats
    scores: Floats
    cycles: Integers

    def to_frame(self) -> "pd.DataFrame":
        """The grid, with one row for each L_max and W_T."""
        import pandas as pd

        l_max, w_t = np.meshgrid(self.l_max, self.w_t)
        columns = {"l_max": l_max, "w_t": w_t, "cycles": self.cycles, "score": self.scores}
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()})

    def __repr__(self) -> str:
        return f"Tuning({self.settings}, score={self.score:.3g})"


def window_lengths(bins: int, most: int = limits.WINDOW) -> Integers:
    """The values of L_max to try."""
    shortest = min(_SHORTEST_L_MAX, bins)
    longest = min(max(_LONGEST_SHARE * bins, _SHORTEST_L_MAX + 1), most, bins)
    lengths = np.geomspace(shortest, longest, _LENGTHS).round()
    return np.unique(lengths).astype(np.int64)


def tune(counts: ArrayLike | Histogram, *, weights: WeightForm = "student", benchmark: Benchmark = "global") -> Tuning:
    """Choose GOOFY-loess's L_min, L_max, W_T and cycles for one histogram.

    Each candidate smooths the counts, and histograms resampled from their automatic curve. The one that comes
    closest to that curve wins: a smoothed bootstrap, which is much steadier than cross-validation.

    Parameters
    ----------
    counts : array_like or Histogram
        Counts in bins of equal width. For a `Histogram` with unequal bins, the windows count the cells of the
        even grid that `denoise` smooths it on. Its overflow is left out.
    weights, benchmark : optional
        As in `smooth`. They are not tuned.

    Returns
    -------
    Tuning
        The best ``settings``, their ``score``, and the scores of the grid that was searched.

    References
    ----------
    Faraway and Jhun (1990).

    Examples
    --------
    >>> import propest as pe
    >>> counts = [1, 2, 9, 8, 21, 17, 24, 10, 5, 3]
    >>> settings = pe.tune(counts).settings
    >>> settings.l_min, settings.l_max
    (3, 6)
    >>> pe.denoise(counts, "tuned").settings == settings
    True
    """
    return finish(tuning_steps(counts, weights, benchmark))


def histogram_judge(counts: ArrayLike | Histogram, truth: Floats | None = None) -> Judge:
    if isinstance(counts, Histogram):
        counts = on_even_grid(counts.without_overflow())
        if not counts.is_even:
            raise InputError("Too few bins of comparable width hold data, so there is nothing to tune.", "counts")
    row = even_counts(counts, SHORTEST_WINDOW)
    if row.ndim != 1:
        raise InputError(f"Tuning takes one histogram; got shape {row.shape}.", "counts")
    return HistogramJudge(row, truth)


def tuning_steps(
    counts: ArrayLike | Histogram, weights: WeightForm = "student", benchmark: Benchmark = "global"
) -> Iterator[Progress[Tuning]]:
    """`tune`, one candidate at a time."""
    judge = histogram_judge(counts)
    yield from search_steps(judge, window_lengths(judge.size), weights, benchmark)


def search_steps(
    judge: Judge, lengths: Integers, weights: WeightForm, benchmark: Benchmark
) -> Iterator[Progress[Tuning]]:
    """First a grid of L_max and W_T, then other windows near its best."""
    scores = np.full((END_WEIGHTS.size, lengths.size), np.nan)
    cycles = np.ones(scores.shape, np.int64)
    best_score, best = -1.0, GoofySettings()

    def so_far(done: float) -> Progress[Tuning]:
        return Progress(done, Tuning(best, best_score, lengths, END_WEIGHTS, scores.copy(), cycles))

    work = np.cumsum(np.repeat(lengths**2 + _OVERHEAD, END_WEIGHTS.size))
    for step, (column, line) in enumerate(np.ndindex(lengths.size, END_WEIGHTS.size)):
        l_max = int(lengths[column])
        candidate = GoofySettings(usual_l_min(l_max), l_max, END_WEIGHTS[line], 1, weights, benchmark)
        score, settings = judge.best_cycles(candidate)
        scores[line, column], cycles[line, column] = score, settings.cycles
        if score > best_score:
            best_score, best = score, settings
        yield so_far(_GRID_DONE * work[step] / work[-1])

    centre = best
    for stretch, share in product(_STRETCHES, _L_MIN_SHARES):
        l_max = int(np.clip(round(stretch * centre.l_max), SHORTEST_WINDOW, min(judge.size, limits.WINDOW)))
        l_min = max(round(share * l_max), SHORTEST_WINDOW)
        score, settings = judge.best_cycles(replace(centre, l_min=l_min, l_max=l_max, cycles=1))
        if score > best_score:
            best_score, best = score, settings
        yield so_far(_REFINING)
    yield so_far(1.0)


def tuned_alike(rows: Floats, confidence: float, simultaneous: bool, choice: Goofy) -> Outcome:
    """GOOFY-loess with the settings tuned for the first row. No calibration fits those, so the bootstrap is usual."""
    tuning = finish(tuning_steps(rows[0], choice.weights or "student", choice.benchmark or "global"))
    tuned = replace(choice, band=choice.band or "bootstrap", **vars(tuning.settings))
    return goofy_figures(rows, confidence, simultaneous, tuned)


def tuned_figures(rows: Floats, confidence: float, simultaneous: bool, choice: Goofy) -> Outcome:
    """GOOFY-loess with settings tuned for each row."""
    outcomes = threads.thread_map(lambda row: tuned_alike(row[None], confidence, simultaneous, choice), list(rows))
    if len(outcomes) == 1:
        return outcomes[0]
    parts = [outcome.figures for outcome in outcomes]
    figures = Figures(
        np.vstack([part.estimate for part in parts]),
        np.vstack([part.sigma for part in parts]),
        np.vstack([part.lower for part in parts]),
        np.vstack([part.upper for part in parts]),
        parts[0].notes,
    )
    return Outcome(figures, settings=None)
