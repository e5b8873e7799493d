"""What holds for every method in the registry."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import propest as pe
from propest.intervals.registry import BINOMIAL_METHODS, METHODS, find_method

every_binomial = pytest.mark.parametrize("method", BINOMIAL_METHODS)


def full_sums(trials, p, method, confidence, bins=2):
    n = np.arange(trials + 1.0)
    found = BINOMIAL_METHODS[method].for_counts(n, np.full(n.size, float(trials)), confidence, bins)
    chance = stats.binom.pmf(n, trials, p[:, None])
    covers = (found.lower <= p[:, None]) & (p[:, None] <= found.upper)
    return np.sum(chance * covers, axis=1), chance @ (found.upper - found.lower)


@every_binomial
@pytest.mark.parametrize("confidence", [0.8, 0.95, 0.999])
def test_small_samples(method, confidence):
    for trials in range(1, 31):
        found = pe.interval(np.arange(trials + 1), trials, method, confidence)
        assert np.all((found.lower >= 0) & (found.lower <= found.upper) & (found.upper <= 1))
        is_mirrored = np.allclose(found.lower, 1 - found.upper[::-1], rtol=1e-7, atol=1e-11)
        assert is_mirrored == (METHODS[method].is_symmetric or trials == 1)
        p = np.r_[np.linspace(0, 1, 23), found.lower, found.upper]
        covered, length = full_sums(trials, p, method, confidence)
        np.testing.assert_allclose(pe.coverage(trials, p, method, confidence), covered, atol=1e-12)
        np.testing.assert_allclose(pe.expected_length(trials, p, method, confidence), length, atol=1e-12)


@every_binomial
@pytest.mark.parametrize(("trials", "bins"), [(150, 100), (4000, 2)])
def test_searched_coverage_and_strided_length_equal_the_full_sums(method, trials, bins):
    p = np.array([0.0, 0.0004, 0.013, 0.37, 0.9991, 1.0])
    covered, length = full_sums(trials, p, method, 0.99, bins)
    np.testing.assert_allclose(pe.coverage(trials, p, method, 0.99, bins), covered, atol=1e-10)
    np.testing.assert_allclose(pe.expected_length(trials, p, method, 0.99, bins), length, rtol=1e-9)


@every_binomial
def test_a_huge_sample_works_or_is_refused_by_its_limit(method):
    if METHODS[method].most_trials < 10**10:
        with pytest.raises(pe.InputError, match=f"limit of {METHODS[method].most_trials:,} for {method}"):
            pe.interval(3, 10**10, method)
        return
    huge, large = pe.interval(3 * 10**9, 10**10, method), pe.interval(3 * 10**7, 10**8, method)
    width = huge.upper - huge.lower
    assert width == pytest.approx((large.upper - large.lower) / 10, rel=1e-4)
    assert pe.expected_length(10**10, 0.3, method) == pytest.approx(width, rel=1e-6)
    # A method may stay cautious, as a bound from an inequality does. One that nearly reaches its level must reach it.
    reach = width / 2 / np.sqrt(0.21e-10)
    assert reach == pytest.approx(1.959964, rel=1e-4) or reach > 2.5
    assert pe.coverage(10**10, 0.3, method) == pytest.approx(2 * stats.norm.cdf(reach) - 1, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@given(st.lists(st.integers(0, 300), min_size=1, max_size=12), st.integers(1, 50))
def test_a_histogram_gets_ordered_limits_alone_as_in_a_batch(method, counts, first):
    counts = [first, 1, *counts]
    alone, batch = pe.proportions(counts, method), pe.proportions([counts, counts[::-1]], method)
    assert np.all((alone.lower >= 0) & (alone.lower <= alone.upper) & (alone.upper <= 1) & (alone.sigma >= 0))
    np.testing.assert_allclose([batch.upper[0], batch.upper[1, ::-1]], [alone.upper] * 2, rtol=1e-9)


@pytest.mark.parametrize("method", ["clopper-pearson", "blaker", "sterne"])
@pytest.mark.parametrize("confidence", [0.9, 0.95, 0.99])
def test_exact_methods_never_fall_below_the_nominal_level(method, confidence):
    for trials in [*range(1, 31), 200, 1001]:
        least = pe.coverage_summary(trials, method, confidence).minimum
        assert least >= confidence - 1e-10
    # At the last and largest N, little caution is left.
    assert least < confidence + 0.002


@pytest.mark.parametrize("method", METHODS)
def test_the_cost_follows_the_limits_and_too_large_a_sample_is_refused_as_such(method):
    entry = METHODS[method]
    assert 0.1 < entry.seconds(10**6, 100, bins=3) < 1000
    assert entry.seconds(2000, 100, bins=3) == pytest.approx(2 * entry.seconds(1000, 100, bins=3))
    with pytest.raises(pe.InputError, match=f"limit of {entry.most_trials:,} for {method}"):
        entry.seconds(1, [10, entry.most_trials + 1], bins=2)


def test_the_cost_comes_from_the_entry():
    def seconds(method):
        return find_method(method).seconds(10**6, (), bins=2)

    assert seconds("wilson") == seconds(pe.Bayes(2)) == seconds(pe.Bayes((1, 2))) == 0.5
    assert seconds("jeffreys") == seconds(pe.Bayes(2, "beta")) == seconds(pe.Bayes((1, 2), "beta")) == 15
    assert seconds(pe.Discrete(0)) == seconds("discrete") == 35
    assert replace(METHODS["wilson"], microseconds_a_limit=7).seconds(10**6, (), bins=2) == 7


def test_the_discrete_estimator_prepares_each_size_only_for_two_bins():
    costs = [METHODS["discrete"].seconds(0, [5000, 20_000], bins) for bins in (2, 3, None)]
    assert costs == [1, 0, 0]
