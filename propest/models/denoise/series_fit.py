"""The De-noise page's series mode: GOOFY-loess, its rivals, and how they compare."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from propest._core.checks import Floats, Integers
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, Work
from propest.models.denoise.series_source import RISE, TEETH, Points
from propest.models.denoise.sliders import MOST_LINES_DRAWN, Smoothing, describe_lines
from propest.models.denoise.thinning import thinned
from propest.smoothing.goofy.lines import Lines, lines_through
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.goofy.smooth import curve_bounds, smooth_rows
from propest.smoothing.series import matched_loess, matched_savitzky_golay

_SAVITZKY_GOLAY = "Savitzky-Golay"
# Gaps may differ by this share of the usual one and still count as even, as those between months do.
_EVEN_SPACING = 0.2


class Smoothed(NamedTuple):
    """The settings that were used, and the curve after each cycle."""

    settings: GoofySettings
    cycles: list[Floats]


class Rival(NamedTuple):
    curve: Floats
    window: int


@dataclass(frozen=True, eq=False, kw_only=True)
class SeriesFit(Report):
    """The curves hold every point. ``drawn`` lists the points to draw, and ``breaks`` those of them after a gap."""

    points: Points
    settings: GoofySettings
    curve: Floats
    earlier_cycles: list[Floats]
    rivals: dict[str, Rival]
    drawn: Integers
    breaks: Integers
    selected: int | None
    lines: Lines | None


def settings_for(points: Points, smoothing: Smoothing) -> GoofySettings:
    return replace(points.suggestion, **smoothing).within(points.x.size)


def smoothing_cost(series_points: Points, smoothing: Smoothing) -> Iterator[Work]:
    microseconds = settings_for(series_points, smoothing).microseconds(series_points.x.size)
    yield Work(microseconds * SECONDS_A_MICROSECOND, "l_max")


def smooth_points(series_points: Points, smoothing: Smoothing) -> Smoothed:
    x, curve = series_points.x, series_points.y
    settings = settings_for(series_points, smoothing)
    one_cycle = replace(settings, cycles=1)
    cycles = []
    for _ in range(settings.cycles):
        (curve,) = smooth_rows(curve[None], one_cycle, x, series_points.mass)
        cycles.append(curve)
    return Smoothed(settings, cycles)


def rival_curves(series_points: Points, smoothed: Smoothed, loess: bool, savitzky_golay: bool) -> dict[str, Rival]:
    rivals = {}
    if loess:
        rivals["LOESS"] = Rival(*matched_loess(series_points.y, series_points.x, smoothed.settings))
    if savitzky_golay:
        rivals[_SAVITZKY_GOLAY] = Rival(*matched_savitzky_golay(series_points.y, smoothed.settings))
    return rivals


def fit_series(
    series_points: Points,
    smoothed: Smoothed,
    rivals: dict[str, Rival],
    each_cycle: bool,
    floor: float | None,
    ceiling: float | None,
    selected: int | None,
    zoom: tuple[float, float] | None,
) -> SeriesFit:
    points, settings = series_points, smoothed.settings
    low, high = curve_bounds((floor, ceiling))
    *earlier_cycles, curve = (np.clip(each, low, high) for each in smoothed.cycles)
    drawn = thinned(points.x, [points.y, curve], zoom)

    if selected is not None and selected < points.x.size:
        every_line = lines_through(points.y, points.x, selected, settings, points.mass)
        caption = describe_lines(every_line, f"point {selected}")
        lines = every_line.heaviest(MOST_LINES_DRAWN)
    else:
        caption = _caption(points, curve, rivals)
        lines = None

    # Not in the legend, which would then be built anew at each move of a slider.
    notes = [f"{name} spans {rival.window} points." for name, rival in rivals.items()]
    if drawn.size < points.x.size:
        notes.append(f"{drawn.size:,} of the points are drawn; all are smoothed. Zoom in for more.")
    if _SAVITZKY_GOLAY in rivals and _is_uneven(points.x):
        notes.append("Savitzky-Golay takes these uneven points as evenly spaced.")
    if rivals and points.mass is not None:
        notes.append("The other smoothers count each distinct x once, however many values it has.")

    bounds = {} if floor is None and ceiling is None else {"bounds": (floor, ceiling)}
    smooth = call("pe.smooth", "y", "x", **vars(settings), **bounds)
    is_simulated = points.truth is not None
    return SeriesFit(
        caption=caption,
        table=partial(_table, points, curve),
        code=python_lines(*points.code, f"print({smooth})", numpy=is_simulated),
        notes=(*notes, *points.series.notes),
        counted=None if is_simulated else points.series.counted,
        points=points,
        settings=settings,
        curve=curve,
        earlier_cycles=earlier_cycles if each_cycle else [],
        rivals=rivals,
        drawn=drawn,
        breaks=_breaks(points, drawn),
        selected=None if lines is None else selected,
        lines=lines,
    )


def _breaks(points: Points, drawn: Integers) -> Integers:
    """Where a row without a value lies between two drawn neighbours. Thinning hides the gaps that it passes over."""
    empty_places = points.series.places[np.isnan(points.series.y)]
    after_a_gap = np.searchsorted(points.x, np.setdiff1d(empty_places, points.x))
    follows_its_neighbour = np.diff(drawn, prepend=drawn[0]) == 1
    return np.flatnonzero(np.isin(drawn, after_a_gap) & follows_its_neighbour)


def _is_uneven(x: Floats) -> bool:
    gaps = np.diff(x)
    return bool(np.ptp(gaps) > _EVEN_SPACING * np.median(gaps))


def _table(points: Points, curve: Floats) -> pd.DataFrame:
    """The rows in their own order. Those with the same x share a value, and gaps stay gaps."""
    present = points.series.present
    by_row = np.full(present.size, np.nan)
    by_row[present] = curve[points.point_of]
    return points.series.to_frame(by_row)


def _caption(points: Points, curve: Floats, rivals: dict[str, Rival]) -> str:
    curves = {"the paper's GOOFY-loess": curve} | {name: rival.curve for name, rival in rivals.items()}
    caption = _against_data(points, curve) if points.truth is None else _against_truth(points.truth, curves)
    if rivals:
        subject = "All" if points.truth is not None else "The smoothers"
        caption += f" {subject} are set to remove equally much pure noise."
    return caption


def _against_data(points: Points, curve: Floats) -> str:
    """How near the curve comes to the points is no merit, and is not said."""
    y = points.y
    has_ties = y.size < points.series.present.sum()
    smoothed = f"means at {y.size:,} distinct x" if has_ties else f"{y.size:,} points"
    return f"The curve through the {smoothed} runs between {curve.min():.4g} and {curve.max():.4g}."


def _against_truth(truth: Floats, curves: dict[str, Floats]) -> str:
    tip_places = (np.arange(TEETH) + RISE) * truth.size / TEETH
    tips = np.minimum(np.round(tip_places).astype(int), truth.size - 1)
    figures = []
    for name, curve in curves.items():
        rms_error = np.sqrt(np.mean((curve - truth) ** 2))
        height_kept = curve[tips].mean() / truth[tips].mean()
        figures.append(f"{name} keeps {height_kept:.0%} (typical error {rms_error:.3f})")
    return f"Of the tips' true height, {'; '.join(figures)}."
