"""Bins between two stated bounds, and times in words."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import propest as pe
from propest.histograms.units import DAY, describe, describe_step, measure
from propest.histograms.wording import density_step, place_names

HOUR, MINUTE = 3_600_000, 60_000


@pytest.mark.parametrize(
    ("points", "asked", "bins", "has_comb"),
    [(11, None, 11, False), (12, 6, 6, False), (12, 5, 5, True), (12, 50, 12, False), (210, None, 105, False)],
)
def test_rounded_values_are_shared_out_evenly_between_stated_bounds(points, asked, bins, has_comb):
    found = pe.histogram(np.repeat(np.arange(points), 3), asked, bounds=(0, points - 1))
    assert_allclose(found.edges, np.linspace(0, points - 1, bins + 1))
    assert (np.ptp(found.counts) > 0) == has_comb
    assert any("comb" in note for note in found.notes) == has_comb
    assert any(f"there are {bins} bins" in note for note in found.notes) == (bins != asked)


@pytest.mark.parametrize(
    ("unit", "width", "name", "step"),
    [
        ("date", DAY, "1970-01-01", "day"),
        ("date", DAY / 2, "1970-01-01 13:20:00", "hour"),
        ("duration", 60 * HOUR, "13:00:00", "day"),
        ("duration", HOUR, "13:20:00", "hour"),
        ("duration", HOUR - 1, "13:20:10", "minute"),
        ("duration", MINUTE, "13:20:10", "minute"),
        ("duration", MINUTE - 1, "13:20:10.250000", "second"),
    ],
)
def test_a_time_is_as_precise_as_the_bins_need(unit, width, name, step):
    histogram = pe.Histogram([1, 1], [0, width, 2 * width], unit=unit)
    assert place_names(np.array([13 * HOUR + 20 * MINUTE + 10_250]), histogram) == [name]
    assert density_step(histogram).name == step


def test_times_and_steps_in_words():
    assert describe(-90 * MINUTE, "duration") == "-1:30:00"
    assert describe(0, "duration") == "0:00:00"
    steps = [describe_step(step, "duration") for step in (2 * DAY, 1.5 * HOUR, MINUTE, 2000, 0.5)]
    assert steps == ["2 day(s)", "1.5 hour(s)", "1 minute(s)", "2 second(s)", "0.5 millisecond(s)"]


def test_times_of_every_type_are_measured_in_milliseconds():
    east, west = (dt.timezone(dt.timedelta(hours=hours)) for hours in (2, -3))
    zoned = [dt.datetime(1970, 1, 1, 1, tzinfo=zone) for zone in (east, west)]
    masked = np.ma.array(np.array([1, 2], "timedelta64[h]"), mask=[False, True])
    for values, numbers, unit in [
        (zoned, [HOUR, 6 * HOUR], "date"),
        ([pd.Period("1970-02"), None], [31 * DAY, np.nan], "date"),
        ([dt.time(0, 2)], [2 * MINUTE], "time of day"),
        (masked, [HOUR, np.nan], "duration"),
    ]:
        found, found_unit = measure(values, "values")
        assert_allclose(found, numbers)
        assert found_unit == unit


@pytest.mark.parametrize("deviation", [25, 40, 90, 150])
def test_bins_of_rounded_values_hold_equally_many_steps_and_leave_room_on_both_sides(deviation):
    values = np.round(stats.norm.ppf(np.linspace(0.001, 0.999, 999), scale=deviation))
    found = pe.histogram(values)
    assert_allclose(found.edges % 1, 0.5)
    assert_allclose(np.diff(found.edges), np.diff(found.edges)[0])
    room = np.array([values[0] - found.edges[0], found.edges[-1] - values[-1]])
    assert np.all((room > 0) & (room < deviation))
