"""The Estimate page's data, its One proportion view and its forest plot, without a browser."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import propest as pe
from propest._core.notes import warnings_in
from propest._core.wording import percent
from propest.models.core import links
from propest.models.core.loading import Upload
from propest.models.estimate import advice
from propest.models.estimate.counting import EVERYONE, NONE
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.offers import offers
from propest.models.estimate.typed import typed_counts

CASES = "answer,site\nYes,a\nyes,a\nNo,a\n,a\nYes,b\nNo,b\nNo,b\nYes,\n"
COUNTS = "arm,outcome,count\nA,cured,12\nA,ill,28\nB,cured,30\nB,ill,20\n"
TRIALS = "variant,visitors,conversions\nA,1000,31\nB,1200,55\nC,900,\n"
DATES = "day,x\n2024-01-05,1\n2024-01-05,2\n2024-02-17,3\n"


def uploaded(text, **settings):
    return EstimateModel(source="file", upload=Upload("it's.csv", text.encode()), **settings)


def test_the_page_opens_on_the_independents_of_the_survey():
    survey = pe.load_example("election")
    assert (len(survey), (survey.vote == "Dole").sum()) == (944, 393)
    report = EstimateModel().views["one"].output.compute()
    expected = pe.interval(26, 37, "mid-p")
    assert report.caption == (
        "Where “party” was “Independent”, “vote” was “Clinton” in 70.3% of cases "
        f"(26 of 37; 95% CI {100 * expected.lower:.1f}–{expected.upper:.1%}). "
        "Method: Mid-P (Lancaster, 1961), assuming independent cases."
    )
    assert report.counted.figures() == {
        "Rows read": "944",
        "Cases counted": "37",
        "Left out": "907 cases in other groups",
    }
    assert warnings_in(report.notes) == []


def test_the_coverage_shown_is_a_plain_sum_and_the_methods_are_sorted_by_it():
    report = EstimateModel(source="typed", successes=3, trials=40).views["one"].output.compute()
    outcomes = np.arange(41)[:, None]
    for row in report.methods.itertuples():
        every = pe.interval(outcomes, 40, row.method)
        holds = (every.lower <= report.p) & (report.p <= every.upper)
        covered = (stats.binom.pmf(outcomes, 40, report.p) * holds).sum(axis=0)
        assert (row.lowest_coverage, row.mean_coverage) == pytest.approx((covered.min(), covered.mean()))
    assert report.methods.lowest_coverage.is_monotonic_decreasing
    assert len(report.methods) > 20


def test_no_failure_gives_the_exact_upper_bound():
    report = EstimateModel(source="typed", successes=0, trials=300, alternative="less").views["one"].output.compute()
    assert report.found.upper == pytest.approx(1 - 0.05 ** (1 / 300))
    assert "in 0% of cases (0 of 300; one-sided 95% upper bound 0.99%). Method: Clopper" in report.caption


@pytest.mark.parametrize("trials", [5, 20, 100, 1000])
def test_the_reasons_for_the_advice_are_true(trials):
    p = np.geomspace(0.01 / trials, 0.5, 2000)
    assert 0.91 < pe.coverage(trials, p, advice.recommended("two-sided")).min() < 0.96
    assert pe.coverage(trials, p, advice.recommended("greater"), alternative="greater").min() >= 0.95
    assert pe.coverage(trials, p, "wilson", alternative="greater").min() < 0.9


def test_only_the_ends_are_written_as_0_and_100_percent():
    assert [percent(p) for p in (0, 3e-6, 0.25, 0.99996, 1)] == ["0%", "0.0003%", "25.0%", "99.996%", "100%"]


def test_missing_answers_and_look_alikes_are_shown_and_a_case_without_a_group_still_counts_overall():
    model = uploaded(CASES, column="answer", by="site", success="Yes")
    report = model.views["one"].output.compute()
    assert (report.found.counts, report.found.trials) == (3, 7)
    assert report.counted.figures()["Left out"] == "1 case with no answer"
    assert "'Yes', 'yes' look alike" in " ".join(warnings_in(report.notes))
    model.change("merge", True)
    assert model.views["one"].output.compute().found.counts == 4
    model.change("group", "a")
    assert (model.views["one"].output.compute().found.counts, model.views["one"].output.compute().found.trials) == (
        2,
        3,
    )


@pytest.mark.parametrize(
    ("text", "chosen", "expected"),
    [
        (COUNTS, {"column": "outcome", "by": "arm"}, [["A", 12, 40], ["B", 30, 50]]),
        (COUNTS, {"column": "outcome", "by": "arm", "count_column": NONE}, [["A", 1, 2], ["B", 1, 2]]),
        (TRIALS, {}, [["A", 31, 1000], ["B", 55, 1200]]),
        ("g,k,m\nx,1,5\nx,2,5\ny,0,3\n", {"trials_column": "m"}, [["x", 3, 10], ["y", 0, 3]]),
    ],
)
def test_rows_of_counts(text, chosen, expected):
    table = uploaded(text, order="listed", **chosen).views["groups"].output.compute().table()
    assert table[["group", "count", "trials"]].to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("text", "view", "chosen"),
    [
        (CASES, "one", {"by": "site", "group": "b", "merge": True, "alternative": "greater", "confidence": 0.9}),
        (CASES, "one", {"by": "site", "group": EVERYONE, "success": "Yes\nyes", "method": "uniform-beta"}),
        (CASES, "groups", {"by": "site", "simultaneous": True}),
        (CASES, "groups", {"by": "site", "group": "a", "rows": "categories", "simultaneous": True}),
        (COUNTS, "groups", {"forest_method": "joint"}),
        (COUNTS, "groups", {"forest_method": "goodman", "simultaneous": True}),
        (TRIALS, "groups", {}),
        (TRIALS, "one", {}),
        (DATES, "one", {"column": "day"}),
        ("", "groups", {"source": "typed"}),
        ("", "one", {"source": "typed"}),
    ],
)
def test_the_code_gives_the_pages_numbers(text, view, chosen, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's.csv").write_text(text)
    model, names = uploaded(text, order="listed"), {}
    model.update(chosen)
    report = model.views[view].output.compute()
    exec(report.code, names)
    shown = report.found if view == "one" else report.rows
    for figure in ("estimate", "lower", "upper"):
        np.testing.assert_array_equal(
            np.ravel(getattr(names.get("result") or names["found"].result, figure)), np.ravel(getattr(shown, figure))
        )
    if view == "one":
        np.testing.assert_array_equal(names["covered"], report.coverage)


def test_simultaneous_intervals_share_the_risk():
    groups = (
        EstimateModel(source="typed", counts="3/10 9/20", simultaneous=True, order="listed")
        .views["groups"]
        .output.compute()
    )
    np.testing.assert_allclose(groups.rows.lower, pe.interval([3, 9], [10, 20], "mid-p", 0.95**0.5).lower)
    shares = (
        EstimateModel(source="typed", counts="3 9", simultaneous=True, order="listed").views["groups"].output.compute()
    )
    np.testing.assert_allclose(shares.rows.lower, pe.interval([3, 9], 12, "mid-p", 0.975).lower)


def test_choosing_the_joint_estimator_shows_the_categories_shrunk():
    model = EstimateModel(column="education")
    model.change("forest_method", "joint")
    report = model.views["groups"].output.compute()
    assert report.is_shrunk
    assert report.rows.estimate.std() < report.rows.observed.std()


def test_500_rows_are_drawn():
    frame = pd.DataFrame({"shop": [f"s{k}" for k in range(500)], "sold": np.arange(500), "trials": 600})
    assert len(uploaded(frame.to_csv(index=False)).views["groups"].output.compute().rows) == 500


@pytest.mark.parametrize(
    ("chosen", "message", "setting"),
    [
        ({"counts": "100,200,300"}, "one number or several", "counts"),
        ({"counts": "A: 3/10; B: 4"}, "some have none", "counts"),
        ({"counts": "A: 11/10"}, "cannot have 11", "counts"),
        ({"counts": "2.5 3"}, "no whole count", "counts"),
        ({"counts": "-2 3"}, "no whole count", "counts"),
        ({"forest_method": "goodman"}, "separate groups", "forest_method"),
        (
            {"source": "pasted", "pasted": TRIALS, "column": "visitors", "trials_column": "conversions"},
            "1000 of 31",
            "trials_column",
        ),
        ({"source": "election", "group": "Whig", "rows": "categories"}, "No group is 'Whig'", "group"),
    ],
)
def test_bad_input_is_named_beside_its_control(chosen, message, setting):
    model = EstimateModel(**{"source": "typed", "view": "groups"} | chosen)
    output = model.views["groups"].output
    with pytest.raises(pe.InputError, match=message) as raised:
        output.compute()
    assert model.setting_for(raised.value.argument, output.settings) == setting


@settings(derandomize=True, max_examples=50, deadline=None)
@given(
    st.lists(
        st.tuples(st.from_regex(r"[a-z0-9][a-z0-9 /<+-]{0,6}[a-z]", fullmatch=True), st.integers(0, 999)), min_size=1
    )
)
def test_typed_counts_read_back(entries):
    typed = typed_counts("; ".join(f"{label}: {count}/1000" for label, count in entries))
    assert list(zip(typed.labels, typed.counts, strict=True)) == entries
    assert typed.trials == [1000] * len(entries)


@pytest.mark.parametrize(
    ("link", "output", "words"),
    [
        ({"successes": "12", "trials": "80"}, "one", "(12 of 80;"),
        ({"successes1": "3", "trials1": "9"}, "two", "(3 of 9) in group 1"),
        ({"only_first": "40"}, "two", "(60 of 78) the first time"),
        ({"counts": "a: 1; b: 3"}, "groups", "25.0% (a)"),
        ({"successes": "12", "trials": "80", "source": "election"}, "one", "(26 of 37;"),
    ],
)
def test_a_link_that_states_counts_and_no_source_shows_them(link, output, words):
    model = EstimateModel()
    assert links.apply_query(model, link) == []
    assert words in model.views[output].output.compute().caption


def test_a_refused_success_leaves_the_answers_to_choose_from():
    model = uploaded(CASES, column="answer", success="Maybe")
    with pytest.raises(pe.InputError, match="No answer is 'Maybe'"):
        model.views["one"].output.compute()
    assert offers(model.counting.compute(), "", "", "")["success"].options == ["No", "Yes", "yes", "Maybe"]


def test_the_download_says_what_was_counted_and_keeps_its_columns():
    report = uploaded(COUNTS, column="outcome", by="arm", count_column=NONE).views["groups"].output.compute()
    saved = report.download()
    assert list(saved) == ["group", "count", "trials", "observed", "estimate", "lower", "upper", "what_was_counted"]
    assert "Rows read: 4. Cases counted: 4." in saved.what_was_counted[0]
    assert "'count' looks like frequencies" in saved.what_was_counted[0]


def test_choosing_a_success_replaces_a_blind_guess_and_adds_to_a_choice():
    model = uploaded("colour\nred\nblue\ngreen\nred\n")
    model.counting.active = True
    model.change("success", "blue\nred")
    assert model.success == "red"
    model.change("success", "red\ngreen")
    assert model.views["one"].output.compute().found.counts == 3
