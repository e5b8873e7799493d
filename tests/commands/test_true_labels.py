"""The true labels of new cases are read in the form of the classifier's classes."""

import pytest

from propest.commands.classify_results import true_labels
from propest.io.table import parse_table


@pytest.mark.parametrize(
    ("classes", "labels"), [(("1.50", "2.25", "Placebo"), ["1.50", "2.25"]), ((1.5, 2.25), [1.5, 2.25])]
)
def test_labels_that_look_like_numbers_are_text_only_beside_classes_of_text(classes, labels):
    table = parse_table("dose,size\n1.50,3\n2.25,4\n")
    assert true_labels(table, "dose", classes).tolist() == labels


def test_labels_that_look_like_dates_are_text_beside_classes_of_text():
    table = parse_table("visit,size\n2021-03-01,3\n2021-04-01,4\n")
    assert true_labels(table, "visit", ("2021-03-01", "none")).tolist() == ["2021-03-01", "2021-04-01"]
