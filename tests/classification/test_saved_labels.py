import datetime
import enum
import json
from decimal import Decimal
from fractions import Fraction
from uuid import UUID

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis.extra import numpy as arrays

import propest as pe
from propest.classification.saved_state import read_state, write_state

LABELS = [
    *(None, True, 0, -(10**30), 1.0, -0.0, 5e-324, float("nan"), float("-inf"), 1 + 2j, "", "1", "nan", "é\ud800\x00"),
    *(b"\xff\x00", Decimal("1.10"), Fraction(1, 3), UUID(int=7), ("a", (1, None)), frozenset({1, 2})),
    *(np.int8(-3), np.uint64(2**64 - 1), np.float32(0.1), np.float64("nan"), np.longdouble(1) / 3, np.True_),
    *(np.str_("a"), np.bytes_(b"a"), np.datetime64("2020-02-29"), np.timedelta64(3, "ms"), pd.NA, pd.NaT),
    *(datetime.date(1, 1, 1), datetime.time(1, 2, 3, 4), datetime.datetime(1500, 1, 2, 3), datetime.timedelta(-1, 2)),
    pd.Timestamp("2021-10-31 01:30", tz="UTC").tz_convert("Europe/Berlin"),
    pd.Timestamp("2020-01-01 00:00:00.000000001"),
    pd.Timestamp("2020-01-01 00:00+05:30"),
    *(pd.Timedelta(1, "ns"), pd.Period("2020Q3"), pd.Interval(0, 1.5, "left")),
    pd.Interval(pd.Timestamp("2020-01-01"), pd.Timestamp("2021-01-01")),
]
SHAPES = arrays.array_shapes(min_side=0)


def through_json(state):
    return read_state(json.loads(json.dumps(write_state(state), allow_nan=False)))


@pytest.mark.parametrize("label", LABELS, ids=ascii)
def test_a_label_keeps_its_type_and_value(label):
    found = through_json(label)
    assert (type(found), repr(found)) == (type(label), repr(label))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(arrays.arrays(np.float64, SHAPES) | arrays.arrays(np.int64, SHAPES))
def test_an_array_keeps_its_values_and_its_shape(array):
    found = through_json(array)
    assert (found.shape, found.dtype.kind) == (array.shape, array.dtype.kind)
    np.testing.assert_array_equal(found, array)


def test_an_array_keeps_its_layout():
    array = np.arange(6.0).reshape(2, 3)
    assert [np.isfortran(through_json(each)) for each in (array, array.T)] == [False, True]


def test_a_member_of_an_enum_is_saved_as_its_value_or_refused():
    assert through_json((enum.StrEnum("Size", ["big"]).big, enum.IntEnum("Rank", ["first"]).first)) == ("big", 1)
    with pytest.raises(pe.InputError, match=r"cannot be saved, since <Colour.red: 1> is a Colour"):
        write_state(enum.Enum("Colour", ["red"]).red)
