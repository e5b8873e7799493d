"""Captions serve a reader who has not seen the paper, and claim no more than was found."""

import pytest

from propest.models.prior.model import PriorModel


def prior_curve_report(**settings):
    return PriorModel(view="all", most_trials=40, rounds=1, **settings).curve.compute()


def test_the_prior_page_gives_the_constants_of_a_formula_that_fits():
    report = prior_curve_report()
    assert f"k = {report.curve.k:.3f} and B₀ = {report.curve.b0:.3f}; the paper has k = 0.991" in report.caption
    assert report.notes == ()


@pytest.mark.parametrize("smoothing", ["fit", "goofy"])
def test_the_prior_page_says_that_the_formula_does_not_fit_the_beta_posterior(smoothing):
    report = prior_curve_report(posterior="beta", smoothing=smoothing)
    assert "does not fit" in report.caption
    assert "k =" not in report.caption
    assert ("The smooth curve is that formula" in "".join(report.notes)) == (smoothing == "fit")
