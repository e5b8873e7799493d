"""The error among the decisions against their share, as the caution moves."""

from collections.abc import Iterator

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from propest.models.classify.caution import Caution, CautionView
from propest.plots import colours
from propest.plots.layers import Layer, dots, line

_KINDS = ("Raw histograms", "De-noised histograms")


def _trade_off_layers(result: Caution) -> Iterator[Layer]:
    tips = ("Share decided", "Error")
    for kind, each, colour in zip(_KINDS, result.trade_offs, (colours.PINK, colours.GREEN), strict=False):
        yield line(kind, each.shares, each.errors, kind, tips, color=colour)
        yield dots(f"{kind} here", [each.share], [each.error], kind, tips, color=colour, size=12)


class CautionSection(Section[Caution]):
    def __init__(self, view: CautionView) -> None:
        self._chart = Chart("Share decided, as the caution Z moves", "Error among them", 480)
        super().__init__(view.caution, self._chart, below=(Preview(view.model),))

    def draw(self, result: Caution) -> None:
        self._chart.draw(_trade_off_layers(result))
