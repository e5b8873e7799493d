"""One cycle of GOOFY-loess (Appendix A) as bare loops.

Each point becomes the weighted mean of the lines of all windows through it. A line's weight is the product of

    the point's fit     density((line − y)/σ_d) / σ_d
    the window's fit    upper tail((σ_d − σ_ave)/σ_rms)
    the point's place   (u·(1 − u))^(−W_T) / √L, where u = i/(L + 1)

where L is the window's length and σ_d its scatter about its line. The density and the tail are normal, or Student's
with ν = L − 2. `windows` fits the lines and explains the arrays' layout, and `weights` tabulates what it can.
A point that is the mean of m readings counts m times in each line, and its gap is judged against σ_d/√m.
"""

import math

import numpy as np

from propest._core.checks import Floats
from propest._core.compiled import kernel_calling, stdtr, vector_kernel
from propest.smoothing.goofy import windows as windows_module
from propest.smoothing.goofy.windows import (
    AVERAGE,
    DEVIATION,
    FLOOR,
    INTERCEPT,
    SIGMA,
    SLOPE,
    TILE,
    WINDOW_ROWS,
    aligned_rows,
    benchmarks,
    fit_lines,
    grow,
    mass_from,
)

# Keeps the weights from all underflowing at a lone spike in a long series.
SMALLEST_TAIL = 1e-150
# Tails are tabulated for |z| below the reach, in steps fine enough for a relative error under 2e-5.
TABLE_REACH = 8.0
TABLE_STEPS = 512
# The exponent (ν + 1)/2 fits into 8 bits for the longest window allowed, and into 5 for windows up to 64 points.
USUAL_BITS, ALL_BITS = 5, 8
# The exponents of windows from 9 to 32 points, which are the commonest, have loops of their own.
LEAST_COMMON, MOST_COMMON = 4, 15
# exp(x) is (exp(x/2¹⁰))^(2¹⁰). The inner argument is then under 1/4, where ten terms of the series are ample.
SQUARINGS, SERIES_TERMS = 10, 10


@vector_kernel
def upper_tails(z: Floats, count: int, table: Floats, freedom: int, student: bool, tails: Floats) -> None:
    """Look up a cubic for each z; beyond the table, which is rare, compute the tail exactly."""
    any_beyond = False
    for k in range(count):
        any_beyond |= abs(z[k]) >= TABLE_REACH
        position = (z[k] + TABLE_REACH) * (TABLE_STEPS / (2 * TABLE_REACH))
        step = np.uint32(min(max(position, 0.0), TABLE_STEPS - 1.0))  # Unsigned, to spare a check for negative indices.
        t = position - step
        tails[k] = table[step, 0] + t * (table[step, 1] + t * (table[step, 2] + t * table[step, 3]))
    if not any_beyond:
        return
    for k in range(count):
        if abs(z[k]) >= TABLE_REACH:
            tail = stdtr(float(freedom), -z[k]) if student else 0.5 * math.erfc(z[k] / math.sqrt(2.0))
            tails[k] = max(tail, SMALLEST_TAIL)


@vector_kernel
def student_shape(misfit: float, freedom: int) -> float:
    """(1 + misfit)^(−(ν+1)/2) by repeated squaring, since pow does not vectorise. The misfit is z²/ν."""
    base = 1.0 + misfit
    power = math.sqrt(base) if freedom % 2 == 0 else 1.0
    exponent = (freedom + 1) // 2
    for bit in range(USUAL_BITS):
        power *= base if exponent & (1 << bit) else 1.0
        base *= base
    if exponent >= 1 << USUAL_BITS:
        for bit in range(USUAL_BITS, ALL_BITS):
            power *= base if exponent & (1 << bit) else 1.0
            base *= base
    return 1.0 / power


@vector_kernel
def common_power(base: float, exponent: int) -> float:
    """base to a power from 4 to 15, from the top bit down, which takes the fewest multiplications."""
    top = base
    if exponent >= 8:
        top = base * base * (base if exponent & 4 else 1.0)
    middle = top * top * (base if exponent & 2 else 1.0)
    return middle * middle * (base if exponent & 1 else 1.0)


@vector_kernel
def normal_shape(misfit: float, freedom: int) -> float:
    """exp(−ν·misfit/2) as a short series that is squared repeatedly, since exp does not vectorise."""
    small = misfit * (freedom * (-0.5 / (1 << SQUARINGS)))
    power = 1.0
    for term in range(SERIES_TERMS, 0, -1):
        power = 1.0 + power * small * (1.0 / term)
    for _ in range(SQUARINGS):
        power *= power
    return power


@vector_kernel
def _invert_scatter(
    sigma: Floats, floor: Floats, count: int, freedom: int, precision: Floats, sharpness: Floats
) -> None:
    """Fill in precision = 1/σ_d, and sharpness = 1/(ν·σ_d²), which turns a squared gap into a misfit."""
    for k in range(count):
        precision[k] = 1.0 / max(sigma[k], floor[k])
        sharpness[k] = precision[k] * precision[k] * (1.0 / freedom)


@vector_kernel
def _weigh_windows(
    sigma: Floats,
    average: Floats,
    deviation: Floats,
    precision: Floats,
    count: int,
    table: Floats,
    freedom: int,
    student: bool,
    z: Floats,
    window_weight: Floats,
) -> None:
    """Fill in the window's fit, times the 1/σ_d of the point's. ``z`` is scratch space."""
    for k in range(count):
        z[k] = (sigma[k] - average[k]) / deviation[k]
    upper_tails(z, count, table, freedom, student, window_weight)
    for k in range(count):
        window_weight[k] *= precision[k]


@vector_kernel
def _vote(
    x: Floats,
    y: Floats,
    mass: Floats | None,
    offset: int,
    count: int,
    windows: Floats,
    sharpness: Floats,
    window_weight: Floats,
    place_weight: float,
    freedom: int,
    student: bool,
    pull: Floats,
    total: Floats,
) -> None:
    """Let each window's line vote at one place in the window: add weight·(line − y) to ``pull``, weight to ``total``.

    No squared residual exceeds their sum ν·σ_d², so only rounding could take a misfit above 1.
    Each form of the point's weight has its own loop, so that no loop holds a branch or a root that it does not need.
    """
    at_x, at_y = x[offset:], y[offset:]
    intercept, slope = windows[INTERCEPT], windows[SLOPE]

    def gap_and_misfit(k: int) -> tuple[float, float]:
        gap = intercept[k] + slope[k] * (at_x[k] - x[k]) - at_y[k]
        readings = 1.0 if mass is None else mass[offset + k]
        return gap, min(readings * gap * gap * sharpness[k], 1.0)

    def add(k: int, gap: float, weight: float) -> None:
        pull[k] += weight * gap
        total[k] += weight

    exponent = (freedom + 1) // 2
    is_common = student and LEAST_COMMON <= exponent <= MOST_COMMON
    if is_common and freedom % 2 == 0:
        for k in range(count):
            gap, misfit = gap_and_misfit(k)
            add(k, gap, place_weight * window_weight[k] / (common_power(1 + misfit, exponent) * math.sqrt(1 + misfit)))
    elif is_common:
        for k in range(count):
            gap, misfit = gap_and_misfit(k)
            add(k, gap, place_weight * window_weight[k] / common_power(1 + misfit, exponent))
    elif student:
        for k in range(count):
            gap, misfit = gap_and_misfit(k)
            add(k, gap, place_weight * window_weight[k] * student_shape(misfit, freedom))
    else:
        for k in range(count):
            gap, misfit = gap_and_misfit(k)
            add(k, gap, place_weight * window_weight[k] * normal_shape(misfit, freedom))


@kernel_calling(windows_module)
def cycle(
    x: Floats,
    y: Floats,
    mass: Floats | None,
    lanes: int,
    l_min: int,
    l_max: int,
    place_weights: Floats,
    tail_tables: Floats,
    student: bool,
    local: bool,
) -> Floats:
    """Return the weighted mean of the lines through each point. ``lanes`` must divide TILE.

    ``place_weights`` and ``tail_tables`` have one row for each window length.
    """
    size = y.size
    points = aligned_rows(4, size)
    for k in range(size):
        points[0, k], points[1, k] = x[k], y[k]
    x, y, pull, total = points[0, :size], points[1, :size], points[2], points[3]
    scratch = aligned_rows(4, TILE)
    precision, sharpness, z, window_weight = scratch[0], scratch[1], scratch[2], scratch[3]
    windows = aligned_rows(WINDOW_ROWS, TILE)
    sigma = windows[SIGMA]

    marks = benchmarks(x, y, mass, lanes, l_min, l_max, local)
    floor = marks[FLOOR]
    for start in range(0, size, TILE):
        windows[:] = 0.0
        tile_x, tile_y = x[start:], y[start:]
        tile_mass = mass_from(mass, start)
        for length in range(2, l_max + 1):
            reach = (length - 1) * lanes
            count = min(TILE, size - start - reach)  # The windows that end within the series
            if count <= 0:
                break
            grow(tile_x, tile_y, tile_mass, reach, count, windows)
            if length < l_min:
                continue
            fit_lines(tile_y, tile_mass, length, count, windows)
            freedom = length - 2
            table = tail_tables[length - l_min]
            _invert_scatter(sigma, floor, count, freedom, precision, sharpness)
            for place in range(length):
                at = start + place * lanes
                if local or place == 0:  # Against global benchmarks, a window weighs the same at every place.
                    mark = at if local else 0
                    mean, deviation = marks[AVERAGE, mark:], marks[DEVIATION, mark:]
                    _weigh_windows(sigma, mean, deviation, precision, count, table, freedom, student, z, window_weight)
                _vote(
                    tile_x, tile_y, tile_mass, place * lanes, count, windows, sharpness, window_weight,
                    place_weights[length - l_min, place], freedom, student, pull[at:], total[at:],
                )  # fmt: skip

    curve = np.empty(size)
    for k in range(size):
        curve[k] = y[k] + pull[k] / total[k]
    return curve
