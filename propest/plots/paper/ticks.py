"""Where an axis has ticks, and how they read."""

from collections.abc import Mapping

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axis import Axis

from propest.histograms.units import DAY
from propest.plots.paper.lettering import literal
from propest.plots.paper.snapshot import Scale, refuse
from propest.plots.time_axes import ROUND_TIMES, clock_label, duration_label

_MOST_TIME_TICKS = 6
_ROUND_STEPS = [1, 2, 5, 10]
# A logarithmic axis that spans a smaller ratio is ticked evenly, or at 1, 2 and 5.
_EVENLY_BELOW = 5
_FINELY_BELOW = 2000


def name_ticks(axis: Axis, names: Mapping[float, str]) -> None:
    axis.set_major_locator(ticker.FixedLocator(list(names)))
    axis.set_major_formatter(ticker.FuncFormatter(lambda place, _: literal(names.get(place, ""))))


def set_ticks(axis: Axis, scale: Scale) -> None:
    """Once the axis has its limits."""
    low, high = sorted(axis.get_view_interval())
    axis.set_minor_formatter(ticker.NullFormatter())
    if scale.names is not None:
        name_ticks(axis, scale.names)
        axis.set_minor_locator(ticker.NullLocator())
        return
    locator = _locator(scale, low, high)
    axis.set_major_locator(locator)
    axis.set_major_formatter(_formatter(scale, locator, high - low))


def _locator(scale: Scale, low: float, high: float) -> ticker.Locator:
    if scale.is_log and high / low >= _EVENLY_BELOW:
        return ticker.LogLocator(subs=(1, 2, 5) if high / low < _FINELY_BELOW else (1,), numticks=12)
    if scale.style == "date":
        return dates.AutoDateLocator(minticks=3, maxticks=2 * _MOST_TIME_TICKS)
    if scale.style in ("duration", "time of day") and high - low > ROUND_TIMES[0]:
        return ticker.MultipleLocator(_time_step(high - low))
    return ticker.MaxNLocator("auto", steps=_ROUND_STEPS, min_n_ticks=3)


def _time_step(span: float) -> float:
    return next((step for step in ROUND_TIMES if span / step <= _MOST_TIME_TICKS), span / _MOST_TIME_TICKS)


def _formatter(scale: Scale, locator: ticker.Locator, span: float) -> ticker.Formatter:
    match scale.style:
        case "date":
            return dates.ConciseDateFormatter(locator)
        case "time of day":
            return ticker.FuncFormatter(lambda tick, _: clock_label(tick))
        case "duration" if scale.is_log:
            return ticker.FuncFormatter(lambda tick, _: duration_label(tick, tick, digits=2))
        case "duration":
            step = _time_step(span) if span > ROUND_TIMES[0] else 1
            return ticker.FuncFormatter(lambda tick, _: duration_label(tick, step, digits=10))
        case "percent":
            return ticker.FuncFormatter(lambda tick, _: f"{round(100 * tick, 12) + 0:.10g}%".replace("-", "−"))
        case "number" if scale.is_log:
            return ticker.FuncFormatter(lambda tick, _: f"{tick:,.7g}")
        case "number":
            return ticker.ScalarFormatter(useOffset=False)
    return refuse(f"tick style {scale.style!r}")


def as_dates(milliseconds: np.ndarray) -> np.ndarray:
    """Matplotlib's own numbers for dates, so that more can be drawn on the same axes."""
    return milliseconds / DAY + dates.date2num(np.datetime64(0, "s"))
