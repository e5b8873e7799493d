"""Panels laid out at a given width, and saved.

Matplotlib's own layouts fit panels into a given height, and crush them under a long legend. Here the height follows.
"""

import io
import math
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from propest._core.errors import InputError
from propest.plots.paper.axes import legend_entries
from propest.plots.paper.cell import POINTS_AN_INCH, SMALL_TYPE, TYPE, Cell
from propest.plots.paper.lettering import further_fonts, literal, width_of, wrapped
from propest.plots.paper.snapshot import Panel

# Each inner list holds panels that stand side by side if there is room.
Groups = Sequence[Sequence[Panel]]

DOTS_AN_INCH = 300
_MILLIMETRES_AN_INCH = 25.4
# In points.
_EDGE = 2
_GAP = 7
_LEAST_RIGHT_MARGIN = 4
_LEAST_PANEL = 200
_LEAST_TITLED_PANEL = 110
# In units of the legend's type.
_SWATCH, _AFTER_SWATCH, _BETWEEN_COLUMNS = 2.6, 0.5, 1.2
_MOST_CHARACTERS_NAMED = 8
_STYLE = {
    **dict.fromkeys(("font.size", "axes.labelsize", "axes.titlesize"), TYPE),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize", "legend.fontsize"), SMALL_TYPE),
    **dict.fromkeys(("axes.linewidth", "hatch.linewidth", "xtick.major.width", "ytick.major.width"), 0.5),
    **dict.fromkeys(("xtick.major.size", "ytick.major.size", "xtick.major.pad", "ytick.major.pad"), 2),
    **dict.fromkeys(("xtick.minor.size", "ytick.minor.size"), 1),
    **dict.fromkeys(("axes.labelpad", "axes.titlepad"), 3),
    **dict.fromkeys(("axes.spines.top", "axes.spines.right", "legend.frameon"), False),
    **dict.fromkeys(("legend.borderpad", "legend.borderaxespad"), 0),
    "legend.handlelength": _SWATCH,
    "legend.handletextpad": _AFTER_SWATCH,
    "legend.columnspacing": _BETWEEN_COLUMNS,
    "ytick.alignment": "center",
    "text.hinting": "none",
    # Text stays text, in the kind of font that journals accept.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}
# Matplotlib's settings belong to the whole process.
_ONE_AT_A_TIME = threading.Lock()


def figure_file(groups: Groups, file_format: str, millimetres: float) -> bytes:
    with lettered_for(groups, file_format):
        sheet = Sheet(groups, millimetres)
        file = io.BytesIO()
        sheet.figure.savefig(file, format=file_format, dpi=DOTS_AN_INCH, bbox_inches=sheet.inches)
    return file.getvalue()


@contextmanager
def lettered_for(groups: Groups, file_format: str) -> Iterator[None]:
    """Our own style and the fonts that the panels need, for the time being."""
    with _ONE_AT_A_TIME:
        families, lacking = further_fonts(word for group in groups for panel in group for word in panel.words())
        if lacking and file_format != "svg":
            raise InputError(
                f"No installed font has the characters {lacking[:_MOST_CHARACTERS_NAMED]!r}. "
                "Choose SVG, which uses the fonts of whoever opens it, or install a font such as Noto Sans."
            )
        quiet = warnings.catch_warnings(action="ignore", category=UserWarning) if lacking else nullcontext()
        settings: Any = _STYLE | {"font.family": ["sans-serif", *families]}
        with quiet, style.context(settings, after_reset=True):
            yield


class Sheet:
    """It grows downwards from the figure's origin, and ``inches`` is the part to save."""

    def __init__(self, groups: Groups, millimetres: float) -> None:
        width = millimetres / _MILLIMETRES_AN_INCH
        self.figure = Figure((width, 1), DOTS_AN_INCH)
        FigureCanvasAgg(self.figure)
        self._room = width * POINTS_AN_INCH - 2 * _EDGE
        rows_by_group = [self._rows(group) for group in groups]
        self.cells = [cell for rows in rows_by_group for row in rows for cell in row]
        self._sides: dict[Cell, np.ndarray] = {}
        for sharing in self._by_x_axis():
            self._letter(sharing)
        top = float(_EDGE)
        for group, rows in zip(groups, rows_by_group, strict=True):
            if _is_a_grid(group):
                top += self._legend(group, _EDGE, top, self._room)
                self._align([cell for row in rows for cell in row])
            for row in rows:
                top = self._place(row, top, has_legends=not _is_a_grid(group)) + _GAP
        self.inches = Bbox([[0, -(top - _GAP + _EDGE) / POINTS_AN_INCH], [width, 0]])

    def _rows(self, group: Sequence[Panel]) -> list[list[Cell]]:
        fitting = max(int(self._room // (_LEAST_TITLED_PANEL if _is_a_grid(group) else _LEAST_PANEL)), 1)
        rows = math.ceil(len(group) / fitting)
        columns = math.ceil(len(group) / rows)
        pitch = (self._room + _GAP) / columns
        cells = [Cell(self.figure, each, _EDGE + pitch * (n % columns), pitch - _GAP) for n, each in enumerate(group)]
        return [cells[start : start + columns] for start in range(0, len(cells), columns)]

    def _by_x_axis(self) -> list[list[Cell]]:
        keys = dict.fromkeys(cell.panel.x.key for cell in self.cells)
        return [[cell for cell in self.cells if cell.panel.x.key == key] for key in keys]

    def _letter(self, sharing: list[Cell]) -> None:
        framed = [cell for cell in sharing if None not in cell.panel.x.limits]
        ends = np.array([cell.ax.get_xlim() for cell in framed or sharing if framed or cell.ax.has_data()] or [(0, 1)])
        naming = [cell for cell in sharing if cell.panel.x.is_shown] or sharing[-1:]
        for cell in sharing:
            cell.ax.set_xlim(ends[:, 0].min(), ends[:, 1].max())
            cell.letter(cell in naming)
            self._sides[cell] = np.array([0.0, _LEAST_RIGHT_MARGIN])
        # The margins decide the frame's width, that the ticks, and they the margins.
        for is_last in (False, True):
            for cell in sharing:
                cell.place(0, *self._sides[cell])
                if is_last:
                    cell.thin_ticks()
                self._sides[cell] = np.maximum(cell.margins()[:2], (0, _LEAST_RIGHT_MARGIN))
            self._align(sharing)

    def _align(self, cells: list[Cell]) -> None:
        self._sides |= dict.fromkeys(cells, np.max([self._sides[cell] for cell in cells], axis=0))

    def _place(self, row: list[Cell], top: float, has_legends: bool) -> float:
        """Returns where the row ends."""
        if has_legends:
            top += max(self._legend([cell.panel], cell.left, top, cell.width, self._sides[cell][0]) for cell in row)
        height = max(cell.height for cell in row)
        for cell in row:
            cell.height = height
            cell.place(top, *self._sides[cell])
        above, below = np.max([cell.margins()[2:] for cell in row], axis=0)
        for cell in row:
            cell.place(top + above, *self._sides[cell])
        return top + above + height + below

    def _legend(self, panels: Sequence[Panel], left: float, top: float, room: float, indent: float = 0) -> float:
        """Above the frame, where it covers no data, in as many columns as fit. Returns the height that it takes."""
        entries = legend_entries(panels)
        if not entries:
            return 0
        swatch = (_SWATCH + _AFTER_SWATCH) * SMALL_TYPE
        labels = [wrapped(label, SMALL_TYPE, room - swatch) for label in entries]
        widths = np.array([swatch + width_of(label, SMALL_TYPE) for label in labels])

        def breadth(columns: int) -> float:
            between = (columns - 1) * _BETWEEN_COLUMNS * SMALL_TYPE
            return between + sum(column.max() for column in np.array_split(widths, columns))

        most = max(columns for columns in range(1, len(labels) + 1) if columns == 1 or breadth(columns) <= room)
        left += min(indent, max(room - breadth(most), 0))
        handles: list[Any] = list(entries.values())  # Matplotlib takes tuples too, though its types do not say so.
        legend = self.figure.legend(
            handles,
            [literal(label) for label in labels],
            ncols=most,
            loc="upper left",
            bbox_to_anchor=(left / POINTS_AN_INCH / self.figure.get_figwidth(), -top / POINTS_AN_INCH),
        )
        return legend.get_window_extent().height * POINTS_AN_INCH / DOTS_AN_INCH + _GAP / 2


def _is_a_grid(group: Sequence[Panel]) -> bool:
    """Small titled panels share one legend."""
    return all(panel.title for panel in group)
