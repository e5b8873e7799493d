"""The map of scores over the longest window and the end weight."""

from collections.abc import Callable, Iterator

import numpy as np
from bokeh import events, models
from bokeh.palettes import Viridis256

from dashboards.parts.chart import Chart
from propest.models.denoise.scores import Scores, TuningMap
from propest.plots import colours
from propest.plots.layers import Layer, dots, frame
from propest.smoothing.judges import Score
from propest.smoothing.tuning import Tuning

_HEIGHT = 350
# The worst cells share the darkest colour, which leaves the other colours to tell the good ones apart.
_DARKEST_SHARE = 0.15
_LEAST_COLOUR_SPAN = 0.02


class ScoreMap:
    """Each cell is a unit square, since neither axis is evenly spaced.

    ``on_cell`` gets a row and a column, and ``on_drag`` whether a drag is under way.
    """

    def __init__(self, score_name: str, on_cell: Callable[[int, int], None], on_drag: Callable[[bool], None]) -> None:
        self._score_name = score_name
        self._on_cell = on_cell
        self._shape = (1, 1)
        self._dragged_to: tuple[int, int] | None = None
        self._colours = models.LinearColorMapper(palette=Viridis256, nan_color="rgba(128, 128, 128, 0.15)")

        self.chart = Chart("Longest window", "End weight", _HEIGHT, toolbar_location=None)
        self.chart.spare_hovers = 0
        figure = self.chart.figure
        figure.update(min_border_left=50, min_border_right=12)
        figure.toolbar.update(tools=[], active_drag=None)
        figure.legend.update(glyph_height=32, glyph_width=26, margin=0)
        figure.grid.visible = False
        figure.x_range.range_padding = figure.y_range.range_padding = 0
        bar = models.ColorBar(color_mapper=self._colours, title="Signal-to-noise (higher is better)", height=10)
        bar.update(padding=4, background_fill_alpha=0, ticker=models.BasicTicker(desired_num_ticks=4))
        figure.add_layout(bar, "below")

        figure.on_event(events.Tap, self._press)
        figure.on_event(events.PanStart, lambda _: on_drag(True), self._press)
        figure.on_event(events.PanEnd, lambda _: on_drag(False))
        figure.on_event(events.Pan, self._drag)

    def show(self, found: TuningMap, scores: Scores | None) -> None:
        grid = found.grid
        self._shape = grid.scores.shape
        darkest = min(float(np.nanquantile(grid.scores, _DARKEST_SHARE)), (1 - _LEAST_COLOUR_SPAN) * grid.score)
        self._colours.update(low=darkest, high=grid.score)
        self.chart.name_ticks("x", {column: str(grid.l_max[column]) for column in range(0, grid.l_max.size, 2)})
        self.chart.name_ticks("y", {row: f"{weight:g}" for row, weight in enumerate(grid.w_t)})
        self.chart.draw(self._layers(found, scores))

    def _layers(self, found: TuningMap, scores: Scores | None) -> Iterator[Layer]:
        grid = found.grid
        rows, columns = self._shape
        row, column = np.indices(self._shape).reshape(2, -1)
        sides = {"left": column - 0.5, "right": column + 0.5, "bottom": row - 0.5, "top": row + 0.5}
        cells = {"l_max": grid.l_max[column], "w_t": grid.w_t[row], "cycles": grid.cycles.flatten()}
        colour = {"field": "score", "transform": self._colours}
        style = {side: side for side in sides} | {"fill_color": colour, "line_color": colour}
        tips = {"Longest window": "l_max", "End weight": "w_t", "Cycles": "cycles", self._score_name: "score"}
        yield Layer("map", "quad", {**sides, **cells, "score": grid.scores.flatten()}, style, None, tips)
        yield frame((-0.5, columns - 0.5), (-0.5, rows - 0.5))
        if scores is not None:
            for place, pinned in scores.pinned.items():
                yield _mark(
                    f"map-pin{place}",
                    grid,
                    pinned,
                    "Pinned",
                    marker="square",
                    size=23,
                    fill_color=None,
                    line_color=colours.PINS[place],
                    line_width=2.5,
                )
            yield _mark("map-now", grid, scores.present, "Now", size=19, fill_color=colours.GOOFY, line_color="white")
        if found.best is not None:
            yield _mark(
                "map-best",
                grid,
                found.best,
                "Best",
                marker="star",
                size=19,
                fill_color=colours.VERMILLION,
                line_color=None,
            )

    def _press(self, event: events.PointEvent) -> None:
        self._dragged_to = None
        self._drag(event)

    def _drag(self, event: events.PointEvent) -> None:
        if event.x is None or event.y is None:
            return
        row, column = np.clip(np.round([event.y, event.x]), 0, np.subtract(self._shape, 1)).astype(int).tolist()
        is_on_the_map = abs(event.y - row) <= 0.5 and abs(event.x - column) <= 0.5
        if is_on_the_map and (row, column) != self._dragged_to:
            self._dragged_to = row, column
            self._on_cell(row, column)


def _mark(key: str, grid: Tuning, score: Score, label: str, **style: object) -> Layer:
    """Settings beyond the map stand in its outermost cells."""
    x = np.interp([np.log(score.settings.l_max)], np.log(grid.l_max), np.arange(grid.l_max.size))
    y = np.interp([score.settings.w_t], grid.w_t, np.arange(grid.w_t.size))
    return dots(key, x, y, label, None, **style)
