"""The Coverage page's spread of σ̂ and lopsided prior, and the rules and links of that page and the Prior page."""

import pytest
from pandas.testing import assert_frame_equal

import propest as pe
from propest.models.core.links import apply_query
from propest.models.coverage.model import CoverageModel
from propest.models.estimate.model import EstimateModel
from propest.models.prior.model import PriorModel


@pytest.mark.parametrize("bins", [2, 4])
def test_the_view_and_its_code_give_the_librarys_spread(bins):
    model = CoverageModel(method="free-beta", alpha0=0.7, alpha_others=3, bins=bins, trials=17, p=0.3)
    report, printed = model.spread.compute(), []
    exec(report.code, {"print": printed.append})
    prior = pe.Bayes([0.7] + [3] * (bins - 1), "beta")
    assert printed[0] == report.low == pe.sigma_spread(17, 0.3, prior, bins=bins).quantile(0.01)
    assert_frame_equal(printed[1], report.table())
    assert report.along.low[150] == pe.sigma_spread(17, report.along.p[150], prior, bins=bins).quantile(0.01)
    assert report.bars[1].sum() == pytest.approx(1, abs=2e-4)


def test_a_sigma_of_zero_is_called_beyond_repair():
    assert "in 1.5% of runs σ̂ is 0" in CoverageModel(trials=40, p=0.1).spread.compute().caption


def test_the_prior_pages_link_evens_the_prior_again():
    model, link = CoverageModel(alpha_others=9), PriorModel().views["one"].coverage_link()
    del link["page"]
    assert apply_query(model, link) == []
    assert model.alpha_others is None


@pytest.mark.parametrize(
    ("counts", "expected"),
    [("", {"view": "one", "successes": 7, "trials": 31}), ("[12, 7; 3e1]", {"view": "groups", "counts": "12 7 30"})],
)
def test_the_calculator_links_to_the_same_counts(counts, expected):
    link = CoverageModel(successes=7, trials=31, counts=counts, confidence=0.9).calculated.compute().estimate_link
    target = EstimateModel()
    assert link.pop("page") == "estimate"
    assert apply_query(target, link) == []
    assert (target.source, target.confidence) == ("typed", 0.9)
    assert {name: getattr(target, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("settings", "in_use"),
    [
        ({"method": "free-beta", "bins": 3}, set()),
        ({"methods": ["wald", "free-beta"]}, {"alpha0", "alpha_others"}),
        ({"methods": ["discrete"]}, set()),
        ({"methods": ["discrete"], "bins": 3}, {"kurtosis"}),
        ({"view": "why", "method": "free-normal", "methods": ["discrete"], "bins": 3}, {"alpha0", "alpha_others"}),
        ({"view": "discrete"}, set()),
        ({"view": "discrete", "bins": 3}, {"kurtosis"}),
    ],
)
def test_a_methods_own_settings_are_in_use_only_with_it(settings, in_use):
    model = CoverageModel(**settings)
    shown = set(model.views[model.view].output.settings) - model.unused_settings()
    assert shown & {"alpha0", "alpha_others", "kurtosis"} == in_use


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("step", 2, (False, 2, "fit")),
        ("start", 1.0, (False, None, "fit")),
        ("optimizer", "newton", (False, None, "fit")),
        ("posterior", "beta", (True, 5, "goofy")),
    ],
)
def test_what_moves_with_a_setting_of_the_prior_page(name, value, expected):
    model = PriorModel(step=5)
    model.change("alpha0", 3.0)
    model.change(name, value)
    assert (model.by_hand, model.step, model.smoothing) == expected


def test_the_curve_links_to_the_prior_at_its_largest_n():
    view = PriorModel(view="all", most_trials=6, rounds=1).views["all"]
    view.output.active = True
    link = view.coverage_link()
    assert link["trials"] == "6"
    assert float(link["alpha0"]) == pytest.approx(pe.prior_curve(6, rounds=1).alpha0[-1], rel=1e-3)
