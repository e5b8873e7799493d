"""A survey's proportions, against R's survey package and a slow reference."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe
from propest._core.notes import warnings_in
from propest.designs import survey_notes as kinds
from tests.designs.survey_samples import MAIN, design_of, r_cases, random_rows
from tests.plots.drawn import assert_whiskers

SEEDS = st.integers(0, 10**6)
QUICK = settings(max_examples=15, derandomize=True, deadline=None)


def test_the_figures_are_those_of_r():
    for case, _, answers, arguments in r_cases("r_survey.csv"):
        found = pe.survey_interval(answers, **arguments)
        assert (found.estimate, found.sigma) == pytest.approx((case.estimate, case.se))
        assert (found.lower, found.upper) == pytest.approx((case.capped_lower, case.capped_upper))
        assert (found.counts, found.trials, found.degrees_of_freedom) == (case.successes, case.n, case.df)
        logit = pe.survey_interval(answers, method="logit", **arguments)
        if 0 < case.estimate < 1:
            assert (logit.lower, logit.upper) == pytest.approx((case.logit_lower, case.logit_upper))
            assert (found.effective_size, found.design_effect) == pytest.approx((case.n_eff, case.n / case.n_eff))
        else:
            assert (logit.lower, logit.upper) == (found.lower, found.upper)
            assert np.isnan(found.design_effect)


def slow_sigma(rows, group):
    weights = rows.weight * (rows.outcome.notna() & (rows.group == group))
    p = (weights * rows.outcome).sum() / weights.sum()
    totals = (weights * (rows.outcome - p) / weights.sum()).groupby([rows.stratum, rows.cluster]).sum()
    return np.sqrt(sum(len(t) * t.var() if len(t) > 1 else t.item() ** 2 for _, t in totals.groupby(level=0)))


@QUICK
@given(SEEDS)
def test_each_group_is_a_domain_of_the_whole_design(seed):
    rows = random_rows(seed)
    found = pe.survey_interval(rows.outcome, rows.group, 1, **design_of(rows))
    assert found.sigma == pytest.approx([slow_sigma(rows, group) for group in found.groups])
    assert np.all((found.lower <= found.estimate) & (found.estimate <= found.upper))
    assert found.to_frame().index.tolist() == ["a", "b", "c"]


@QUICK
@given(SEEDS, st.booleans(), st.booleans())
def test_a_row_of_several_cases_is_those_rows(seed, weights, clusters):
    rows = random_rows(seed)
    expanded = rows.loc[rows.index.repeat(rows.cases)].reset_index(drop=True)
    rows.loc[rows.cases == 0, ["weight", "cluster"]] = np.nan
    for call, options in ((pe.survey_interval, {}), (pe.survey_contrast, {"groups": ("a", "b")})):
        short, long = (
            call(each.outcome, each.group, 1, cases=cases, **options, **design_of(each, weights, True, clusters))
            for each, cases in ((rows, rows.cases), (expanded, None))
        )
        pd.testing.assert_frame_equal(short.to_frame(), long.to_frame(), rtol=1e-9)
        assert short.notes == long.notes


def test_series_are_aligned_and_labels_may_be_text():
    expected = pe.survey_interval(MAIN.outcome, **design_of(MAIN))
    found = pe.survey_interval(
        MAIN.outcome.map({1: "Yes", 0: "no"}).mask(MAIN.outcome.eq(1) & MAIN.age.eq("old"), "yes "),
        success="yes",
        merge=True,
        weights=1e300 * MAIN.weight[::-1],
        strata=MAIN.stratum.astype(str).sample(frac=1, random_state=0),
        clusters=MAIN.cluster.map(lambda label: bytes([255, label])).astype("category"),
    )
    pd.testing.assert_frame_equal(found.to_frame(), expected.to_frame())


@pytest.mark.parametrize("method", ["korn-graubard", "logit"])
def test_a_bound_is_one_limit_at_twice_the_risk(method):
    both, above, below = (
        pe.survey_interval(MAIN.outcome, method=method, confidence=level, alternative=side, **design_of(MAIN))
        for level, side in ((0.9, "two-sided"), (0.95, "greater"), (0.95, "less"))
    )
    assert (above.lower, above.upper, below.lower, below.upper) == pytest.approx((both.lower, 1, 0, both.upper))


def test_many_groups_and_clusters_need_no_table_of_both():
    rows = np.arange(120_000)
    found = pe.survey_interval(rows % 2, rows // 6, clusters=rows)
    assert found.sigma == pytest.approx(np.full(20_000, np.sqrt(0.25 / 6)), rel=1e-4)


def test_a_group_in_one_cluster_has_the_widest_limits_and_spares_the_others():
    found = pe.survey_interval([1, 0, 1, 1, 0, 0, 1], list("aaaabbb"), clusters=[1, 1, 2, 2, 3, 3, 3])
    assert (found.lower[1], found.upper[1], found.degrees_of_freedom.tolist()) == (0, 1, [1, 0])
    assert np.isnan(found.sigma).tolist() == [False, True]
    assert [note[:7] for note in warnings_in(found.notes) if note.kind == kinds.NO_FREEDOM] == ["In 'b',"]


def test_a_case_without_weight_counts_as_one_without_an_answer():
    is_old = MAIN.age == "old"
    found = pe.survey_interval(MAIN.outcome, **design_of(MAIN) | {"weights": MAIN.weight * is_old})
    expected = pe.survey_interval(MAIN.outcome.where(is_old), **design_of(MAIN))
    pd.testing.assert_frame_equal(found.to_frame(), expected.to_frame())
    assert "97 cases have a weight of 0" in repr(found)


ROWS = np.arange(600)
MIXED = np.random.default_rng(0).random(600) < 0.4


@pytest.mark.parametrize(
    ("answers", "design", "expected"),
    [
        (MIXED, {"clusters": ROWS // 20, "weights": 1 + ROWS % 3, "strata": ROWS // 200}, set()),
        (MIXED, {"clusters": ROWS // 60}, {kinds.FEW_CLUSTERS}),
        (MIXED, {"clusters": np.minimum(ROWS // 10, 39)}, {kinds.UNEQUAL_CLUSTERS}),
        (MIXED, {"clusters": ROWS // 20, "strata": ROWS < 20}, {kinds.LONE_CLUSTERS}),
        (MIXED, {"weights": np.where(ROWS < 3, 200, 1)}, {kinds.EXTREME_WEIGHTS}),
        (ROWS % 200 == 0, {"clusters": ROWS // 20}, {kinds.RARE_OUTCOME}),
        (ROWS < 0, {"clusters": ROWS // 20}, {kinds.NO_VARIANCE}),
        (ROWS % 3 == 0, {"clusters": ROWS // 3}, {kinds.NO_VARIANCE}),
    ],
)
def test_a_doubtful_design_is_warned_of(answers, design, expected):
    found = pe.survey_interval(answers, **design)
    assert {note.kind for note in warnings_in(found.notes)} - {""} == expected
    assert 0.005 < found.upper - found.lower < 0.8


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"weights": [1, -2, 1, 1]}, "1 row has a negative weight"),
        ({"weights": [1, None, np.nan, 1]}, "2 rows have no weight"),
        ({"weights": pd.Series([1, None, 1, 1], dtype="Int64")}, "no weight"),
        ({"weights": [1, np.inf, 1, 1]}, "infinite weight"),
        ({"weights": [1, "heavy", 1, 1]}, "weights must be numbers.*heavy"),
        ({"weights": [0, 0, 0, 0]}, "Every weight is 0"),
        ({"weights": [1, 2]}, "weights must have one entry for each of the 4"),
        ({"clusters": ["a", " ", "b", "b"]}, "no cluster label"),
        ({"clusters": [1, 1, np.nan, 2]}, "no cluster label"),
        ({"clusters": "school"}, "clusters must be a column"),
        ({"strata": pd.Categorical(["a", None, "b", "b"])}, "no stratum label"),
        ({"clusters": [7, 7, 7, 7]}, "no degrees of freedom: only one cluster"),
        ({"clusters": [1, 1, 2, 2], "strata": [1, 1, 2, 2]}, "no degrees of freedom: no stratum has two clusters"),
        ({"clusters": [1, 1, 2, 2], "by": [1, 1, 2, 2]}, "no degrees of freedom in any group"),
        ({"cases": [1, 2.5, 1, 1]}, "cases must be a whole number"),
        ({"answers": list("abab")}, "Choose what counts as a success"),
        ({"answers": []}, "nothing to count"),
        ({"method": "logitt"}, "Did you mean 'logit'"),
        ({"alternative": "less", "confidence": 0.4}, "above 0.5"),
    ],
)
def test_bad_input_names_its_cause(arguments, words):
    with pytest.raises(pe.InputError, match=words):
        pe.survey_interval(**{"answers": [1, 0, 1, 0]} | arguments)


def test_the_picture_names_each_group():
    found = pe.survey_interval(MAIN.outcome, MAIN.region, **design_of(MAIN))
    picture = found.plot()
    assert [label.text for label in picture.xaxis[0].major_label_overrides.values()] == ["north", "south"]
    assert_whiskers(picture, "estimate", [0, 1], found.estimate, found.lower, found.upper)
