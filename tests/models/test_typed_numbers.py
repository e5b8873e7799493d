"""Commas in typed numbers, and counts that go from one view to the next."""

import param
import pytest

import propest as pe
from propest.models.core.setting_text import number_list, parse_number
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.typed import typed_counts

BOX = param.Number(label="Size")


@pytest.mark.parametrize(("typed", "meant"), [("1,200", 1200), (" -12,000,050.5 ", -12_000_050.5), ("1e3", 1000)])
def test_a_comma_marks_thousands(typed, meant):
    assert parse_number(BOX, typed) == meant


@pytest.mark.parametrize("typed", ["0,95", "0,950", "1,2", "1,2000", "1200,000", "1.200,5", ",200", "1,"])
def test_any_other_comma_is_refused(typed):
    with pytest.raises(pe.InputError, match="only mark thousands"):
        parse_number(BOX, typed)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("40 1,200", [40, 1200]),
        ("1,200, 3,400", [1200, 3400]),
        ("10,000", [10_000]),
        ("100,200,300", [100, 200, 300]),
        ("[0.1,0.25,0.05]", [0.1, 0.25, 0.05]),
        ("12,0,7", [12, 0, 7]),
        ("1,2, 3", [1, 2, 3]),
    ],
)
def test_lists(typed, meant):
    assert number_list(typed, "sizes").tolist() == meant


@pytest.mark.parametrize("typed", ["0,95 0,05", "1,000,2,000", "0,05"])
def test_a_doubtful_list_is_refused(typed):
    with pytest.raises(pe.InputError, match="one number or several"):
        number_list(typed, "sizes")


def test_groups_with_thousands():
    typed = typed_counts("Under 1,000: 1,200 of 12,000; B: 3/40")
    assert (typed.labels, typed.counts, typed.trials) == (["Under 1,000", "B"], [1200, 3], [12_000, 40])
    assert typed_counts("1,200 300").counts == [1200, 300]


def test_typed_counts_become_group_1_only_while_they_are_the_newer():
    model = EstimateModel(successes=12, trials=80)
    model.change("view", "two")
    assert (model.successes1, model.trials1) == (12, 80)
    model.change("successes1", 30)
    model.change("view", "one")
    model.change("view", "two")
    assert (model.successes1, model.successes) == (30, 12)


def test_the_picture_of_pairs_has_both_occasions_and_a_map_that_fits_its_colours():
    shown = EstimateModel(both=20, only_first=12, only_second=2, neither=16).views["two"].output.compute()
    assert shown.found.shares.estimate.tolist() == [32 / 50, 22 / 50]
    assert shown.found.shares.lower[0] == pytest.approx(pe.interval(32, 50, "mid-p").lower)
    grid = EstimateModel(successes1=56).views["two"].output.compute().map.grid
    reach = abs(grid.values - 0.95).max()
    assert grid.colour_range == pytest.approx((0.95 - reach, 0.95 + reach))
