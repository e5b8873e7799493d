import pytest

import propest as pe
from propest import analyses
from propest.analyses.measurements.bin_counts import counts_column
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
