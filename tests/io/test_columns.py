import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from propest._core.errors import InputError
from propest.io.bulk import alike_numbers
from propest.io.cells import to_number
from propest.io.columns import convert
from propest.io.dates import parse_times
from propest.io.options import ReadOptions
from propest.io.table import parse_table
from propest.io.texts import is_text

# Text has a dtype of its own from pandas 3 on.
HAS_TEXT_DTYPE = pd.Series(["a"]).dtype != object
STORAGES = [object, *(pd.StringDtype(storage, np.nan) for storage in ("python", "pyarrow") if HAS_TEXT_DTYPE)]


def column(cells, separator=",", dtype=object, **options):
    return convert(pd.Series(cells, dtype=dtype), "x", ReadOptions(**options), set(), separator)


@pytest.mark.parametrize(
    ("cells", "is_label"),
    [
        (["None", "Mild", "Severe"], True),
        (["NA", "ZA", "BW"], True),
        (["ND", "SD", "MN"], True),
        (["Na", "K", "Cl"], True),
        (["-", "+", "++"], True),
        (["NA", "male", "female"], False),
        (["NA", "M", "F"], False),
        (["null", "red", "blue"], False),
        (["None", "1", "2"], False),
    ],
)
def test_a_word_for_nothing_is_judged_by_its_neighbours(cells, is_label):
    found = column(cells)
    assert found.values.notna().tolist() == [is_label, True, True]
    assert repr(cells[0]) in found.notes[0]
    assert column(cells, missing=(cells[0],)).values.isna()[0]


def test_censored_cells_keep_their_limits():
    found = column(["<0.5", "≤ 2", "<0.5", ">100", "3.5", None])
    np.testing.assert_array_equal(found.below, [0.5, 2, 0.5, np.nan, np.nan, np.nan])
    np.testing.assert_array_equal(found.above, [np.nan, np.nan, np.nan, 100, np.nan, np.nan])
    assert (found.values.count(), found.unreadable) == (1, 0)
    assert found.notes[0].startswith("4 cell(s)")
    assert column(["<0,5", "2"], ";").below[0] == 0.5
    assert column(["<18", "18-64", ">64"]).values.tolist() == ["<18", "18-64", ">64"]


@pytest.mark.parametrize(
    ("cells", "seconds", "is_time_of_day"),
    [
        (["07:30", "23:05", "NA"], [27_000, 83_100, np.nan], True),
        (["12:30 AM", "12:30 pm", "1:00:05 PM"], [1800, 45_000, 46_805], True),
        (["1:23:45", "59:10"], [5025, 3550], False),
        (["3:41.5", "4:02.25"], [221.5, 242.25], False),
        (["30:00:00", "-00:00:10"], [108_000, -10], False),
        ([datetime.time(7, 30)], [27_000], True),
        ([datetime.timedelta(hours=30), datetime.timedelta(hours=-1)], [108_000, -3600], False),
    ],
)
def test_times_and_durations(cells, seconds, is_time_of_day):
    found = column(cells)
    np.testing.assert_array_equal(found.values.dt.total_seconds(), seconds)
    assert found.is_time_of_day == is_time_of_day


@pytest.mark.parametrize("form", ["%d-%b-%y", "%d/%m/%y", "%m/%d/%y %H:%M", "%b %d, %y", "%b-%y"])
@pytest.mark.parametrize(("first", "last"), [(1962, 2010), (1895, 2015), (1950, 1960)])
@pytest.mark.parametrize("step", [1, -1])
def test_two_digit_years_stay_in_order(form, first, last, step):
    days = pd.date_range(str(first), str(last), freq="6MS")[::step] + pd.Timedelta(days=14 if "%d" in form else 0)
    found = column(days.strftime(form))
    assert found.values.tolist() == days.tolist()
    assert f"{first} to {last}" in found.notes[0]


def test_birth_dates_in_no_order_lie_in_the_past():
    assert column(["15/01/62", "15/01/04", "15/01/55"]).values.dt.year.tolist() == [1962, 2004, 1955]


def test_percent_text_agrees_with_the_percent_cells_of_a_workbook():
    assert column([0.25, "12%"], separator="").values.tolist() == [0.25, 0.12]
    assert column(["25%", "12%"]).values.tolist() == [25, 12]


@pytest.mark.parametrize("copies", [1, 1500])
def test_identifiers_are_not_mangled(copies):
    for cells in (["02134", "90210"], ["12345678901234567890123", "12345678901234567890124"]):
        assert column(cells * copies).values.tolist() == cells * copies
    assert column(["9007199254740993", "9007199254740995"] * copies).values[0] == 9007199254740993
    assert column(["01", "12"] * copies).values[0] == 1
    assert column(["090", "180"] * copies, decimal="point").values[0] == 90


@pytest.mark.parametrize("dtype", STORAGES)
@pytest.mark.parametrize("form", ["{:,.2f}", "${:,.2f}", "{:,.3f} €", "{:.1f}%", "{:.3e}", "{:.12f}", " {:,.0f}"])
@pytest.mark.parametrize("decimal", ".,")
def test_numbers_in_bulk_equal_those_read_singly(form, decimal, dtype):
    values = np.random.default_rng(0).normal(size=2500) * 10.0 ** (np.arange(2500) % 8 - 1)
    marks = str.maketrans(".,", ".," if decimal == "." else ",.")
    cells = [form.format(value).translate(marks) for value in values]
    found = column([*cells, None, "NA", "broken"], dtype=dtype)
    np.testing.assert_array_equal(found.values, [*(to_number(cell, decimal) for cell in cells), *[np.nan] * 3])
    assert (found.unreadable, found.examples) == (1, ["broken"])


def test_most_formatted_numbers_are_read_in_bulk_and_one_misfit_is_still_seen():
    cells = [f"${value:,.2f}" for value in np.linspace(1000, 9000, 3000)]
    assert [group.rows.size for group in alike_numbers(pd.Series(cells))] == [3000]
    with pytest.raises(InputError, match="mixes decimal points and commas"):
        column([*cells, "1,5"])
    assert column(cells, decimal="comma").unreadable == 3000


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.text("0019.,-/:<e% Jan", max_size=9) | st.sampled_from(["1:30", "1/13/20", "Jan-62"]), min_size=1))
def test_any_cells_give_a_column_or_a_question(cells):
    try:
        assert len(column(cells).values) == len(cells)
    except InputError as error:
        assert error.argument in ("decimal", "dates")


@pytest.mark.parametrize("row", [3, 2900])
def test_a_file_is_judged_as_its_cells_are(row):
    lines = [f"{10_000 + place},{place}.5\n" for place in range(3000)]
    lines[row] = "02134,None\n"
    table = parse_table("zip,dose\n" + "".join(lines))
    assert table.column("zip").values[row] == "02134"
    assert "count as missing, not as 0" in table.column("dose").notes[0]


def test_long_identifiers_beside_a_gap_keep_their_digits():
    table = parse_table("id,y\n" + "".join(f"{10**18 + place},1\n" for place in range(9)) + ",1\n")
    assert table.column("id").values[1] == "1000000000000000001"


@pytest.mark.parametrize("gap", [None, pd.NA, pd.NaT, np.nan])
def test_every_kind_of_gap_among_typed_cells_is_missing(gap):
    np.testing.assert_array_equal(column([1.5, gap, 2]).values, [1.5, np.nan, 2])


@pytest.mark.parametrize(
    ("cells", "seconds"),
    [
        (["12:10", "1:02:30"], [730, 3750]),
        (["12:10", "25:10"], [730, 1510]),
        (["12:10", "3:41.5"], [730, 221.5]),
        (["12:10", "01:02:30"], [43_800, 3750]),
    ],
)
def test_any_one_sign_of_a_race_makes_short_times_minutes(cells, seconds):
    assert parse_times(pd.Series(cells), "x")[0].dt.total_seconds().tolist() == seconds


@pytest.mark.parametrize(("cells", "expected"), [(["a", None], True), (["a", 1], False), ([True, False], False)])
def test_a_column_of_objects_is_text_only_if_it_holds_nothing_else(cells, expected):
    assert is_text(pd.Series(cells, dtype=object)) == expected
