"""Fitting a line to every window, and the benchmarks that a window's scatter is judged against.

Series are interleaved: element ``point * lanes + lane`` is one point of one series. Every inner loop then
runs over adjacent memory and vectorises, for one long series (one lane) and a batch (many) alike.
Windows are handled a tile of starting points at a time, which bounds memory and stays in the cache.
All windows of a tile grow together, one point at a time, so each line costs only a few running sums.

``mass`` says how many readings each point is the mean of. It is None where all count alike, and numba then compiles
the loops without it.
"""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel, vector_kernel

# The eight rows in constant use then take about 32 kB, the size of a first-level cache.
TILE = 512
# The floor under σ_d, as a share of σ_ave. Without it, a window of empty bins has no scatter and takes all the weight.
SIGMA_FLOOR = 0.5
# Scatter below this share of the series' range is rounding noise.
NEGLIGIBLE = 1e-12
# Where all windows fit equally well, σ_rms is rounding noise and must not rank them. This share of σ_ave is its floor.
DEVIATION_FLOOR = 1e-4
# In floats: a cache line, a page of memory, and the five lines by which successive rows are staggered.
CACHE_LINE, PAGE, STAGGER = 8, 512, 40

# The rows of a tile of windows, with one column for each starting point: five running sums, the fitted line,
# and the mass of the points after the first.
SUM_X, SUM_Y, SUM_XX, SUM_XY, SUM_YY, INTERCEPT, SLOPE, SIGMA, LATER_MASS, WINDOW_ROWS = range(10)
# The rows of a tally of σ_d: how many, their sum, and the sum of their squares.
NUMBER, TOTAL, SQUARES, TALLY_ROWS = range(4)
# The rows of the benchmarks: σ_ave, σ_rms and the floor under σ_d.
AVERAGE, DEVIATION, FLOOR, BENCHMARK_ROWS = range(4)


@kernel
def aligned_rows(rows: int, size: int) -> Floats:
    """Zeros whose rows start on a cache line, and never a whole number of pages apart, where they would collide."""
    pages = (size + PAGE - 1) // PAGE
    width = pages * PAGE + STAGGER
    memory = np.zeros(rows * width + CACHE_LINE)
    address = np.int64(memory.ctypes.data // memory.itemsize)
    skip = -address % CACHE_LINE
    return memory[skip : skip + rows * width].reshape(rows, width)


@kernel
def mass_from(mass: Floats | None, start: int) -> Floats | None:
    if mass is None:
        return None
    return mass[start:]


@vector_kernel
def grow(x: Floats, y: Floats, mass: Floats | None, offset: int, count: int, windows: Floats) -> None:
    """Add one point to each window. Sums are taken about its first point, so offsets cannot cancel."""
    new_x, new_y = x[offset:], y[offset:]
    sum_x, sum_y, sum_xx = windows[SUM_X], windows[SUM_Y], windows[SUM_XX]
    sum_xy, sum_yy = windows[SUM_XY], windows[SUM_YY]
    for k in range(count):
        dx = new_x[k] - x[k]
        dy = new_y[k] - y[k]
        weight = 1.0
        if mass is not None:
            weight = mass[offset + k]
            windows[LATER_MASS, k] += weight
        sum_x[k] += weight * dx
        sum_y[k] += weight * dy
        sum_xx[k] += weight * dx * dx
        sum_xy[k] += weight * dx * dy
        sum_yy[k] += weight * dy * dy


@vector_kernel
def fit_lines(y: Floats, mass: Floats | None, length: int, count: int, windows: Floats) -> None:
    """Least squares: slope = S_xy/S_xx, and σ_d² = (S_yy − slope·S_xy)/(L − 2), with S the centred sums.

    The intercept is the line's value at the window's first point.
    """
    sum_x, sum_y, sum_xx = windows[SUM_X], windows[SUM_Y], windows[SUM_XX]
    sum_xy, sum_yy = windows[SUM_XY], windows[SUM_YY]
    intercept, slope, sigma = windows[INTERCEPT], windows[SLOPE], windows[SIGMA]
    per_point, per_freedom = 1.0 / length, 1.0 / (length - 2)
    for k in range(count):
        if mass is not None:
            per_point = 1.0 / (mass[k] + windows[LATER_MASS, k])
        mean_x = sum_x[k] * per_point
        mean_y = sum_y[k] * per_point
        s_xy = sum_xy[k] - sum_x[k] * mean_y
        s_xx = sum_xx[k] - sum_x[k] * mean_x
        rise = s_xy / s_xx
        slope[k] = rise
        intercept[k] = y[k] + mean_y - rise * mean_x
        s_yy = sum_yy[k] - sum_y[k] * mean_y
        sigma[k] = math.sqrt(max(s_yy - rise * s_xy, 0.0) * per_freedom)


@vector_kernel
def _tally(sigma: Floats, count: int, number: Floats, total: Floats, squares: Floats) -> None:
    for k in range(count):
        number[k] += 1.0
        total[k] += sigma[k]
        squares[k] += sigma[k] * sigma[k]


@kernel
def _mean_and_deviation(tally: Floats, column: int) -> tuple[float, float]:
    number = tally[NUMBER, column]
    mean = tally[TOTAL, column] / number
    variance = max(tally[SQUARES, column] / number - mean * mean, 0.0)
    return mean, max(math.sqrt(variance), DEVIATION_FLOOR * mean, NEGLIGIBLE)


@kernel
def benchmarks(x: Floats, y: Floats, mass: Floats | None, lanes: int, l_min: int, l_max: int, local: bool) -> Floats:
    """Return rows σ_ave, σ_rms and the floor under σ_d.

    Local benchmarks, over the windows through a point, have a value for each element. Global ones, over all windows
    of a series, repeat lane by lane, so one tile is kept.
    """
    size = y.size
    span = size if local else min(size, TILE)
    windows = aligned_rows(WINDOW_ROWS, TILE)
    sigma = windows[SIGMA]
    overall = aligned_rows(TALLY_ROWS, TILE)
    through = np.zeros((TALLY_ROWS, span))
    for start in range(0, size, TILE):
        windows[:] = 0.0
        tile_mass = mass_from(mass, start)
        for length in range(2, l_max + 1):
            reach = (length - 1) * lanes
            count = min(TILE, size - start - reach)
            if count <= 0:
                break
            grow(x[start:], y[start:], tile_mass, reach, count, windows)
            if length < l_min:
                continue
            fit_lines(y[start:], tile_mass, length, count, windows)
            _tally(sigma, count, overall[NUMBER], overall[TOTAL], overall[SQUARES])
            if local:
                for place in range(length):
                    at = start + place * lanes
                    _tally(sigma, count, through[NUMBER, at:], through[TOTAL, at:], through[SQUARES, at:])

    # Fold the tile's columns into one for each series.
    for k in range(lanes, TILE):
        for row in range(TALLY_ROWS):
            overall[row, k % lanes] += overall[row, k]

    marks = np.empty((BENCHMARK_ROWS, span))
    for lane in range(lanes):
        mean, deviation = _mean_and_deviation(overall, lane)
        floor = max(SIGMA_FLOOR * mean, NEGLIGIBLE)
        for k in range(lane, span, lanes):
            if local:
                mean, deviation = _mean_and_deviation(through, k)
            marks[AVERAGE, k], marks[DEVIATION, k], marks[FLOOR, k] = mean, deviation, floor
    return marks
