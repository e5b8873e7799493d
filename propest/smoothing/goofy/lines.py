"""The lines whose weighted mean GOOFY-loess takes at one point: the picture that explains the method."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from propest._core.checks import Floats, Integers
from propest.smoothing.goofy import weights
from propest.smoothing.goofy.kernel import SMALLEST_TAIL
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.goofy.smooth import kernel_positions, standardise
from propest.smoothing.goofy.windows import benchmarks


@dataclass(frozen=True, eq=False)
class Lines:
    """Each window's first and last point, its line's value there and at the chosen point, and its weight."""

    first: Integers
    last: Integers
    first_value: Floats
    last_value: Floats
    value: Floats
    weight: Floats

    @property
    def mean(self) -> float:
        return float(self.weight @ self.value)

    def heaviest(self, most: int) -> "Lines":
        """The lines that matter most, lightest first so that the heavy ones are drawn on top."""
        kept = np.argsort(self.weight)[-most:]
        return Lines(*(column[kept] for column in vars(self).values()))


def lines_through(y: Floats, x: Floats, point: int, settings: GoofySettings, mass: Floats | None = None) -> Lines:
    """The lines of one cycle. ``x`` must rise. The weights sum to 1."""
    settings = settings.within(y.size)
    student, local = settings.weights == "student", settings.benchmark == "local"
    y, offset, scale = standardise(y)
    x = kernel_positions(x)
    marks = benchmarks(x, y, mass, 1, settings.l_min, settings.l_max, local)
    average, deviation, floor = marks[:, point if local else 0]
    readings = np.ones(y.size) if mass is None else mass

    columns = []
    for length in range(settings.l_min, settings.l_max + 1):
        first = np.arange(max(point - length + 1, 0), min(point, y.size - length) + 1)
        fitted, sigma = _fit_lines(*(sliding_window_view(each, length)[first] for each in (x, y, readings)))
        place = point - first
        value = fitted[np.arange(first.size), place]

        freedom = length - 2
        floored = np.maximum(sigma, floor)
        gap = (y[point] - value) * np.sqrt(readings[point])
        point_fit = weights.density(gap / floored, freedom, student) / floored
        window_fit = np.maximum(weights.upper_tail((sigma - average) / deviation, freedom, student), SMALLEST_TAIL)
        weight = point_fit * window_fit * weights.position_weights(length, settings.w_t)[place]
        columns.append((first, first + length - 1, fitted[:, 0], fitted[:, -1], value, weight))

    first, last, *values, weight = (np.concatenate(column) for column in zip(*columns, strict=True))
    first_value, last_value, value = (scaled * scale + offset for scaled in values)
    return Lines(first, last, first_value, last_value, value, weight / weight.sum())


def _fit_lines(x: Floats, y: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Each row's weighted least-squares line at its own points, and its scatter σ_d."""
    dx = x - np.average(x, axis=1, weights=mass, keepdims=True)
    slope = np.sum(mass * dx * y, axis=1) / np.sum(mass * dx * dx, axis=1)
    fitted = np.average(y, axis=1, weights=mass, keepdims=True) + slope[:, None] * dx
    freedom = x.shape[1] - 2
    return fitted, np.sqrt(np.sum(mass * (y - fitted) ** 2, axis=1) / freedom)
