import numpy as np
import pytest
from scipy import stats

import propest as pe
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.coverage.model import CoverageModel

LOOKS = [2, 3, 5, 6, 7, 19, 31, 60]


def slow_coverage(looks, p, method, confidence=0.95, alternative="two-sided"):
    mass, left = np.ones(1), []
    for trials, gap in zip(looks, np.diff(looks, prepend=0), strict=True):
        found = pe.interval(np.arange(trials + 1), trials, method, confidence, alternative)
        mass = np.convolve(mass, stats.binom.pmf(np.arange(gap + 1), gap, p))
        mass[(p < found.lower) | (p > found.upper)] = 0
        left.append(mass.sum())
    return left


@pytest.mark.parametrize("method", [*BINOMIAL_METHODS, pe.Bayes(2.0), pe.Anytime(20)], ids=str)
def test_every_method_agrees_with_the_slow_sum(method):
    shares = [0, 0.004, 0.3, 0.97, 1]
    expected = [slow_coverage(LOOKS, p, method) for p in shares]
    np.testing.assert_allclose(pe.coverage_over_looks(LOOKS, shares, method), expected, atol=1e-12)


@pytest.mark.parametrize("alternative", ["greater", "less"])
@pytest.mark.parametrize("method", ["wilson", "logit", pe.Anytime(20)], ids=str)
def test_bounds_agree_with_the_slow_sum(method, alternative):
    found = pe.coverage_over_looks(LOOKS, 0.3, method, 0.8, alternative=alternative)
    np.testing.assert_allclose(found, slow_coverage(LOOKS, 0.3, method, 0.8, alternative), atol=1e-12)


@pytest.mark.parametrize(("looks", "method"), [(range(1, 2101), "wilson"), ([900, 2500, 6000], "logit")])
def test_many_looks_and_large_ones_agree_with_the_slow_sum(looks, method):
    np.testing.assert_allclose(pe.coverage_over_looks(looks, 0.4, method), slow_coverage(looks, 0.4, method), rtol=1e-9)


def test_known_figures():
    left = [pe.coverage_over_looks(range(1, 1001), 0.3, each)[-1] for each in ("wilson", pe.Anytime(1000))]
    assert left == pytest.approx([0.465725, 0.982032], abs=1e-6)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_anytime_keeps_its_promise_long_past_the_planned_size(alternative):
    shares = [0.01, 0.2, 0.5, 0.99]
    left = pe.coverage_over_looks(range(1, 5001), shares, pe.Anytime(50), 0.9, alternative=alternative)[:, -1]
    assert 0.9 <= left.min() < 0.96


@pytest.mark.parametrize(
    ("looks", "p", "words"),
    [
        ([10, 10], 0.3, "rising"),
        ([0, 5], 0.3, "looks must be a whole number"),
        (30, 0.3, "sample size at each look"),
        ([], 0.3, "sample size at each look"),
        ([5], 1.2, "p must be"),
        ([10**11, 10**12], 0.3, "limit"),
    ],
)
def test_bad_input_is_named(looks, p, words):
    with pytest.raises(pe.InputError, match=words):
        pe.coverage_over_looks(looks, p)


def test_the_view_draws_and_downloads_the_library_figures():
    model = CoverageModel(view="looks", methods=["wilson"], p=0.3, looks=1000, between_looks=1, planned=1000)
    output = model.views["looks"].output
    output.active = True
    table = output.result.table()
    assert table[table.trials == 1000].set_index("method").all_held.to_dict() == pytest.approx(
        {"Wilson": 0.465725, "Anytime": 0.982032}, abs=1e-6
    )
    assert [each.text for each in output.result.stated[1:]] == ["46.6%", "98.2%"]
