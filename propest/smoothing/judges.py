"""How good GOOFY-loess's settings are for some data, judged without knowing the truth."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar, NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.smoothing.bands.bootstrap import pilot_fit, resample
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.goofy.smooth import smooth_rows
from propest.smoothing.goofy_histogram import as_proportions

# Twice what the paper ever uses: many cycles of short windows follow a lumpy shape well.
MOST_CYCLES = 6
# Few are needed, since every candidate meets the same ones.
_RESAMPLES = 6
# It is the real counts that will be smoothed, so they have this many times the say of all resamples together.
_SAY_OF_THE_COUNTS = 4
# A flat curve has no signal, so it is credited with this share of its height. An exact fit is charged a rounding error.
_LEAST_SIGNAL, _LEAST_NOISE = 0.01, 1e-16

# With one point in so many held out, a window spans nearly what it does in the whole series.
_FOLDS = 8
# Of a longer series, each fold takes another stretch of this many points.
_STRETCH = 600
# As a share of the series' spread. Smaller errors are rounding, and rank no settings.
_LEAST_HELD_OUT_ERROR = 1e-6


class Score(NamedTuple):
    """The S/N that settings are ``expected`` to reach, and the ``true`` one where the truth is known.

    ``distance`` is how far their curve stays from the data. The rougher of two curves has the smaller one.
    """

    settings: GoofySettings
    expected: float
    true: float | None
    distance: float


class Judge(ABC):
    """It smooths its ``blocks`` of rows, and scores the outcome. ``size`` counts the bins or points."""

    # Settings count as good down to this share of the best score.
    good_share: ClassVar[float]

    blocks: list[Floats]
    size: int

    @abstractmethod
    def smoothed(self, blocks: list[Floats], settings: GoofySettings) -> list[Floats]: ...

    @abstractmethod
    def expected(self, curves: list[Floats]) -> float: ...

    @abstractmethod
    def true(self, curves: list[Floats]) -> float | None: ...

    def microseconds(self, settings: GoofySettings) -> float:
        """About how long a score takes."""
        return settings.microseconds(sum(block.size for block in self.blocks))

    def score(self, settings: GoofySettings) -> Score:
        curves = self.smoothed(self.blocks, settings)
        distance = sum(np.sum((curve - block) ** 2) for curve, block in zip(curves, self.blocks, strict=True))
        return Score(settings, self.expected(curves), self.true(curves), float(distance))

    def best_cycles(self, one_cycle: GoofySettings) -> tuple[float, GoofySettings]:
        """Repeat the cycle until the score falls. Return the best score, and the settings that reach it."""
        curves, scores = self.blocks, []
        for _ in range(MOST_CYCLES):
            curves = self.smoothed(curves, one_cycle)
            scores.append(self.expected(curves))
            if scores[-1] < max(scores):
                break
        return max(scores), replace(one_cycle, cycles=int(np.argmax(scores)) + 1)


class HistogramJudge(Judge):
    """Scores settings by how close they bring the counts, and resamples of them, to the automatic curve."""

    good_share = 0.95

    def __init__(self, counts: Floats, truth: Floats | None = None) -> None:
        pilot = pilot_fit(counts[None])
        self.size = counts.size
        self.blocks = [np.vstack([counts, resample(pilot.mean[0], _RESAMPLES)])]
        self._truth = truth
        self._target = pilot.mean[0] / counts.sum()
        self._doubt = np.mean((pilot.sigma[0] / counts.sum()) ** 2)
        self._signal = max(self._target.std(), _LEAST_SIGNAL / counts.size)
        self._say = np.r_[_SAY_OF_THE_COUNTS * _RESAMPLES, np.ones(_RESAMPLES)]

    def smoothed(self, blocks: list[Floats], settings: GoofySettings) -> list[Floats]:
        return [smooth_rows(blocks[0], settings)]

    def expected(self, curves: list[Floats]) -> float:
        squared_errors = np.mean((as_proportions(curves[0]) - self._target) ** 2, axis=1)
        # The automatic curve is the resamples' truth, but for the real counts it has an error of its own.
        squared_errors[0] += self._doubt
        return _ratio(self._signal, np.average(squared_errors, weights=self._say), _LEAST_NOISE)

    def true(self, curves: list[Floats]) -> float | None:
        if self._truth is None:
            return None
        squared_error = np.mean((as_proportions(curves[0][:1]) - self._truth) ** 2)
        return _ratio(self._truth.std(), float(squared_error), _LEAST_NOISE)


class SeriesJudge(Judge):
    """Scores settings by how well their curve predicts points that it has not seen.

    The S/N is the series' spread over that error. The true one is what new readings at the same places would give.
    """

    # The points' own noise is most of every error, so scores differ less than a histogram's.
    good_share = 0.98

    def __init__(self, y: Floats, x: Floats, mass: Floats | None = None, truth: Floats | None = None) -> None:
        if y.size < _FOLDS + 2:
            raise InputError(f"A held-out score needs at least {_FOLDS + 2} distinct points; got {y.size}.", "y")
        if y.min() == y.max():
            raise InputError("All values are the same, so there is nothing to tune.", "y")
        scale = np.abs(y).max()  # So that no square overflows.
        self.size = min(y.size, _STRETCH)
        self._x = x
        self._y = y / scale
        self._mass = mass
        self._truth = None if truth is None else truth / scale
        self._signal = float(self._y.std())

        self._kept = []
        self._held = []
        for fold, start in enumerate(np.linspace(0, y.size - self.size, _FOLDS).astype(int)):
            stretch = np.arange(start, start + self.size)
            held = stretch[1 + fold : -1 : _FOLDS]  # An end has no neighbour on one side to be predicted from.
            self._held.append(held)
            self._kept.append(np.setdiff1d(stretch, held))
        self._all_held = np.concatenate(self._held)
        self.blocks = [self._y[None, kept] for kept in self._kept]

    def smoothed(self, blocks: list[Floats], settings: GoofySettings) -> list[Floats]:
        return [
            smooth_rows(block, settings, self._x[kept], None if self._mass is None else self._mass[kept])
            for block, kept in zip(blocks, self._kept, strict=True)
        ]

    def expected(self, curves: list[Floats]) -> float:
        folds = zip(curves, self._kept, self._held, strict=True)
        predicted = np.concatenate([np.interp(self._x[held], self._x[kept], curve[0]) for curve, kept, held in folds])
        mass = None if self._mass is None else self._mass[self._all_held]
        squared_error = np.average((predicted - self._y[self._all_held]) ** 2, weights=mass)
        return _ratio(self._signal, squared_error, _LEAST_HELD_OUT_ERROR * self._signal)

    def true(self, curves: list[Floats]) -> float | None:
        if self._truth is None:
            return None
        errors = np.concatenate([curve[0] - self._truth[kept] for curve, kept in zip(curves, self._kept, strict=True)])
        noise = self._y - self._truth
        return _ratio(self._signal, np.mean(errors**2) + np.mean(noise**2), _LEAST_HELD_OUT_ERROR * self._signal)


def _ratio(signal: float, squared_error: float, least_error: float) -> float:
    return float(signal / max(np.sqrt(squared_error), least_error))
