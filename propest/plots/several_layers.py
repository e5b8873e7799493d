"""Several groups: a square for each pair, and the proportions along their scores."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from bokeh import models
from bokeh.plotting import figure

from propest._core.wording import level
from propest.designs.group_comparison import GroupComparison
from propest.intervals.estimates import interval
from propest.plots import colours
from propest.plots.canvas import Canvas
from propest.plots.forest import MOST_ROWS_NAMED, RowAxes, limits_in_words
from propest.plots.layers import Layer, frame, line, whiskers

PAIR_AXIS = "Group, by its number. A square is its row less its column, in percentage points"
# With more groups a square has no room for its figure.
_MOST_WITH_FIGURES = 12
_MOST_THICK_WHISKERS = 60
_HALF_A_SQUARE = 0.47
# Pale enough for dark figures, in both themes.
_SQUARES = {
    "higher": ("Row is clearly higher", colours.SKY),
    "lower": ("Row is clearly lower", colours.ORANGE),
    "unclear": ("Could be chance", "#d5d8dc"),
}
_FIGURES = {
    "text_align": "center",
    "text_baseline": "middle",
    "text_font_size": "12px",
    "text_color": "#1f2328",
    # Words that have a ground, even a clear one, keep a legible size in print.
    "background_fill_color": "white",
    "background_fill_alpha": 0,
}


class PairPicture(NamedTuple):
    """``names`` and ``figures`` stand to the left and the right of the rows."""

    names: list[str]
    figures: list[str]
    layers: list[Layer]


def pair_axes(plot: figure) -> RowAxes:
    axes = RowAxes(plot)
    plot.xaxis.formatter = models.BasicTickFormatter()
    plot.grid.visible = False
    return axes


def pair_picture(result: GroupComparison) -> PairPicture:
    """Of the largest groups, along their scores or else from the highest proportion down."""
    groups = _groups(result).sort_values("trials", ascending=False, kind="stable").head(MOST_ROWS_NAMED).sort_index()
    has_order = result.scores is not None
    groups = groups.sort_values("score" if has_order else "estimate", ascending=has_order, kind="stable")
    squares = _squares(result, {result.labels[place]: row for row, place in enumerate(groups.index)})

    sides = {side: side for side in ("left", "right", "bottom", "top")}
    tips = {"Row": "first", "Column": "second", "Difference": "estimate", "Adjusted p-value": "adjusted_p_value"}
    layers = []
    for kind, (label, colour) in _SQUARES.items():
        chosen = squares[squares.kind == kind]
        data = {name: chosen[name].to_numpy() for name in (*sides, *tips.values())}
        layers.append(Layer(kind, "quad", data, {**sides, "color": colour}, label if len(chosen) else None, tips))
    if len(groups) <= _MOST_WITH_FIGURES:
        texts = _in_points(squares.estimate)
        data = {"x": squares.x.to_numpy(), "y": squares.y.to_numpy(), "text": texts}
        layers.append(Layer("differences", "text", data, {"x": "x", "y": "y", "text": "text", **_FIGURES}))
    layers.append(frame((0.5, len(groups) + 0.5), (0.5 - len(groups), 0.5)))
    names = [f"({number}) {name}" for number, name in enumerate(groups["name"], start=1)]
    return PairPicture(names, limits_in_words(groups), layers)


def draw_pairs(canvas: Canvas, axes: RowAxes, picture: PairPicture) -> None:
    axes.name(picture.names, picture.figures)
    canvas.name_ticks("x", {number: str(number) for number in range(1, len(picture.names) + 1)})
    canvas.draw(picture.layers)


def pairs_canvas(result: GroupComparison) -> Canvas:
    canvas = Canvas(PAIR_AXIS, "", legend="above")
    draw_pairs(canvas, pair_axes(canvas.figure), pair_picture(result))
    return canvas


def trend_layers(result: GroupComparison) -> list[Layer]:
    """The line is the one that the test of trend fits, as far as it stays between 0 and 1."""
    if result.scores is None or result.trend_slope is None:
        return []
    groups = _groups(result)
    along = np.linspace(result.scores.min(), result.scores.max(), 101)
    pooled = result.successes.sum() / result.trials.sum()
    fitted = pooled + result.trend_slope * (along - np.average(result.scores, weights=result.trials))
    is_possible = (fitted >= 0) & (fitted <= 1)
    figures = groups.score, groups.estimate, groups.lower, groups.upper
    label = f"Each group, with its {level(result.confidence)} interval"
    is_crowded = len(groups) > _MOST_THICK_WHISKERS
    return [
        line("trend", along[is_possible], fitted[is_possible], "Straight trend", color=colours.ORANGE),
        *whiskers(
            "crowd" if is_crowded else "groups", *figures, label, colours.BLUE, ("Score", "Proportion"), thin=is_crowded
        ),
    ]


def _in_points(differences: pd.Series) -> np.ndarray:
    """With two digits for the largest, which is all that a square has room for."""
    in_points = 100 * differences.to_numpy()
    largest = np.abs(in_points).max()
    decimals = max(1 - int(np.floor(np.log10(largest))), 0) if largest else 0
    return np.array([f"{each:+.{decimals}f}".replace("-", "−") if each else "0" for each in in_points.round(decimals)])


def _groups(result: GroupComparison) -> pd.DataFrame:
    found = interval(result.successes, result.trials, "wilson", result.confidence).to_frame()
    return found.assign(name=[str(label) for label in result.labels], score=result.scores)


def _squares(result: GroupComparison, row_of: dict[object, int]) -> pd.DataFrame:
    """Each pair twice, so that a group's row holds all its comparisons."""
    pairs = result.pairs
    mirrored = pairs.assign(first=pairs["second"], second=pairs["first"], estimate=-pairs.estimate)
    both = pd.concat([pairs, mirrored], ignore_index=True)
    both = both.assign(
        x=both["second"].map(row_of.get).astype(float) + 1, y=-both["first"].map(row_of.get).astype(float)
    )
    both = both.dropna(subset=["x", "y"])
    is_clear = both.adjusted_p_value < 1 - result.confidence
    return both.assign(
        first=both["first"].map(str),
        second=both["second"].map(str),
        kind=np.where(is_clear, np.where(both.estimate > 0, "higher", "lower"), "unclear"),
        left=both.x - _HALF_A_SQUARE,
        right=both.x + _HALF_A_SQUARE,
        bottom=both.y - _HALF_A_SQUARE,
        top=both.y + _HALF_A_SQUARE,
    )
