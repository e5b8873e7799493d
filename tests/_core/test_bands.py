from math import inf

import pytest

from propest._core.bands import Band, read_band
from propest._core.meanings import are_opposites, is_outcome_beside


@pytest.mark.parametrize(
    ("label", "band"),
    [
        ("5", Band(5, 5)),
        ("None", Band(0, 0)),
        ("up to 5", Band(-inf, 5)),
        ("Under 5", Band(-inf, 5, holds_high=False)),
        ("5+", Band(5, inf)),
        ("5-", Band(5, inf)),
        ("over -5", Band(-5, inf, holds_low=False)),
        ("5 -9", Band(5, 9)),
        ("5 to under 9", Band(5, 9, holds_high=False)),
        ("10-20k", Band(10_000, 20_000)),
        ("500-2k", Band(500, 2000)),
        ("(1e2, inf)", Band(100, inf)),
        ("9 to 5", None),
        ("5 x 9", None),
        ("1-2-3", None),
        ("Unknown", None),
    ],
)
def test_a_label_gives_its_ends_and_whether_it_holds_them(label, band):
    assert read_band(label) == band


@pytest.mark.parametrize(("outcome", "absence"), [("Cured", "not cured"), ("pass", "FAIL"), ("normal", "abnormal")])
def test_an_outcome_is_known_by_a_negation_or_by_its_word(outcome, absence):
    assert is_outcome_beside(outcome, absence)
    assert not is_outcome_beside(absence, outcome)
    assert are_opposites(absence, outcome)
    assert not are_opposites(outcome, "tails")
