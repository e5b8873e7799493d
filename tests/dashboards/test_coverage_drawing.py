"""Each view of the Coverage page draws the library's numbers."""

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from numpy.testing import assert_allclose
from scipy.stats import binom

import dashboards
import propest as pe
from tests.plots.drawn import assert_draws, assert_whiskers, coordinate, tick_names


def figures(view, **settings):
    layout = dashboards.page("coverage", view=view, **settings).section.layout
    return [pane.object for pane in layout.select(pn.pane.Bokeh)]


def test_coverage_against_p():
    (figure,) = figures("p", trials=12, confidence=0.9, methods=["wald", "wilson"], simulate=True, runs=40, seed=3)
    for method in ("wald", "wilson"):
        p = coordinate(figure, method, "x")
        assert_allclose(p[[0, -1]], [0, 1], atol=1e-12)
        assert_draws(figure, method, y=pe.coverage(12, p, method, 0.9))
        dots = coordinate(figure, f"{method}-simulated", "x")
        assert_draws(figure, f"{method}-simulated", y=pe.coverage(12, dots, method, 0.9, runs=40, seed=3))
    assert_draws(figure, "nominal", y=0.9)
    assert_draws(figure, "floor", y=0.8)


def test_coverage_against_trials():
    (figure,) = figures("n", most_trials=30, p=0.3, methods=["free-beta"], alpha0=0.7, simulate=True, runs=40, seed=3)
    trials = np.arange(1, 31)
    prior = pe.Bayes(0.7, "beta")
    assert_draws(figure, "free-beta", x=trials, y=pe.coverage(trials, 0.3, prior))
    assert_draws(figure, "free-beta-simulated", x=trials, y=pe.coverage(trials, 0.3, prior, runs=40, seed=3))


def test_expected_length():
    (figure,) = figures("length", trials=12, p_range=(0.1, 0.6))
    p = np.linspace(0.1, 0.6, 201)
    assert_draws(figure, "wilson", x=p, y=pe.expected_length(12, p, "wilson"))


def test_the_map_and_its_ring():
    page = dashboards.page("coverage", view="map", most_trials=6)
    root = page.section.layout.get_root(Document())
    page.model.views["map"].select_at(0.3, 4.2)
    (image,) = coordinate(root, "map", "image")
    p = np.linspace(0.001, 0.999, 500)
    assert_allclose(image, pe.coverage(np.arange(1, 7)[:, None], p, "wald"), atol=1e-6)
    cells = root.select_one({"name": "map"})
    (ring,) = (each.data_source.data for each in root.select({"type": type(cells)}) if each is not cells)
    assert (list(ring["x"]), list(ring["y"])) == ([0.3], [4])


def test_whole_histograms():
    (figure,) = figures("whole", whole_methods=["goodman"], probabilities="1 2 5", runs=60, seed=3)
    found = pe.simulate_coverage(25, np.array([1, 2, 5]) / 8, "goodman", runs=60, seed=3)
    error = found.standard_error
    assert error.max() > 0
    assert_whiskers(figure, "goodman", [1, 2, 3], found.coverage, found.coverage - error, found.coverage + error)


def assert_hits_and_misses(figure, x, found, p):
    holds = (found.lower <= p) & (p <= found.upper)
    for name, kept in (("hit", holds), ("miss", ~holds)):
        assert_whiskers(figure, name, x[kept], found.estimate[kept], found.lower[kept], found.upper[kept])
    assert_draws(figure, "truth", y=p)
    return holds


def test_every_outcome():
    top, bottom = figures("why", trials=12, p=0.3)
    n = np.arange(13)
    assert_hits_and_misses(top, n, pe.interval(n, 12, "wald"), 0.3)
    assert_draws(bottom, "chance", x=n, top=binom.pmf(n, 12, 0.3))


def test_repeated_sampling():
    top, bottom = figures("sampling", trials=8, p=0.2, drawn=40, seed=3)
    number = np.arange(1, 41)
    found = pe.interval(np.random.default_rng(3).binomial(8, 0.2, 40), 8, "wald")
    holds = assert_hits_and_misses(top, number, found, 0.2)
    assert_draws(bottom, "rate", x=number, y=holds.cumsum() / number)
    assert_draws(bottom, "exact", y=pe.coverage(8, 0.2, "wald"))


def test_the_discrete_posterior():
    (figure,) = figures("discrete", successes=3, trials=12)
    found = pe.interval(3, 12, "discrete")
    assert_draws(figure, "estimate", x=found.estimate)
    assert_draws(figure, "limits", x=[found.lower, found.upper])
    left, right, top = (coordinate(figure, "rectangles", side) for side in ("left", "right", "top"))
    area_below = [top @ (np.clip(p, left, right) - left) for p in (found.lower, found.upper, 1)]
    assert area_below == pytest.approx([0.025, 0.975, 1], abs=1e-5)
    theta = coordinate(figure, "theta", "x")
    assert np.all((left < theta) & (theta < right))
    assert_draws(figure, "theta", y=top)


def test_the_spread_of_sigma():
    here, along = figures("spread", method="free-beta", alpha0=1, alpha_others=9, trials=12, p=0.3)
    prior = pe.Bayes((1, 9), "beta")
    found = pe.sigma_spread(12, 0.3, prior)
    ratio, chance = coordinate(here, "outcomes", "x"), coordinate(here, "outcomes", "y")
    assert ratio @ chance == pytest.approx(found.mean, abs=1e-3)
    assert_draws(here, "stems", x0=ratio, x1=ratio, y0=0, y1=chance)
    assert_draws(here, "low", x=found.quantile(0.01))
    assert_draws(along, "here", x=0.3, y=found.quantile(0.01))

    p = coordinate(along, "middle", "x")
    spreads = [pe.sigma_spread(12, each, prior) for each in p]
    low, median, high = ([each.quantile(share) for each in spreads] for share in (0.01, 0.5, 0.99))
    assert_draws(along, "middle", y1=low, y2=high)
    assert_draws(along, "median", x=p, y=median)
    assert_draws(along, "lowest", x=p, y=low)


def test_the_summary():
    layout = dashboards.page("coverage", view="summary", trials=12, methods=["wilson"]).section.layout
    (table,) = layout.select(pn.widgets.Tabulator)
    row = table.value.rename(columns=table.titles).iloc[0]
    found = pe.coverage_summary(12, "wilson")
    shown = row[["Mean coverage", "Least coverage", "Typical gap", "Mean length"]].tolist()
    assert shown == pytest.approx([found.mean, found.minimum, found.rms_error, found.mean_length])


@pytest.mark.parametrize(("counts", "category"), [("", 0), ("12 7 30", 2)])
def test_the_calculator(counts, category):
    (figure,) = figures("calculator", successes=3, trials=12, counts=counts)
    found = pe.proportions([12, 7, 30] if counts else [3, 9], "wilson")
    place = next(place for place, name in tick_names(figure.yaxis[0]).items() if name == "Wilson")
    row = np.abs(coordinate(figure, f"forest{category}", "y0") - place) < 0.5
    assert_allclose(coordinate(figure, f"forest{category}", "x0")[row], [found.lower[category]])
    assert_allclose(coordinate(figure, f"forest{category}", "x1")[row], [found.upper[category]])
    assert_allclose(coordinate(figure, f"dots{category}", "x")[row], [found.estimate[category]])
