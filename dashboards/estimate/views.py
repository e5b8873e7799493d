"""One proportion with its coverage and the other methods, and the forest plot of groups or categories."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest._core.wording import decimals_for, percent
from propest.intervals.registry import METHODS
from propest.models.estimate.forest import Forest
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.one import OneProportion
from propest.plots import colours
from propest.plots.forest import MOST_ROWS_NAMED, RowAxes, forest_frame, intervals, percent_ticks, row_places, shrinkage
from propest.plots.layers import Layer, coverage_frame, line, upright

_LIMITS = ("estimate", "lower", "upper")
# In pixels: what a forest plot's axis and legend take, and the range of heights for a row and for the plot.
_AROUND_THE_ROWS = 90
_TIGHT_ROW = 16
_ROOMY_ROW = 48
_LOWEST_FOREST = 300
_TALLEST_FOREST = 470


def _columns(rows: pd.DataFrame, *names: str) -> dict[str, np.ndarray]:
    return {name: rows[name].to_numpy() for name in ("y", *_LIMITS, *names)}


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
            yield from intervals(key, _columns(rows[kept], *tips.values()), label, colour, tips, weight)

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

    def __init__(self, model: EstimateModel) -> None:
        self._reason = text(kind="note")
        self._verdict = text()
        self._coverage = Chart("True proportion p", "True coverage", 200)
        self._coverage.figure.xaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.ticker.desired_num_ticks = 4
        self._methods = Chart("Proportion", "")
        self._axes = RowAxes(self._methods.figure)
        super().__init__(
            model.one,
            self._reason,
            text("How it truly covers", "heading"),
            self._verdict,
            self._coverage,
            text("Every method, by its lowest coverage there", "heading"),
            self._methods,
            below=(Preview(model),),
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
        self._methods.figure.height = _AROUND_THE_ROWS + _TIGHT_ROW * len(rows)
        self._methods.draw(_method_layers(result))


def _forest_layers(result: Forest) -> Iterator[Layer]:
    rows = result.rows.assign(y=row_places(len(result.rows)), name=result.rows.iloc[:, 0])
    is_crowded = len(rows) > 2 * MOST_ROWS_NAMED
    # A layer's style is read once, so each look has a key of its own.
    key, weight = ("crowd", 1.2) if is_crowded else ("rows", 2.5)
    tips = {"Name": "name", "n": "count", "N": "trials"}
    yield upright("reference", result.reference, result.reference_label, color=colours.GREY, line_dash="dashed")
    yield from intervals(key, _columns(rows, *tips.values()), METHODS[result.method].label, colours.BLUE, tips, weight)
    if result.is_shrunk:
        yield shrinkage(rows.y.to_numpy(), rows.observed.to_numpy(), colours.ORANGE)
    reached = rows[["lower", "upper", "observed"]].to_numpy()
    yield forest_frame(reached.min(), reached.max(), len(rows))


def _figures(rows: pd.DataFrame) -> list[str]:
    decimals = decimals_for((rows.upper - rows.lower).median())
    figures = []
    for count, trials, *limits in rows[["count", "trials", *_LIMITS]].itertuples(index=False):
        estimate, lower, upper = (percent(each, decimals) for each in limits)
        figures.append(f"{estimate}  ({lower} to {upper})   {count:,}/{trials:,}")
    return figures


class ForestSection(Section[Forest]):
    def __init__(self, model: EstimateModel) -> None:
        self._chart = Chart("", "", _LOWEST_FOREST)
        self._axes = RowAxes(self._chart.figure)
        self._hint = text(kind="note")
        self._table = Table()
        super().__init__(model.forest, self._chart, self._hint, below=(self._table, Preview(model)))

    def draw(self, result: Forest) -> None:
        rows = result.rows
        self._axes.name(rows.iloc[:, 0].tolist(), _figures(rows))
        self._chart.label_axes(result.axis, "")
        roomy = _AROUND_THE_ROWS + _ROOMY_ROW * len(rows)
        self._chart.figure.height = min(max(roomy, _LOWEST_FOREST), _TALLEST_FOREST)
        self._chart.draw(_forest_layers(result))
        hint = "Drag a box to zoom in until every row is named, or point at a dot. The table below lists them all."
        write(self._hint, hint if len(rows) > MOST_ROWS_NAMED else "")
        self._table.show(rows)
