"""Two groups under a design: the result beside the plain one, with a survey's proportions or the strata."""

import panel as pn

from dashboards.estimate.comparison import Rows
from dashboards.parts.chart import Chart
from dashboards.parts.form import column
from dashboards.parts.table import Table
from propest.models.estimate.designed_comparison import DesignedComparison
from propest.plots.adjusted_forest import adjusted_forest, axis_type, row_axes
from propest.plots.forest import RowAxes


class DesignedCharts(pn.viewable.Viewer):
    def __init__(self) -> None:
        super().__init__()
        self._shares = Rows(2)
        # A figure's axis cannot change between linear and logarithmic.
        self._forests: dict[str, tuple[Chart, RowAxes]] = {}
        self._holder = pn.Column(sizing_mode="stretch_width")
        self._strata = Table()
        self._layout = column(self._shares.chart, self._holder, self._strata)

    def __panel__(self) -> pn.Column:
        return self._layout

    def draw(self, found: DesignedComparison) -> None:
        self._shares.chart.__panel__().visible = found.shares is not None
        if found.shares is not None:
            self._shares.show_shares(found.shares, found.main.confidence)
        self._strata.__panel__().visible = found.strata is not None
        if found.strata is not None:
            self._strata.show(found.strata)

        axis = axis_type(found.main.measure)
        if axis not in self._forests:
            chart = Chart("", "", height=0, x_axis_type=axis)
            self._forests[axis] = chart, row_axes(chart, found.main.measure)
            self._holder.append(chart)
        for each, (chart, _) in self._forests.items():
            chart.__panel__().visible = each == axis
        adjusted_forest(found.main, found.plain).draw(*self._forests[axis])
