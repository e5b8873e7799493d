"""A table's reading must not depend on how long it is, or on the line at which it starts."""

import json

import pandas as pd
import pytest

import propest as pe
from propest._core import limits
from propest.io.labels import spelled
from propest.io.records import _split_alone
from propest.io.table import parse_table


def test_the_limit_on_columns_is_none_on_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "COLUMNS", 3)
    path = tmp_path / "records.json"
    path.write_text(json.dumps([dict.fromkeys("abc", 1)] * 5))
    assert pe.read_table(path).shape == (5, 3)
    path.write_text(json.dumps([dict.fromkeys("abcd", 1)] * 2))
    with pytest.raises(pe.InputError, match=r"limit (of|is) 3"):
        pe.read_table(path)


@pytest.mark.parametrize("settings", [1, 2, 3, 4])
def test_the_header_is_found_below_any_number_of_settings_and_a_gap(settings, tmp_path):
    above = "".join(f"{name},120\n" for name in ["Samples", "Rate", "Gain", "Offset"][:settings])
    path = tmp_path / "export.csv"
    path.write_text(above + "\nsite,level\n" + "".join(f"s{row},{row}.5\n" for row in range(30)))
    found = pe.read_table(path)
    assert found.columns.tolist() == ["site", "level"]
    assert found["level"].tolist() == [row + 0.5 for row in range(30)]


def test_whole_numbers_stay_apart_as_labels_while_a_float_holds_them():
    cells = pd.Series([2.0**53 - 2, 2.0**53 - 1, 1e20, 3.0, 0.1 + 0.2])
    assert spelled(cells, "id").distinct == ["9007199254740990", "9007199254740991", "1e+20", "3", "0.3"]


@pytest.mark.parametrize(
    ("line", "cells"),
    [('"a,b', ['"a', "b"]), ('"a"x,"b,c"', ["ax", "b,c"]), ('"a"x,"b', ['"a"x', '"b'])],
)
def test_in_a_broken_row_quotation_marks_are_text_unless_they_pair_up(line, cells):
    assert _split_alone(line, ",") == cells


@pytest.mark.parametrize(("cells", "is_remarked"), [("007 12 13", True), ("007 Ann Bob Cy", False)])
def test_only_a_column_of_numbers_is_said_to_be_kept_as_labels(cells, is_remarked):
    table = parse_table("name,level\n" + "".join(f"{cell},1.5\n" for cell in cells.split()))
    values, notes = table.labels("name", "group")
    assert values.tolist() == cells.split()
    assert any("kept as labels" in note for note in (*table.column("name", "group").notes, *notes)) == is_remarked
