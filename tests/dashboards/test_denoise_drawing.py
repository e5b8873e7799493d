"""Each view of the De-noise page draws the library's numbers."""

import numpy as np
import pandas as pd
import panel as pn
from numpy.testing import assert_allclose

import dashboards
import propest as pe
from dashboards.denoise.page import DenoisePage
from propest.models.denoise.model import DenoiseModel
from tests.plots.drawn import assert_curve, assert_draws, axis_labels, coordinate, names

SLIDERS = {"l_min": 4, "l_max": 9, "w_t": 1.0, "cycles": 2}
VALUES = np.random.default_rng(0).gamma(4, size=120).round(6)


def figures(page):
    return [pane.object for pane in page.section.layout.select(pn.pane.Bokeh)]


def pasted(view, columns, **settings):
    text = pd.DataFrame(columns).to_csv(index=False)
    return DenoisePage(DenoiseModel(view=view, source="pasted", pasted=text, **settings))


def assert_denoised(figure, name, x, found):
    assert_curve(figure, name, x, found.estimate, found.lower, found.upper)


def test_a_histogram_with_both_curves_its_truth_and_its_residuals():
    page = dashboards.page("denoise", pdf="normal", trials=400, bins=20, curves="both", confidence=0.5, **SLIDERS)
    upper, lower = figures(page)
    histogram = pe.trial_pdf("normal").sample(400, 20, seed=1)
    x, truth = histogram.centres, pe.trial_pdf("normal").proportions(20)
    goofy = pe.denoise(histogram, "goofy", 0.5, **SLIDERS)
    assert_draws(upper, "raw", left=histogram.edges[:-1], right=histogram.edges[1:], top=histogram.counts / 400)
    assert_denoised(upper, "curve", x, goofy)
    assert_denoised(upper, "auto", x, pe.denoise(histogram, confidence=0.5))
    assert_draws(upper, "truth", x=x, y=truth)

    is_held = (goofy.lower <= truth) & (truth <= goofy.upper)
    assert 0 < is_held.sum() < 20
    assert_draws(upper, "missed", x=x, y=np.where(is_held, np.nan, truth))

    expected = 400 * goofy.estimate
    sigma = np.sqrt(np.maximum(expected * (1 - goofy.estimate), 0.25))
    assert_draws(lower, "goofy-residuals", x=x, y=(histogram.counts - expected) / sigma)
    assert_draws(lower, "guide-2", y=-2)
    assert_draws(lower, "guide2", y=2)


def test_a_pin_stays_while_the_curve_moves_and_is_rescaled_for_other_bins():
    page = dashboards.page("denoise", pdf="normal", bins=20, **SLIDERS)
    histogram = pe.trial_pdf("normal").sample(200, 20, seed=1)
    pinned = pe.denoise(histogram, "goofy", **SLIDERS).estimate
    upper, _ = figures(page)
    page.model.views["histogram"].pin()
    page.model.change("l_max", 15)
    assert_denoised(upper, "curve", histogram.centres, pe.denoise(histogram, "goofy", **SLIDERS | {"l_max": 15}))
    assert_draws(upper, "pin0", x=histogram.centres, y=pinned)
    page.model.change("bins", 40)
    assert_draws(upper, "pin0", x=histogram.centres, y=pinned / 2)
    page.model.change("pdf", "uniform")
    assert "pin0" not in names(figures(page)[0])


def test_the_lines_through_a_clicked_bin_average_to_the_curve():
    page = dashboards.page("denoise", pdf="normal", trials=2000, bins=20, **SLIDERS | {"cycles": 1})
    upper, _ = figures(page)
    x = coordinate(upper, "curve", "x")[8]
    page.model.views["histogram"].select_at(x + 0.01)
    assert_draws(upper, "selected", x=x)
    x0, x1, y0, y1 = (coordinate(upper, "lines", end) for end in ("x0", "x1", "y0", "y1"))
    heights = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    weights = upper.select_one({"name": "lines"}).data_source.data["weight"]
    # The curve is scaled to sum to 1 afterwards.
    assert_allclose(np.average(heights, weights=weights), coordinate(upper, "curve", "y")[8], rtol=0.03)
    page.model.views["histogram"].select_at(x)
    assert "lines" not in names(upper)


def test_groups_and_their_difference():
    sites = ["north", "south", "west"] * 40
    page = pasted("groups", {"depth": VALUES, "site": sites}, bins=12, first="west", second="north")
    upper, lower = figures(page)
    groups = pe.denoise_groups(VALUES, sites, bins=12)
    x = groups.histogram.centres
    for place, curve in enumerate(groups.curves.values()):
        assert_denoised(upper, f"group{place}", x, curve)
    assert_denoised(lower, "difference", x, groups.difference("west", "north"))
    assert axis_labels(lower) == ("depth", "Difference")


def test_a_series_with_its_cycles_bounds_and_residuals():
    x = 3.0 * np.arange(120)
    page = pasted("series", {"t": x[::-1], "v": VALUES[::-1]}, x="t", y="v", each_cycle=True, floor=3.5, **SLIDERS)
    upper, lower = figures(page)
    curve = pe.smooth(VALUES, x, **SLIDERS, bounds=(3.5, None))
    assert curve.min() == 3.5
    assert_draws(upper, "data", x=x, y=VALUES)
    assert_draws(upper, "curve", x=x, y=curve)
    assert_draws(upper, "cycle1", x=x, y=pe.smooth(VALUES, x, **SLIDERS | {"cycles": 1}, bounds=(3.5, None)))
    assert_draws(upper, "LOESS", x=x, y=page.model.series.result.rivals["LOESS"].curve)
    assert_draws(lower, "residuals", x=x, y=VALUES - curve)

    page.model.views["series"].pin()
    page.model.change("cycles", 1)
    assert_draws(upper, "pin0", x=x, y=curve)
    page.model.views["series"].select_at(31)
    assert_draws(upper, "selected", x=30)


def test_a_series_curve_breaks_at_a_gap():
    values = np.where(np.arange(120) == 50, np.nan, VALUES)
    upper, _ = figures(pasted("series", {"t": np.arange(120), "v": values}, x="t", y="v", **SLIDERS))
    assert_draws(upper, "curve", y=pe.smooth(values, np.arange(120), **SLIDERS))
