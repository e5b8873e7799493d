"""Two proportions, and under them how far apart they are by each measure."""

from collections.abc import Sequence

import pandas as pd
import panel as pn

from dashboards.parts.chart import Chart
from dashboards.parts.form import column
from propest._core.wording import level
from propest.contrasts.registry import MEASURES
from propest.contrasts.result import Contrast
from propest.models.estimate.comparison import Comparison
from propest.plots import colours, forest
from propest.plots.contrast_layers import contrast_layers, figures_in_words, figures_of, tick_as_ratios

# In pixels.
_ROW_HEIGHT, _AROUND_THE_ROWS, _GAP = 30, 72, 14
_WEIGHT = 3.5


class Rows:
    """A low chart, whose axis says what a legend would."""

    def __init__(self, rows: int, axis: str = "linear") -> None:
        self.chart = Chart("", "", _AROUND_THE_ROWS + _ROW_HEIGHT * rows, legend=None, x_axis_type=axis)
        self.chart.figure.update(toolbar_location=None, min_border_top=_GAP)
        self.chart.figure.toolbar.active_drag = None
        self.axes = forest.RowAxes(self.chart.figure)
        if axis == "log":
            tick_as_ratios(self.chart.figure.xaxis[0])

    def show_shares(self, shares: pd.DataFrame, confidence: float) -> None:
        rows = shares.assign(y=forest.row_places(len(shares)))
        tips = {"Successes": "count", "Out of": "trials"}
        bars = forest.intervals("shares", forest.row_columns(rows, *tips.values()), None, colours.BLUE, tips, _WEIGHT)
        self.axes.name(rows.name.tolist(), forest.limits_in_words(rows))
        self.chart.label_axes(f"Proportion, with its {level(confidence)} interval")
        self.chart.draw([*bars, forest.forest_frame(rows.lower.min(), rows.upper.max(), len(rows))])

    def compare(self, results: Sequence[Contrast], label: str) -> None:
        self.chart.label_axes(label)
        figures = figures_in_words(results[0].measure, figures_of(results))
        self.axes.name([MEASURES[each.measure] for each in results], figures)
        self.chart.draw(contrast_layers(results, colours.GREEN, _WEIGHT))


class ComparisonCharts(pn.viewable.Viewer):
    def __init__(self) -> None:
        super().__init__()
        self._shares = Rows(2)
        self._difference = Rows(1)
        self._ratios = Rows(2, "log")
        self._layout = column(self._shares.chart, self._difference.chart, self._ratios.chart)

    def __panel__(self) -> pn.Column:
        return self._layout

    def draw(self, found: Comparison) -> None:
        self._shares.show_shares(found.shares, found.main.confidence)
        differences = [each for each in found.reported if each.measure == "difference"]
        ratios = [each for each in found.reported if each.measure != "difference"]
        self._difference.compare(differences, "First − second (dashed: no difference)")
        self._ratios.compare(ratios, "First ÷ second (dashed: no difference)")
