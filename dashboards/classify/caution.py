"""The error among the decisions against their share, as the caution moves."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from propest.models.classify.caution import Caution, CautionView
from propest.plots import colours
from propest.plots.layers import Layer, dots, line
from propest.plots.stated import Stated, stated_marks

_KINDS = ("Raw histograms", "De-noised histograms")


def _trade_off_layers(result: Caution) -> Iterator[Layer]:
    tips = ("Share decided", "Share wrong")
    stated = []
    for kind, each, colour in zip(_KINDS, result.trade_offs, (colours.PINK, colours.GREEN), strict=False):
        yield line(kind, each.shares, each.errors, kind, tips, color=colour)
        yield dots(f"{kind} here", [each.share], [each.error], kind, tips, color=colour, size=12)
        stated.append(Stated(each.share, each.error, f"{each.share:.0%} decided, {each.wrong:,} wrong", colour))
    if stated:
        shares = np.concatenate([np.r_[each.shares, each.share] for each in result.trade_offs])
        errors = np.concatenate([np.r_[each.errors, each.error] for each in result.trade_offs])
        yield from stated_marks(stated, (shares.min(), shares.max()), (0, np.nan_to_num(errors).max()))


class CautionSection(Section[Caution]):
    def __init__(self, view: CautionView) -> None:
        self._chart = Chart("Share decided, as the caution Z moves", "Share of the decisions that are wrong", 480)
        super().__init__(view.caution, self._chart, below=(Preview(view.model),))

    def draw(self, result: Caution) -> None:
        self._chart.draw(_trade_off_layers(result))
