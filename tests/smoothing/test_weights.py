"""Weights, the robust mean and idealized values."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.robust import norms, scale

import propest as pe
from propest.models.denoise.model import DenoiseModel
from propest.smoothing.support import LARGE_SHARE, opened
from tests.smoothing.robust_means import SHAPES, contaminated, huber, trial

NORMAL = np.random.default_rng(1).normal(size=950)


def curve_of(values, method="auto", **binning):
    return pe.denoise(pe.histogram(values, **binning), method)


@given(st.lists(st.integers(1, 30), min_size=3, max_size=12))
def test_support_is_the_highest_floor_of_any_large_stretch(heights):
    density = np.array(heights) + np.sqrt(np.arange(len(heights)) + 0.3) / 100
    masses = density / density.sum()
    stretches = [slice(start, stop) for stop in range(1, density.size + 1) for start in range(stop)]
    large = [each for each in stretches if masses[each].sum() >= LARGE_SHARE]
    slow = [max(density[s].min() for s in large if s.start <= place < s.stop) for place in range(density.size)]
    assert opened(density, masses, LARGE_SHARE).tolist() == slow


def test_the_peer_is_hubers_estimate():
    values = np.r_[NORMAL[:95], [9] * 5]
    theirs = norms.estimate_location(values, scale.mad(values), norms.HuberT())
    assert huber(values[None])[0] == pytest.approx(theirs, abs=1e-5)


def test_clean_samples_lose_little():
    found = trial(SHAPES["normal"], 100, 200)
    assert 0.9 <= (found.plain_error / found.error) ** 2 <= 1.03
    assert 0.92 <= found.coverage <= 0.99


@pytest.mark.parametrize(("distance", "sides", "size"), [(6, 1, 100), (6, 2, 300), (50, 2, 100)])
def test_outliers_cost_no_more_than_they_cost_huber(distance, sides, size):
    found = trial(contaminated(distance, sides), size, 100)
    assert 0.55 <= found.error / found.huber_error <= 1.15
    assert found.coverage >= 0.9


@pytest.mark.parametrize("method", ["auto", "goofy"])
@pytest.mark.parametrize("place", [7.0, -7.0, 1e6])
def test_a_tall_cluster_or_an_overflow_bin_does_not_support_itself(method, place):
    values = np.r_[NORMAL, [place] * 50]
    found = curve_of(values, method).weights(values)
    assert found.weights[950:].max() < 0.05
    assert found.weights[:950].mean() > 0.97
    assert np.average(values, weights=found) == pytest.approx(found.mean.estimate)


def test_just_over_a_fifth_of_a_small_sample_may_still_be_outliers():
    values = np.r_[NORMAL[:23], NORMAL[23:30] + 50]
    found = curve_of(values).weights(values)
    assert found.weights[23:].max() == 0
    assert "The plain mean" in found.notes[-1]


def test_a_large_second_mode_keeps_its_weight():
    values = np.r_[NORMAL[:650], NORMAL[650:] + 12]
    assert curve_of(values).weights(values).weights[650:].mean() > 0.95


def test_logarithmic_bins_judge_on_their_own_axis():
    values = np.exp(NORMAL)
    curve = curve_of(values, log=True)
    assert curve.weights([-1, 0, np.exp(-1.5), np.exp(1.5), 1e5]).weights.tolist() == [0, 0, 1, 1, 0]
    assert np.abs(np.log(curve.idealize(values)) - NORMAL).mean() < 0.05


def test_unequal_bins_are_judged_by_density():
    edges = np.array([-4, -2, -1, -0.02, 0, 1, 2, 4, 30, 60])
    curve = pe.denoise(pe.Histogram(np.histogram(np.r_[NORMAL, [45] * 40], edges)[0], edges))
    assert curve.weights([-0.01, 1, 45]).weights.tolist() == [1, 1, 0]
    assert curve.idealize([-1, 0, 1]) == pytest.approx([-1, 0, 1], abs=0.15)


def test_dates_stay_dates_and_gaps_stay_gaps():
    days = pd.Series(pd.Timestamp("2020-06-01") + pd.to_timedelta(np.r_[NORMAL, np.nan, -9000], "D"))
    curve = curve_of(days)
    found, ideal = curve.weights(days), curve.idealize(days)
    np.testing.assert_array_equal(found.weights[-2:], [np.nan, 0])
    assert abs(found.summary().estimate[0] - pd.Timestamp("2020-06-01")) < pd.Timedelta("3h")
    assert np.isnat(ideal[-2])
    assert ideal[-1] == days.iloc[-1]
    with pytest.raises(pe.InputError, match="must be a date"):
        curve.weights([1.0])


def test_censored_values_leave_the_mean_open_on_their_side():
    values = [*NORMAL[NORMAL < 1], *[">1"] * 150]
    found = curve_of(values).weights(values)
    assert np.isnan(found.weights[-1])
    assert -1 < found.mean.lower < found.mean.upper == np.inf


def test_what_cannot_be_weighed_is_refused():
    with pytest.raises(pe.InputError, match="batch"):
        pe.denoise([[1, 5, 9, 4, 1]] * 2).idealize([2])
    with pytest.raises(pe.InputError, match="No value lies"):
        curve_of(NORMAL).weights([1e9, np.nan])


def test_idealized_values_follow_the_curve_and_come_closer_to_the_truth():
    values = NORMAL[:200]
    curve = curve_of(values)
    ideal = curve.idealize(values)
    ranks = (stats.rankdata(values) - 0.5) / 200
    assert np.interp(ideal, curve.edges, np.r_[0, curve.estimate.cumsum()]) == pytest.approx(ranks)
    assert np.std(ideal - stats.norm.ppf(ranks)) < np.std(values - stats.norm.ppf(ranks))
    assert curve.idealize(values[:3]).tolist() == ideal[:3].tolist()


def test_spikes_and_overflow_stay():
    values = np.r_[np.zeros(400), np.abs(NORMAL), 1e6]
    ideal = curve_of(values).idealize(values)
    assert (ideal[:400] == 0).all()
    assert ideal[400:].min() > 0
    assert ideal[-1] == 1e6


@given(st.integers(0, 10**6), st.integers(0, 3), st.integers(20, 300), st.sampled_from(["auto", "goofy"]))
def test_idealizing_keeps_the_order(seed, places, size, method):
    values = np.sort(np.random.default_rng(seed).standard_t(2, size).round(places)) * 3
    curve = curve_of(values, method)
    assert (np.sign(np.diff(curve.idealize(values))) == np.sign(np.diff(values))).all()
    assert curve.weights(values).weights.mean() > 0.7


def test_the_command_and_the_page_add_the_same_columns(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = np.r_[NORMAL[:100], np.nan, 80]
    text = pd.DataFrame({"who": "=a", "x": values, "x_weight": "<5"}).to_csv(index=False)
    (tmp_path / "pasted.txt").write_text(text)
    curve = curve_of(values)

    status, out, said = cli("denoise", "pasted.txt", "--column", "x", "--weigh", "--idealize")
    rows = pd.read_csv(io.StringIO(out))
    assert (status, list(rows)) == (0, ["who", "x", "x_weight", "x_weight_new", "x_idealized"])
    assert (rows.who[0], rows.x_weight[0]) == ("'=a", "<5")
    assert curve.weights(values).mean_in_words() in said
    np.testing.assert_allclose(rows.x_weight_new, curve.weights(values).weights)
    np.testing.assert_allclose(rows.x_idealized, curve.idealize(values))
    assert "\nrobust mean," in cli("denoise", "pasted.txt", "--column", "x", "--weigh", "--summary")[1]

    report = DenoiseModel(source="pasted", pasted=text, column="x", curves="both").own_rows.compute()
    shown = {}
    exec(report.code, shown)
    for table in (report.table(), shown["rows"]):
        np.testing.assert_allclose(table[["x_weight_new", "x_idealized"]], rows[["x_weight_new", "x_idealized"]])
