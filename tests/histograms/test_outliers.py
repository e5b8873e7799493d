"""Which values may set the bins."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from propest.histograms.outliers import without_outliers

BODY = np.arange(20.0)


@pytest.mark.parametrize("distance", [300, 1e6], ids=["beyond a fence", "beyond a chasm"])
@pytest.mark.parametrize("trims_high", [False, True])
@pytest.mark.parametrize("trims_low", [False, True])
def test_each_side_is_trimmed_only_if_asked(trims_low, trims_high, distance):
    kept = without_outliers(np.r_[-distance, BODY, distance], trims_low, trims_high)
    assert_array_equal(kept, np.r_[[] if trims_low else [-distance], BODY, [] if trims_high else [distance]])


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("stray", "kept"), [(111.5, 21), (112, 20)])
def test_the_fence_stands_three_central_widths_out_and_further_in_a_small_sample(stray, kept, side):
    # The central 80% runs from 2 to 18, and 18 + 3 × 16 × (1 + 20/21) is 111.7.
    assert without_outliers(np.sort(side * np.r_[BODY, stray]), True, True).size == kept


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("strays", "kept"), [(5, 19), (6, 24)])
def test_a_quarter_of_the_data_is_no_outlier(strays, kept, side):
    values = np.sort(side * np.r_[np.arange(24.0 - strays), np.full(strays, 1e6)])
    assert without_outliers(values, True, True).size == kept
