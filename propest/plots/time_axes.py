"""Axes for dates, durations and times of day, whose positions are milliseconds."""

from bokeh import models
from bokeh.plotting import figure

from propest.histograms.units import DAY, Unit

_SECOND, _MINUTE, _HOUR = 1000, 60_000, 3_600_000
_SIXTIETHS = [1, 2, 5, 10, 15, 30]
ROUND_TIMES = [
    *(_SECOND * each for each in _SIXTIETHS),
    *(_MINUTE * each for each in _SIXTIETHS),
    *(_HOUR * each for each in (1, 2, 3, 6, 12)),
    *(DAY * each * 10**power for power in range(6) for each in (1, 2, 5)),
]
_UNITS = {"d": DAY, "h": _HOUR, "min": _MINUTE, "s": _SECOND, "ms": 1}

# The largest unit that the tick reaches, or that the last one does where the ticks are evenly spaced.
_DURATION_LABEL = """
const units = [["d", 86400000], ["h", 3600000], ["min", 60000], ["s", 1000], ["ms", 1]]
const scale = is_log || ticks.length < 2 ? Math.abs(tick) : Math.abs(ticks[1] - ticks[0])
const [name, size] = units.find(([, size]) => scale >= size) ?? units.at(-1)
return `${Number((tick / size).toPrecision(is_log ? 2 : 10))} ${name}`
"""
_CLOCK_LABEL = """
const clock = tick == 86400000 ? "24:00:00.000" : new Date(tick).toISOString().slice(11, 23)
return clock.slice(0, tick % 60000 == 0 ? 5 : tick % 1000 == 0 ? 8 : 12)
"""


def duration_label(tick: float, step: float, digits: int) -> str:
    """As the browser writes it."""
    name = next((name for name, size in _UNITS.items() if abs(step) >= size), "ms")
    return f"{float(f'{tick / _UNITS[name]:.{digits}g}'):.10g} {name}"


def clock_label(tick: float) -> str:
    """As the browser writes it."""
    whole = round(tick)
    hours, rest = divmod(whole if whole == DAY else whole % int(DAY), _HOUR)
    minutes, rest = divmod(rest, _MINUTE)
    return f"{hours:02}:{minutes:02}:{rest / _SECOND:06.3f}".removesuffix(".000").removesuffix("" if rest else ":00")


def show_times(drawn: figure, unit: Unit) -> None:
    """Tick the x axis in durations or times of day. Bokeh's own "datetime" axis serves for dates."""
    if unit not in ("duration", "time of day"):
        return
    axis = drawn.xaxis[0]
    is_log = isinstance(axis, models.LogAxis)
    label = _DURATION_LABEL if unit == "duration" else _CLOCK_LABEL
    axis.formatter = models.CustomJSTickFormatter(args={"is_log": is_log}, code=label, tags=[unit])
    if not is_log:
        axis.ticker = _round_times()


def _round_times() -> models.CompositeTicker:
    below_a_second = models.AdaptiveTicker(max_interval=_SECOND / 2, num_minor_ticks=0)
    fixed = [models.SingleIntervalTicker(interval=step, num_minor_ticks=0) for step in ROUND_TIMES]
    return models.CompositeTicker(tickers=[below_a_second, *fixed])
