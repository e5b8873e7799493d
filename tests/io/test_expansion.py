"""Small files that expand to large tables, lines at their limit, and labels that could break an export."""

import csv
import gzip
import io
import json
import zipfile

import pandas as pd
import pyarrow as pa
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from propest._core import limits
from propest._core.errors import InputError
from propest.io import delimited, json_rows, steps
from propest.io.decoding import decode
from propest.io.export import to_csv
from propest.io.records import LONGEST_LINE
from propest.io.table import parse_table
from tests.io.test_containers import SPREADSHEET, xlsx, zipped

LIMIT = 1_000_000
TEXT = "lorem ipsum " * 833 + "ends"
MAIN = 'xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'


def with_sheet(rows, strings=""):
    with zipfile.ZipFile(io.BytesIO(xlsx())) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = f"<x:worksheet {MAIN}><x:sheetData>{rows}</x:sheetData></x:worksheet>"
    parts["xl/sharedStrings.xml"] = f"<x:sst {MAIN}>{strings}</x:sst>"
    return zipped(parts)


def shared_xlsx(copies):
    """With prefixes, single quotes and no addresses, as some programs write it."""
    strings = f"<x:si><x:t>a</x:t></x:si><!-- <x:si> --><x:si><x:r><x:t>{TEXT}</x:t></x:r></x:si>"
    return with_sheet("".join(f"<x:row><x:c t='s'><x:v>{at}</x:v></x:c></x:row>" for at in [0] + [1] * copies), strings)


def merged_xlsx(copies):
    return xlsx([["a", "n"], [TEXT, 0], *([None, at] for at in range(1, copies))], merged=[f"A2:A{copies + 1}"])


def shared_xls(copies):
    """Its texts run over several records, with letters of both widths."""
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for row, text in enumerate(["a", *[TEXT] * copies]):
        sheet.write(row, 0, text)
        sheet.write(row, 1, "ж" * 4500 + str(row) if row < 2 else row)
    book.save(file)
    return file.getvalue()


def repeated_ods(copies, text=TEXT):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    rows = row.format(1, cell.format("a")) + row.format(copies, cell.format(text))
    content = f'<office:spreadsheet><table:table table:name="Data">{rows}</table:table></office:spreadsheet>'
    return zipped({"mimetype": SPREADSHEET, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def as_parquet(column, **how):
    file = io.BytesIO()
    parquet.write_table(pa.table({"a": column}), file, **how)
    return file.getvalue()


REPEATERS = {
    "xlsx": shared_xlsx,
    "merged cell": merged_xlsx,
    "xls": shared_xls,
    "ods": repeated_ods,
    "ods spaces": lambda copies: repeated_ods(copies, 'x<text:s text:c="9998"/>x'),
    "parquet": lambda copies: as_parquet([TEXT] * copies, row_group_size=40),
    "parquet categories": lambda copies: as_parquet(pa.array([TEXT] * copies).dictionary_encode()),
    "parquet large texts": lambda copies: as_parquet(pa.array([TEXT] * copies, pa.large_string())),
    "parquet lists": lambda copies: as_parquet([[{"b": TEXT}]] * copies),
    "parquet fixed width": lambda copies: as_parquet(pa.array([TEXT.encode()] * copies, pa.binary(len(TEXT)))),
    "parquet shared starts": lambda copies: as_parquet(
        [TEXT] * copies, use_dictionary=False, column_encoding="DELTA_BYTE_ARRAY"
    ),
}


@pytest.mark.parametrize("kind", REPEATERS)
def test_text_counts_as_often_as_it_is_repeated(kind, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", LIMIT)
    fitting = LIMIT // len(TEXT)
    assert parse_table(REPEATERS[kind](fitting - 2)).rows == fitting - 2
    with pytest.raises(InputError, match="limit of 1 MB of text"):
        parse_table(REPEATERS[kind](fitting + 1))


def test_a_far_cell_is_caught_without_an_address_and_in_an_xls_file():
    book, file = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("Data").write(65_535, 255, 1)
    book.save(file)
    unaddressed = with_sheet(f'<x:row r="1000000">{"<x:c/>" * 999}<x:c><x:v>1</x:v></x:c></x:row>')
    for data in (file.getvalue(), unaddressed):
        with pytest.raises(InputError, match="limit of 10,000,000 cells"):
            parse_table(data)


@pytest.mark.parametrize(
    "packed",
    [
        gzip.compress(b"a,b\n" + b"1,2\n" * 30_000),
        zipped({"a.csv": b"a\n1\n" + b"\n" * 60_000 + b"2\n"}),
        as_parquet([7] * 60_000),
        gzip.compress(b"[" + b"[1,2]," * 30_000 + b"broken"),
        gzip.compress(b'{"a": "\\\\", "b": 1}\n' * 60_000 + b"broken"),
    ],
    ids=["gzip", "zip", "parquet", "json", "json lines"],
)
def test_a_packed_file_of_too_many_cells_is_refused_before_it_is_parsed(packed, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 20_000)
    with pytest.raises(InputError, match=r"(limit of|more than) 20,000 cells"):
        parse_table(packed)


def test_commas_in_texts_and_varied_rows_are_no_cause_for_refusal(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 100)
    monkeypatch.setattr(steps, "_STEP_BYTES", 1001)
    assert parse_table(json.dumps([{"a": '\\",[' * 1000}] * 50)).rows == 50
    assert parse_table(gzip.compress(b"a\n" + b"".join(b"%d\n" % at for at in range(999)))).rows == 999


def test_half_an_emoji_in_json_is_marked():
    table = parse_table(json.dumps([{"a\ud83d": "x\ud83d"}, {"a\ud83d": "y😀"}]))
    assert table.to_frame().to_dict("list") == {"a?": ["x?", "y😀"]}


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text('a"\\],é', max_size=4),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text("ab", max_size=2), inner, max_size=3),
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(JSON, min_size=1, max_size=3))
def test_json_read_in_small_windows_equals_the_standard_reading(documents):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_rows, "_WINDOW", 12)
        assert list(json_rows._documents("\n".join(map(json.dumps, documents)))) == documents


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text("a\r\n", max_size=20))
def test_line_ends_are_the_same_in_any_number_of_steps(text):
    expected = (text + "a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(steps, "_STEP_BYTES", 2)
        assert decode(text.encode() + b"a", None).text == expected


@pytest.mark.parametrize("row", [0, 1500, 3000])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_the_limit_of_a_line_is_exact_wherever_it_stands(row, end):
    def with_line(length):
        lines = ["1,a"] * 3000
        lines.insert(row, "2," + "é" * (length - 2))
        return end.join(["n,text", *lines])

    assert parse_table(with_line(LONGEST_LINE)).rows == 3001
    with pytest.raises(InputError, match="limit of 100,000 characters"):
        parse_table(with_line(LONGEST_LINE + 1))


ASIDES = ["# moved", "  // a, b, c, d", '% 12" pipe', '"# quoted, too",', "#3,4", "#N/A,5", "id,x", "# Mar 3", "#"]


@pytest.mark.parametrize("label", ["{}", "s{}"])
@pytest.mark.parametrize("separator", ", \t")
def test_comments_and_repeated_headers_keep_to_the_fast_way(label, separator, monkeypatch):
    lines = [f"{label.format(at)},{at / 4}" for at in range(90)]
    lines[5::10] = ASIDES
    text = "\n".join(["id,x", *lines]).replace(", ", " ").replace(",", separator)
    with monkeypatch.context() as patch:
        patch.delattr(delimited, "body_of")
        fast = parse_table(text)
    monkeypatch.setattr(delimited, "_regular_body", lambda *_: None)
    slow = parse_table(text)
    pd.testing.assert_frame_equal(fast.to_frame(), slow.to_frame())
    assert fast.all_notes() == slow.all_notes()
    assert 81 < fast.rows < 85


@pytest.mark.parametrize("gap", ["\r", "\n", "\r\n", "\t", "\v", "\f", "\x1e", "\x85", "\u2028", ";", '"', ","])
def test_no_label_or_heading_splits_an_export(gap):
    label = f"east{gap}=1+1"
    frame = pd.DataFrame({label: [label, "west"], "kind": pd.Categorical([label, None]), "n": [-1, 2]})
    exported = to_csv(frame)
    rows = list(csv.reader(io.StringIO(exported, newline="")))
    assert rows == [[label, "kind", "n"], [label, label, "-1"], ["west", "", "2"]]
    assert exported.startswith('"east')
