import re

import numpy as np
import pytest
from scipy import stats

import propest as pe
from propest._core.notes import has_kind, remarks_in, warnings_in
from propest.intervals.registry import BINOMIAL_METHODS

either_side = pytest.mark.parametrize("alternative", ["greater", "less"])


@either_side
@pytest.mark.parametrize("method", BINOMIAL_METHODS)
@pytest.mark.parametrize("trials", [1, 13, 2000])
def test_coverage_and_length_equal_the_full_sums(method, alternative, trials):
    n = np.arange(trials + 1)
    found = pe.interval(n, trials, method, 0.975, alternative)
    assert np.all(found.upper == 1) if alternative == "greater" else np.all(found.lower == 0)
    p = np.array([0, 0.0004, 0.013, 0.37, 0.9991, 1, found.lower[1], found.upper[0]])
    chance = stats.binom.pmf(n, trials, p[:, None])
    covers = (found.lower <= p[:, None]) & (p[:, None] <= found.upper)
    arguments = trials, p, method, 0.975
    coverage = pe.coverage(*arguments, alternative=alternative)
    np.testing.assert_allclose(coverage, np.sum(chance * covers, axis=1), atol=1e-10)
    length = pe.expected_length(*arguments, alternative=alternative)
    np.testing.assert_allclose(length, chance @ (found.upper - found.lower), rtol=1e-9)


@either_side
@pytest.mark.parametrize("method", ["clopper-pearson", "blaker", "sterne"])
@pytest.mark.parametrize("confidence", [0.1, 0.5, 0.95])
def test_exact_bounds_are_scipys_and_just_reach_their_level(method, alternative, confidence):
    for n in (0, 3, 20):
        found = pe.interval(n, 20, method, confidence, alternative)
        theirs = stats.binomtest(n, 20, alternative=alternative).proportion_ci(confidence)
        assert (found.lower, found.upper) == pytest.approx(theirs, abs=1e-10)
    assert pe.coverage_summary(20, method, confidence, alternative=alternative).minimum == pytest.approx(confidence)


def test_the_highest_density_bound_is_a_posterior_quantile_and_says_so():
    found = pe.interval(3, 20, "jeffreys-hpd", alternative="less")
    assert found.upper == pytest.approx(stats.beta.ppf(0.95, 3.5, 17.5))
    (remark,) = remarks_in(found.notes)
    assert remark == "With one tail, the Jeffreys, highest density bound is the same as the Jeffreys bound."
    assert (found.method, found.confidence, found.alternative) == ("jeffreys-hpd", 0.95, "less")
    assert "95% upper bound" in repr(found)


def test_only_a_bound_that_collapses_is_warned_of():
    assert has_kind(warnings_in(pe.interval(0, 10, "wald", alternative="less").notes), "collapsed")
    assert not has_kind(pe.interval(0, 10, "wald", alternative="greater").notes, "collapsed")


@either_side
@pytest.mark.parametrize("method", [*BINOMIAL_METHODS, pe.Bayes(3), pe.Bayes([1, 4], "beta")], ids=str)
@pytest.mark.parametrize(("trials", "confidence"), [(4, 0.95), (90, 0.95), (90, 0.99)])
def test_a_bound_that_falls_well_short_gives_its_lowest_coverage(method, alternative, trials, confidence):
    n = np.arange(trials + 1)
    found = pe.interval(n, trials, method, confidence, alternative)
    p = np.clip(np.r_[found.lower - 1e-13, found.upper + 1e-13], 0, 1)[:, None]
    lowest = np.sum(stats.binom.pmf(n, trials, p) * ((found.lower <= p) & (p <= found.upper)), axis=1).min()
    stated = re.findall(r"as little as ([\d.]+)%", " ".join(warnings_in(found.notes)))
    is_well_short = 1 - lowest > 2.02 * (1 - confidence)
    assert [float(figure) for figure in stated] == pytest.approx([100 * lowest] * int(is_well_short), abs=0.051)


def test_wilsons_bound_is_warned_of_at_any_size_and_its_interval_is_not():
    (note,) = warnings_in(pe.interval(3, 20, alternative="less").notes)
    assert "95% Wilson upper bound holds the truth as little as 79.8% of the time" in note
    assert "about 99%" in note
    assert "80.0%" in pe.interval(3, 10**9, alternative="greater").notes[0]
    assert len(pe.interval(3, np.arange(5, 50), alternative="less").notes) == 1
    assert pe.interval(3, 20).notes == ()


@either_side
@pytest.mark.parametrize("method", ["clopper-pearson", "mid-p", "wilson-cc"])
def test_a_sound_bound_is_not_warned_of_at_any_size(method, alternative):
    for trials in (1, 1000, 10**12):
        assert pe.interval(1, trials, method, alternative=alternative).notes == ()


@either_side
def test_a_summary_of_a_narrow_range_at_large_n_is_complete(alternative):
    found = pe.coverage_summary(10**6, p_range=(0.3, 0.3001), alternative=alternative)
    values = pe.coverage(10**6, np.linspace(0.3, 0.3001, 20_011), alternative=alternative)
    assert found.notes == ()
    assert (found.mean, found.minimum) == pytest.approx((values.mean(), values.min()), abs=2e-6)
    assert found.to_frame().alternative[0] == alternative


def test_simulation_takes_the_side_too():
    exact = pe.coverage(25, 0.1, "wald", alternative="greater")
    assert exact > pe.coverage(25, 0.1, "wald") + 0.03
    assert pe.coverage(25, 0.1, "wald", alternative="greater", runs=20_000) == pytest.approx(exact, abs=0.003)


def test_bad_input_is_named():
    with pytest.raises(pe.InputError, match="Did you mean 'greater'"):
        pe.interval(3, 20, alternative="grater")
    with pytest.raises(pe.InputError, match=r"above 0\.5 for a one-sided wilson bound"):
        pe.coverage(20, 0.1, confidence=0.5, alternative="less")
