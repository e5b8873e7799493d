import bz2
import contextlib
import datetime
import gzip
import io
import json
import lzma
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from propest import cli
from propest._core import limits
from propest._core.errors import InputError
from propest.io.containers import open_source
from propest.io.options import ReadOptions
from propest.io.table import parse_table

TEXT = b"site,mass\nBern,1.5\nChur,2.5\n"
ROWS = [["site", "mass"], ["Bern", 1.5], ["Chur", 2.5]]
FRAME = pd.DataFrame(ROWS[1:], columns=ROWS[0])
SPREADSHEET = "application/vnd.oasis.opendocument.spreadsheet"


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(rows=ROWS, merged=(), **cells):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
    for span in merged:
        book.active.merge_cells(span)
    book.save(file)
    return file.getvalue()


def strict_xlsx():
    with zipfile.ZipFile(io.BytesIO(xlsx())) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for space in ("spreadsheetml/2006/main", "officeDocument/2006/relationships"):
        old, new = f"schemas.openxmlformats.org/{space}", f"purl.oclc.org/ooxml/{space.replace('2006/', '')}"
        parts = {name: content.replace(old, new) for name, content in parts.items()}
    return zipped(parts)


def xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for place, cell in np.ndenumerate(np.array(ROWS, dtype=object)):
        sheet.write(*place, cell)
    book.save(file)
    return file.getvalue()


def ods(repeats=1):
    def cell(value):
        kind = "string" if isinstance(value, str) else "float"
        stated = f'office:{"string-" if kind == "string" else ""}value="{value}"'
        return f'<table:table-cell table:number-columns-repeated="{repeats}" office:value-type="{kind}" {stated}/>'

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    rows = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    content = f'<office:spreadsheet><table:table table:name="Data">{rows}{padding}</table:table></office:spreadsheet>'
    return zipped({"mimetype": SPREADSHEET, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


FORMATS = {
    "gzip": gzip.compress(TEXT),
    "zip": zipped({"a/table.csv": TEXT, "README.txt": "About", "__MACOSX/a/._table.csv": "x"}),
    "xlsx": xlsx(),
    "zipped xlsx": zipped({"book.xlsx": xlsx()}),
    "strict xlsx": strict_xlsx(),
    "xls": xls(),
    "ods": ods(),
    "parquet": FRAME.to_parquet(),
    "json lines": FRAME.to_json(orient="records", lines=True).encode(),
    "json rows": json.dumps(ROWS).encode(),
    "wrapped json": b'{"count": 2, "rows": %s}' % FRAME.to_json(orient="records").encode(),
    **{f"json {orient}": FRAME.to_json(orient=orient).encode() for orient in ("records", "columns")},
}


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_table(name):
    assert parse_table(FORMATS[name]).to_frame().to_dict("list") == FRAME.to_dict("list")


@pytest.mark.parametrize("name", ["gzip", "zip", "xlsx", "ods", "parquet", "json records"])
def test_a_damaged_file_is_read_or_refused(name):
    data, rng = FORMATS[name], np.random.default_rng(0)
    with pytest.raises(InputError, match="not a readable"):
        parse_table(data[: len(data) // 2])
    for place in rng.integers(len(data), size=15):
        with contextlib.suppress(InputError):
            assert parse_table(data[:place] + b"\xff" + data[place + 1 :]).rows > 0


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"%PDF-1.7\n1,2\n", "PDF"),
        (b"\x89PNG\r\n", "image"),
        (b"$FL2@(#) SPSS", "SPSS"),
        (b"<stata_dta><header>", "Stata"),
        (gzip.compress(b"RDX3\nX\n"), "R data"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\x89HDF\r\n", "HDF5"),
        (b"\n<!DOCTYPE html><table>", "HTML"),
        (bz2.compress(TEXT), "bz2"),
        (lzma.compress(TEXT), "xz"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        (zipped({"a.csv": TEXT, "b.csv": TEXT}), "a.csv, b.csv"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_refused_by_name(data, name):
    with pytest.raises(InputError, match=f"{name}.*(Save|Unpack)"):
        open_source(data, ReadOptions())


@pytest.mark.parametrize("text", [b"<0.5\n1\n", b"[mm],[kg]\n1,2\n", b"BMI,age\n1,2\n", b"PAR1,PAR2\n1,2\n"])
def test_text_that_resembles_a_format_is_text(text):
    assert open_source(text, ReadOptions()) == text


def test_limits_apply_to_the_unpacked_size(monkeypatch):
    for data in (xlsx(XFD1048576=1), ods(repeats=5000)):
        with pytest.raises(InputError, match=r"limit of .* cells"):
            parse_table(data)
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 10**6)
    for data in (gzip.compress(TEXT * 10**5), zipped({"a.csv": TEXT * 10**5})):
        with pytest.raises(InputError, match="unpacks to more than"):
            parse_table(data)


def test_merged_headings_are_filled_across_but_titles_are_not():
    rows = [["Title"], ["site", "mass"], ["Bern", 1, 2]]
    grid = open_source(xlsx(rows, merged=["A1:C1", "B2:C2"]), ReadOptions()).grid("Sheet")
    assert grid == [["Title", None, None], ["site", "mass", "mass"], ["Bern", 1, 2]]


def test_a_merged_label_names_each_of_its_rows():
    rows = [["site", 2019], [None, "low", "high"], ["Bern", 1, 2], [None, 3, 4]]
    grid = open_source(xlsx(rows, merged=["A1:A2", "B1:C1", "A3:A4"]), ReadOptions()).grid("Sheet")
    assert grid == [["site", 2019, 2019], [None, "low", "high"], ["Bern", 1, 2], ["Bern", 3, 4]]


def test_formulas_without_values_and_errors_are_named():
    table = parse_table(xlsx([["mm", "cm"], *([value, "=A2/10"] for value in (1, 2, "#DIV/0!", 4))]))
    with pytest.raises(InputError, match="'cm' holds formulas with no stored value"):
        table.column("cm")
    assert table.column("mm").notes == ("1 cell(s) of 'mm' ('#DIV/0!') hold errors, and count as missing.",)


def test_parquet_keeps_its_types_and_needs_pyarrow(monkeypatch):
    day = pd.Timestamp(datetime.datetime(2024, 2, 1), tz="UTC")
    typed = {"day": [day, day], "n": pd.array([1, None]), "kind": pd.Categorical(["a", "b"]), "tags": [[1], [2, 3]]}
    data = pd.DataFrame(typed).to_parquet()
    assert [dtype.kind for dtype in parse_table(data).to_frame().dtypes] == ["M", "f", "O", "O"]
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match="needs the package pyarrow"):
        parse_table(data)


@pytest.mark.parametrize("command", cli.COMMANDS)
def test_help_survives_a_narrow_encoding(command, monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", pipe)
    with pytest.raises(SystemExit, match="0"):
        cli.main([command, "--help"])
    assert pipe.buffer.getvalue().startswith(b"usage: propest")
