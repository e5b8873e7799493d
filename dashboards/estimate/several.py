"""Several groups: the sentence, a square for each pair, any trend, and the table of pairs."""

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest._core.wording import level
from propest.models.estimate.several import Several, SeveralView
from propest.plots.forest import AROUND_THE_ROWS, percent_ticks
from propest.plots.several_layers import PAIR_AXIS, draw_pairs, pair_axes, pair_picture, trend_layers

# In pixels.
_ROOMY_ROW = 38
_LOWEST = 260
_TALLEST = 560
_HEADINGS = {
    "first": "Group",
    "second": "Against",
    "estimate": "Difference",
    "lower": "Lower limit",
    "upper": "Upper limit",
    "p_value": "Unadjusted",
    "adjusted_p_value": "Adjusted p-value",
}


class SeveralSection(Section[Several]):
    caption_kind = "caption answer"

    def __init__(self, view: SeveralView) -> None:
        self._pairs = Chart(PAIR_AXIS, "", _LOWEST)
        self._axes = pair_axes(self._pairs.figure)
        self._hint = text(kind="note")
        self._trend = Chart("The group's score", "Proportion of successes", _LOWEST)
        self._trend.figure.yaxis.formatter = percent_ticks()
        self._table = Table()
        super().__init__(view.output, self._pairs, self._hint, self._trend, below=(self._table, Preview(view.model)))

    def draw(self, result: Several) -> None:
        found = result.found
        picture = pair_picture(found)
        shown = len(picture.names)
        self._pairs.figure.height = min(max(AROUND_THE_ROWS + _ROOMY_ROW * shown, _LOWEST), _TALLEST)
        draw_pairs(self._pairs, self._axes, picture)
        hint = f"Beside each row is its group's proportion, with Wilson's {level(found.confidence)} interval."
        if shown < len(found.labels):
            hint += f" The picture has the {shown} largest of {len(found.labels):,} groups, and the table has more."
        write(self._hint, hint)

        self._trend.__panel__().visible = found.scores is not None
        if found.scores is not None:
            self._trend.draw(trend_layers(found))
        pairs = found.pairs.sort_values("p_value", kind="stable", ignore_index=True)
        self._table.show(pairs.astype({"first": str, "second": str}).rename(columns=_HEADINGS))
