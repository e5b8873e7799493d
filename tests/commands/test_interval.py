"""`propest interval` on a file's column, and on one side."""

import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import propest as pe

SURVEY = "arm;cured;grade;n\na;yes;good;3\na;Yes;fair;1\na;no;poor;2\nb;no;good;4\nb;;good;1\nb;yes;Good;5\n"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "survey.csv").write_text(SURVEY)
    (tmp_path / "two.csv").write_text("a,b\nyes,no\nno,no\nno,yes\nno,yes\n")
    (tmp_path / "flags.csv").write_text("ok\n1\n0\n1\n-9\n")

    def run(line):
        status, out, err = cli("interval", *line.split())
        return pd.read_csv(io.StringIO(out)) if status == 0 else None, err

    return run


def test_groups_of_rows_of_counts(run):
    table, notes = run("survey.csv --column cured --by arm --counts n --method blaker --alternative greater")
    assert table[["group", "successes", "trials"]].to_numpy().tolist() == [["a", 4, 6], ["b", 5, 9]]
    assert_allclose(table.lower, pe.interval([4, 5], [6, 9], "blaker", alternative="greater").lower)
    assert "Left out: 1 case with no answer" in notes


@pytest.mark.parametrize("alternative", ["greater", "less"])
@pytest.mark.parametrize(
    "counts",
    [
        "3 8",
        "3 8 --method blaker",
        "survey.csv --column cured",
        "survey.csv --column cured --method blaker",
        "survey.csv --column cured --by arm",
        "survey.csv --column cured --by arm --method blaker",
    ],
)
def test_the_side_and_the_confidence_reach_every_kind_of_table(run, counts, alternative):
    method = "blaker" if "blaker" in counts else "wilson"
    table, _ = run(f"{counts} --confidence 0.8 --alternative {alternative}")
    rows = table[table.get("method", pd.Series(method, table.index)) == method]
    expected = pe.interval(rows.get("successes", [3]), rows.get("trials", [8]), method, 0.8, alternative=alternative)
    assert len(rows) == (2 if "--by" in counts else 1)
    assert_allclose([rows.lower, rows.upper], [expected.lower, expected.upper])


def test_the_only_column_gets_every_method_as_typed_counts_do(run):
    table, typed = run("flags.csv --missing=-9 --alternative less")[0], run("2 3 --alternative less")[0]
    assert list(typed) == ["method", "estimate", "sigma", "lower", "upper"]
    assert (typed.lower == 0).all()
    pd.testing.assert_frame_equal(table.drop(columns=["successes", "trials"]), typed)


def test_several_successes_and_merging(run):
    line = "survey.csv --column grade --success good --success fair --method wilson"
    assert run(line)[0].successes.tolist() == [4]
    assert run(f"{line} --merge")[0].successes.tolist() == [5]


def test_without_a_success_each_answer_has_a_row(run):
    table, _ = run("survey.csv --column grade --merge --method goodman")
    assert table[["category", "count"]].to_numpy().tolist() == [["poor", 1], ["fair", 1], ["good", 4]]
    assert_allclose(table.upper, pe.proportions([1, 1, 4], "goodman").upper)
    table, _ = run("survey.csv --column grade --merge --by arm")
    assert table.set_index(["group", "category"]).loc["b", "good"][["count", "trials"]].tolist() == [3, 3]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("3", "Give the number of trials"),
        ("survey.csv 20", "two numbers"),
        ("3 20 --by arm", "--by is for a file"),
        ("3 20 --header 0", "--header is for a file"),
        ("3 20 --alternative grater", "Did you mean 'greater'"),
        ("survey.csv --column grade --counts none --leave-out maybe", "No label is 'maybe'"),
        ("two.csv", "Name the column of answers. The likeliest is 'a'"),
        ("survey.csv --column grade --by army", "(--by)"),
        ("survey.csv --column grade --success fare", "Did you mean 'fair'"),
        ("survey.csv --column grade --counts arm", "must hold numbers"),
        ("survey.csv --column grade --alternative less", "(--success)"),
    ],
)
def test_refusals(run, line, message):
    table, error = run(line)
    assert table is None
    assert message in error


@pytest.mark.parametrize(("spare", "is_read"), [(0, True), (-1, False)])
def test_standard_input_beyond_the_limit_is_refused_and_never_cut_short(run, monkeypatch, spare, is_read):
    answers = b"cured\nyes\nno\nyes\n"
    monkeypatch.setattr("propest._core.limits.FILE_BYTES", len(answers) + spare)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(answers)))
    table, notes = run("- --method wilson")
    assert (table is not None, "limit" not in notes) == (is_read, is_read)
