"""Colours that tell apart with any common colour blindness, on a light or a dark page."""

from typing import Any

from propest.intervals.anytime import ANYTIME
from propest.intervals.registry import METHODS
from propest.smoothing.registry import DENOISERS

Style = dict[str, Any]

# Okabe and Ito's palette, without its black and its pale yellow.
BLUE = "#1a80c4"
ORANGE = "#e69f00"
GREEN = "#009e73"
VERMILLION = "#d55e00"
PINK = "#cc79a7"
SKY = "#56b4e9"
# Three of Paul Tol's.
OLIVE = "#999933"
PURPLE = "#aa4499"
INDIGO = "#7a6fd0"
GREY = "#8a8f98"

SERIES = (SKY, ORANGE, GREEN, VERMILLION, PINK, BLUE, OLIVE, PURPLE, INDIGO)
# The first must stand out on a blue and a green band.
PINS = ("#e0218a", INDIGO, OLIVE, VERMILLION)
TRUTH = ORANGE
GOOFY = BLUE
HIT = BLUE
MISS = VERMILLION

_FIRST_DASHES: tuple[list[int], ...] = ([], [7, 3], [11, 3, 2, 3], [2, 3], [16, 5])
_DASH_OF_A_START = [11, 3, 2, 3, 2, 3]
_DASH_OF_A_VISITORS_METHOD = [10, 6]
_CURVE_WIDTH = 2.5

_CURVE_COLOURS = {
    "goofy": GOOFY,
    "auto": GREEN,
    "tuned": INDIGO,
    "kde-sj": VERMILLION,
    "kde-silverman": OLIVE,
    "loess": PINK,
    "free-normal": PURPLE,
    "free-beta": INDIGO,
    ANYTIME: PINK,
}
# Some methods are usually compared in sets, within which no two colours may be near each other.
_CHOSEN_COLOURS = {
    "jeffreys-normal": OLIVE,
    "clopper-pearson": BLUE,
    "discrete": ORANGE,
    "joint": GREEN,
    "sison-glaz": BLUE,
}
# Not orange, which is the truth's on a de-noised histogram.
_FURTHER_DENOISERS = (PURPLE, SKY, OLIVE, PINK, VERMILLION)


def nth_style(place: int, palette: tuple[str, ...] = SERIES) -> Style:
    """A colour and dash that no other place has. Each lap of the palette takes another dash."""
    lap, within_lap = divmod(place, len(palette))
    return {"color": palette[within_lap], "line_dash": nth_dash(lap)}


def nth_dash(place: int) -> list[int]:
    if place < len(_FIRST_DASHES):
        return list(_FIRST_DASHES[place])
    dots = place - len(_FIRST_DASHES) + 1
    return [6, 2, *[1, 2] * dots]


def method_style(name: str, place: int = 0) -> Style:
    """The colour and dash that a method has on every page. One that a visitor defined goes by its ``place``."""
    if name.startswith(f"{ANYTIME}("):  # At any planned size.
        name = ANYTIME
    if name in _CURVE_COLOURS:
        return {"color": _CURVE_COLOURS[name], "line_dash": [], "line_width": _CURVE_WIDTH}
    if name in DENOISERS:
        further = [each for each in DENOISERS if each not in _CURVE_COLOURS]
        return nth_style(further.index(name), _FURTHER_DENOISERS) | {"line_width": _CURVE_WIDTH}
    interval = name.removeprefix("goofy-")
    if interval not in METHODS:
        colour = SERIES[-1 - place % len(SERIES)]
        return {"color": colour, "line_dash": list(_DASH_OF_A_VISITORS_METHOD)}
    style = nth_style(list(METHODS).index(interval))
    style["color"] = _CHOSEN_COLOURS.get(interval, style["color"])
    if name != interval:
        style["line_dash"] = list(_DASH_OF_A_START)
    return style
