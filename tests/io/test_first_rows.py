"""First rows that may be data or headings, and columns that the two releases read differently."""

import numpy as np
import pandas as pd
import pytest

from propest import analyses
from propest._core.notes import has_kind, warnings_in
from propest.analyses.measurements.columns import require_no_doubt
from propest.io.table import parse_table

RNG = np.random.default_rng(6)
DEPTHS = RNG.normal(40, 9, (20, 3)).round(1).tolist()
BEARINGS = RNG.integers(0, 360, 60)


def table_of(first, pattern):
    rows = (pattern.format(*row, i=i, side=("east", "west")[i % 2], n=3000 + 37 * i) for i, row in enumerate(DEPTHS))
    return parse_table("\n".join([first, *rows]))


@pytest.mark.parametrize(
    ("first", "pattern", "is_header", "is_in_doubt"),
    [
        ("site,2.5,5,10", "s{i},{0},{1},{2}", True, True),
        ("plot,30,40", "{side},{0},{1}", True, True),
        ("depth,10,20,30", "{i},{0},{1},{2}", True, True),
        ("450,500,550", "{0},{1},{2}", True, True),
        ("1950\t2000", "{n}\t{n}", True, True),
        ("a,1950,2000", "{side},{n},{n}", True, True),
        ("0,1", "{0},{1}", True, True),
        ("side,<5,>5", "{side},{n},{n}", True, True),
        ("side,07:30,08:00", "{side},{0},{1}", True, False),
        ("side,2019,2020", "{side},{0},{1}", True, False),
        ("plot,10,5,20", "{side},{0},{1},{2}", False, True),
        ("dose,5", "{side},{0}", False, True),
        ("east,1950,2000", "{side},{n},{n}", False, False),
        ("s99,30.1,35.2,44.4", "s{i},{0},{1},{2}", False, False),
        ("07:30,41.5", "08:{i:02},{0}", False, False),
        ("mass,mass", "{0},{1}", True, False),
        ("m;m;m", "{0};{1};{2}", True, False),
        ("side,side", "{side},{side}", True, False),
        ("name,name", "a{i},b{i}", True, False),
    ],
)
def test_a_first_row_is_never_misjudged_in_silence(first, pattern, is_header, is_in_doubt):
    table = table_of(first, pattern)
    assert table.rows == 21 - is_header
    assert first.startswith(next(iter(table.columns))) == is_header
    assert has_kind(warnings_in(table.notes), "header") == is_in_doubt


def test_a_column_under_two_rows_of_headings_answers_to_its_own():
    table = table_of("Wet,Wet,Dry\nmass,length,mass", "{0},{1},{2}")
    assert (table.heading("length"), table.heading("mass")) == ("Wet length", "mass")


@pytest.mark.parametrize("pattern", ["{0},{1}", "A{i},B{i}"])
def test_a_merged_title_above_a_header_is_still_a_title(pattern):
    assert list(table_of("Survey,Survey\nleft,right", pattern).columns) == ["left", "right"]


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        (["2008-09", "2009-10", "2010-11"], "O"),
        (["2010/11", "2013/14", "2014/15", "2010-2011"], "O"),
        (["1999-00", "2000-01"], "O"),
        (["2001-05", "2006-10", "2011-15"], "O"),
        (["2010-10", "2010-11", "2010-12"], "M"),
        (["2009-11", "2010-11", "2011-11"], "M"),
        (["2010-11", "2010-12", "2010-13"], "M"),
    ],
)
def test_seasons_are_labels_and_months_are_dates(cells, kind):
    values = parse_table("when,n\n" + "".join(f"{cell},1\n" for cell in cells)).column("when").values
    assert values.dtype.kind == kind


def test_padded_digits_are_numbers_where_numbers_are_needed():
    table = parse_table("id,bearing\n" + "".join(f"{i + 1:03},{value:03}\n" for i, value in enumerate(BEARINGS)))
    assert table.to_frame()["id"][0] == "001"
    require_no_doubt(table, counts=False)
    binned = analyses.histogram(table)
    assert (binned.column, binned.values.tolist()) == ("bearing", BEARINGS.tolist())
    assert any("read as numbers" in note for note in binned.notes)
    assert analyses.series(table).y.tolist() == BEARINGS.tolist()
    counts = parse_table("n\n045\n120\n007\n")
    assert analyses.histogram(counts, counts=True).histogram.counts.tolist() == [45, 120, 7]


@pytest.mark.parametrize("other", ["0{n}", "07:{i:02}"])
def test_digits_and_times_are_no_rivals_of_a_measurement(other):
    table = table_of("mass,other", "{n}," + other)
    require_no_doubt(table, counts=False)
    assert analyses.histogram(table).column == analyses.series(table).y_name == "mass"


@pytest.mark.parametrize(("heading", "is_numeric"), [("bearing", True), ("postcode", False)])
def test_a_classifier_learns_from_padded_digits(heading, is_numeric):
    rows = "".join(f"{value:03},{'07:30' if value < 180 else '19:00'}\n" for value in BEARINGS.tolist() * 2)
    fitted = analyses.labelled_cases(parse_table(f"{heading},shift\n{rows}"), label="shift", features=[heading]).fit()
    unseen = analyses.classify(parse_table(f"{heading}\n061\n299\n"), fitted).prediction
    assert list(fitted.classes) == ["07:30", "19:00"]
    assert (abs(pd.Series(unseen.probability) - [0, 1]) < 0.2).all() == is_numeric
