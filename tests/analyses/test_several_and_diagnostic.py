"""Several groups and diagnostic tests, from a table and from the command line."""

import io

import pandas as pd
import pytest

import propest as pe
from propest import analyses
from propest.analyses import Roles
from propest.analyses.answers.group_scores import group_scores
from propest.cli import main

STUDY = pd.DataFrame(
    {
        "disease": ["yes", "yes", "no", "no", None],
        "rapid test": ["pos", "neg", "pos", "neg", "pos"],
        "kind": list("aabbb"),
        "n": [45, 5, 9, 141, 2],
    }
)
# R's mtcars: cars with a manual gearbox, by their cylinders.
CARS = pd.DataFrame({"cyl": [6, 4, 8], "manual": [3, 8, 2], "n": [7, 11, 14], "maker": list("xxy")})
CAR_ROLES = {"answer": "manual", "trials": "n", "group": "cyl"}


@pytest.mark.parametrize(
    ("labels", "heading", "scores"),
    [
        ([0, 10, 50], "x", [0, 10, 50]),
        ([1, 2, 3], "Dose level", [1, 2, 3]),
        ([1, 2, 3], "x", None),
        ([101, 205, 340], "site_id", None),
        (["5 mg", "10 mg", "2.5 mg"], "x", [5, 10, 2.5]),
        (["5 mg", "10 mg", "1 g"], "x", None),
        (["Week 1", "Week 2", "Week 8"], "x", [1, 2, 8]),
        (["Site 1", "Site 2", "Site 3"], "x", None),
        (["20-29", "30-39", "40-59"], "x", [24.5, 34.5, 49.5]),
        (["75+", "25-34", "35-74"], "x", [3, 1, 2]),
        (["high", "low", "medium"], "x", [3, 1, 2]),
        (["high", "low", "medium", "Don't know"], "x", None),
        (["North", "South", "East"], "x", None),
    ],
)
def test_a_trend_is_tested_only_where_the_labels_have_an_order(labels, heading, scores):
    found = group_scores(labels, "auto", heading)
    assert found.values == scores
    assert len(found.notes) == 1


def test_the_sentence_takes_the_exact_test_where_counts_are_small():
    found = analyses.several_groups(CARS, Roles(**CAR_ROLES))
    assert found.result.successes.tolist() == [8, 3, 2]
    assert f"exact p = {found.result.exact_p_value:.2g}" in found.sentence
    assert "tends to fall" in found.sentence
    assert "“4” = 4, “6” = 6, “8” = 8" in found.notes[0]


@pytest.mark.parametrize("role", ["clusters", "strata"])
def test_a_design_is_refused_by_name(role):
    with pytest.raises(pe.InputError, match=f"the {role} in 'maker'"):
        analyses.several_groups(CARS, Roles(**CAR_ROLES, **{role: "maker"}))
    with pytest.raises(pe.InputError, match=f"the {role} in 'kind'"):
        analyses.diagnostic(STUDY, Roles(counts="n", **{role: "kind"}))


def test_the_test_and_the_truth_are_never_guessed_in_silence():
    found = analyses.diagnostic(STUDY)
    assert found.result.counts == (45, 5, 9, 141)
    assert "“rapid test” is taken as the test's result" in found.warnings[0]
    assert "“rapid test” is “pos”" in found.sentence
    assert found.counted.figures()["Left out"] == "2 cases with the result or the truth missing"

    roles = Roles(answer="rapid test", second="kind", counts="n")
    with pytest.raises(pe.InputError, match="which labels of “kind” mean"):
        analyses.diagnostic(STUDY, roles)
    assert analyses.diagnostic(STUDY, roles, positive="neg", condition="a").result.counts == (5, 45, 141, 11)


@pytest.mark.parametrize(
    ("line", "table", "expected"),
    [
        ("groups 8/11 3/7 2/14", None, lambda: pe.compare_groups([8, 3, 2], [11, 7, 14])),
        ("groups 8/11 3/7 2/14 --scores 1 2 9", None, lambda: pe.compare_groups([8, 3, 2], [11, 7, 14], [1, 2, 9])),
        ("groups --column manual --by cyl", CARS, lambda: pe.compare_groups([8, 3, 2], [11, 7, 14], [4, 6, 8])),
        ("diagnostic 45 5 9 141 --prevalence 0.1", None, lambda: pe.diagnostic(45, 5, 9, 141, 0.1)),
        (
            "diagnostic --column kind --positive a --second disease --counts n",
            STUDY,
            lambda: pe.diagnostic(50, 0, 0, 150),
        ),
    ],
)
def test_the_commands_give_the_librarys_figures(line, table, expected, tmp_path, capsys):
    words = line.split()
    if table is not None:
        table.to_csv(tmp_path / "table.csv", index=False)
        words.insert(1, str(tmp_path / "table.csv"))
    assert main(words) == 0
    written = pd.read_csv(io.StringIO(capsys.readouterr().out))
    wanted = expected().to_frame().select_dtypes(float)
    pd.testing.assert_frame_equal(written[wanted.columns], wanted, check_dtype=False)
