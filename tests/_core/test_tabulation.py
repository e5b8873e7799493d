from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe

ANSWERS = st.sampled_from(["a", "A", "b ", 2, 10, 2.5, None])


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(ANSWERS, st.sampled_from(["x", "y", None]), st.integers(0, 5)), max_size=30))
def test_every_case_is_counted_once_as_a_plain_count_does(rows):
    rows = [*rows, ("a", "x", 1)]
    values, by, counts = zip(*rows, strict=True)
    found = pe.tabulate(values, by, counts=counts)
    plain = Counter((group, value) for value, group, cases in rows for _ in range(cases))
    assert found.table.tolist() == [[plain[group, value] for value in found.categories] for group in found.groups]
    assert found.missing == sum(cases for value, _, cases in rows if value is None)
    assert found.table.sum() + found.missing + found.missing_groups == sum(counts)


@pytest.mark.parametrize(
    ("values", "success"),
    [
        ([True, False, True, None], True),
        (np.array([1.0, 0.0, 1.0, np.nan]), 1),
        (np.ma.array([1, 0, 1, 7], mask=[0, 0, 0, 1]), 1),
        (pd.Series([True, False, True, pd.NA], dtype="boolean"), True),
        (pd.Series([1, 0, 1, None], dtype="Int8"), 1),
        (pd.Categorical(["Yes", "No", "Yes", None]), "Yes"),
        (np.array(["TRUE", "FALSE", "TRUE", " "]), "TRUE"),
        (np.array([b"y", b"n", b"y", b""]), "y"),
        (["yes", "no", "yes", float("nan")], "yes"),
    ],
)
def test_an_obvious_success_is_taken_with_a_note(values, success):
    found = pe.tabulate(values)
    assert repr(found.success) == repr((success,))
    assert (found.successes.tolist(), found.trials.tolist(), found.missing) == ([2], [3], 1)
    assert found.notes == ("1 case(s) have no answer, and are left out.", f"{success!r} counts as a success.")


@pytest.mark.parametrize("values", [[1, 2], ["yes", "no", "maybe"], ["M", "F"], ["dead", "alive"], [0, 1, 2], ["F"]])
def test_no_other_success_is_guessed(values):
    found = pe.tabulate(values)
    assert found.success == ()
    with pytest.raises(pe.InputError, match="Choose what counts"):
        _ = found.successes


@pytest.mark.parametrize(
    ("values", "success"), [([0, 0], None), ([0, 0], "1"), ([False] * 2, True), (["No"] * 2, "Yes"), (["no"] * 2, None)]
)
def test_no_success_at_all_is_a_result(values, success):
    found = pe.tabulate(values, success=success)
    assert (found.successes.tolist(), found.trials.tolist()) == ([0], [2])


@pytest.mark.parametrize(
    ("values", "success", "expected"),
    [([1.0, 2.0, 2.0], "2", 2), ([True, False, False], "false", 2), ([1, 2, 3], [2, 3, 3], 2), ([0, 0, 1], 0, 2)],
)
def test_a_success_may_be_written_as_text_or_be_several(values, success, expected):
    assert pe.tabulate(values, success=success).successes.tolist() == [expected]


def test_orders():
    assert pe.tabulate(["b", 10, "C", 2, "a"]).categories == (2, 10, "a", "b", "C")
    grades = pd.Categorical(["high", "low", "high"], ["low", "middle", "high"])
    found = pe.tabulate(grades, by=grades, success="middle")
    assert (found.categories, found.counts.tolist()) == (("low", "middle", "high"), [1, 0, 2])
    assert found.groups == ("low", "high")
    assert "left out: 'middle'" in found.notes[0]
    assert found.to_frame().loc["high", "high"] == 2


def test_near_duplicates_are_pointed_out_and_merged_under_the_commonest_spelling():
    values, by = ["cured", "Cured ", "cured", "ill"], ["New York", "new york", "New York", "Rome"]
    apart = pe.tabulate(values, by, "cured")
    assert apart.near_duplicates == (("Cured ", "cured"), ("New York", "new york"))
    assert apart.successes.tolist() == [2, 0, 0]
    merged = pe.tabulate(values, by, "CURED", merge=True)
    assert (merged.categories, merged.groups, merged.near_duplicates) == (("cured", "ill"), ("New York", "Rome"), ())
    assert merged.successes.tolist() == [3, 0]


@pytest.mark.parametrize("values", [["a", "b", "N/A"], [1, 2, 3, -999]])
def test_a_code_for_no_answer_is_pointed_out(values):
    assert "looks like a code for a missing value" in pe.tabulate(values).notes[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"values": ["cured", "ill"], "success": "curd"}, "Did you mean 'cured'"),
        ({"values": "yes"}, "must be a column"),
        ({"values": {"yes": 3}}, "must be a column"),
        ({"values": [[1, 0], [0, 1]]}, "one column"),
        ({"values": np.eye(2)}, "one column"),
        ({"values": []}, "nothing to count"),
        ({"values": [None]}, "nothing to count"),
        ({"values": [1, 0], "by": ["a"]}, "one entry for each"),
        ({"values": [1, 0], "counts": [1, 0.5]}, "whole number"),
        ({"values": [1, 0], "counts": [1, None]}, "whole number"),
        ({"values": pd.Series([1, 0]), "by": pd.Series(["a", "b"], [1, 2])}, "different indexes"),
        ({"values": range(4000), "by": range(4000)}, "limit"),
        ({"values": np.arange(100_001)}, "100,001 different labels"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(pe.InputError, match=message):
        pe.tabulate(**arguments)
