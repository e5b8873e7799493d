"""The pictures of histograms, their curves and their groups."""

import numpy as np
import pandas as pd
import pytest
from bokeh.models import DatetimeAxis, LogScale

import propest as pe
from propest._core.limits import MOST_BANDS, MOST_CURVES
from propest.plots.canvas import Canvas
from propest.plots.group_layers import difference_layers, group_layers, short_name
from tests.plots.drawn import assert_curve, assert_draws, axis_labels, coordinate, hover, legend, names

COUNTS = np.array([10, 20, 40, 20, 10])
EDGES = np.arange(0.0, 101, 20)
CENTRES = [10, 30, 50, 70, 90]


def picture_of(layers):
    canvas = Canvas("x", "y")
    canvas.draw(layers)
    return canvas.figure


def groups_of(sizes):
    labels = np.repeat([f"g{place}" for place in range(len(sizes))], sizes)
    return pe.denoise_groups(np.random.default_rng(1).uniform(0, 100, labels.size), labels, bins=5, bounds=(0, 100))


def test_a_histogram():
    picture = pe.Histogram(COUNTS, EDGES).plot()
    assert_draws(picture, "raw", left=EDGES[:-1], right=EDGES[1:], bottom=0, top=COUNTS / 100)
    assert hover(picture, "raw")["Count"] == list(COUNTS)
    assert names(picture) == ["raw"]


def test_a_curve_and_its_band_stand_over_the_bars():
    curve = pe.denoise(pe.Histogram(COUNTS, EDGES), confidence=0.9)
    picture = curve.plot()
    assert_curve(picture, "curve", CENTRES, curve.estimate, curve.lower, curve.upper)
    assert_draws(picture, "raw", top=COUNTS / 100)
    assert legend(picture) == {"Counts": ["raw"], "De-noised, with its 90% band": ["curve-band", "curve"]}


def test_unequal_bins_show_their_share_as_an_area():
    edges = np.array([0, 1, 2, 4, 8, 10])
    curve, widths = pe.denoise(pe.Histogram(COUNTS, edges)), np.diff(edges)
    picture = curve.plot()
    assert axis_labels(picture)[1].startswith("Density")
    assert_draws(picture, "raw", top=COUNTS / 100 / widths)
    assert_curve(picture, "curve", [0.5, 1.5, 3, 6, 9], *np.array([curve.estimate, curve.lower, curve.upper]) / widths)
    assert hover(picture, "curve")["Share of the bin"] == list(curve.estimate)


def test_what_lay_beyond_the_edges_is_drawn_beyond_them():
    curve = pe.denoise(pe.Histogram(COUNTS, EDGES, below=3, above=6))
    picture = curve.plot()
    assert_draws(picture, "raw", top=[0.07, 0.2, 0.4, 0.2, 0.04])
    assert_draws(picture, "overflow", left=[-3.5, 101], right=[-1, 103.5], bottom=0, top=[0.03, 0.06])
    assert hover(picture, "overflow")["Beyond the edge"] == [3, 6]
    assert legend(picture)["Beyond the edges"] == ["overflow"]
    beyond = pe.interval([3, 0, 0, 0, 6], 100)
    is_end = beyond.estimate > 0
    inside = curve.estimate - beyond.estimate
    below = np.sqrt((curve.estimate - curve.lower) ** 2 - is_end * (beyond.estimate - beyond.lower) ** 2)
    above = np.sqrt((curve.upper - curve.estimate) ** 2 - is_end * (beyond.upper - beyond.estimate) ** 2)
    assert_curve(picture, "curve", CENTRES, inside, inside - below, inside + above)


def test_one_overflow_on_a_logarithmic_axis():
    picture = pe.histogram([*np.geomspace(1.1, 99, 19), 500], 4, (1, 100), log=True).plot()
    assert isinstance(picture.x_scale, LogScale)
    assert_draws(picture, "overflow", left=100**1.01, right=100**1.035, top=0.05)


def test_dates_are_drawn_and_hovered_as_dates():
    picture = pe.denoise(pe.Histogram(COUNTS, pd.date_range("1970-01-01", periods=6, freq="2D"))).plot()
    assert isinstance(picture.xaxis[0], DatetimeAxis)
    assert_draws(picture, "curve", x=86_400_000 * np.arange(1, 10, 2))
    bars = hover(picture, "raw")
    assert (bars["From"][0], bars["To"][0], bars["To"][-1]) == ("1970-01-01", "1970-01-03", "1970-01-11")
    assert hover(picture, "curve")["Position"][0] == "1970-01-02"


def test_groups_and_their_difference():
    groups = groups_of([40, 60])
    picture = groups.plot()
    for place, curve in enumerate(groups.curves.values()):
        assert_curve(picture, f"group{place}", CENTRES, curve.estimate, curve.lower, curve.upper)
    assert legend(picture) == {"g0 (40)": ["group0-band", "group0"], "g1 (60)": ["group1-band", "group1"]}
    assert coordinate(picture, "group0", "line_dash") != coordinate(picture, "group1", "line_dash")

    gap = groups.difference("g1", "g0")
    picture = picture_of(difference_layers(groups, gap))
    assert_curve(picture, "difference", CENTRES, gap.estimate, gap.lower, gap.upper)
    assert_draws(picture, "zero", y=0)
    assert list(legend(picture)) == ["g1 − g0"]


@pytest.mark.parametrize(("groups", "bands"), [(MOST_BANDS, MOST_BANDS), (MOST_BANDS + 1, 0)])
def test_only_a_few_groups_have_room_for_their_bands(groups, bands):
    assert sum(name.endswith("-band") for name in names(groups_of([40] * groups).plot())) == bands


def test_of_too_many_groups_the_chosen_and_the_largest_are_drawn():
    sizes = range(40, 41 + MOST_CURVES)
    picture = picture_of(group_layers(groups_of(sizes), ["g0"]))
    assert set(legend(picture)) == {f"g{place} ({size})" for place, size in enumerate(sizes) if place != 1}
    assert [name for name in names(picture) if name.endswith("-band")] == ["group0-band"]


def test_a_long_name_keeps_both_its_ends():
    assert short_name("abcdefghijklmnop") == "abcdefghijklmnop"
    assert short_name("abcdefghijklmnopq") == "abcdefgh…klmnopq"
