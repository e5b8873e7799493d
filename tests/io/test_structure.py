"""Headers, comments, footers and quoting: which rows are data."""

import csv
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe
from propest.io.options import ReadOptions
from propest.io.table import parse_table

LENGTHS = np.round(np.random.default_rng(3).normal(50, 8, 30), 1).tolist()


def rows(pattern):
    return "".join(pattern.format(i=i + 1, v=v) + "\n" for i, v in enumerate(LENGTHS))


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line)
    book.save(file)
    return file.getvalue()


PLAIN, SITES, ALIGNED = rows("{i},{v}"), rows("s{i},{v}"), rows("  {i}   {v}")
LAYOUTS = {
    "all quoted": ('"date","x"\n' + rows('"1991-01-{i:02d}","{v}"'), ["date", "x"], 0),
    "dates quoted": ('"date","x"\r\n' + rows('"1991-01-{i:02d}",{v}'), ["date", "x"], 0),
    "hash in a cell": ("note,x\n" + rows('"seen twice\n#{i} is bent",{v}'), ["note", "x"], 0),
    "hash labels": ("#,x\n" + rows("#{i},{v}"), ["#", "x"], 0),
    "years": ("region,2019,2020\n" + rows("r{i},{v},{v}"), ["region", "2019", "2020"], 0),
    "years beside numbers": ("id,2019,2020\n" + rows("{i},{v},{v}"), ["id", "2019", "2020"], 0),
    "numbered columns": ("0,1,2\n" + rows("{v},{v},{v}"), ["0", "1", "2"], 0),
    "no header": (SITES, ["column 1", "column 2"], 0),
    "title and no header": ("Lengths\n" + PLAIN, ["column 1", "column 2"], 1),
    "wrapped heading": ('id,"x\n(mm)"\n' + PLAIN, ["id", "x (mm)"], 0),
    "percent comments": ("% Gauge 7, east bank\n% Values are provisional\n% Day   x\n" + ALIGNED, ["Day", "x"], 2),
    "prose": ("Gauge 7 on the east bank\nValues are provisional\n" + ALIGNED, ["column 1", "column 2"], 2),
    "title with a comma": ("Survey, by hand\nid,x\n" + PLAIN, ["id", "x"], 1),
    "settings": ("Samples,30\nRate,5\n\nid,x\n" + PLAIN, ["id", "x"], 2),
    "a line of sizes": ("30,4\n" + rows("{i},{v},1,2"), [f"column {n}" for n in (1, 2, 3, 4)], 1),
    "units": ("t,x\ns,mm\n" + PLAIN, ["t", "x"], 1),
    "levels": (
        "Price,Close,High\nTicker,A,A\nDate,,\n" + rows("2020-01-{i:02d},{v},9"),
        ["Date", "Close A", "High A"],
        0,
    ),
    "row names": ('"x"\n' + rows('"r{i}" {v}'), ["row", "x"], 0),
    "footnotes": ("id,x\n" + PLAIN + "\nSource: survey of 2018, table 4\n* provisional, see text\n", ["id", "x"], 2),
    "footnote with a year": ("site,x\n" + SITES + "\nSource: the survey, 2018\n", ["site", "x"], 1),
    "wide footnote": ("site,x\n" + SITES + "\nMeasured by hand, twice, at noon, in May\n", ["site", "x"], 1),
    "total": ("site,x\n" + SITES + f"Total,{sum(LENGTHS):.1f}\n", ["site", "x"], 1),
    "mean and sd": ("site,x\n" + SITES + f"Average,{np.mean(LENGTHS):.2f}\nSD,8\n", ["site", "x"], 2),
    "comment within": ("id,x\n" + PLAIN.replace("\n9,", "\n# moved, then, again\n9,"), ["id", "x"], 1),
    "header again": ("id,x\n" + PLAIN.replace("\n9,", "\nid,x\n9,"), ["id", "x"], 1),
    "empty rows": ("id,x\n" + PLAIN.replace("\n9,", "\n\n,\n9,"), ["id", "x"], 2),
    "stray quotes": ("part\tx\n" + rows("p{i}\t{v}").replace("p4", '"big').replace("p20", '12"'), ["part", "x"], 0),
    "unclosed quote": ("part,x\n" + SITES.replace("s4", '"big'), ["part", "x"], 0),
    "separators in remarks": ("note,x\n" + rows("a;{i};7|8|9,{v}"), ["note", "x"], 0),
    "markdown": ("| id | x |\n|---|---|\n" + rows("| {i} | {v} |"), ["id", "x"], 1),
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_the_data_come_whole_and_every_other_row_is_counted(kind):
    content, names, left_out = LAYOUTS[kind]
    table = parse_table(content)
    assert list(table.columns) == names
    assert table.column(names[1]).values.tolist() == LENGTHS
    assert sum(int(note.split()[2]) for note in table.notes) == left_out


@pytest.mark.parametrize("at", [8, 800, 2500])
def test_a_late_row_is_treated_like_an_early_one(at):
    lines = [f"T{i % 3},{i}" for i in range(4000)]
    lines[at] = f"#3,{at}"
    lines.insert(at, "# drained, then, refilled")
    table = parse_table("tank,level\n" + "\n".join(lines))
    assert table.column("level").values.tolist() == list(range(4000))
    assert table.notes == ("Left out 1 row(s) of comments: '# drained then refilled'.",)


@pytest.mark.parametrize("grades", [["poor", "average", "good"], ["poor", "fair", "good"]])
def test_average_is_a_label_unless_it_holds_the_average(grades):
    text = "".join(f"{grade},{value}\n" for grade, value in zip(grades * 10, LENGTHS, strict=True))
    assert parse_table(f"grade,x\n{text}average,71.5\n").rows == 31


def test_rows_of_gaps_and_stray_text_stay_rows():
    table = parse_table("site,x\nBern,broken\n" + rows("Bern,{v}") + "NA,NA\nChur,not yet measured\n")
    assert (list(table.columns), table.rows, table.notes) == (["site", "x"], 33, ())


def test_a_row_with_too_many_cells_is_refused():
    with pytest.raises(pe.InputError, match=r"'s9, extra, .*more cells than the header"):
        parse_table("site,x\n" + SITES.replace("s9,", "s9,extra,"))


def test_labels_at_the_end_of_a_column_of_numbers_are_no_footnotes():
    cards = "".join(f"{rank},Heart,yes\n" for rank in [*range(2, 11), *"JQKA"])
    assert parse_table("rank,suit,red\n" + cards).rows == 13


def test_quoted_labels_between_spaces():
    assert parse_table('"a" "b"\n"St Gallen" "x"\n"Bern" "y"\n').column("a").values.tolist() == ["St Gallen", "Bern"]


def test_the_header_option_counts_lines():
    table = parse_table('"A title\non two lines"\n1,2\n' + PLAIN, ReadOptions(header=3))
    assert (list(table.columns), table.rows) == (["1", "2"], 30)


def test_a_doubt_stops_only_a_use_of_that_column(tmp_path):
    (tmp_path / "t.csv").write_text("visit,x\n" + rows("03/04/2020,{v}"))
    with pytest.warns(UserWarning, match="Set the dates option"):
        frame = pe.read_table(tmp_path / "t.csv")
    assert (frame.visit[0], frame.x.tolist()) == ("03/04/2020", LENGTHS)


def test_another_letter_case_serves_when_it_leaves_no_choice():
    table = parse_table("LENGTH,Mass,MASS\n" + rows("{v},1,2"))
    assert table.values("length")[0].tolist() == LENGTHS
    with pytest.raises(pe.InputError, match="no column 'mass'"):
        table.column("mass")


@pytest.mark.parametrize("cover", [[["Lengths of 2018"], ["See the next sheet"]], [["Author", "A"], ["Year", 2018]]])
def test_a_sheet_is_judged_like_text_and_a_cover_is_passed_over(cover):
    data = [["Lengths"], [], ["id", "x"], *enumerate(LENGTHS), ["Total", 9], [], ["Source: a survey"]]
    table = parse_table(workbook(About=cover, Data=data))
    assert table.column("x").values.tolist() == LENGTHS
    assert (table.sheets, len(table.notes)) == (("Data", "About"), 4)


WORDS = st.sampled_from(
    ["oak", "élm", "#3", "a,b", "c;d", 'a 5" pipe', '"so"', "x\ny", "p\n# q, r", "u|v", "t\tu", "7 up"]
)
COLUMNS = st.sampled_from([WORDS, st.integers(-999, 999), st.integers(-9999, 9999).map(lambda n: n / 4 + 0.1875)])


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    data=st.data(),
    separator=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    end=st.sampled_from(["\n", "\r\n"]),
    title=st.sampled_from(["", "Survey of 2024\n\n", "# exported, by hand\n# v2\n", "Trees\n"]),
    footer=st.sampled_from(["", "\nSource: a survey, table 4\n", "* provisional\n", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    repeats=st.sampled_from([1, 1, 1, 1, 1, 3, 3, 300]),
)
def test_random_tables_in_random_dialects_come_back_whole(
    data, separator, quoting, end, title, footer, encoding, repeats
):
    kinds = data.draw(st.permutations([st.integers(0, 999), *data.draw(st.lists(COLUMNS, min_size=1, max_size=4))]))
    body = data.draw(st.lists(st.tuples(*kinds), min_size=4, max_size=12)) * repeats
    names = ["größe", "site name", "n", "mass, wet", "y"][: len(kinds)]
    file = io.StringIO()
    csv.writer(file, delimiter=separator, quoting=quoting, lineterminator=end).writerows([names, *body])
    frame = parse_table((title + file.getvalue() + footer).encode(encoding)).to_frame()
    assert list(frame) == names
    assert list(frame.itertuples(index=False, name=None)) == body
