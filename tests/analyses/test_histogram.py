import pytest

import propest as pe
from propest import analyses
from propest._core.notes import has_kind
from propest.analyses.measurements.bin_counts import counts_column
from propest.analyses.measurements.cases import FREQUENCIES
from propest.analyses.measurements.columns import require_no_doubt
from propest.io.table import parse_table


def banded(labels, counts=None):
    counts = counts or range(11, 11 + len(labels))
    rows = "".join(f'"{label}",{count}\n' for label, count in zip(labels, counts, strict=True))
    return counts_column(parse_table("band,people\n" + rows), "people")


@pytest.mark.parametrize(
    ("labels", "edges", "open_ends"),
    [
        (["Under 1", "1 to 4", "5 to 14", "15+"], [0, 1, 5, 15, 25], (False, True)),
        (["<5", "5–9 years", "10-19 years", "20 years and over"], [0, 5, 10, 20, 30], (False, True)),
        (["[0,5)", "[5,10)", "[10,100)", "[100,Inf)"], [0, 5, 10, 100, 190], (False, True)),
        (["(-10, -5]", "(-5, 0]", "(0, 2.5]"], [-10, -5, 0, 2.5], (False, False)),
        (["Less than $10,000", "$10,000 to $14,999", "$15,000 - $24,999"], [0, 1e4, 15e3, 25e3], (False, False)),
        (["£0-10k", "£10-20k", "£20k to under £50k"], [0, 1e4, 2e4, 5e4], (False, False)),
        (["149 or less", "150-159", "160-169", "over 169"], [140, 150, 160, 170, 180], (True, True)),
        (["0", "1-4", "5-9"], [0, 1, 5, 10], (False, False)),
        ([*map(str, range(30)), "30+"], [each - 0.5 for each in range(32)], (False, True)),
        (["<1", *map(str, range(1, 30))], [each - 0.5 for each in range(31)], (False, False)),
    ],
)
def test_bands(labels, edges, open_ends):
    found = banded(labels)
    assert (found.edges.tolist(), found.open_ends) == (edges, open_ends)
    assert found.counts.tolist() == list(range(11, 11 + len(labels)))
    assert ("assumed end" in " ".join(found.notes)) == any(open_ends)


def test_totals_and_unknowns_are_named_and_left_out():
    found = banded(["All ages", "0-4", "5-9", "0-9", "10-19", "20-39", "Unknown"], [41, 3, 4, 7, 12, 20, 2])
    assert found.counts.tolist() == [3, 4, 12, 20]
    assert all(label in " ".join(found.notes) for label in ("All ages", "'0-9' (7)", "'Unknown' (2)"))


@pytest.mark.parametrize("labels", [["0-4", "5-9", "15-19", "20-24"], ["0-9", "5-14", "15-19"], ["0-4", "0-4", "5-9"]])
def test_gaps_and_overlaps_are_refused(labels):
    with pytest.raises(pe.InputError, match="overlap, or leave gaps"):
        banded(labels)


def test_bands_in_mixed_units_are_refused():
    with pytest.raises(pe.InputError, match="mix units"):
        banded(["Under 1 month", "1-4 years", "5-9 years"])


def test_unequal_edges_in_columns():
    found = counts_column(parse_table("from,to,count\n0,1,1\n1,5,5\n5,,2\n"), "count")
    assert (found.edges.tolist(), found.open_ends) == ([0, 1, 5, 9], (False, True))


def test_identifiers_are_passed_over_for_numbers_and_dates():
    rows = [(row + 1, 900 + 7 * row, f"2021-03-{row + 11}", row % 3) for row in range(9)]
    table = parse_table("x,patient_id,onset\n" + "".join(f"{a},{b},{c}\n" for a, b, c, _ in rows))
    require_no_doubt(table, False)
    assert analyses.histogram(table).column == "onset"
    assert analyses.histogram(table).histogram.counts.tolist() == [1] * 9
    table = parse_table("doses,x,PatientID\n" + "".join(f"{d},{a},{b}\n" for a, b, _, d in rows))
    require_no_doubt(table, False)
    assert analyses.histogram(table).column == "doses"


def test_censored_cells_are_counted():
    table = parse_table("lead\n" + "<0.5\n" * 20 + "".join(f"{0.6 + row / 10:.1f}\n" for row in range(30)))
    found = analyses.histogram(table).histogram
    assert (found.trials, found.below, found.counts[0], found.edges[0]) == (50, 20, 20, 0)


def lost(result):
    return {each.why: each.number for each in result.counted.left_out}


def test_every_row_is_counted_or_left_out_for_a_reason():
    cells = [f"{k / 4}" for k in range(40)] + ["NA", "NA", "oops", "inf", "<0.1"]
    found = analyses.histogram(parse_table("site,lead\n" + "".join(f"a,{cell}\n" for cell in cells)))
    assert (found.counted.rows, found.counted.cases, found.histogram.trials) == (45, 41, 41)
    assert lost(found) == {"with no value": 2, "with an unreadable value": 1, "with an infinite value": 1}


def test_bin_counts_say_which_rows_are_no_bins():
    found = analyses.histogram(parse_table("band,n\n0-4,3\n5-9,4\n0-9,7\n10-14,5\nUnknown,2\n"), counts=True)
    assert (found.counted.rows, found.counted.cases, list(lost(found).values())) == (5, 12, [2])


@pytest.mark.parametrize(
    ("text", "counts", "warns"),
    [
        ("children,Freq\n2,10\n0,25\n1,40\n2,5\n", [25, 40, 15], False),
        ("Freq,children\n9,0\n8,1\n7,2\n6,3\n5,4\n", [9, 8, 7, 6, 5], False),
        ("children,count\n0,9\n1,8\n2,7\n3,6\n4,5\n", [9, 8, 7, 6, 5], True),
        ("rownames,children,count\n1,0,9\n2,1,8\n3,2,7\n4,3,6\n5,4,5\n", [9, 8, 7, 6, 5], True),
        ("town,children,n\na,0,3\na,1,4\nb,0,5\nb,1,6\nb,2,1\n", [8, 10, 1], True),
        ("town,children,Freq\nTotal,0,8\nTotal,1,10\na,0,3\na,1,4\nb,0,5\nb,1,6\n", [8, 10], False),
        ("pain,children,Freq\nNot at all,0,8\nNot at all,1,10\nSome,0,3\nSome,1,4\n", [11, 14], False),
    ],
)
def test_a_table_of_frequencies_is_recognised(text, counts, warns):
    found = analyses.histogram(parse_table(text))
    assert (found.column, found.histogram.counts.tolist()) == ("children", counts)
    assert found.counted.cases == sum(counts)
    assert has_kind(found.warnings, FREQUENCIES) == warns


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("children,Freq\n2,10\n0,25\n1,40\n", {"frequency": False}),
        ("children,Freq\n2,10\n0,25\n1,40\n", {"column": "Freq"}),
        ("class,Freq\nfirst,10\nsecond,25\nthird,40\n", {}),
        ("age,frequency\n31,2.5\n35,0.5\n40,1\n", {}),
        ("age,count\n31,2\n31,5\n40,1\n", {}),
        ("age,mass,n\n31,60.5,2\n35,70.1,5\n40,80.2,1\n", {}),
        ("age,Freq\n31,20000000\n35,5\n40,1\n", {}),
    ],
)
def test_frequencies_that_are_not_used_are_warned_of(text, roles):
    found = analyses.histogram(parse_table(text), **roles)
    assert found.histogram.trials == 3
    assert has_kind(found.warnings, FREQUENCIES)


def test_only_a_real_doubt_is_refused():
    require_no_doubt(parse_table("children,count\n0,9\n1,8\n2,7\n3,6\n4,5\n"), False)
    with pytest.raises(pe.InputError, match="Choose a column from: 'age', 'count'"):
        require_no_doubt(parse_table("age,count\n31,2\n35,5\n40,1\n"), False)


def test_a_count_that_is_named_as_the_measurement_is_taken_at_its_word():
    assert analyses.histogram(parse_table("spray,count\na,10\na,7\nb,2\n"), column="count").warnings == ()


def test_frequencies_without_a_value_and_values_without_a_frequency():
    found = analyses.histogram(parse_table("x,Freq\n1,4\n2,6\nNA,3\n3,NA\n5,1\n"))
    assert found.counted.cases == 11
    assert lost(found) == {"with no frequency": 1, "with a missing or unreadable value": 3}


@pytest.mark.parametrize("cell", ["-1", "2.5", "1e30"])
def test_what_cannot_be_a_frequency_is_refused(cell):
    with pytest.raises(pe.InputError, match="'w'") as refusal:
        analyses.histogram(parse_table(f"x,w\n1,4\n2,{cell}\n"), column="x", frequency="w")
    assert refusal.value.argument == "frequency"


def test_groups_stay_as_spelled_and_their_cases_add_up():
    sizes = {"01": 12, "1.1": 14, "1.10": 16, "Placebo": 11, "7": 3, "": 2}
    rows = [f"{label},{k * 7 % 11}\n" for label, size in sizes.items() for k in range(size)]
    found = analyses.histograms_by_group(parse_table("dose,score\n" + "".join(rows)), column="score", group="dose")
    curves = {label: curve.trials for label, curve in found.groups.curves.items()}
    assert curves == {"01": 12, "1.1": 14, "1.10": 16, "Placebo": 11}
    assert (found.counted.cases, lost(found)) == (53, {"with no group": 2, "in groups too small for a curve": 3})


@pytest.mark.parametrize(
    ("heading", "edges"), [("from", [10, 20, 30, 40]), ("to", [0, 10, 20, 30]), ("centre", [5, 15, 25, 35])]
)
def test_one_column_of_places_gives_the_edge_that_it_lacks(heading, edges):
    found = counts_column(parse_table(f"{heading},people\n10,4\n20,9\n30,5\n"), "people")
    assert found.edges.tolist() == edges
