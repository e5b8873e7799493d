"""A histogram's places and widths in its own units, for axes, hover text and captions."""

from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats
from propest.histograms.histogram import Histogram
from propest.histograms.units import DAY, Unit, describe


class Step(NamedTuple):
    name: str
    size: float


_TIME_STEPS = (
    Step("day", DAY),
    Step("hour", 3_600_000),
    Step("minute", 60_000),
    Step("second", 1000),
    Step("millisecond", 1),
)


def time_step(span: float) -> Step:
    """The largest unit of time that fits into this many milliseconds."""
    return next((step for step in _TIME_STEPS if step.size <= span), _TIME_STEPS[-1])


def density_step(histogram: Histogram) -> Step:
    """The length of axis that a density refers to."""
    if histogram.unit == "number":
        return Step("unit", 1)
    return time_step(float(np.diff(histogram.edges).min()))


def rounded_time(place: float, precision: float, unit: Unit) -> str:
    """A time, to the largest unit that fits into ``precision``."""
    size = time_step(precision).size
    # A day is named by its start, so noon must not round up to the next.
    whole = np.floor(place / size) if unit == "date" and size == DAY else np.round(place / size)
    return describe(float(whole * size), unit).removesuffix(", 0:00:00")


def place_names(places: Floats, histogram: Histogram) -> list[str]:
    """Times, precise enough to tell the histogram's edges apart."""
    narrowest = float(np.diff(histogram.edges).min())
    precision = narrowest if histogram.unit == "date" and narrowest >= DAY else narrowest / 60
    return [rounded_time(place, precision, histogram.unit) for place in places]
