import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.stats.contingency_tables import StratifiedTable

import propest as pe
from propest._core.notes import has_kind
from propest.contrasts.registry import MEASURES
from tests.designs.recovery_example import simulate
from tests.plots.drawn import assert_rows, coordinate, legend

# Men and then women who were admitted to six departments at Berkeley in 1973, out of those who applied.
BERKELEY = (
    [512, 353, 120, 138, 53, 22],
    [825, 560, 325, 417, 191, 373],
    [89, 17, 202, 131, 94, 24],
    [108, 25, 593, 375, 393, 341],
)
SMALL = [18, 34, 23, 20], [45, 75, 45, 30], [7, 20, 31, 24], [64, 71, 68, 43]
# Computed in R.
FROM_R = {
    "odds-ratio": (2.04072963959929, 1.36392330330303, 3.05338097226848),
    "ratio": (1.49057285712309, 1.190980514308, 1.86552795423614),
    "difference": (0.161200946610564, 0.0718732604530704, 0.250528632768057),
}


def figures(found):
    return found.estimate, found.lower, found.upper


@pytest.mark.parametrize("measure", MEASURES)
def test_the_figures_are_those_of_r(measure):
    found = pe.stratified_contrast(*SMALL, measure)
    assert figures(found) == pytest.approx(FROM_R[measure], rel=1e-10)
    assert (found.homogeneity_p_value, found.cmh_p_value) == pytest.approx((0.119521509, 0.000440753576), rel=1e-5)
    assert found.notes == ()


def test_berkeley_is_reversed_and_its_departments_disagree():
    found = pe.stratified_contrast(*BERKELEY, "odds-ratio")
    x1, n1, x2, n2 = np.array(BERKELEY)
    peer = StratifiedTable(np.array([[x1, n1 - x1], [x2, n2 - x2]]))
    assert figures(found) == pytest.approx((peer.oddsratio_pooled, *peer.oddsratio_pooled_confint()))
    assert found.homogeneity_p_value == pytest.approx(peer.test_equal_odds(adjust=True).pvalue)
    assert (round(found.crude.estimate, 2), round(found.estimate, 2)) == (1.84, 0.90)
    assert [note.kind for note in found.notes] == ["reversed", "strata-disagree"]
    assert "higher overall, but lower within strata, though by no more than chance" in found.notes[0]


def test_estimates_on_either_side_by_chance_are_no_reversal():
    found = pe.stratified_contrast([28, 23], [46, 56], [33, 18], [55, 45])
    assert found.estimate * found.crude.estimate < 0
    assert found.notes == ()


def test_a_common_odds_ratio_of_one_can_hide_opposed_strata():
    found = pe.stratified_contrast([30, 10], 40, [10, 30], 40, "odds-ratio")
    assert found.estimate == 1
    # Each fitted count is 20, so each stratum adds 10² · 4/20 to χ².
    assert found.homogeneity_p_value == pytest.approx(math.erfc(math.sqrt(40 / 2)), rel=1e-9, abs=0)


def test_matched_pairs_are_not_said_to_disagree():
    first, second = [1] * 200 + [0] * 20, [0] * 200 + [1] * 20
    found = pe.stratified_contrast(first, 1, second, 1, "odds-ratio")
    assert found.estimate == 10
    assert found.notes == ("The strata are too small for a reliable test of whether they agree.",)


def test_small_strata_that_seem_to_disagree_are_said_to_with_a_doubt():
    found = pe.stratified_contrast([7, 1], 8, [1, 7], 8)
    assert found.notes[0].startswith("The strata may disagree")


def test_a_stratum_without_a_group_counts_only_in_the_crude_result():
    index = [*"abcd", "lonely"]
    counts = [pd.Series([*each, more], index) for each, more in zip(SMALL, (3, 9, 0, 0), strict=True)]
    found = pe.stratified_contrast(*counts)
    assert figures(found) == pytest.approx(FROM_R["difference"])
    assert (found.names, found.crude.counts["trials1"]) == (tuple("abcd"), 204)
    assert "1 stratum lacks a group ('lonely'), which leaves 9 cases out" in found.notes[0]
    assert found.to_frame().result.tolist() == ["adjusted", "crude", *["stratum"] * 4]


def test_an_infinite_odds_ratio_of_pairs_has_wilsons_limit():
    found = pe.stratified_contrast([1] * 12, 1, 0, 1, "odds-ratio")
    share = pe.interval(12, 12, "wilson").lower
    assert figures(found) == pytest.approx((math.inf, share / (1 - share), math.inf))
    assert has_kind(found.notes, "zero-count")


def test_no_successes_give_no_ratio_and_no_certain_difference():
    ratio, difference = (pe.stratified_contrast(0, [20, 30], 0, [25, 25], each) for each in ("ratio", "difference"))
    assert figures(ratio) == pytest.approx((math.nan, 0, math.inf), nan_ok=True)
    assert 0.03 < difference.upper == -difference.lower < 0.1
    assert has_kind(ratio.notes, "undefined")
    assert has_kind(difference.notes, "collapsed")


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        (([3, 0], [5, 0], [0, 2], [0, 4]), r"None of the strata \(0, 1\) holds both groups"),
        (([1, 2], [5, 5], [1], [5]), "one entry for each stratum"),
        (([], [], [], []), "one entry for each stratum"),
        (([6], [5], [1], [5]), "successes1 must be at most trials1"),
        (([1], [5], [-1], [5]), "successes2 must be a whole number"),
    ],
)
def test_bad_counts_are_refused_by_name(counts, words):
    with pytest.raises(pe.InputError, match=words):
        pe.stratified_contrast(*counts)


STRATUM = st.tuples(st.integers(0, 6), st.integers(0, 6), st.integers(0, 6), st.integers(0, 6))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(STRATUM.filter(lambda cells: sum(cells[:2]) and sum(cells[2:])), min_size=1, max_size=4),
    st.sampled_from(list(MEASURES)),
    st.sampled_from([("two-sided", "two-sided"), ("greater", "less"), ("less", "greater")]),
)
def test_limits_have_width_agree_with_the_p_value_and_mirror(strata, measure, sides):
    a, b, c, d = np.transpose(strata)
    found = pe.stratified_contrast(a, a + b, c, c + d, measure, alternative=sides[0])
    swapped = pe.stratified_contrast(c, c + d, a, a + b, measure, alternative=sides[1])
    no_effect = float(measure != "difference")
    assert found.lower < found.upper
    assert (found.p_value < 0.05) == (not found.lower <= no_effect <= found.upper)
    assert swapped.p_value == pytest.approx(found.p_value)
    with np.errstate(divide="ignore"):
        assert swapped.upper == pytest.approx(np.divide(1, found.lower) if no_effect else -found.lower)


def test_the_plot_has_the_adjusted_the_crude_and_each_stratum():
    found = pe.stratified_contrast(*BERKELEY, "odds-ratio")
    picture = found.plot()
    assert_rows(picture, "adjusted", [0], *([each] for each in figures(found)))
    assert_rows(picture, "plain", [-1], *([each] for each in figures(found.crude)))
    assert_rows(picture, "strata", range(-2, -8, -1), *figures(found.strata))


def test_a_crowd_of_strata_is_sorted_and_limited_to_the_largest():
    sizes = np.arange(20, 2520)
    found = pe.stratified_contrast(sizes // 2, sizes, sizes % 17, sizes)
    picture = found.plot()
    assert coordinate(picture, "crowd", "x") == pytest.approx(np.sort(found.strata.estimate[-2000:]))
    assert "The 2,000 largest of 2,500 strata, sorted" in legend(picture)


def test_the_example_is_what_its_script_writes():
    assert pe.load_example("recovery").to_numpy().tolist() == simulate().to_numpy().tolist()
