"""One proportion, with its coverage and the other methods."""

from collections.abc import Iterator

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.text import text, write
from propest._core.wording import decimals_for, percent
from propest.intervals.registry import METHODS
from propest.models.estimate.one import OneProportion, OneView
from propest.plots import colours
from propest.plots.forest import (
    AROUND_THE_ROWS,
    RowAxes,
    forest_frame,
    intervals,
    percent_ticks,
    row_columns,
    row_places,
)
from propest.plots.layers import Layer, coverage_frame, line, upright

# In pixels.
_ROW_HEIGHT = 16


def _method_layers(result: OneProportion) -> Iterator[Layer]:
    rows = result.methods.assign(y=row_places(len(result.methods)))
    floor = 2 * result.found.confidence - 1
    name = result.found.method
    is_chosen = rows.method == name
    falls_short = (rows.lowest_coverage < floor) & ~is_chosen
    tips = {"Method": "label", "Mean coverage": "mean_coverage", "Lowest coverage": "lowest_coverage"}
    for key, kept, label, colour, weight in (
        (name, is_chosen, "Reported above", colours.method_style(name)["color"], 4),
        ("others", ~is_chosen & ~falls_short, "Other methods", colours.GREY, 2),
        ("short", falls_short, f"Coverage falls below {percent(max(floor, 0))}", colours.MISS, 2),
    ):
        if kept.any():
            yield from intervals(key, row_columns(rows[kept], *tips.values()), label, colour, tips, weight)

    # The open side of a bound runs out of the picture, so that the bounds themselves can be told apart.
    low = rows.estimate.min() if result.alternative == "less" else rows.lower.min()
    high = rows.estimate.max() if result.alternative == "greater" else rows.upper.max()
    yield forest_frame(low, high, len(rows))


def _coverage_layers(result: OneProportion) -> Iterator[Layer]:
    found = result.found
    colour = colours.method_style(found.method)["color"]
    yield line(
        f"coverage-{found.method}",
        result.p,
        result.coverage,
        METHODS[found.method].label,
        ("p", "Coverage"),
        color=colour,
    )
    yield upright("seen", found.counts / found.trials, "Observed n/N", color=colours.GREY, line_dash="dotted")
    yield from coverage_frame((result.p[0], result.p[-1]), [(result.p, result.coverage)], found.confidence)


class OneSection(Section[OneProportion]):
    caption_kind = "caption answer"

    def __init__(self, view: OneView) -> None:
        self._reason = text(kind="note")
        self._verdict = text()
        self._coverage = Chart("True proportion p", "True coverage", 200)
        self._coverage.figure.xaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.ticker.desired_num_ticks = 4
        self._methods = Chart("Proportion", "")
        self._axes = RowAxes(self._methods.figure)
        super().__init__(
            view.output,
            self._reason,
            text("How it truly covers", "heading"),
            self._verdict,
            self._coverage,
            text("Every method, by its lowest coverage there", "heading"),
            self._methods,
            below=(Preview(view.model),),
        )

    def draw(self, result: OneProportion) -> None:
        write(self._reason, result.reason)
        write(self._verdict, result.verdict)
        self._coverage.draw(_coverage_layers(result))
        rows = result.methods
        digits = decimals_for(1 - result.found.confidence)
        pairs = zip(rows.lowest_coverage, rows.mean_coverage, strict=True)
        figures = [f"lowest {percent(lowest, digits)}, mean {percent(mean, digits)}" for lowest, mean in pairs]
        self._axes.name(rows.label.tolist(), figures)
        self._methods.figure.height = AROUND_THE_ROWS + _ROW_HEIGHT * len(rows)
        self._methods.draw(_method_layers(result))
