"""The forest plot of groups or categories."""

from collections.abc import Iterator

import pandas as pd

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest.analyses.answers.sentences import effect_in_words
from propest.models.estimate.forest import Forest, ForestView
from propest.plots import colours
from propest.plots.forest import (
    AROUND_THE_ROWS,
    MOST_ROWS_NAMED,
    RowAxes,
    forest_frame,
    intervals,
    limits_in_words,
    plain_intervals,
    row_columns,
    row_places,
    shrinkage,
)
from propest.plots.layers import Layer, upright

# In pixels.
_ROOMY_ROW = 48
_LOWEST_FOREST = 300
_TALLEST_FOREST = 470
_HEADINGS = {"trials": "Out of", "observed": "Observed share", "lower": "Lower limit", "upper": "Upper limit"}
# With these, the table of a design would be wider than the page.
_ONLY_IN_THE_DOWNLOAD = ["effective_size", "degrees_of_freedom", "sum_of_weights"]


def _forest_layers(result: Forest) -> Iterator[Layer]:
    rows = result.rows.assign(y=row_places(len(result.rows)), name=result.rows.iloc[:, 0])
    is_crowded = len(rows) > 2 * MOST_ROWS_NAMED
    # A layer's style is read once, so each look has a key of its own.
    key, weight = ("crowd", 1.2) if is_crowded else ("rows", 2.5)
    tips = {"Name": "name", "Count": "count", "Out of": "trials"}
    if has_design := "design_effect" in rows:
        tips = {"Name": "name", "Cases": "trials", "Design effect": "design_effect"}
        key = f"designed-{key}"
    yield upright("reference", result.reference, result.reference_label, color=colours.GREY, line_dash="dashed")
    yield from intervals(key, row_columns(rows, *tips.values()), result.method_label, colours.BLUE, tips, weight)
    if result.is_shrunk:
        yield shrinkage(rows.y.to_numpy(), rows.observed.to_numpy(), colours.ORANGE)
    if has_design:
        yield from plain_intervals(rows)
    reached = rows.filter(["lower", "upper", "observed", "plain_lower", "plain_upper"]).to_numpy()
    yield forest_frame(reached.min(), reached.max(), len(rows))


def _figures(rows: pd.DataFrame) -> list[str]:
    if "design_effect" in rows:
        effects = map(effect_in_words, rows.design_effect)
        return [f"{limits}   {effect}" for limits, effect in zip(limits_in_words(rows), effects, strict=True)]
    parts = zip(limits_in_words(rows), rows["count"], rows.trials, strict=True)
    return [f"{limits}   {count:,} of {trials:,}" for limits, count, trials in parts]


class ForestSection(Section[Forest]):
    def __init__(self, view: ForestView) -> None:
        self._chart = Chart("", "", _LOWEST_FOREST)
        self._axes = RowAxes(self._chart.figure)
        self._hint = text(kind="note")
        self._table = Table()
        super().__init__(view.output, self._chart, self._hint, below=(self._table, Preview(view.model)))

    def draw(self, result: Forest) -> None:
        rows = result.rows
        self._axes.name(rows.iloc[:, 0].tolist(), _figures(rows))
        self._chart.label_axes(result.axis, "")
        roomy = AROUND_THE_ROWS + _ROOMY_ROW * len(rows)
        self._chart.figure.height = min(max(roomy, _LOWEST_FOREST), _TALLEST_FOREST)
        self._chart.draw(_forest_layers(result))
        hint = "Drag a box to zoom in until every row is named, or point at a dot. The table below lists them all."
        write(self._hint, hint if len(rows) > MOST_ROWS_NAMED else "")
        listed = rows.drop(columns=_ONLY_IN_THE_DOWNLOAD, errors="ignore")
        self._table.show(listed.rename(columns=lambda name: _HEADINGS.get(name, name.replace("_", " ").capitalize())))
