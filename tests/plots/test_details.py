"""What a picture's numbers alone do not show: thinned whiskers, ticks of time, and a band that loses its overflow."""

from dataclasses import replace

import numpy as np
import pytest
from bokeh.plotting import figure
from numpy.testing import assert_allclose

import propest as pe
from propest.plots.histogram_layers import inside_the_edges
from propest.plots.layers import whiskers
from propest.plots.time_axes import show_times


def test_whiskers_are_faint_only_when_asked():
    given = ("key", [1], [0.5], [0.4], [0.6], None, "black", ("x", "y"))
    bar, dot = (layer.style for layer in whiskers(*given))
    thin_bar, thin_dot = (layer.style for layer in whiskers(*given, thin=True))
    assert 0 < thin_bar["alpha"] < bar.get("alpha", 1) == 1
    assert 0 < thin_bar["line_width"] < bar["line_width"]
    assert 0 < thin_dot["size"] < dot["size"]


@pytest.mark.parametrize("unit", ["duration", "time of day"])
def test_ticks_fall_on_round_times(unit):
    picture = figure()
    show_times(picture, unit)
    seconds = [ticker.interval / 1000 for ticker in picture.xaxis[0].ticker.tickers[1:]]
    minutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 7200, 14400]
    assert seconds[:21] == [1, 2, 5, 10, 15, 30, *(60 * each for each in minutes)]
    assert ("toISOString" in picture.xaxis[0].formatter.code) == (unit == "time of day")


def test_a_band_without_its_overflow_loses_that_uncertainty_and_stays_above_0():
    histogram = pe.Histogram([11, 20, 30, 20, 19], np.arange(6), below=10, above=5)
    shares = histogram.counts / 100
    curve = replace(pe.denoise(histogram), estimate=shares, lower=shares - 0.06, upper=shares + 0.08)
    overflow = pe.interval(5, 100)
    found = inside_the_edges(curve)
    assert_allclose(found.estimate, [0.01, 0.2, 0.3, 0.2, 0.14])
    assert_allclose(found.lower, [0, 0.14, 0.24, 0.14, 0.14 - np.sqrt(0.06**2 - (0.05 - overflow.lower) ** 2)])
    assert_allclose(found.upper[1:], [0.28, 0.38, 0.28, 0.14 + np.sqrt(0.08**2 - (overflow.upper - 0.05) ** 2)])
