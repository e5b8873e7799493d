"""Every method's interval for the typed counts."""

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.controls import button
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from propest.intervals.registry import METHODS
from propest.models.coverage.calculator import CATEGORIES_DRAWN, CalculatorView, Forest
from propest.plots import colours
from propest.plots.layers import Layer

# The categories stand one above another within this share of a method's row.
_SPREAD = 0.7
_HEADINGS = {"lower": "lower limit", "upper": "upper limit"}


class CalculatorSection(Section[Forest]):
    def __init__(self, view: CalculatorView) -> None:
        self._chart = Chart("Proportion", "", 490)
        self._table = Table()
        advice = button("Open in Estimate", view.open_in_estimate, "Get one recommended answer for these counts.")
        super().__init__(view.output, self._chart, actions=(advice,), below=(self._table,))

    def draw(self, result: Forest) -> None:
        names = [each.method for each in result.results]
        rows = -np.arange(len(result.results))
        self._chart.name_ticks("y", dict(zip(rows.tolist(), (METHODS[name].label for name in names), strict=True)))
        columns = np.array([np.reshape([each.estimate, each.lower, each.upper], (3, -1)) for each in result.results])
        shown = min(columns.shape[2], CATEGORIES_DRAWN)
        layers = []
        for place in range(shown):
            estimate, lower, upper = columns[:, :, place].T
            by_method = [colours.method_style(name)["color"] for name in names]
            colour = by_method if shown == 1 else [colours.SERIES[place]] * rows.size
            y = rows - _SPREAD * ((place + 0.5) / shown - 0.5)
            data = {"y": y, "estimate": estimate, "lower": lower, "upper": upper, "colour": colour}
            bar = {"x0": "lower", "x1": "upper", "y0": "y", "y1": "y", "color": "colour", "line_width": 3}
            label = f"Category {place + 1}" if shown > 1 else None
            tips = {"Estimate": "estimate", "Lower": "lower", "Upper": "upper"}
            layers.append(Layer(f"forest{place}", "segment", data, bar, label, tips))
            layers.append(
                Layer(f"dots{place}", "scatter", data, {"x": "estimate", "y": "y", "color": "colour", "size": 8}, label)
            )
        self._chart.draw(layers)
        self._table.show(result.table().rename(columns=_HEADINGS).rename(columns=str.capitalize))
