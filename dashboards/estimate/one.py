"""One proportion, with its coverage and the other methods."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.later import Later
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.text import text, write
from propest._core.estimate import Estimate
from propest._core.wording import decimals_for, percent
from propest.analyses.answers.sentences import decimals_of
from propest.intervals.registry import METHODS, find_method
from propest.models.estimate.designed import DesignedProportion
from propest.models.estimate.one import OneProportion, OneView
from propest.plots import colours
from propest.plots.forest import (
    AROUND_THE_ROWS,
    RowAxes,
    forest_frame,
    intervals,
    percent_ticks,
    plain_intervals,
    row_columns,
    row_places,
)
from propest.plots.layers import Layer, coverage_frame, dots, frame, line, upright

# In pixels.
_ROW_HEIGHT = 16
_DESIGNED_HEIGHT = 200
# A coverage that is nearer to 1 than so many further digits reads as 100%, and not as a long row of nines.
_SPARE_DIGITS = 6
_COVERAGE_HEADING = "Coverage: how often such an interval holds the truth"
_METHODS_HEADING = "Every method's interval, with the most reliable coverage first"


def _method_layers(result: OneProportion) -> Iterator[Layer]:
    rows = result.methods.assign(y=row_places(len(result.methods)))
    floor = 2 * result.found.confidence - 1
    name = result.found.method
    is_chosen = rows.method == name
    falls_short = (rows.lowest_coverage < floor) & ~is_chosen
    tips = {"Method": "label", "Average coverage": "mean_coverage", "Lowest coverage": "lowest_coverage"}
    for key, kept, label, colour, weight in (
        (name, is_chosen, "Your method", colours.method_style(name)["color"], 4),
        ("others", ~is_chosen & ~falls_short, "Other methods", colours.GREY, 2),
        ("short", falls_short, f"Coverage falls below {percent(max(floor, 0))}", colours.MISS, 2),
    ):
        if kept.any():
            yield from intervals(key, row_columns(rows[kept], *tips.values()), label, colour, tips, weight)

    # The open side of a bound runs out of the picture, so that the bounds themselves can be told apart.
    low = rows.estimate.min() if result.alternative == "less" else rows.lower.min()
    high = rows.estimate.max() if result.alternative == "greater" else rows.upper.max()
    yield forest_frame(low, high, len(rows))


def _answer_layers(found: Estimate[float, int]) -> Iterator[Layer]:
    """The figures of the sentence."""
    decimals = decimals_of(found)
    observed = float(found.counts / found.trials)
    name, limits = {
        "two-sided": ("Your interval", [found.lower, found.upper]),
        "greater": ("Your lower bound", [found.lower]),
        "less": ("Your upper bound", [found.upper]),
    }[found.alternative]
    stated = " to ".join(percent(limit, decimals) for limit in limits)
    yield upright("seen", observed, f"Observed: {percent(observed, decimals)}", color=colours.GREY, line_dash="dotted")
    yield upright("limits", limits, f"{name}: {stated}", color=colours.ORANGE, line_width=2.5)


def _coverage_layers(result: OneProportion) -> Iterator[Layer]:
    found, p, coverage = result.found, result.p, result.coverage
    colour = colours.method_style(found.method)["color"]
    digits = decimals_for(1 - found.confidence)
    label = f"{find_method(found.method).label}: {percent(coverage.mean(), digits)} on average"
    lowest = [int(coverage.argmin())]
    yield from _answer_layers(found)
    yield line(f"coverage-{found.method}", p, coverage, label, ("True proportion", "Coverage"), color=colour)
    yield dots("lowest", p[lowest], coverage[lowest], f"Lowest: {percent(coverage.min(), digits)}", color=colours.MISS)

    *levels, usual = coverage_frame((p[0], p[-1]), [(p, coverage)], found.confidence)
    left = p[0] if found.alternative == "less" else min(p[0], found.lower)
    right = p[-1] if found.alternative == "greater" else max(p[-1], found.upper)
    yield from levels
    yield frame((left, right), (min(np.min(usual.data["y"]), coverage.min()), 1))


def _designed_layers(result: DesignedProportion) -> Iterator[Layer]:
    """The right interval, and the plain one in the row below."""
    rows = result.row.assign(y=0.0)
    tips = {"Design effect": "design_effect"}
    yield from intervals("designed", row_columns(rows, *tips.values()), result.label, colours.BLUE, tips, weight=4)
    yield from plain_intervals(rows, drop=1)
    lows = rows[["estimate", "plain_estimate"] if result.alternative == "less" else ["lower", "plain_lower"]]
    highs = rows[["estimate", "plain_estimate"] if result.alternative == "greater" else ["upper", "plain_upper"]]
    yield forest_frame(lows.to_numpy().min(), highs.to_numpy().max(), rows=2)


class OneSection(Section[OneProportion | DesignedProportion]):
    caption_kind = "caption answer"

    def __init__(self, view: OneView) -> None:
        self._reason = text(kind="note")
        self._verdict = text()
        self._coverage_heading = text(_COVERAGE_HEADING, "heading")
        self._methods_heading = text(_METHODS_HEADING, "heading")
        self._coverage = Chart("True proportion", "Coverage", 290)
        self._coverage.figure.xaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.formatter = percent_ticks()
        self._coverage.figure.yaxis.ticker.desired_num_ticks = 4
        self._methods = Chart("Proportion", "")
        self._axes = RowAxes(self._methods.figure)
        super().__init__(
            view.output,
            self._reason,
            self._coverage_heading,
            self._verdict,
            self._coverage,
            self._methods_heading,
            Later(self._methods),
            below=(Preview(view.model),),
        )

    def draw(self, result: OneProportion | DesignedProportion) -> None:
        write(self._reason, result.reason)
        write(self._verdict, result.verdict)
        self._coverage.__panel__().visible = isinstance(result, OneProportion)
        if isinstance(result, OneProportion):
            self._draw_plain(result)
        else:
            self._draw_designed(result)

    def _draw_designed(self, result: DesignedProportion) -> None:
        write(self._coverage_heading, "The interval with the design, and without it")
        write(self._methods_heading, "")
        self._axes.name(["With the design", "Ignoring the design"], result.figures)
        self._methods.figure.height = self._methods.__panel__().min_height = _DESIGNED_HEIGHT
        self._methods.draw(_designed_layers(result))

    def _draw_plain(self, result: OneProportion) -> None:
        write(self._coverage_heading, _COVERAGE_HEADING)
        unranked = "" if result.found.method in METHODS else ". Anytime comes last, without a rank"
        write(self._methods_heading, _METHODS_HEADING + unranked)
        self._coverage.draw(_coverage_layers(result))
        rows = result.methods
        digits = decimals_for(1 - result.found.confidence)
        pairs = rows[["lowest_coverage", "mean_coverage"]].round(digits + _SPARE_DIGITS).to_numpy()
        figures = [f"lowest {percent(lowest, digits)}, average {percent(mean, digits)}" for lowest, mean in pairs]
        self._axes.name(rows.label.tolist(), figures)
        self._methods.figure.height = AROUND_THE_ROWS + _ROW_HEIGHT * len(rows)
        self._methods.draw(_method_layers(result))
