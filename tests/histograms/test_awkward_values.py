import datetime as dt

import numpy as np
import pandas as pd
import pytest

import propest as pe

RNG = np.random.default_rng(5)
BODIES = [RNG.gamma(2, size=500), RNG.normal(50, 5, 12), RNG.poisson(3, 300), RNG.lognormal(0, 1.5, 900).round(1)]
DAYS = pd.Timestamp("2021-03-01") + pd.to_timedelta(RNG.integers(0, 40, 400), unit="D")


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize("strays", [[1e20], [-999, -999, 1e20], [-9999, 9.97e36, 1e20, 123456.7], [1e20] * 700, [-5e4]])
def test_strays_do_not_change_how_the_rest_is_binned(body, strays):
    plain, found = pe.histogram(body), pe.histogram(np.r_[body, strays])
    np.testing.assert_array_equal(found.edges, plain.edges)
    np.testing.assert_array_equal(found.counts[1:-1], plain.counts[1:-1])
    assert found.below + found.above == plain.below + plain.above + len(strays)


@pytest.mark.parametrize("bounds", [(-1e4, None), (None, 1e4)])
def test_a_stated_bound_keeps_the_strays_on_its_side_only(bounds):
    found = pe.histogram(np.r_[-8765.4, BODIES[0], 8765.4], bounds=bounds)
    is_bounded_below = bounds[0] is not None
    assert (found.below, found.above) == ((0, 1) if is_bounded_below else (1, 0))
    assert abs(found.edges[-1 if is_bounded_below else 0]) < 20


def test_a_second_population_is_no_outlier():
    assert pe.histogram(np.r_[BODIES[0], 5000 + BODIES[0][:300]]).edges[-1] > 5000


@pytest.mark.parametrize("scale", [1, 0.1, 2.54])
def test_mostly_whole_numbers_get_whole_bins(scale):
    ages = np.r_[np.random.default_rng(4).integers(1, 70, 3000), 0.42, 0.67, 0.83, 28.5, 32.5]
    found = pe.histogram(ages * scale)
    np.testing.assert_allclose(found.widths, scale)
    assert found.counts[1:].min() > 20


def test_only_strong_skew_suggests_a_logarithm():
    skewed = np.random.default_rng(1).lognormal(0, 1.3, 500)
    assert pe.histogram(skewed).suggests_log
    assert not any(pe.histogram(values).suggests_log for values in (BODIES[0], skewed - 1, np.r_[BODIES[0], 1e9]))


@pytest.mark.parametrize(
    "days",
    [
        DAYS,
        DAYS.to_numpy("datetime64[D]"),
        list(DAYS.date),
        pd.Series(DAYS.tz_localize("Europe/Paris")),
        [*DAYS, pd.NaT],
    ],
)
def test_whole_days_get_a_bin_each(days):
    frame = pe.histogram(days).to_frame()
    expected = DAYS.value_counts().sort_index()
    assert (frame.left.tolist(), frame["count"].tolist()) == (expected.index.tolist(), expected.tolist())


@pytest.mark.parametrize("frequency", ["MS", "ME", "QS", "YS"])
def test_calendar_steps_leave_no_comb(frequency):
    assert pe.histogram(pd.date_range("1990", periods=40, freq=frequency)).counts.tolist() == [1] * 40


@pytest.mark.parametrize("bound", ["2021-02-20", dt.date(2021, 2, 20), np.datetime64("2021-02-20")])
def test_a_bound_on_dates_is_a_date(bound):
    assert pe.histogram(DAYS, bounds=(bound, None)).to_frame().left[0] == pd.Timestamp("2021-02-20")
    with pytest.raises(pe.InputError, match="Each value is a date"):
        pe.histogram(DAYS, bounds=(5, None))


def test_durations_and_times_of_day():
    laps = pe.histogram([dt.timedelta(seconds=each) for each in (61, 62, 62, 64)] + [None])
    assert (laps.unit, laps.counts.tolist(), laps.edges[0]) == ("duration", [1, 2, 0, 1], 60_500)
    hours = pe.histogram([dt.time(hour) for hour in range(24)])
    assert (hours.unit, hours.edges[0], hours.edges[-1]) == ("time of day", 0, 86_400_000)


@pytest.mark.parametrize("log", [False, True])
def test_censored_values_are_counted_in_bins_that_reach_their_limits(log):
    found = pe.histogram(["<0.5"] * 20 + ["< 1"] + [">6"] * 3 + list(BODIES[0]), log=log)
    assert found.trials == 524
    assert 1 <= found.edges[1] < 1.2
    assert 5.4 < found.edges[-2] <= 6
    assert found.counts[0] == 21 + np.sum(BODIES[0] < found.edges[1])
