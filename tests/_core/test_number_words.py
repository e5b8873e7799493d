import math

import pytest

from propest._core import wording


@pytest.mark.parametrize(
    ("width", "decimals"), [(0.5, 1), (0.011, 1), (0.009, 2), (2e-5, 4), (1e-30, 14), (0, 1), (math.nan, 1)]
)
def test_two_digits_of_a_width_show(width, decimals):
    assert wording.decimals_for(width) == decimals


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (1, "100%"), (-1, "−100%"), (0.1234, "12.3%"), (-0.05, "−5.0%"), (2e-4, "0.02%"), (0.9998, "99.98%")],
)
def test_only_none_and_all_are_written_as_0_and_100(share, text):
    assert wording.percent(share) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (0.5, "0.500"), (1, "1.00"), (1.0004, "1.0004"), (99.4, "99.4"), (1234.4, "1,234"), (math.inf, "∞")],
)
def test_a_ratio_is_never_rounded_onto_1(value, text):
    assert wording.ratio(value) == text


@pytest.mark.parametrize(
    ("value", "risk", "text"),
    [
        (0.234, 0.05, "p = 0.23"),
        (0.0499, 0.05, "p = 0.0499"),
        (0.0501, 0.05, "p = 0.0501"),
        (1e-4, 0.05, "p = 0.00010"),
        (9e-5, 0.05, "p < 0.0001"),
        (1e-7, 1e-6, "p < 1e-06"),
    ],
)
def test_a_p_value_is_never_rounded_onto_the_risk(value, risk, text):
    assert wording.p_value(value, risk) == text


def test_plurals():
    assert [wording.counted(number, "bin") for number in (0, 1, 2000)] == ["0 bins", "1 bin", "2,000 bins"]
    assert wording.counted(2, "bin lies", "bins lie") == "2 bins lie"
