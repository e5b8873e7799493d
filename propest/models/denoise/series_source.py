"""The series that the De-noise page works on."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest import analyses
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest.analyses import Counted, Series
from propest.analyses.measurements.series import choose_axes
from propest.io.table import Table
from propest.models.core.loading import Loaded
from propest.models.core.shown_code import call
from propest.smoothing.goofy.points import merge_ties
from propest.smoothing.goofy.settings import SHORTEST_WINDOW, GoofySettings
from propest.smoothing.series import sawtooth, suggested_for_series

# The value of the ``x`` setting that asks for no column.
ROW_NUMBER = "(row number)"

# The shape that `sawtooth` draws: how many teeth, and the shares of a tooth's length that rise and fall.
TEETH = 5
RISE = 0.8
FALL = 0.2


@dataclass(frozen=True, eq=False)
class Points:
    """A series, and its distinct points in order. ``point_of`` leads from each row with a value to its point.

    ``code`` defines ``x`` and ``y``. ``mass`` counts the rows behind each point, if they differ. ``truth`` is known
    for the sawtooth only.
    """

    series: Series
    x: Floats
    y: Floats
    mass: Floats | None
    point_of: Integers | slice
    suggestion: GoofySettings
    code: tuple[str, ...]
    truth: Floats | None


def read_points(loaded: Loaded | None, x: str, y: str, points: int, noise: float, seed: int) -> Points:
    if loaded is None:
        return _from_sawtooth(points, noise, seed)
    return _from_table(loaded, x, y)


def _from_sawtooth(points: int, noise: float, seed: int) -> Points:
    truth, values = sawtooth(points, noise, seed)
    places = np.arange(points)
    series = Series(
        counted=Counted(rows=points, cases=points, unit="point"),
        x=pd.Series(places),
        y=values,
        places=places.astype(np.float64),
        x_name="x",
        y_name="y",
    )
    code = (
        f"x = np.arange({points})",
        f"phase = x * {TEETH} / {points} % 1",
        f"truth = np.minimum(phase / {RISE}, (1 - phase) / {FALL})",
        f"y = truth + np.random.default_rng({seed}).normal(0, {noise}, {points})",
    )
    return _distinct_points(series, code, truth)


def _from_table(loaded: Loaded, x: str, y: str) -> Points:
    x_name, y_name = axes_of(loaded.table, x, y)
    series = analyses.series(loaded.table, x=x_name or False, y=y_name)
    reading = call("pe.analyses.series", "table", x=x_name or False, y=y_name)
    code = (loaded.code, f"series = {reading}", "x, y = series.places, series.y")
    return _distinct_points(replace(series, notes=series.notes + loaded.notes), code, truth=None)


def axes_of(table: Table, x: str, y: str) -> tuple[str, str]:
    """The columns that these settings stand for, even while they are empty. "" is the row number."""
    return choose_axes(table, False if x == ROW_NUMBER else x or None, y or None)


def _distinct_points(series: Series, code: tuple[str, ...], truth: Floats | None) -> Points:
    present = series.present
    (y,), x, mass, point_of = merge_ties(series.y[None, present], series.places[present])
    if x.size < SHORTEST_WINDOW:
        raise InputError(f"Smoothing needs at least {SHORTEST_WINDOW} distinct points; got {x.size}.", "x")
    return Points(series, x, y, mass, point_of, suggested_for_series(y, x, mass), code, truth)
