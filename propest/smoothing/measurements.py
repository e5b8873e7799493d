"""Single measurements, set on the axis of a de-noised histogram."""

import numpy as np

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest.histograms.histogram import Histogram
from propest.histograms.observations import split_censored_text
from propest.histograms.units import measure

_LARGEST = 1e300


def read_measurements(values: object, histogram: Histogram) -> Floats:
    """In the units of the edges. Missing and censored values are NaN."""
    exact, _, _ = split_censored_text(values)
    numbers, unit = measure(exact, "values")
    if sum(size > 1 for size in numbers.shape) > 1:
        raise InputError(f"values must be a single column; got shape {numbers.shape}.", "values")
    is_since_midnight = (histogram.unit, unit) == ("time of day", "duration")
    if unit != histogram.unit and not is_since_midnight and not np.isnan(numbers).all():
        raise InputError(f"Each value must be a {histogram.unit}, as in the histogram; got a {unit}.", "values")
    finite = numbers[np.isfinite(numbers)]
    checks.require(finite, np.abs(finite) <= _LARGEST, "values", "at most 1e300 in size")
    return numbers.ravel()


def on_axis(numbers: Floats, histogram: Histogram) -> Floats:
    """Their logarithms if the bins are even in those. What has no logarithm lies infinitely far below."""
    if not histogram.is_logarithmic:
        return numbers
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(numbers, 0))
