"""A panel in its place on a sheet. Lengths are in points, from the sheet's top left corner."""

import itertools
import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator
from matplotlib.transforms import Bbox

from propest.plots.paper.axes import draw_marks
from propest.plots.paper.lettering import literal, printable, width_of, wrapped
from propest.plots.paper.painting import colouring
from propest.plots.paper.snapshot import Panel
from propest.plots.paper.ticks import name_ticks, set_ticks

POINTS_AN_INCH = 72
TYPE = 7.0
SMALL_TYPE = 6.0
_LEADING = 1.25
# A frame's height follows that on the screen, less the axis there, and grows slowly with its width.
_AXIS_PIXELS = 40
_POINTS_A_PIXEL = 0.34
_COLUMN_WIDTH = 240
_LOWEST = 8
# The most of a cell's width that the names of rows, and the figures beside them, may take.
_NAMES_SHARE = 0.29
_SIDE_SHARE = 0.35
# Rows of names make a frame grow this far, which fits a page. Beyond it, only some are named.
_TALLEST = 560
_ROW_GAP = 2
# A frame grows by up to this factor to keep its upright label on one line, or else to this share of the label.
_STRETCH = 1.3
_SHARE_IN_A_LINE = 0.6
_BAR_GAP = 5
_BAR_WIDTH = 6


class Cell:
    def __init__(self, figure: Figure, panel: Panel, left: float, width: float) -> None:
        self.panel = panel
        self.left = left
        self.width = width
        self.height = max(panel.height - _AXIS_PIXELS, 0) * _POINTS_A_PIXEL * max(width / _COLUMN_WIDTH, 1) ** 0.5
        self.height = max(self.height, _LOWEST)
        self._figure = figure
        self.ax = figure.add_axes((0, 0, 1, 1))
        draw_marks(self.ax, panel)
        self._side: Axis | None = None
        self._bar = figure.add_axes((0, 0, 1, 1)) if panel.colour_bar else None

    def letter(self, names_its_x: bool) -> None:
        """Once the limits are final."""
        ax, panel = self.ax, self.panel
        set_ticks(ax.xaxis, panel.x)
        set_ticks(ax.yaxis, panel.y)
        ax.tick_params(labelbottom=names_its_x)
        ax.xaxis.get_offset_text().set_visible(names_its_x)
        ax.yaxis.set_visible(panel.y.is_shown)
        ax.spines.left.set_visible(panel.y.is_shown)
        if panel.y.names and panel.y.is_shown:
            self._name_rows(ax.yaxis, panel.y.names, _NAMES_SHARE)
        if panel.side:
            side = ax.secondary_yaxis("right")
            side.spines.right.set_visible(False)
            side.tick_params(length=0)
            self._side = side.yaxis
            self._name_rows(side.yaxis, panel.side, _SIDE_SHARE)
        ax.set_ylabel(self._upright(panel.y.label))
        if self._bar and panel.colour_bar:
            label, shades = panel.colour_bar
            ticks = None if shades.is_log else MaxNLocator(5, steps=[1, 2, 5, 10])
            bar = self._figure.colorbar(colouring(shades), self._bar, ticks=ticks, format="{x:g}")
            bar.set_label(self._upright(label))

    def _name_rows(self, axis: Axis, names: Mapping[float, str], share: float) -> None:
        low, high = sorted(self.ax.get_ylim())
        in_sight = [place for place in names if low <= place <= high]
        step = math.ceil(len(in_sight) * SMALL_TYPE / _TALLEST) or 1
        shown = {place: wrapped(names[place], SMALL_TYPE, share * self.width) for place in in_sight[::step]}
        name_ticks(axis, shown)
        counts = [name.count("\n") + 1 for name in shown.values()]
        lines = max((sum(pair) / 2 for pair in itertools.pairwise(counts)), default=1)
        needed = (len(in_sight) + 0.5) * (lines * _LEADING * SMALL_TYPE + _ROW_GAP)
        self.height = max(self.height, min(needed, _TALLEST))

    def _upright(self, label: str) -> str:
        """The frame grows until the label fits beside it in about two lines."""
        words = printable(label).split() or [""]
        longest = max(width_of(word, TYPE) for word in words)
        whole = width_of(" ".join(words), TYPE)
        wanted = whole if whole <= _STRETCH * self.height else max(longest, _SHARE_IN_A_LINE * whole)
        self.height = max(self.height, min(wanted + 1, _COLUMN_WIDTH))
        return literal(wrapped(label, TYPE, self.height))

    def place(self, top: float, left_margin: float, right_margin: float) -> None:
        left = self.left + left_margin
        width = self.width - left_margin - right_margin
        self.ax.set_position(self._box(left, top, width))
        if self._bar:
            self._bar.set_position(self._box(left + width + _BAR_GAP, top, _BAR_WIDTH))
        self.ax.set_xlabel(literal(wrapped(self.panel.x.label, TYPE, width + 2 * min(left_margin, right_margin))))
        self.ax.set_title(literal(wrapped(self.panel.title, TYPE, width + 2 * min(left_margin, right_margin))))

    def _box(self, left: float, top: float, width: float) -> Bbox:
        inches = Bbox.from_bounds(*np.divide([left, -top - self.height, width, self.height], POINTS_AN_INCH))
        return inches.transformed(self._figure.dpi_scale_trans - self._figure.transFigure)

    def margins(self) -> np.ndarray:
        """How far the lettering reaches beyond the frame: left, right, above and below."""
        frame = self.ax.get_window_extent()
        boxes = [each.get_tightbbox(bbox_extra_artists=each.child_axes) for each in (self.ax, self._bar) if each]
        outer = Bbox.union([box for box in boxes if box])
        pixels = [frame.x0 - outer.x0, outer.x1 - frame.x1, outer.y1 - frame.y1, frame.y0 - outer.y0]
        return np.array(pixels) * POINTS_AN_INCH / self._figure.dpi

    def thin_ticks(self) -> None:
        """Fix the ticks, leaving out as many as it takes for no two labels to touch."""
        _thin([self.ax.xaxis], SMALL_TYPE / 2 * self._figure.dpi / POINTS_AN_INCH, 0)
        _thin([self.ax.yaxis, *([self._side] if self._side else [])], 0, 1)


def _thin(axes: list[Axis], across: float, up: float) -> None:
    """The axes have their ticks in the same places."""
    low, high = sorted(axes[0].get_view_interval())
    slack = 1e-9 * (high - low)
    places = np.asarray(axes[0].get_majorticklocs())
    inside = np.flatnonzero((places >= low - slack) & (places <= high + slack))
    step = 1
    for axis in axes:
        labels = axis.get_majorticklabels()
        boxes = [labels[each].get_window_extent().padded(across / 2, up) for each in inside if each < len(labels)]
        while any(first.overlaps(second) for first, second in itertools.pairwise(boxes[::step])):
            step += 1
    if axes[0].get_scale() == "log" and step > 1:
        decades = inside[np.isclose(np.log10(places[inside]) % 1, 0)]
        if 1 < decades.size < inside.size:
            axes[0].set_major_locator(FixedLocator(list(places[decades])))
            _thin(axes, across, up)
            return
    for axis in axes:
        axis.set_major_locator(FixedLocator(list(places[inside[::step]])))
