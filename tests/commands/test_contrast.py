import io

import pandas as pd
import pytest

import propest as pe
from propest.cli import main

ROWS = "arm,before,after,n\nB,yes,yes,3\nB,no,yes,7\nA,yes,no,2\nA,no,no,11\nC,Yes,yes,1\nA,yes,,4\n"


@pytest.fixture
def run(capsys, tmp_path):
    path = tmp_path / "trial.csv"
    path.write_text(ROWS)

    def run(line):
        status = main(["contrast", *(str(path) if word == "FILE" else word for word in line.split())])
        out, err = capsys.readouterr()
        return (pd.read_csv(io.StringIO(out)) if status == 0 else None), err

    return run


def test_typed_counts_give_each_measure(run):
    table, notes = run("5 56 0 29")
    assert table.measure.tolist() == ["difference", "ratio", "odds-ratio"]
    assert table.upper.tolist() == pytest.approx([0.18671794474, float("inf"), float("inf")])
    assert "infinite" in notes


def test_typed_pairs_and_every_method(run):
    table, _ = run("1 1 7 12 --paired --measure difference --method all --alternative less")
    assert len(table) == 5
    assert table.upper[1] == pytest.approx(pe.paired_contrast(1, 1, 7, 12, method="tango", alternative="less").upper)


def test_two_groups_of_a_file(run):
    table, notes = run("FILE --column before --by arm --groups B A --counts n --merge --method koopman")
    assert table.iloc[0, :6].tolist() == ["ratio", "koopman", 3, 10, 6, 17]
    assert "Group 1: B. Group 2: A." in notes


def test_pairs_of_a_file(run):
    table, notes = run("FILE --paired --column before --second after --counts n --merge")
    assert table.iloc[0, 2:6].tolist() == [4, 2, 7, 11]
    assert "4 pairs with an answer missing" in notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1 2 3", "four counts"),
        ("1 2 3 4 --by arm", "is for a file"),
        ("FILE --column before", "The likeliest is 'arm'"),
        ("FILE --column before --by arm --merge", "two different groups"),
        ("FILE --column before --by arm --merge --groups A Z", "No group is 'Z'"),
        ("FILE --column arm --by after", "counts as a success"),
        ("FILE --column before --second after", "needs --paired"),
    ],
)
def test_bad_input_is_named(run, line, message):
    table, error = run(line)
    assert table is None
    assert message in error
