"""The Estimate page and the plans take a method's cost from its entry."""

from dataclasses import replace

import pytest

import propest as pe
from propest.contrasts.planning.power_aim import for_power
from propest.contrasts.planning.width_aim import for_width
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.models.core.table_source import Upload
from propest.models.estimate.model import EstimateModel


def make_slow(monkeypatch, name):
    slow = replace(METHODS[name], microseconds_a_limit=5e6)
    monkeypatch.setitem(METHODS, name, slow)
    monkeypatch.setitem(BINOMIAL_METHODS, name, slow)


def test_a_slow_method_is_left_out_of_the_comparison_unless_it_is_chosen(monkeypatch):
    make_slow(monkeypatch, "wald")
    report = EstimateModel(source="typed").views["one"].output.compute()
    assert set(BINOMIAL_METHODS) - set(report.methods.method) == {"wald"}
    assert "Wald is slow at this N, and is left out unless you choose it." in report.notes
    assert "wald" in set(EstimateModel(source="typed", method="wald").views["one"].output.compute().methods.method)


def test_a_forest_of_a_slow_method_is_refused(monkeypatch):
    make_slow(monkeypatch, "wald")
    with pytest.raises(pe.InputError, match="would take about 20 s"):
        EstimateModel(source="typed", forest_method="wald").views["groups"].output.compute()


def test_the_discrete_estimator_is_refused_for_many_large_groups():
    text = "shop,successes,trials\n" + "".join(f"s{k},{100 + 7 * k},{19_000 + k}\n" for k in range(20))
    model = EstimateModel(source="file", upload=Upload("shops.csv", text.encode()), forest_method="discrete")
    with pytest.raises(pe.InputError, match="would take about 15 s"):
        model.views["groups"].output.compute()


def test_a_plan_costs_more_with_a_slower_method():
    blaker, sterne, wilson = (for_width(0.04, None, name, 0.95).seconds for name in ("blaker", "sterne", "wilson"))
    assert (blaker / sterne, wilson) == pytest.approx((220 / 75, 0))
    assert 3 < blaker < 6
    score, exact = (for_power(0.8, 0.5, 0.47, 1, "odds-ratio", name, 0.95, "two-sided") for name in ("scas", "exact"))
    assert 5 < exact.seconds / score.seconds < 7
