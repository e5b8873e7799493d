from propest import analyses
from propest._core.notes import has_kind
from propest.io.table import parse_table


def test_every_row_is_a_point_or_left_out_for_a_reason():
    rows = [f"{k},{k % 7}\n" for k in range(40)] + ["40,NA\n", "41,oops\n", "42,<1\n", "43,inf\n", "NA,3\n", "NA,NA\n"]
    found = analyses.series(parse_table("t,v\n" + "".join(rows)))
    assert (found.counted.rows, found.counted.cases, found.present.sum()) == (46, 40, 40)
    assert [each.number for each in found.counted.left_out] == [2, 1, 1, 1, 1]
    assert has_kind(found.warnings, "censored")


def test_row_names_are_passed_over_and_y_is_never_its_own_x():
    table = parse_table("rownames,time,value\n" + "".join(f"{k + 1},{1900 + k},{k % 7}\n" for k in range(9)))
    assert analyses.series(table).counted.columns == {"x": "time", "y": "value"}
    assert analyses.series(table, y="time").counted.columns == {"x": "the row number", "y": "time"}
