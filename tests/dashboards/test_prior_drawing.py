"""Each view of the Prior page draws the library's numbers."""

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from numpy.testing import assert_allclose
from scipy.stats import beta

import dashboards
import propest as pe
from propest.prior_curves.curve import PUBLISHED
from tests.plots.drawn import assert_draws, coordinate


def figures(page):
    return [pane.object for pane in page.section.layout.select(pn.pane.Bokeh)]


def test_the_search_and_what_its_prior_does():
    search, covered, density = figures(dashboards.page("prior", trials=5, bins=3, optimizer="newton"))
    fit = pe.optimize_prior(5, bins=3, optimizer="newton")
    best = pe.optimize_prior(5, bins=3)
    heights = np.sqrt([step.value for step in fit.steps])
    for name in ("steps", "path"):
        assert_draws(search, name, x=fit.to_frame().alpha0, y=heights)
    assert_draws(search, "optimum", x=best.alpha0)
    assert_draws(search, "current", x=fit.alpha0, y=np.sqrt(fit.mismatch))
    alphas, curve = coordinate(search, "objective", "x"), coordinate(search, "objective", "y")
    assert curve[alphas == best.alpha0] == pytest.approx([np.sqrt(best.mismatch)])

    for name, alpha0 in (("free-normal", fit.alpha0), ("jeffreys-normal", 0.5), ("uniform-normal", 1.0)):
        assert_draws(covered, name, y=pe.coverage(5, coordinate(covered, name, "x"), pe.Bayes(alpha0), bins=3))
        assert_draws(density, name, y=beta.pdf(coordinate(density, name, "x"), alpha0, 2 * alpha0))


def test_the_search_needs_no_hover_beyond_those_of_its_first_picture():
    page = dashboards.page("prior", trials=5)
    tools = [list(figure.tools) for figure in figures(page)]
    page.model.update({"optimizer": "newton", "posterior": "beta", "objective": "length"})
    assert page.section.output.result.landscape.by_length
    assert [figure.tools for figure in figures(page)] == tools


def test_the_curve():
    (figure,) = figures(dashboards.page("prior", view="all", most_trials=8, rounds=2))
    curve = pe.prior_curve(8, rounds=2)
    for place in range(2):
        assert_draws(figure, f"round{place}", x=np.arange(1, 9), y=curve.rounds[place])
    assert_draws(figure, "smooth", x=curve.trials, y=curve.smoothed)
    k, b0 = PUBLISHED[0.95]
    assert_draws(figure, "published", x=curve.trials, y=np.exp(k * curve.trials / (curve.trials + b0)))


def test_the_zones():
    page = dashboards.page("prior", view="zones", zone_trials=3, zones=4)
    zones = pe.prior_zones(range(1, 4), zones=4)
    (image,) = coordinate(page.section.layout.get_root(Document()), "map", "image")
    assert_allclose(image, zones.alpha0, rtol=1e-6)
    (figure,) = figures(page)
    p = coordinate(figure, "free-normal", "x")
    assert_draws(figure, "free-normal", y=zones.coverage(3, p))
    assert_draws(figure, "uniform-normal", x=p, y=pe.coverage(3, p, "uniform-normal"))
