"""The Estimate page's Two groups view, without a browser."""

import pytest
from numpy.testing import assert_allclose

import propest as pe
from propest._core.wording import p_value, points
from propest.models.estimate.model import EstimateModel
from tests.models.test_shown_code import printed

FIGURES = ["estimate", "lower", "upper", "p_value"]
PAIRS = "before,after\n" + "yes,yes\n" * 5 + "yes,no\n" * 7 + "no,yes\n" * 2 + "no,no\n" * 4 + "yes,\n"
PAIRED = {"source": "pasted", "design": "paired", "column": "before"}


def report(**settings):
    return EstimateModel(**{"source": "typed", "view": "two"} | settings).views["two"].output.compute()


@pytest.mark.parametrize(
    "settings",
    [
        {"measure": "ratio", "contrast_method": "koopman", "confidence": 0.9, "alternative": "greater"},
        {"design": "paired", "contrast_method": "tango", "map_reach": "all"},
        {"source": "election", "group2": "Independent"},
        {"trials1": 9000, "trials2": 7000},
        PAIRED | {"pasted": PAIRS, "measure": "odds-ratio"},
    ],
)
def test_the_code_gives_the_comparison_and_the_map(settings, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pasted.txt").write_text(PAIRS)
    shown = report(**settings)
    names = {"print": lambda *_: None}
    exec(shown.code, names)
    results, values = names["results"], printed(shown.code)[-1]
    table = shown.table().query("reported")
    assert [each.measure for each in results] == table.measure.tolist()
    assert_allclose([[getattr(each, name) for name in FIGURES] for each in results], table[FIGURES])
    assert_allclose(values, shown.map.grid.values)


def test_the_sentence_has_all_three_measures_and_the_source():
    caption = report(contrast_method="miettinen-nurminen").caption
    # Newcombe (1998), Table II, example (a): 0.0528 to 0.3382. By hand, z = 0.2/0.07572 and p = 0.00826.
    assert "80.0% of cases (56 of 70) in group 1, and in 60.0% (48 of 80) in group 2" in caption
    assert "20.0 percentage points (95% CI 5.3 to 33.8; p = 0.0083)" in caption
    assert "The ratio was 1.33" in caption
    assert "The odds ratio was 2.67" in caption
    assert caption.endswith("(Miettinen and Nurminen, 1985), assuming independent cases.")


def test_the_map_is_exact_with_group_one_across():
    shown = report(successes1=1, trials1=8, successes2=20, trials2=30)
    assert shown.verdict.startswith("Exact")
    assert shown.map.observed == (1 / 8, 2 / 3)
    assert_allclose(
        shown.map.grid.values[3, 17], pe.contrast_coverage(8, shown.map.grid.x[17], 30, shown.map.grid.y[3])
    )


def test_a_large_map_says_that_it_is_simulated():
    shown = report(successes1=500, trials1=20_000, successes2=560, trials2=20_000)
    assert shown.verdict.startswith("Simulated")
    assert 0.94 < shown.map.grid.values.mean() < 0.96


def test_a_map_beyond_the_work_limit_leaves_the_comparison():
    sizes = {"successes1": 400_000, "trials1": 10**6, "successes2": 401_000, "trials2": 10**6}
    shown = report(measure="odds-ratio", contrast_method="exact", **sizes)
    assert shown.map is None
    assert "limit of 10 s" in shown.verdict
    assert "The odds ratio was 0.996" in shown.caption


@pytest.mark.parametrize("design", ["independent", "paired"])
@pytest.mark.parametrize("measure", ["difference", "ratio", "odds-ratio"])
def test_no_successes_at_all_read_without_nan(design, measure):
    zeros = dict.fromkeys(["successes1", "successes2", "both", "only_first", "only_second"], 0)
    shown = report(design=design, measure=measure, **zeros)
    assert "nan" not in shown.caption + shown.verdict
    assert shown.found.main.p_value == 1


def test_two_columns_become_four_cells():
    shown = report(pasted=PAIRS, **PAIRED)
    assert shown.found.cells == (5, 7, 2, 4)
    assert shown.counted.figures()["Left out"] == "1 pair with an answer missing"


def test_merging_reaches_across_the_two_columns():
    pasted = "before,after\n" + "yes,YES\n" * 3 + "no,YES\n" * 2 + "no,NO\n"
    assert report(pasted=pasted, second_column="after", merge=True, **PAIRED).found.cells == (3, 0, 2, 1)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"successes2": 81}, "successes2"),
        ({"source": "election", "group1": "Independent", "group2": "Independent"}, "group2"),
        ({"source": "election", "group1": "Whig"}, "group2"),
        ({"source": "pasted", "pasted": PAIRS}, "by"),
        (PAIRED | {"pasted": "before,after\nyes,1\nno,2\nno,2\n", "second_column": "after"}, "success"),
    ],
)
def test_a_refusal_names_its_control(settings, cause):
    with pytest.raises(pe.InputError) as refusal:
        report(**settings)
    model = EstimateModel(view="two")
    assert model.setting_for(refusal.value.argument, model.views["two"].output.settings) == cause


def test_rounding_never_seems_to_contradict_the_interval():
    assert [p_value(p, 1 - 0.95) for p in (0.04996, 0.0503, 1e-9)] == ["p = 0.04996", "p = 0.0503", "p < 0.0001"]
    assert [points(share) for share in (0.2, -0.00004, 0.99996, 0)] == ["20.0", "−0.004", "99.996", "0"]


def test_no_successes_in_either_group_have_no_ratio():
    caption = report(successes1=0, trials1=10, successes2=0, trials2=20).caption
    assert "The ratio is undefined for these counts. The odds ratio is undefined" in caption


def test_measures_that_disagree_name_their_tests():
    agreeing = report().caption
    disagreeing = report(successes1=2, trials1=20, successes2=8, trials2=20, contrast_method="wald", confidence=0.975)
    p_values = disagreeing.table().query("reported").p_value
    assert p_values.min() < 0.025 < p_values.max()
    assert "disagree about significance" not in agreeing
    assert "each p-value is that of its own test: for the difference, " in disagreeing.caption
