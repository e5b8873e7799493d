"""A curve for each group, and the difference of two below."""

from dashboards.denoise.charts import Axes, ChartPair
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from propest.models.denoise.groups import GroupsFit, GroupsView
from propest.plots.group_layers import difference_layers, group_layers
from propest.plots.histogram_layers import axis_type, height_label


class GroupsSection(Section[GroupsFit]):
    def __init__(self, view: GroupsView) -> None:
        self._charts = ChartPair("Difference", 195)
        super().__init__(view.output, self._charts.layout, below=(Preview(view.model),))

    def draw(self, result: GroupsFit) -> None:
        grouped, gap = result.grouped, result.difference
        pooled = grouped.groups.histogram
        axes = Axes(axis_type(pooled), grouped.column, height_label(pooled), grouped.by, pooled.unit)
        curves = group_layers(grouped.groups, tuple(result.peaks), result.peaks)
        self._charts.show(axes, curves, [] if gap is None else difference_layers(grouped.groups, gap))
