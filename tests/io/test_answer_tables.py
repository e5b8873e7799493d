"""Survey exports, tables of words, totals and merged cells."""

import csv
import io

import openpyxl
import pytest
import xlwt

from propest._core.notes import has_kind, warnings_in
from propest.io.options import ReadOptions
from propest.io.table import parse_table


def text(rows, encoding="utf-8", **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue().encode(encoding)


def utf16_tabs(rows):
    return text(rows, "utf-16", delimiter="\t")


def all_quoted(rows):
    return text(rows, quoting=csv.QUOTE_ALL)


def xlsx(rows, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for span in merged:
        book.active.merge_cells(span)
    book.save(file)
    return file.getvalue()


SWIMS = ["Yes", "No", "No", "Yes", "No", "No"]
TOWNS = ["East", "West"] * 3


def answers(*before):
    return [
        [*(cell.format(row + 1) for cell in before), *pair] for row, pair in enumerate(zip(SWIMS, TOWNS, strict=True))
    ]


DAY, SWIM, TOWN = "2024-03-0{} 10:00:00", "Do you swim?", "Which town,\nif any?"
IDS = ['{"ImportId":"startDate","timeZone":"Z"}', '{"ImportId":"QID7"}', '{"ImportId":"QID9"}']
CODES, QUESTIONS = ["StartDate", "Q1", "Q2"], ["Start Date", SWIM, TOWN]
EXPORTS = {
    "qualtrics": [CODES, QUESTIONS, IDS, *answers(DAY)],
    "qualtrics of words": [CODES[1:], QUESTIONS[1:], IDS[1:], *answers()],
    "qualtrics in two rows": [CODES, QUESTIONS, *answers(DAY)],
    "legacy qualtrics": [["V1", "Q1", "Q2"], ["ResponseID", SWIM, TOWN], *answers("R_{}x")],
    "codes and questions": [CODES[1:], QUESTIONS[1:], *answers()],
    "surveymonkey": [["Respondent ID", SWIM, TOWN], ["", "Response", "Open-Ended Response"], *answers("50{}")],
    "surveymonkey of words": [[SWIM, TOWN], ["Response", "Response"], *answers()],
    "redcap": [["Record ID", "Pets (choice=Cat)", SWIM, TOWN], *answers("{}", "Checked")],
    "google forms": [["Timestamp", SWIM, TOWN], *answers("2024/03/0{} 9:15:02 AM GMT+1")],
    "microsoft forms": [["ID", "Start time", "Name", SWIM, TOWN], *answers("{}", "3/1{}/24 9:15:02", "")],
    "limesurvey": [["Response ID", "Last page", "Pets [Cat]", SWIM, TOWN], *answers("{}", "1", "N/A")],
    "typeform": [["#", SWIM, TOWN], *answers("k{}zq")],
    "a hash above words": [["# of visits", SWIM, TOWN], *answers("few")],
    "a hash above numbers": [["# of visits", SWIM, TOWN], *answers("{}")],
    "a percent sign": [["% done", SWIM, TOWN], *answers("{}0")],
    "a blank heading": [["", SWIM, TOWN], *answers("r{}")],
}


@pytest.mark.parametrize("save", [text, utf16_tabs, all_quoted, xlsx])
@pytest.mark.parametrize("kind", EXPORTS)
def test_an_export_gives_each_respondent_once(kind, save):
    table = parse_table(save(EXPORTS[kind]))
    assert table.labels(SWIM)[0].tolist() == SWIMS
    assert table.labels(TOWN)[0].tolist() == TOWNS
    assert not warnings_in(table.notes)
    assert len(table.notes) == (len(EXPORTS[kind]) > 7)


@pytest.mark.parametrize(("header", "name"), [(None, "Q1"), (1, "Q1"), (2, SWIM)])
def test_a_column_answers_to_each_row_of_its_header(header, name):
    table = parse_table(text(EXPORTS["qualtrics"]), ReadOptions(header=header))
    assert (table.heading("q1"), table.heading(SWIM), table.rows) == (name, name, 6)


def test_earlier_names_serve_and_shared_ones_do_not():
    table = parse_table(text([CODES, ["Start Date", "Why?", "Why?"], IDS, *answers(DAY)]))
    assert (table.heading(f"Why? {IDS[1]}"), table.heading("Why?")) == ("Q1", "Why?")


@pytest.mark.parametrize("merged", [None, [], ["A1:B1", "C1:D1"]])
def test_options_are_named_after_their_question(merged):
    rows = [["Pets?", "", "Rate", ""], ["Cat", "Dog", "Food", "Staff"]]
    rows += [["Cat", "", "Good", "Bad"], ["Cat", "Dog", "Bad", "Bad"], ["", "Dog", "Good", "Good"]]
    table = parse_table(text(rows) if merged is None else xlsx(rows, merged))
    assert list(table.columns) == ["Pets?: Cat", "Pets?: Dog", "Rate: Food", "Rate: Staff"]
    assert table.labels("Staff")[0].tolist() == ["Bad", "Bad", "Good"]


@pytest.mark.parametrize(
    "content",
    [
        "patient,outcome\nA,Response\nB,Stable\nC,Stable\n",
        "outcome\nResponse\nNo response\nNo response\n",
        "Q1,Q2\nfine by me,too long\nno idea,good\nmaybe,bad\n",
        "Bus,Train\nBus,\nBus,Train\n,Train\n",
    ],
)
def test_an_ordinary_first_answer_is_no_header(content):
    table = parse_table(content)
    assert (list(table.columns), table.rows, table.notes) == (content.split("\n")[0].split(","), 3, ())


@pytest.mark.parametrize(
    ("content", "rows"),
    [("yes no yes no", 4), ("yes no no", 3), ("red,a blue,b red,b blue,a", 4), ("Ann,tea Bo,milk Cy,tea", 2)],
)
def test_a_first_row_that_recurs_is_data_or_in_doubt(content, rows):
    table = parse_table(content.replace(" ", "\n"))
    assert table.rows == rows
    assert has_kind(warnings_in(table.notes), "header")


@pytest.mark.parametrize(
    ("body", "rows", "is_doubtful"),
    [
        ("A,12, B,28, Total,40,", 2, False),
        ("A,0, B,0, Total,0,", 2, False),
        ("A,33%, B,33%, C,33%, Total,100%,", 3, False),
        ('A,"1,200.5", B,900, Total,"2,100.5",', 2, False),
        ("A,1, B,2, Subtotal,3, C,4, Total,7,", 4, False),
        ("A,3,no A,4,yes Total,7,", 2, False),
        ("A,3, B,4, Total,8,", 3, True),
        ("Partial,0, Partial,1, Total,1,", 3, True),
        ("Partial,1,no Partial,2,yes Total,3,no", 3, True),
        ("Partial,1, Partial,2, Total,3, Total,6,", 4, False),
    ],
)
def test_only_a_row_that_holds_the_sums_is_a_total(body, rows, is_doubtful):
    table = parse_table("kind,n,infected\n" + body.replace(" ", "\n"))
    assert (table.rows, has_kind(table.notes, "doubtful-total")) == (rows, is_doubtful)


@pytest.mark.parametrize("arms", [("Gel", "Cream"), (10, 20)])
def test_a_merged_cell_names_each_of_its_rows(arms):
    rows = [["arm", "healed"], [arms[0], "yes"], [None, "no"], [arms[1], "yes"], [None, "no"], [None, "no"]]
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, "arm")
    sheet.write_merge(1, 2, 0, 0, arms[0])
    sheet.write_merge(3, 5, 0, 0, arms[1])
    for place, row in enumerate(rows):
        sheet.write(place, 1, row[1])
    book.save(file)
    for table in map(parse_table, [xlsx(rows, ["A2:A3", "A4:A6"]), file.getvalue()]):
        assert table.column("arm").values.tolist() == [arms[0]] * 2 + [arms[1]] * 3
        assert len(table.notes) == 1
        assert has_kind(table.notes, "merged-numbers") == (arms[0] == 10)


def test_padded_quoted_cells_are_split_at_the_commas():
    rows = [["", "Overall"], ["n", "  420"], ["age (mean (SD))", " 61.20 (7.10)"], ["smoker = 1 (%)", "  105 (25.0) "]]
    table = parse_table(all_quoted([*rows, ["moved = 1 (%)", "   21 ( 5.0) "]]))
    assert table.labels("Overall")[0].tolist() == ["420", "61.20 (7.10)", "105 (25.0)", "21 ( 5.0)"]


@pytest.mark.parametrize(
    ("content", "kinds"),
    [
        (b"x,y\n1,1\n2,oops\n3,4\n4,5\n", ["stray-text"]),
        (b"x,y\n1,1.1\n2,1.10\n3,1.9\n", ["joined-spellings"]),
        (b"x,y\n1,1\n2,1.0\n\n3,NA\n", []),
        (b"x,y\ncaf\xe9,1\ntea,2\n", ["encoding"]),
        (b"1950;2000\n3100;2600\n2900;4100\n", ["header"]),
    ],
)
def test_what_may_make_a_result_wrong_is_a_warning(content, kinds):
    assert [note.kind for note in warnings_in(parse_table(content).all_notes())] == kinds
