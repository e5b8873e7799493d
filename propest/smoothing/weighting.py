"""Weights that discount outliers, and the mean that they give."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest.histograms.histogram import Histogram
from propest.histograms.sample import moments_of
from propest.histograms.units import Unit, describe, restore
from propest.smoothing.summaries import Statistic, mean_of_moments
from propest.smoothing.support import support_weights

if TYPE_CHECKING:
    import pandas as pd

# The weights are moved by this many standard deviations, to see how far the mean follows them.
_TRIAL_SHIFT = 0.5
# At most this much of the shift is put down to the weights, which doubles the standard error.
_MOST_FOLLOWING = 0.5


@dataclass(frozen=True, repr=False, eq=False)
class Weights(Picklable):
    """The result of `Denoised.weights`. NumPy takes it as its array of weights.

    Attributes
    ----------
    values : ndarray
        The measurements, in the order given.
    weights : ndarray
        1 for a value that the distribution supports, down to 0 for an outlier. NaN for a missing or censored one.
    mean : Statistic
        The weighted mean. It and its limits are for the body of the distribution, whose mean is not the whole's
        if a long tail is real. For times it is in milliseconds, and `summary` gives it as a date or a duration.
    notes : tuple of str
    unit : {"number", "date", "duration", "time of day"}
    """

    values: NDArray[Any]
    weights: Floats
    mean: Statistic[float]
    notes: tuple[str, ...]
    unit: Unit

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.weights, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return self.weights.size

    def to_frame(self) -> "pd.DataFrame":
        """Each value and its weight."""
        import pandas as pd

        return pd.DataFrame({"value": self.values, "weight": self.weights})

    def summary(self) -> "pd.DataFrame":
        """The robust mean, as a row like those of `Denoised.summary`."""
        import pandas as pd

        figures = {name: restore([figure], self.unit) for name, figure in vars(self.mean).items()}
        if self.unit != "number":
            figures["sigma"] = restore([self.mean.sigma], "duration")
        return pd.DataFrame({"statistic": "robust mean", **figures})

    def mean_in_words(self) -> str:
        """The robust mean and its limits, to the place of the standard error's second digit."""
        figures = self.mean.estimate, self.mean.lower, self.mean.upper
        mean, lower, upper = (_written(figure, self.mean.sigma, self.unit) for figure in figures)
        return f"{mean} (limits {lower} to {upper})"

    def __repr__(self) -> str:
        title = f"Weights({len(self):,} values, robust mean {self.mean_in_words()})"
        return "\n".join([title, *(f"Note: {note}" for note in self.notes)])


def _written(figure: float, sigma: float, unit: Unit) -> str:
    if 0 < sigma < math.inf:
        figure = round(figure, 1 - math.floor(math.log10(sigma)))
    return describe(figure, unit)


def weigh(numbers: Floats, histogram: Histogram, shares: Floats, confidence: float) -> Weights:
    weights_of = partial(support_weights, histogram=histogram, shares=shares)
    weights = weights_of(numbers)
    if not np.any(weights > 0):
        raise InputError("No value lies where the distribution is, so there is no mean to take.", "values")
    mean = _robust_mean(numbers[np.isfinite(numbers)], weights_of, confidence)

    notes = []
    if lowered := np.sum(weights < 1):
        notes.append(
            f"{lowered:,} value(s) have a weight under 1, and {np.sum(weights == 0):,} of them have none. "
            "The robust mean is that of the body: a real tail or a small group counts as outliers too."
        )
    plain = float(np.mean(numbers[np.isfinite(numbers)]))
    if not mean.lower <= plain <= mean.upper and lowered:
        notes.append(
            f"The plain mean, {_written(plain, mean.sigma, histogram.unit)}, lies outside the robust mean's limits. "
            "Use the plain mean if the discounted values are real."
        )
    if gaps := np.isnan(numbers).sum():
        notes.append(f"{gaps:,} missing or censored value(s) have no weight, and are left out of the robust mean.")
    if histogram.sample and histogram.sample.least is not histogram.sample.values:
        lower = histogram.sample.floor if histogram.below else mean.lower
        upper = histogram.sample.ceiling if histogram.above else mean.upper
        mean = replace(mean, lower=lower, upper=upper)
        notes.append("The robust mean has no limit of its own on a side where values are censored.")
    return Weights(restore(numbers, histogram.unit), weights, mean, tuple(notes), histogram.unit)


def _robust_mean(numbers: Floats, weights_of: Callable[[Floats], Floats], confidence: float) -> Statistic[float]:
    """The sandwich error of an M-estimator: the weights lean the way that the sample does, which adds to it."""
    weights = weights_of(numbers)
    is_kept = weights > 0
    kept, kept_weights = numbers[is_kept], weights[is_kept]
    mean = float(np.average(kept, weights=kept_weights))
    pulls = moments_of(kept_weights * (kept - mean) / kept_weights.mean())

    following = 0.0
    if shift := _TRIAL_SHIFT * pulls.spread:
        moved_up, moved_down = weights_of(numbers - shift), weights_of(numbers + shift)
        following = np.sum((moved_up - moved_down) * (numbers - mean)) / (2 * shift * weights.sum())
    spread = pulls.spread / (1 - float(np.clip(following, 0, _MOST_FOLLOWING)))
    return mean_of_moments(replace(pulls, mean=mean, spread=spread), confidence)
