"""A glyph as Matplotlib's artists."""

from collections.abc import Callable
from typing import Any

import matplotlib as mpl
import numpy as np
from bokeh.core.property.visual import DashPattern
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch
from matplotlib.transforms import Affine2D

from propest.plots.paper.lettering import literal
from propest.plots.paper.snapshot import Mark, Shades, refuse

# Lines and markers grow with the type. A pixel of the screen is this share of the type's size.
_PIXEL = 0.06
# The size of words that mark a figure: as on the screen, but no smaller than journals accept.
_TEXT_PIXELS = 12
_LEAST_POINTS = 6
# Shapes beyond this many become an image inside the file, which would otherwise be slow to open.
_MOST_SHAPES = 5000
_MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "d",
    "inverted_triangle": "v",
    "plus": "P",
    "star": "*",
    "hex": "H",
    "square_pin": "X",
    "x": "x",
    "cross": "+",
    "dash": "_",
}
_ALONG_X = ("x", "x0", "x1", "left", "right")


def colouring(shades: Shades) -> ScalarMappable:
    extremes = {"under": shades.below, "over": shades.above, "bad": shades.missing}
    given = {name: _rgba(colour)[0] for name, colour in extremes.items() if colour is not None}
    palette = ListedColormap(list(shades.palette)).with_extremes(**given)
    return ScalarMappable((LogNorm if shades.is_log else Normalize)(shades.low, shades.high), palette)


def _rgba(colour: Any) -> np.ndarray:
    if colour is None:
        return np.zeros((1, 4))
    if isinstance(colour, str) and colour.startswith("rgb"):
        red, green, blue, *alpha = (float(each) for each in colour.strip("rgba() ").split(","))
        return np.array([[red / 255, green / 255, blue / 255, *(alpha or [1])]])
    if isinstance(colour, str) and colour == "transparent":
        return np.zeros((1, 4))
    return to_rgba_array(colour)


class Brush:
    """A mark's traits in Matplotlib's terms. ``along_x`` converts positions, as a date axis needs."""

    def __init__(self, mark: Mark, along_x: Callable[[Any], Any]) -> None:
        self.mark = mark
        self._along_x = along_x
        self.pixel = _PIXEL * mpl.rcParams["font.size"]

    def columns(self, *names: str) -> tuple[np.ndarray, ...]:
        values = np.broadcast_arrays(*(np.atleast_1d(self.mark.traits[name]).astype(float) for name in names))
        pairs = zip(names, values, strict=True)
        return tuple(self._along_x(column) if name in _ALONG_X else column for name, column in pairs)

    def colour(self, part: str) -> np.ndarray:
        name = f"{part}_color"
        given = self.mark.traits.get(name)
        shades = self.mark.shaded.get(name)
        rgba = colouring(shades).to_rgba(np.ma.masked_invalid(np.asarray(given))) if shades else _rgba(given)
        opacity = np.ones((np.size(self.mark.traits.get(f"{part}_alpha", 1)), 4))
        opacity[:, 3] = self.mark.traits.get(f"{part}_alpha", 1)
        return rgba * opacity

    @property
    def width(self) -> float:
        return self.pixel * float(np.max(self.mark.traits.get("line_width", 0), initial=0))

    @property
    def dashes(self) -> Any:
        pattern = DashPattern().transform(self.mark.traits.get("line_dash", []))
        if not len(pattern) or not self.width:
            return "solid"
        # Matplotlib counts a dash in widths of its line.
        return 0, tuple(self.pixel * length / self.width for length in pattern)

    @property
    def stroke(self) -> dict[str, Any]:
        return {"color": _first(self.colour("line")), "linewidth": self.width, "linestyle": self.dashes}

    @property
    def marker(self) -> MarkerStyle:
        name = self.mark.traits["marker"]
        if not isinstance(name, str) or name not in _MARKERS:
            refuse(f"marker {name!r}")
        return MarkerStyle(_MARKERS[name], transform=Affine2D().rotate(self.mark.traits["angle"]))

    @property
    def hatch(self) -> str | None:
        return "//////" if self.mark.traits.get("hatch_pattern") else None


def _first(colours: np.ndarray) -> Any:
    return tuple(colours[0]) if len(colours) else "none"


def _line(ax: Axes, brush: Brush) -> list[Artist]:
    return [*ax.plot(*brush.columns("x", "y"), **brush.stroke)]


def _scatter(ax: Axes, brush: Brush) -> list[Artist]:
    x, y, size = brush.columns("x", "y", "size")
    marker = brush.marker
    colours: dict[str, Any] = {"facecolors": brush.colour("line")}
    if marker.is_filled():
        colours = {"facecolors": brush.colour("fill"), "edgecolors": brush.colour("line")}
    return [ax.scatter(x, y, (brush.pixel * size) ** 2, marker=marker, linewidths=brush.width, **colours)]


def _segments(ax: Axes, brush: Brush) -> list[Artist]:
    ends = np.column_stack(brush.columns("x0", "y0", "x1", "y1")).reshape(-1, 2, 2)
    lines = LineCollection(list(ends), colors=brush.colour("line"), linewidths=brush.width, linestyles=brush.dashes)
    return [ax.add_collection(lines)]


def _sides(brush: Brush) -> tuple[np.ndarray, ...]:
    """Left, right, bottom and top."""
    match brush.mark.glyph:
        case "VBar":
            x, width, bottom, top = brush.columns("x", "width", "bottom", "top")
            return x - width / 2, x + width / 2, bottom, top
        case "HBar":
            left, right, y, height = brush.columns("left", "right", "y", "height")
            return left, right, y - height / 2, y + height / 2
    return brush.columns("left", "right", "bottom", "top")


def _boxes(ax: Axes, brush: Brush) -> list[Artist]:
    left, right, bottom, top = _sides(brush)
    corners = np.column_stack([left, bottom, right, bottom, right, top, left, top]).reshape(-1, 4, 2)
    fill = brush.colour("fill")
    # A map's cells are outlined in their own colour, or the paper would show through the seams.
    edge = fill if brush.mark.shaded else brush.colour("line")
    boxes = PolyCollection(list(corners), facecolors=fill, edgecolors=edge, linewidths=brush.width, hatch=brush.hatch)
    if np.all(bottom == 0):
        boxes.sticky_edges.y.append(0)
    return [ax.add_collection(boxes)]


def _area(ax: Axes, brush: Brush) -> list[Artist]:
    x, lower, upper = brush.columns("x", "y1", "y2")
    return [ax.fill_between(x, lower, upper, facecolor=_first(brush.colour("fill")), linewidth=0)]


def _levels(ax: Axes, brush: Brush) -> list[Artist]:
    return [ax.axhline(y, **brush.stroke) for y in brush.columns("y")[0]]


def _uprights(ax: Axes, brush: Brush) -> list[Artist]:
    return [ax.axvline(x, **brush.stroke) for x in brush.columns("x")[0]]


def _images(ax: Axes, brush: Brush) -> list[Artist]:
    shades = colouring(brush.mark.shaded["image"])
    look: dict[str, Any] = {"cmap": shades.cmap, "norm": shades.norm, "origin": "lower", "interpolation": "none"}
    placed = zip(brush.mark.traits["image"], *brush.columns("x", "y", "dw", "dh"), strict=True)
    return [ax.imshow(cells, extent=(x, x + dw, y, y + dh), aspect="auto", **look) for cells, x, y, dw, dh in placed]


def _texts(ax: Axes, brush: Brush) -> list[Artist]:
    traits = brush.mark.traits
    x, y, right, down = brush.columns("x", "y", "x_offset", "y_offset")
    baseline = {"middle": "center", "top": "top"}.get(traits["text_baseline"], "bottom")
    look = {"ha": traits["text_align"], "va": baseline, "color": _first(brush.colour("text")), "size": "small"}
    if traits["background_fill_color"] is not None:
        ground = {"facecolor": _first(brush.colour("background_fill")), "linewidth": 0, "pad": brush.pixel}
        look |= {"bbox": ground, "size": max(_LEAST_POINTS, _TEXT_PIXELS * brush.pixel)}
    shifts = brush.pixel * np.column_stack([right, -down])
    placed = zip(np.broadcast_to(traits["text"], x.shape), zip(x, y, strict=True), shifts, strict=True)
    return [ax.annotate(literal(str(text)), at, by, textcoords="offset points", **look) for text, at, by in placed]


PAINTERS = {
    "Line": _line,
    "Scatter": _scatter,
    "Segment": _segments,
    "HSpan": _levels,
    "VSpan": _uprights,
    "Quad": _boxes,
    "VBar": _boxes,
    "HBar": _boxes,
    "VArea": _area,
    "Image": _images,
    "Text": _texts,
}


def paint(ax: Axes, brush: Brush) -> list[Artist]:
    mark = brush.mark
    if mark.glyph not in PAINTERS:
        refuse(f"{mark.glyph} glyph")
    rows = max((len(each) for each in mark.traits.values() if isinstance(each, np.ndarray)), default=1)
    artists = PAINTERS[mark.glyph](ax, brush) if rows else []
    for artist in artists:
        # With one order for all, what is painted later lies on top, as on the screen.
        artist.set(zorder=2, gid=mark.name or None, rasterized=rows > _MOST_SHAPES and mark.glyph != "Line")
    return artists


def swatch(brush: Brush) -> Artist:
    """What stands for the mark in a legend."""
    traits = brush.mark.traits
    line = _first(brush.colour("line"))
    if "fill_color" not in traits:
        return Line2D([], [], **brush.stroke)
    fill = _first(brush.colour("fill"))
    if "marker" not in traits:
        return Patch(facecolor=fill, edgecolor=line, linewidth=brush.width, hatch=brush.hatch)
    size = brush.pixel * np.max(traits["size"], initial=0)
    return Line2D([], [], linestyle="none", marker=brush.marker, ms=size, mfc=fill, mec=line, mew=brush.width)
