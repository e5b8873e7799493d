import pytest

import propest as pe
from propest import analyses
from propest._core.notes import has_kind
from propest.analyses.classifying.labelled import MIXED_SAMPLES
from propest.analyses.measurements.cases import FREQUENCIES
from propest.io.table import parse_table


def table_of(labels):
    return parse_table("kind,size\n" + "".join(f"{label},{k * 37 % 101 / 10}\n" for k, label in enumerate(labels)))


@pytest.mark.parametrize(
    ("labels", "classes"),
    [
        (["10", "2"] * 10, (2, 10)),
        (["01", "02"] * 10, (1, 2)),
        (["10", "2"] * 20 + ["oops"], (2, 10)),
        (["1.1", "1.10", "2.5"] * 10, ("1.1", "1.10", "2.5")),
        (["10", "20"] * 20 + ["Placebo"] * 3, ("10", "20", "Placebo")),
        (["Week 2", "Week 10"] * 10, ("Week 10", "Week 2")),
    ],
)
def test_no_class_is_lost_or_joined_and_the_order_is_the_sorted_one(labels, classes):
    assert analyses.labelled_cases(table_of(labels), label="kind").cases.classes == classes


def test_every_row_is_counted_or_left_out_for_a_reason():
    found = analyses.labelled_cases(table_of(["a", "b", "c"] * 5 + ["", ""]), classes=["a", "b"])
    assert (found.counted.rows, found.counted.cases, len(found.to_frame())) == (17, 10, 10)
    assert found.counted.figures()["Left out"] == "2 rows with no label; 5 rows of other classes"


def test_frequencies_and_row_names_are_no_features():
    rows = [f"{k + 1},{'ny'[k % 2]},{'ab'[k // 4]},{k * k}\n" for k in range(8)]
    found = analyses.labelled_cases(parse_table("rownames,survived,deck,Freq\n" + "".join(rows)))
    assert found.counted.columns == {"Label": "survived", "Features": "deck"}
    assert has_kind(found.warnings, FREQUENCIES)


@pytest.mark.parametrize(("features", "warns"), [(None, True), ("all", True), (["count"], False)])
def test_a_count_is_a_feature_in_silence_only_if_it_is_named(features, warns):
    table = parse_table("spray,count\n" + "".join(f"{'ab'[k % 2]},{k % 7}\n" for k in range(20)))
    assert has_kind(analyses.labelled_cases(table, features=features).warnings, FREQUENCIES) == warns


def test_samples_of_mixed_labels_are_judged_row_by_row():
    penguins = pe.load_example("penguins")
    found = analyses.cross_validate(penguins, label="sex", samples="island", features=["body_mass_g"], folds=3, bins=9)
    assert has_kind(found.warnings, MIXED_SAMPLES)
    assert len(found.to_frame()) == 333
