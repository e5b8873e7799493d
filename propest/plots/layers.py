"""What a figure draws, as plain data."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest.plots import colours

Columns = Mapping[str, ArrayLike]
Span = tuple[float, float]
# What the hover calls x and y.
Tips = tuple[str, str]

FRAME = "frame"
BAND_OPACITY = 0.22

# A coverage curve may leave the picture over this share of its length, as it does where it plunges at an edge.
_SHARE_OUT_OF_SIGHT = 0.15
_PLACES_SAMPLED = 200
# The coverage axis reaches at least so far below 1, in units of 1 − ξ, which leaves room under the line 2ξ − 1.
_LEAST_DEPTH = 2.4
# And so far if any curve does, whatever share of it lies there.
_USUAL_DEPTH = 5


@dataclass(frozen=True, eq=False)
class Layer:
    """One glyph. Layers that hold the same ``data`` object share one source, and so one message.

    ``style`` holds the glyph's properties, and, but for the dash and the marker, is read only when the key is first
    drawn. ``tips`` maps a hover label to a column; hover text is HTML to Bokeh, so it must never hold a user's
    words.
    """

    key: str
    glyph: str
    data: Columns
    style: Mapping[str, Any] = field(default_factory=dict)
    label: str | None = None
    tips: Mapping[str, str] = field(default_factory=dict)


def _hover_columns(tips: Tips | None) -> dict[str, str]:
    if tips is None:
        return {}
    return {tips[0]: "x", tips[1]: "y"}


def line(
    key: str, x: ArrayLike, y: ArrayLike, label: str | None = None, tips: Tips | None = None, **style: object
) -> Layer:
    usual = {"x": "x", "y": "y", "line_width": 2}
    return Layer(key, "line", {"x": x, "y": y}, usual | style, label, _hover_columns(tips))


def dots(
    key: str, x: ArrayLike, y: ArrayLike, label: str | None = None, tips: Tips | None = None, **style: object
) -> Layer:
    usual = {"x": "x", "y": "y", "size": 6}
    return Layer(key, "scatter", {"x": x, "y": y}, usual | style, label, _hover_columns(tips))


def level(key: str, y: float, label: str | None = None, **style: object) -> Layer:
    usual = {"y": "y", "line_width": 1.5}
    return Layer(key, "hspan", {"y": [y]}, usual | style, label)


def upright(key: str, x: ArrayLike, label: str | None = None, **style: object) -> Layer:
    usual = {"x": "x", "line_width": 1.5}
    return Layer(key, "vspan", {"x": np.atleast_1d(x)}, usual | style, label)


def band(key: str, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, label: str | None, color: str) -> Layer:
    style = {"x": "x", "y1": "lower", "y2": "upper", "color": color, "alpha": BAND_OPACITY}
    return Layer(key, "varea", {"x": x, "lower": lower, "upper": upper}, style, label)


def whiskers(
    key: str,
    x: ArrayLike,
    y: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    label: str | None,
    color: str,
    tips: Tips,
    marker: str = "circle",
    thin: bool = False,
) -> list[Layer]:
    """A dot for each estimate, on a bar between its limits."""
    data = {"x": x, "y": y, "lower": lower, "upper": upper}
    bar = {"x0": "x", "x1": "x", "y0": "lower", "y1": "upper", "color": color, "line_width": 2}
    size = 6 if marker == "circle" else 9  # The other markers look smaller than they are.
    dot = {"x": "x", "y": "y", "color": color, "marker": marker, "size": size, "line_width": 2}
    if thin:
        bar |= {"line_width": 1, "alpha": 0.5}
        dot |= {"size": 3, "line_width": 1}
    named = _hover_columns(tips) | {"Lower": "lower", "Upper": "upper"}
    return [
        Layer(f"{key}-bars", "segment", data, bar, label),
        Layer(key, "scatter", data, dot, label, named),
    ]


def frame(x: Span, y: Span) -> Layer:
    """Sets what the axes span until the visitor zooms, whatever else is drawn."""
    corners = {"x": np.array(x, float), "y": np.array(y, float)}
    return Layer(FRAME, "scatter", corners, {"x": "x", "y": "y", "size": 0})


def spans_of(frame: Layer) -> tuple[Span, Span]:
    (left, right), (foot, top) = (np.asarray(frame.data[axis]) for axis in "xy")
    return (left, right), (foot, top)


def coverage_frame(x: Span, curves: Iterable[tuple[Floats, Floats]], confidence: float) -> list[Layer]:
    """The lines ξ and 2ξ − 1, and last a frame whose y axis a plunge at the very edge of a curve does not squash."""
    return [
        level("nominal", confidence, "Promised coverage", color=colours.GREY),
        level("floor", 2 * confidence - 1, "Twice the promised misses", color=colours.GREY, line_dash="dashed"),
        frame(x, (_foot_of_coverage_axis(curves, confidence), 1)),
    ]


def _foot_of_coverage_axis(curves: Iterable[tuple[Floats, Floats]], confidence: float) -> float:
    least = 1.0
    usual = 1.0
    for places, values in curves:
        evenly = np.interp(np.linspace(places[0], places[-1], _PLACES_SAMPLED), places, values)
        least = min(least, float(values.min()))
        usual = min(usual, float(np.quantile(evenly, _SHARE_OUT_OF_SIGHT)))
    margin = 1 - confidence
    deepest = min(usual - margin, 1 - _USUAL_DEPTH * margin)
    shallowest = 1 - _LEAST_DEPTH * margin
    foot = min(max(least, deepest), shallowest)
    return max(foot, 0)
