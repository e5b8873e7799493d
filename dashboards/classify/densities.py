"""Each class's distribution of each feature, raw and de-noised."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.chart_grid import ChartGrid
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from propest.classification.feature import Feature
from propest.models.classify.densities import Densities, DensitiesView
from propest.plots import colours
from propest.plots.histogram_layers import POSITION, PROPORTION_AXIS
from propest.plots.layers import Layer, band, line

_KINDS = ("raw histograms", "de-noised histograms")
_MOST_CATEGORIES_NAMED = 30


def _density_layers(feature: Feature, classes: tuple[object, ...]) -> Iterator[Layer]:
    shares = feature.shares
    x = np.arange(shares.estimate.shape[1]) if feature.edges is None else (feature.edges[:-1] + feature.edges[1:]) / 2
    for row, label in enumerate(classes):
        style = colours.nth_style(row)
        yield band(f"band{row}", x, shares.lower[row], shares.upper[row], str(label), style["color"])
        yield line(f"class{row}", x, shares.estimate[row], str(label), (POSITION, "Share"), **style)


class DensitiesSection(Section[Densities]):
    def __init__(self, view: DensitiesView) -> None:
        self._grid = ChartGrid(lambda title, height: Chart("", PROPORTION_AXIS, height, None, title), 2, 490)
        super().__init__(view.densities, self._grid, below=(Preview(view.model),))

    def draw(self, result: Densities) -> None:
        panels = {
            f"{name}: {kind}": (name, feature)
            for name, pair in result.features.items()
            for kind, feature in zip(_KINDS, pair, strict=True)
        }
        self._grid.draw({title: _density_layers(feature, result.classes) for title, (_, feature) in panels.items()})
        for chart, (name, feature) in zip(self._grid.charts, panels.values(), strict=True):
            chart.label_axes(name, PROPORTION_AXIS)
            if feature.categories is not None:
                chart.name_ticks("x", dict(enumerate(map(str, feature.categories[:_MOST_CATEGORIES_NAMED]))))
