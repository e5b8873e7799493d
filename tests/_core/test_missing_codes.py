import numpy as np
import pytest

from propest._core.missing_codes import suspected_codes

LEVELS = np.linspace(315.0, 410.0, 50)


@pytest.mark.parametrize("codes", [[-99.99], [-9999, 9999.9], [-32768], [-999, 1e20], [9.96921e36]])
def test_a_far_code_is_noticed(codes):
    assert suspected_codes(np.r_[LEVELS, codes, codes, np.nan]).tolist() == codes


@pytest.mark.parametrize("values", [np.arange(100.0), np.r_[LEVELS, -57.3], LEVELS * 1e18, np.full(3, 999.0)])
def test_ordinary_values_and_plain_outliers_are_no_codes(values):
    assert suspected_codes(values).size == 0
