"""A table's reading must not depend on how long it is, or on the line at which it starts."""

import json

import pandas as pd
import pytest

import propest as pe
from propest._core import limits
from propest.io.labels import spelled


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
