import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from propest._core.errors import InputError
from propest._core.notes import has_kind, warnings_in
from propest.io import regular
from propest.io.columns import Column
from propest.io.options import ReadOptions
from propest.io.table import Table, parse_table


def regular_text(cells, **options):
    return parse_table("row;x\n" + "".join(f"{row};{cell}\n" for row, cell in enumerate(cells)), ReadOptions(**options))


def irregular_text(cells, **options):
    lines = "".join(f"{row};{cell}\n# checked\n" for row, cell in enumerate(cells))
    return parse_table("row;x\n" + lines, ReadOptions(**options))


def sheet(cells, **options):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("row", "x"), *enumerate(cells)]:
        book.active.append(row)
    book.save(file)
    return parse_table(file.getvalue(), ReadOptions(**options))


def records(cells, **options):
    return parse_table(json.dumps([{"row": row, "x": cell} for row, cell in enumerate(cells)]), ReadOptions(**options))


def listed(labels):
    assert labels.index.equals(pd.RangeIndex(len(labels)))
    return [None if pd.isna(label) else label for label in labels]


every_reader = pytest.mark.parametrize("read", [regular_text, irregular_text, sheet, records])


@every_reader
@pytest.mark.parametrize(
    "cells",
    [
        ["01", "02", "10", "1"],
        ["1.1", "1.10", "1.9", "1.1"],
        ["0", "1", "2", "3+", "<5"],
        ["10", "Placebo", "20", "10", "None"],
        ["13/40", "35%", "1-2", "7"],
        ["03/04/2020", "05/06/2020", "03/04/2020"],
        ["1,000", "1", "2,000", "1.000"],
        ["+", "-", "++", "-"],
        ["DE", "NA", "FR", "CH"],
    ],
)
def test_labels_keep_their_spelling(read, cells):
    table = read(cells)
    labels, notes = table.labels("X")
    assert listed(labels) == cells
    assert not warnings_in(notes)
    assert listed(table.first_labels("x", 3)) == cells[:3]
    assert listed(table.first_labels("x", 50)) == cells


@every_reader
def test_words_for_gaps_are_named_and_can_be_kept(read):
    table = read(["1", "ND", "2", "NA", "", "ND", "nd", "-", "3"])
    labels, notes = table.labels("x")
    assert listed(labels) == ["1", None, "2", None, None, None, None, None, "3"]
    assert notes == [
        "4 cell(s) of 'x' ('ND', 'nd', '-') count as missing, not as answers.",
        "1 cell(s) of 'x' ('NA') count as missing.",
    ]
    assert warnings_in(notes) == notes[:1]
    assert has_kind(notes, "gap-words")
    assert listed(table.labels("x", keep=["ND", "na"])[0]) == ["1", "ND", "2", "NA", None, "ND", None, None, "3"]


@every_reader
def test_the_missing_option_makes_gaps_without_a_note(read):
    labels, notes = read(["1", "-9", "None", "-9.0", "2"], missing=("-9", "None")).labels("x", keep=["None"])
    assert (listed(labels), notes) == (["1", None, None, None, "2"], [])


@every_reader
def test_a_whole_number_has_its_commoner_spelling(read):
    assert listed(read(["1.0", "1", " 1 ", "2.0", "2.00", "2", "2.0"]).labels("x")[0]) == ["1"] * 3 + ["2.0"] * 4


@pytest.mark.parametrize("read", [sheet, records])
def test_typed_cells_are_spelled_plainly(read):
    assert listed(read([10.0, 0.1 + 0.2, None, 20]).labels("x")[0]) == ["10", "0.3", None, "20"]
    assert listed(read([1, True, "1", "Placebo", 2.5]).labels("x")[0]) == ["1", "True", "1", "Placebo", "2.5"]


def test_the_types_of_parquet_are_spelled_plainly():
    frame = pd.DataFrame(
        {
            "single": np.array([0.1, 10, np.nan], np.float32),
            "whole": pd.array([2**60 + 1, 3, None], "Int64"),
            "day": pd.to_datetime(["2024-03-01", "2024-03-02", None]),
            "kind": pd.Categorical(["b", "a", None]),
        }
    )
    table = parse_table(frame.to_parquet())
    assert [listed(table.labels(name)[0]) for name in frame] == [
        ["0.1", "10", None],
        [str(2**60 + 1), "3", None],
        ["2024-03-01", "2024-03-02", None],
        ["b", "a", None],
    ]


@pytest.mark.parametrize("separator", [";", " ", "\t"])
def test_labels_line_up_with_the_rows_of_a_long_file(monkeypatch, separator):
    monkeypatch.setattr(regular, "_PIECE_CHARACTERS", 100)
    monkeypatch.setattr(regular, "_HEAD_ROWS", 50)
    sites = [f"{row % 7:02}" if not 100 < row < 150 else None for row in range(1500)]
    lines = [f"{row}{separator}{site}" if site else str(row) for row, site in enumerate(sites)]
    lines = [f"row{separator}site", *lines[:700], "", *lines[700:], f"Total{separator}4000"]
    table = parse_table("\n".join(lines))
    assert listed(table.labels("site")[0]) == sites
    assert listed(table.labels("row")[0]) == [str(row) for row in range(1500)]
    for rows in (0, 5, 40, 120):
        assert listed(table.first_labels("site", rows)) == sites[:rows]


def test_a_series_is_given_as_it_is():
    grades = pd.Series(pd.Categorical(["NA", "low"], ["low", "NA"], ordered=True), index=[7, 3])
    table = Table({"grade": Column(grades)}, 2)
    pd.testing.assert_series_equal(table.labels("grade")[0], grades.reset_index(drop=True))
    assert table.first_labels("grade", 1).dtype == grades.dtype


def test_an_unknown_column_is_blamed_on_its_argument():
    with pytest.raises(InputError, match="no column 'y'") as refusal:
        regular_text(["1", "2"]).labels("y", "by")
    assert refusal.value.argument == "by"
