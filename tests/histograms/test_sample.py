"""What each observation can have been, from which the mean's and the quantiles' limits are taken."""

from math import inf

import pandas as pd
import pytest

import propest as pe
from propest.histograms.observations import observe


@pytest.mark.parametrize(
    ("cells", "bounds", "values", "least", "most"),
    [
        (["<2", 3], (None, None), [1, 3], [0, 3], [2, 3]),
        (["<2", -3], (None, None), [-3, 2], [-inf, -3], [-3, 2]),
        (["<2", 3], (1, None), [1.5, 3], [1, 3], [2, 3]),
        ([3, ">5"], (None, None), [3, 5], [3, 5], [3, inf]),
        ([3, ">5"], (None, 9), [3, 5], [3, 5], [3, 9]),
    ],
)
def test_a_censored_value_reaches_to_the_bound_or_to_zero_or_without_end(cells, bounds, values, least, most):
    sample = observe(cells).sample(*bounds)
    assert [list(each) for each in (sample.values, sample.least, sample.most)] == [values, least, most]


@pytest.mark.parametrize("bound", ["8:30", "08:30:00", "8h 30min"])
def test_a_bound_of_durations_may_be_typed_with_or_without_seconds(bound):
    found = pe.histogram(pd.to_timedelta(range(9, 20), "h"), bounds=(bound, None))
    assert found.edges[0] == 8.5 * 3_600_000


def test_a_value_on_an_edge_stays_in_its_bin_despite_rounding():
    assert pe.histogram([0.3, 0.6, 0.7, 0.1 * 2**0.5], 10, (0, 1)).counts.tolist() == [0, 1, 0, 1, 0, 0, 1, 1, 0, 0]
