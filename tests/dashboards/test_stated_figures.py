"""The figure in a view's sentence can be found in its picture."""

import re

import numpy as np
import panel as pn
import pytest

import dashboards
import propest as pe
from propest.plots.stated import Stated, stated_marks
from tests.plots.drawn import assert_draws, assert_whiskers, coordinate, tick_names

CURVES = [
    {"view": "p"},
    {"view": "p", "methods": ["wilson"], "p_range": (0.2, 0.8)},
    {"view": "p", "methods": ["uniform-normal", "jeffreys-beta", "wilson"], "trials": 100, "bins": 100},
    {"view": "p", "methods": ["wald"], "trials": 2, "confidence": 0.99},
    {"view": "n"},
    {"view": "n", "methods": ["wald", "wilson"], "p": 0.005, "most_trials": 1200},
    {"view": "length"},
]


def shown(page, **settings):
    section = dashboards.page(page, **settings).section
    return section.output.result.caption, [pane.object for pane in section.layout.select(pn.pane.Bokeh)]


def words(figure):
    return coordinate(figure, "stated-words", "text").tolist()


@pytest.mark.parametrize("settings", CURVES, ids=str)
def test_each_figure_of_a_curve_is_marked_at_its_height_or_at_the_foot_of_the_axis(settings):
    caption, (figure,) = shown("coverage", **settings)
    values = [re.search(r"\d\.\d+", text)[0] for text in words(figure)]
    assert sorted(values) == sorted(re.findall(r"\d\.\d{3,}", caption.replace("proportion of 0.005", "")))

    foot, top = coordinate(figure, "frame", "y")
    heights = np.array(values, float)
    assert coordinate(figure, "stated", "y") == pytest.approx(np.clip(heights, foot, top), abs=5e-4)
    has_an_arrow = coordinate(figure, "stated-below", "size") > 0
    assert has_an_arrow.tolist() == (heights < foot - 5e-4).tolist()
    assert not any("mean" in text for text in np.array(words(figure))[has_an_arrow])


def test_a_fall_and_a_least_coverage_are_marked_where_they_occur():
    _, (figure,) = shown("coverage", view="n", methods=["wald"], p=0.005, most_trials=700)
    assert coordinate(figure, "stated", "x").tolist() == [591, 592, 700]
    _, (figure,) = shown("coverage", view="p", methods=["wilson"])
    _, p = coordinate(figure, "stated", "x")
    assert pe.coverage(25, p) == pytest.approx(pe.coverage_summary(25, "wilson").minimum, abs=1e-5)


@pytest.mark.parametrize("weights", [[1, 1], [1, 2, 4, 8, 15, 20, 15, 8, 4, 2]])
def test_whole_histograms_show_the_coverage_of_all_bins_at_once(weights):
    typed = " ".join(map(str, weights))
    caption, (figure,) = shown("coverage", view="whole", whole_methods=["joint"], probabilities=typed, runs=200)
    found = pe.simulate_coverage(25, np.divide(weights, sum(weights)), "joint", runs=200, seed=1)
    rate, error = found.simultaneous, found.simultaneous_error
    (place,) = (place for place, name in tick_names(figure.xaxis[0]).items() if name == "All at once")
    assert_whiskers(figure, "joint-all", place, rate, rate - error, rate + error)
    assert coordinate(figure, "frame", "x")[0] < place < 0.5
    assert coordinate(figure, "frame", "y")[0] <= rate - error
    assert words(figure) == [f"{rate:.3f}"]
    assert words(figure)[0] in caption


def test_the_sum_of_the_hits_and_the_average_claimed_error_are_drawn():
    _, (_, bars) = shown("coverage", view="why")
    assert words(bars) == [f"hits add up to {pe.coverage(25, 0.2, 'wald'):.4f}"]
    _, (here, _) = shown("coverage", view="spread")
    assert_draws(here, "mean", x=pe.sigma_spread(25, 0.2, "wald").mean)


def test_the_classifiers_counts_are_drawn():
    caption, (*_, promise) = shown("classify", view="decisions")
    assert_draws(promise, "forced", right=int(re.search(r"Deciding all gets (\d+)", caption)[1]))
    caption, (figure,) = shown("classify", view="caution")
    denoised, raw = (f"{share} decided, {wrong} wrong" for share, wrong in re.findall(r"(\d+%).*?with (\d+)", caption))
    assert words(figure) == [raw, denoised]


def test_words_at_one_place_give_way_to_each_other_and_stay_inside():
    marks = [Stated(0, -1, "a", "red"), Stated(0, -2, "b", "red"), Stated(1, 1, "c", "red"), Stated(1, 1, "d", "red")]
    *_, layer = stated_marks(marks, (0, 1), (0, 1))
    assert layer.data["down"] == pytest.approx([0, -21, 0, 21])
    assert np.sign(layer.data["right"]).tolist() == [1, 1, -1, -1]
