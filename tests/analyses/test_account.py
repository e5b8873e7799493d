"""What an analysis says that it counted, how it scales shares, and which roles it refuses."""

import pytest

import propest as pe
from propest import analyses
from propest.analyses import Roles
from propest.io.table import parse_table

CASES = parse_table("arm,mood\nA,good\nA,fair\nB,poor\nB,\nB,good\n")
MOOD = Roles(answer="mood", success="good", group=False)


def test_the_account_of_cases_names_the_labels_that_count():
    counted = analyses.tally(CASES, Roles(answer="mood", success=["fair", "good"], group="arm")).counted
    assert counted.success == "fair or good"
    assert counted.figures() == {"Rows read": "5", "Cases counted": "4", "Left out": "1 case with no answer"}
    assert sorted(counted.columns.values()) == ["arm", "mood"]


def test_the_account_of_successes_and_trials_names_the_column_that_counts():
    table = parse_table("arm,cured,treated\nA,3,10\nB,6,20\n")
    counted = analyses.tally(table, Roles(answer="cured", trials="treated")).counted
    assert counted.success == "cured"
    assert counted.figures() == {"Rows read": "2", "Cases counted": "30", "Left out": "nothing"}


@pytest.mark.parametrize(
    ("heading", "cells", "successes"),
    [
        ("rate", ("0.5", "1.0"), [100, 200]),
        ("rate", ("0.5", "1.5"), [1, 3]),
        ("rate", ("0.5%", "1%"), [1, 2]),
        ("rate", ("0%", "100%"), [0, 200]),
        ("percent", ("0.5", "1.0"), [1, 2]),
        ("percent", ("0.125", "0.375"), [25, 75]),
    ],
)
def test_small_shares_are_told_from_small_percentages(heading, cells, successes):
    table = parse_table(f"arm,{heading},n\nA,{cells[0]},200\nB,{cells[1]},200\n")
    found = analyses.by_group(table, Roles(answer=heading, trials="n", group="arm"))
    assert found.to_frame()["successes"].tolist() == successes


def bands(*names):
    table = parse_table("age,count\n" + "".join(f"{name},5\n" for name in names))
    return analyses.histogram(table, counts=True)


REFUSALS = [
    ("no groups to choose from", "group", lambda: analyses.proportion(CASES, MOOD, among="A")),
    ("takes no roles", "roles", lambda: analyses.proportion(analyses.tally(CASES, MOOD), MOOD)),
    ("needs a column for the second", "second", lambda: analyses.pairs(analyses.tally(CASES, MOOD))),
    ("the other answer of each pair", "second", lambda: analyses.pairs(CASES, Roles(answer="mood", second="mood"))),
    (
        "two different groups",
        "groups",
        lambda: analyses.two_groups(CASES, Roles(answer="mood", success="good", group="arm"), groups=["A"]),
    ),
    (
        "from 0 to 100",
        "answer",
        lambda: analyses.tally(parse_table("rate,n\n101%,100\n5%,100\n"), Roles(answer="rate", trials="n")),
    ),
    ("are for observations", "counts", lambda: analyses.histogram(CASES, counts=True, log=True)),
    ("all open-ended", "column", lambda: bands("Under 5", "5 and over")),
    ("gap", "column", lambda: bands("0 to 4", "5 and over", "10 to 14")),
]


@pytest.mark.parametrize(("words", "role", "call"), REFUSALS, ids=[words for words, _, _ in REFUSALS])
def test_roles_that_do_not_fit_the_table_are_refused(words, role, call):
    with pytest.raises(pe.InputError, match=words) as refusal:
        call()
    assert refusal.value.argument == role
