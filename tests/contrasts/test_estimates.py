import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

import propest as pe
from propest._core.estimate import ALTERNATIVES
from propest._core.notes import has_kind, warnings_in
from propest.contrasts.registry import MEASURES, methods_for

DATA = Path(__file__).parents[1] / "data"
EVERY = [(paired, m, name) for paired in (False, True) for m in MEASURES for name in methods_for(m, paired)]
Z = stats.norm.ppf(0.975)


def compare(paired, cells, *arguments):
    a, b, c, d = cells
    return pe.paired_contrast(a, b, c, d, *arguments) if paired else pe.contrast(a, a + b, c, c + d, *arguments)


def tables(paired, counts):
    a, b, c, d = cells = np.array(list(itertools.product(counts, repeat=4))).T
    return cells[:, a + b + c + d > 0 if paired else (a + b > 0) & (c + d > 0)]


def assert_p_value_agrees(result):
    no_effect = 0 if result.measure == "difference" else 1
    excludes = (result.lower > no_effect) | (result.upper < no_effect)
    clear = ~np.isclose(result.p_value, 1 - result.confidence, rtol=1e-9, atol=0)
    assert np.all(((result.p_value < 1 - result.confidence) == excludes) | ~clear)
    assert np.all((result.p_value >= 0) & (result.p_value <= 1) & (result.lower <= result.upper))
    assert np.isnan(result.estimate).any() == has_kind(warnings_in(result.notes), "undefined")


@pytest.mark.parametrize(("name", "call"), [("two_sample", pe.contrast), ("paired", pe.paired_contrast)])
def test_limits_agree_with_r(name, call):
    """From the R packages DescTools, ratesci and PropCIs; log and logit from their formulas."""
    rows = pd.read_csv(DATA / f"{name}_limits.csv").to_dict("records")
    assert len(rows) >= 50
    for row in rows:
        want = row.pop("lower"), row.pop("upper")
        result = call(**row)
        assert (result.lower, result.upper) == pytest.approx(want, rel=1e-6, abs=1e-7), row


@pytest.mark.parametrize(("paired", "measure", "method"), EVERY)
def test_p_values_agree_with_limits_at_the_edges(paired, measure, method):
    cells = tables(paired, [0, 1, 2, 7, 300])
    for confidence, alternative in itertools.product([0.6, 0.95, 0.999], ALTERNATIVES):
        assert_p_value_agrees(compare(paired, cells, measure, method, confidence, alternative))


@settings(max_examples=200, deadline=None, derandomize=True)
@given(
    st.sampled_from(EVERY),
    st.tuples(st.integers(1, 90), st.integers(0, 9000), st.integers(0, 90), st.integers(1, 90)),
    st.floats(0.51, 0.9999),
    st.sampled_from(ALTERNATIVES),
)
def test_p_values_agree_with_limits_anywhere(entry, cells, confidence, alternative):
    assert_p_value_agrees(compare(entry[0], cells, *entry[1:], confidence, alternative))


@pytest.mark.parametrize(("paired", "measure", "method"), EVERY)
def test_a_bound_is_one_end_of_a_wider_interval(paired, measure, method):
    both = compare(paired, (9, 4, 2, 11), measure, method, 0.9)
    greater = compare(paired, (9, 4, 2, 11), measure, method, 0.95, "greater")
    less = compare(paired, (9, 4, 2, 11), measure, method, 0.95, "less")
    assert (greater.lower, less.upper) == pytest.approx((both.lower, both.upper))
    assert (less.lower, greater.upper) == ((-1, 1) if measure == "difference" else (0, np.inf))
    assert 2 * greater.p_value == pytest.approx(both.p_value)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize("cells", [(7, 15, 58, 472), (5, 51, 0, 29), (0, 3, 4, 1), (1, 1199, 14, 1086), (0, 4, 0, 6)])
def test_the_exact_odds_ratio_agrees_with_scipy(cells, alternative):
    table = np.reshape(cells, (2, 2))
    want = stats.contingency.odds_ratio(table).confidence_interval(0.95, alternative)
    result = compare(False, cells, "odds-ratio", "exact", 0.95, alternative)
    assert (result.lower, result.upper) == pytest.approx(tuple(want), rel=1e-8)
    if alternative != "two-sided":
        assert result.p_value == pytest.approx(stats.fisher_exact(table, alternative).pvalue)


@pytest.mark.parametrize("method", ["tang", "scas"])
@pytest.mark.parametrize("cells", [(1, 1, 7, 12), (36, 12, 2, 0), (8, 5, 0, 3), (0, 6, 4, 9)])
def test_the_paired_ratio_solves_its_definition(cells, method):
    result = pe.paired_contrast(*cells, "ratio", method)
    pairs = sum(cells)
    for theta, side in ((result.lower, 1), (result.upper, -1)):
        # The likeliest cells under a mean score of 0, from the Lagrange condition. An empty cell takes what is left.
        score = np.array([1 - theta, 1, -theta, 0])
        share = np.array(cells) / pairs
        ends = -1 / score.max() + 1e-12, -1 / score.min() - 1e-12
        loss = lambda t, share=share, score=score: -special.xlogy(share, 1 + t * score).sum()  # noqa: E731
        multiplier = optimize.minimize_scalar(loss, bounds=ends, options={"xatol": 1e-12}).x
        fitted = share / (1 + multiplier * score)
        fitted[score.argmin() if multiplier > 0 else score.argmax()] += 1 - fitted.sum()
        variance = fitted @ score**2 / (pairs - 1 if method == "scas" else pairs)
        third = fitted @ score**3 / pairs**2 if method == "scas" else 0
        statistic = share @ score / variance**0.5 - (Z**2 - 1) * third / (6 * variance**1.5)
        assert statistic == pytest.approx(side * Z, abs=1e-4)


@pytest.mark.parametrize(
    ("measure", "method", "want"),
    [("ratio", "tang", (0.065, 0.907)), ("ratio", "bonett-price", (0.068, 0.923))],
)
def test_paired_ratios_agree_with_the_literature(measure, method, want):
    """The airway example of Fagerland, Lydersen and Laake (2014)."""
    result = pe.paired_contrast(1, 1, 7, 12, measure, method)
    assert (result.lower, result.upper) == pytest.approx(want, abs=6e-4)


@pytest.mark.parametrize(("method", "single"), [("scas", "scas"), ("wilson", "wilson"), ("exact", "clopper-pearson")])
def test_the_paired_odds_ratio_is_one_proportion_as_odds(method, single):
    """Among so many pairs, the factor N/(N − 1) of scas is 1."""
    first, second = np.array([0, 1, 12, 150, 1000]), np.array([5, 7, 2, 86, 4 * 10**11])
    result = pe.paired_contrast(3, first, second, 10**11, "odds-ratio", method)
    share = pe.interval(first, first + second, single)
    np.testing.assert_allclose(result.lower, share.lower / (1 - share.lower), rtol=1e-6)
    np.testing.assert_allclose(result.upper, share.upper / (1 - share.upper), rtol=1e-6)


@pytest.mark.parametrize(
    ("measure", "want"),
    [("difference", (-0.528, -0.0184)), ("ratio", (0.0429, 0.928)), ("odds-ratio", (0.0077, 0.912))],
)
def test_paired_scas_agrees_with_ratesci(measure, want):
    """The figures that the package's article "Paired contrasts" prints, to three digits."""
    result = pe.paired_contrast(1, 1, 7, 12, measure)
    assert [float(f"{figure:.3g}") for figure in (result.lower, result.upper, result.p_value)] == [*want, 0.0384]
    assert pe.paired_contrast(8, 4, 0, 8, measure).p_value == pytest.approx(stats.chi2.sf(4 * 19 / 20, 1))


@pytest.mark.parametrize("paired", [False, True])
def test_methods_name_the_same_test_exactly_if_their_p_values_agree(paired):
    cells = tables(paired, [1, 2, 7, 30])
    entries = [entry for measure in MEASURES for entry in methods_for(measure, paired).values()]
    p_values = [compare(paired, cells, entry.measure.name, entry.name).p_value for entry in entries]
    for (one, p_one), (other, p_other) in itertools.combinations(zip(entries, p_values, strict=True), 2):
        assert np.allclose(p_one, p_other, rtol=1e-9, atol=0) == (one.test == other.test), (one, other)


def test_score_p_values_are_the_classical_tests():
    pearson = stats.chi2_contingency([[56, 14], [48, 32]], correction=False).pvalue
    assert pe.contrast(56, 70, 48, 80, method="mee").p_value == pytest.approx(pearson)
    assert pe.contrast(56, 70, 48, 80, "ratio", "koopman").p_value == pytest.approx(pearson)
    n_minus_1 = stats.chi2.sf(stats.chi2.isf(pearson, 1) * 149 / 150, 1)
    assert pe.contrast(56, 70, 48, 80, method="miettinen-nurminen").p_value == pytest.approx(n_minus_1)
    assert pe.paired_contrast(1, 1, 7, 12, "odds-ratio", "exact").p_value == pytest.approx(stats.binomtest(1, 8).pvalue)
    assert pe.paired_contrast(1, 1, 7, 12, method="tango").p_value == pytest.approx(stats.chi2.sf(36 / 8, 1))


@pytest.mark.parametrize(("paired", "measure", "method"), [each for each in EVERY if each[1] != "difference"])
def test_zero_cells_give_the_true_limits(paired, measure, method):
    nothing = compare(paired, (0, 0, 0, 9) if paired else (0, 5, 0, 9), measure, method)
    assert (nothing.lower, nothing.upper, nothing.p_value) == (0, np.inf, 1)
    assert "undefined in [0, inf]" in repr(nothing)
    assert "0/0" in nothing.notes[0]
    endless = compare(paired, (0, 6, 0, 9) if paired else (6, 2, 0, 9), measure, method)
    assert endless.estimate == endless.upper == np.inf
    assert 1 < endless.lower < 20
    none = compare(paired, (0, 0, 6, 9) if paired else (0, 10, 5, 15), measure, method)
    assert none.estimate == none.lower == 0
    assert has_kind(warnings_in(endless.notes), "zero-count")
    assert has_kind(warnings_in(none.notes), "zero-count")


@pytest.mark.parametrize(("paired", "measure", "method"), EVERY)
def test_the_estimate_is_the_observed_value_and_nan_where_there_is_none(paired, measure, method):
    a, b, c, d = cells = tables(paired, [0, 1, 10])
    first, second = ((a + b) / cells.sum(0), (a + c) / cells.sum(0)) if paired else (a / (a + b), c / (c + d))
    with np.errstate(divide="ignore", invalid="ignore"):
        odds_ratio = b / c if paired else (a / b) / (c / d)
        observed = {"difference": first - second, "ratio": first / second, "odds-ratio": odds_ratio}[measure]
    assert np.isnan(observed).any() == (measure != "difference")
    np.testing.assert_allclose(compare(paired, cells, measure, method).estimate, observed, atol=1e-15)


def test_an_interval_that_leaves_out_its_estimate_says_so():
    result = pe.contrast(3, 3, 0, 3, method="agresti-caffo", confidence=0.8)
    assert result.upper < result.estimate == 1
    assert has_kind(warnings_in(result.notes), "estimate-outside")
    assert pe.contrast(3, 3, 0, 3, method="agresti-caffo").notes == ()


def test_an_undefined_estimate_is_drawn_as_a_bar_without_a_point():
    drawn = [each.data_source.data for each in pe.contrast(0, 10, 0, 20, "ratio").plot().renderers]
    bars = next(data for data in drawn if "lower" in data)
    assert np.isnan(bars["estimate"][0])
    assert 0 < bars["lower"][0] < 1 < bars["upper"][0] < np.inf


def test_notes_say_what_was_done():
    assert pe.contrast(56, 70, 48, 80).notes == ()
    assert "Koopman" in warnings_in(pe.contrast(0, 9, 3, 9, "ratio", "log").notes)[1]
    assert "no width" in warnings_in(pe.contrast(0, 10, 0, 20, method="wald").notes)[0]
    assert "skewness" in warnings_in(pe.contrast(1, 1200, 14, 1100, "ratio", confidence=0.999).notes)[0]
    assert "one pair" in pe.paired_contrast(0, 1, 0, 0).notes[0]


def test_huge_and_lopsided_samples_keep_their_digits():
    rare = pe.contrast(3, 10**12, 9, 10**12)
    assert rare.lower * 1e6 == pytest.approx(pe.contrast(3, 10**6, 9, 10**6).lower, rel=1e-5)
    lopsided = pe.contrast(0, 1, 4 * 10**11, 8 * 10**11, method="mee")
    assert lopsided.lower == pytest.approx(-0.5 - Z * 0.5 / 8e11**0.5, abs=1e-10)


def test_results_broadcast_and_show_themselves():
    result = pe.contrast([[0], [5]], 56, [0, 3, 29], 29, "Odds_Ratio")
    assert result.lower.shape == (2, 3)
    assert result.to_frame().successes2.tolist() == [0, 3, 29] * 2
    assert "0.2 in [0.053388, 0.339755]" in repr(pe.contrast(56, 70, 48, 80))
    bars = next(each.data_source.data for each in result.plot().renderers if "lower" in each.data_source.data)
    assert np.isfinite(bars["upper"]).all()
    assert bars["upper"][4] == pytest.approx(result.upper[1, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, 4, 1, 4), "successes1 must be at most trials1"),
        ((1, 4, 0, 0), "trials2"),
        ((1.5, 4, 1, 4), "whole number"),
        ((1, 4, 1, 4, "ratoi"), "Did you mean 'ratio'"),
        ((1, 4, 1, 4, "ratio", "mee"), "Choose from: scas"),
        ((1, 4, 1, 4, "ratio", "scas", 0.4, "less"), "above 0.5"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(pe.InputError, match=message):
        pe.contrast(*arguments)
