import numpy as np
import pytest

from propest._core.missing_codes import suspected_answer_codes, suspected_codes

LEVELS = np.linspace(315.0, 410.0, 50)


@pytest.mark.parametrize("codes", [[-99.99], [-9999, 9999.9], [-32768], [-999, 1e20], [9.96921e36]])
def test_a_far_code_is_noticed(codes):
    assert suspected_codes(np.r_[LEVELS, codes, codes, np.nan]).tolist() == codes


@pytest.mark.parametrize("values", [np.arange(100.0), np.r_[LEVELS, -57.3], LEVELS * 1e18, np.full(3, 999.0)])
def test_ordinary_values_and_plain_outliers_are_no_codes(values):
    assert suspected_codes(values).size == 0


def test_every_customary_code_is_noticed_and_its_neighbours_are_not():
    nines = [float("9" * digits) for digits in range(3, 11)] + [999.9, 999.99, 9999.9, 9999.99]
    ends_of_integers = [-(2**15), 1 - 2**15, 2**15 - 1, 2**16 - 1, -(2**31), 1 - 2**31, 2**31 - 1, 2**32 - 1]
    codes = np.sort(np.r_[nines, np.negative(nines), ends_of_integers, -99, -99.9, -99.99, -999.25])
    assert suspected_codes(np.r_[LEVELS, codes]).tolist() == codes.tolist()
    assert suspected_codes(np.r_[LEVELS, codes + 2, codes - 2]).size == 0


def test_a_percentage_near_100_is_no_code():
    assert suspected_codes(np.r_[LEVELS / 100, 99, 99.9, 99.99]).size == 0


@pytest.mark.parametrize(
    ("scale", "codes"),
    [
        ([1, 2], [7, 8, 9, 66, 77, 88, 96, 97, 98, 99]),
        ([0, 1], [777, 888, 996, 997, 998, 999]),
        ([1, 2, 3], [-98, -97, -88, -77, -9, -8, -1]),
        ([1, 2], [998, 999]),
        ([1, 2], [-99, -98]),
        ([1, 2], [7777, 8888, 9996, 9997, 9998, 9999]),
        ([1, 2, 3, 4], [7]),
        ([1, 2, 3, 4, 5, 6, 7], [9]),
        ([1, 2, 3, 4, 5, 7], []),
        ([1, 2, 10], []),
        ([2, 3, 9], []),
        ([-2, -1, 0, 1, 2], []),
    ],
)
def test_a_questionnaires_codes_stand_apart_from_its_scale(scale, codes):
    assert suspected_answer_codes(np.sort(np.array(scale + codes, float))).tolist() == codes
