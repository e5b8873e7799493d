"""The layers that the pages compose, and a canvas that is drawn again."""

import numpy as np
import pytest

import propest as pe
from propest.plots import forest
from propest.plots.canvas import Canvas
from propest.plots.layers import band, coverage_frame, dots, frame, line, whiskers
from tests.plots.drawn import assert_draws, assert_rows, assert_whiskers, axis_labels, hover, legend, names


@pytest.fixture
def canvas():
    return Canvas("x", "y")


def test_a_forest_has_a_bar_from_limit_to_limit_in_each_row(canvas):
    rows = pe.interval([3, 9], 20).to_frame().assign(y=forest.row_places(2), size=[20, 21])
    layers = forest.intervals("rows", forest.row_columns(rows, "size"), "Rows", "black", {"N": "size"})
    canvas.draw([*layers, forest.shrinkage(rows.y, [0.1, 0.5], "grey"), forest.forest_frame(0.2, 0.7, 2)])
    assert_rows(canvas.figure, "rows", [0, -1], [0.15, 0.45], rows.lower, rows.upper)
    assert_draws(canvas.figure, "observed", x=[0.1, 0.5], y=[0, -1])
    assert_draws(canvas.figure, "frame", x=[0.19, 0.71], y=[-1.6, 0.6])
    shown = {"N": [20, 21], "Estimate": [0.15, 0.45], "Lower": list(rows.lower), "Upper": list(rows.upper)}
    assert hover(canvas.figure, "rows") == shown


def test_a_forest_has_names_on_the_left_and_figures_on_the_right(canvas):
    axes = forest.RowAxes(canvas.figure)
    axes.name(["earlier"], ["0%"])
    axes.name(["a" * 32, "b" * 33], ["15%", "45%"])
    assert canvas.figure.left[0].formatter.args["names"] == ["a" * 32, "b" * 31 + "…"]
    assert canvas.figure.right[-1].formatter.args["names"] == ["15%", "45%"]


def test_a_band(canvas):
    canvas.draw([band("band", [1, 2], [3, 4], [5, 6], None, "black")])
    assert_draws(canvas.figure, "band", x=[1, 2], y1=[3, 4], y2=[5, 6])


@pytest.mark.parametrize(
    ("coverage", "foot"),
    [([0.95] * 3, 0.88), ([0.8, 0.95, 0.95], 0.8), ([0, 0.95, 0.95], 0.75), ([0, 0.6, 0.6], 0.55), ([0, 0, 0], 0)],
)
def test_a_plunge_at_the_edge_does_not_squash_a_coverage_curve(canvas, coverage, foot):
    canvas.draw(coverage_frame((0, 1), [(np.array([0, 0.05, 1]), np.array(coverage))], 0.95))
    assert_draws(canvas.figure, "nominal", y=0.95)
    assert_draws(canvas.figure, "floor", y=0.9)
    assert_draws(canvas.figure, "frame", x=[0, 1], y=[foot, 1])


def test_only_a_frame_sets_the_axes(canvas):
    canvas.draw([line("before", [0], [0]), frame((0, 1), (2, 3)), line("after", [9], [9])])
    for span in (canvas.figure.x_range, canvas.figure.y_range):
        assert [renderer.name for renderer in span.renderers] == ["frame"]
        assert span.only_visible


def test_each_drawing_replaces_the_numbers_of_the_last(canvas):
    for figures in (([1, 2], [5, 6], [3, 4], [7, 8]), ([1, 2], [5, 6], [3, 4], [7, 9]), ([0], [2], [1], [3])):
        canvas.draw(whiskers("found", *figures, None, "black", ("x", "y")))
        assert_whiskers(canvas.figure, "found", *figures)
    bars, points = canvas.figure.renderers
    assert bars.data_source is points.data_source


def test_a_layer_that_is_left_out_leaves_the_picture_and_the_legend(canvas):
    first, second = dots("a", [1], [2], "A"), dots("b", [3], [4], "B")
    canvas.draw([first, second])
    canvas.draw([second])
    assert (names(canvas.figure), legend(canvas.figure)) == (["b"], {"B": ["b"]})
    assert canvas.figure.legend[0].visible
    canvas.draw([])
    assert not canvas.figure.legend[0].visible


def test_each_axis_can_be_named_again(canvas):
    for labels in (("x", "height"), ("a width", "height"), ("z", "a")):
        canvas.label_axes(*labels)
        assert axis_labels(canvas.figure) == labels
