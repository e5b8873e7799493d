"""Curves for groups, and the band of their difference."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import propest as pe


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.integers(5, 40))
def test_each_group_is_counted_on_the_common_bins_and_denoised_alone(seed, bins):
    generator = np.random.default_rng(seed)
    values, by = generator.normal(size=200), generator.choice(["a", "b", "c"], 200)
    found = pe.denoise_groups(values, by, confidence=0.9, bins=bins, bounds=(-1.5, 2))
    assert list(found.curves) == ["a", "b", "c"]
    for label, curve in found.curves.items():
        own = values[by == label]
        assert_array_equal(curve.counts, np.histogram(own.clip(-1.5, 2), found.histogram.edges)[0])
        assert curve.histogram.overflow == (np.sum(own < -1.5), np.sum(own > 2))
        assert_allclose(curve.upper, pe.denoise(pe.histogram(own, bins, (-1.5, 2)), confidence=0.9).upper)
        assert curve.mean.estimate == pytest.approx(own.mean())


def lumpy_shares(generator, bins):
    """A broad hump with a dozen small components on it."""
    places = np.linspace(-3, 3, bins)
    lumps = stats.norm(generator.normal(size=(12, 1)), generator.uniform(0.1, 0.4, (12, 1))).pdf(places)
    heights = stats.norm.pdf(places) + lumps.mean(axis=0)
    return heights / heights.sum()


def misses(sizes, alike):
    """How often the band lies above the true difference, and how often below it, in the bulk."""
    generator, bins = np.random.default_rng(1), 60
    too_high, too_low = [], []
    for _ in range(100):
        one = lumpy_shares(generator, bins)
        other = one if alike else lumpy_shares(generator, bins)
        values = np.r_[generator.choice(bins, sizes[0], p=one), generator.choice(bins, sizes[1], p=other)]
        found = pe.denoise_groups(values, np.repeat([0, 1], sizes), bins=bins, bounds=(-0.5, bins - 0.5))
        gap, bulk = found.difference(0, 1), np.minimum(one, other) > 0.005
        too_high += list((gap.lower > one - other)[bulk])
        too_low += list((gap.upper < one - other)[bulk])
    return np.mean(too_high), np.mean(too_low)


@pytest.mark.parametrize("sizes", [(400, 400), (1500, 150)])
def test_the_band_of_a_difference_misses_as_often_as_it_says_on_each_side(sizes):
    for share in misses(sizes, alike=False):
        assert 0.01 < share < 0.04


def test_for_groups_of_one_shape_the_band_is_cautious_since_their_biases_cancel():
    for share in misses((400, 400), alike=True):
        assert 0.001 < share < 0.025


def test_a_group_that_lies_beyond_the_edges_is_named():
    values = np.r_[np.linspace(0, 1, 30), np.linspace(5, 6, 30)]
    found = pe.denoise_groups(values, ["near"] * 30 + ["far"] * 30, bounds=(0, 1))
    assert list(found.curves) == ["near"]
    assert found.notes[-1].endswith("are left out: 'far'.")


def test_what_is_left_out_is_named():
    values = [*np.linspace(0, 1, 30), 0.5, 0.6, 0.7, np.nan]
    found = pe.denoise_groups(values, ["big"] * 30 + ["tiny", None, " ", "empty"])
    assert list(found.curves) == ["big"]
    assert "2 value(s) have no group, and are left out." in found.notes
    assert "2 group(s) have fewer than 10 values in the bins, and are left out: 'empty', 'tiny'." in found.notes


def test_censored_values_and_dates_stay_with_their_groups():
    values = [*np.linspace(1, 9, 40), "<1", "<1", ">9"]
    found = pe.denoise_groups(values, ["a", "b"] * 20 + ["a", "a", "b"])
    assert [(each.histogram.below, each.histogram.above) for each in found.curves.values()] == [(2, 0), (0, 1)]
    days = pd.date_range("2024-01-01", periods=60)
    table = pe.denoise_groups(days, days.month).to_frame()
    assert table.groupby("group")["count"].sum().tolist() == [31, 29]
    assert table.left.dtype.kind == "M"


def test_bad_input_is_named():
    values = np.arange(40.0)
    with pytest.raises(pe.InputError, match="one entry for each"):
        pe.denoise_groups(values, ["a"] * 39)
    with pytest.raises(pe.InputError, match="No group has"):
        pe.denoise_groups(values, values)
    with pytest.raises(pe.InputError, match="different indexes"):
        pe.denoise_groups(pd.Series(values), pd.Series(values % 2, index=values + 1))
    found = pe.denoise_groups(values, ["a", "b"] * 20)
    with pytest.raises(pe.InputError, match="no curve for 'c'"):
        found.difference("a", "c")
    with pytest.raises(pe.InputError, match="two different"):
        found.difference("a", "a")
