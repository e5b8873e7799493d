import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe
from propest._core.notes import has_kind
from propest.binomial.mixture import log_mixture

METHOD = pe.Anytime(planned=1000)


def slow_log_mixture(x, trials, p, planned):
    """The product of the bets, one trial at a time."""
    strength = planned / 8
    successes = sum(np.log(strength + i / p) for i in range(x))
    failures = sum(np.log(strength + j / (1 - p)) for j in range(trials - x))
    return successes + failures - sum(math.log(strength + k) for k in range(trials))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 150), st.integers(1, 150), st.integers(1, 10**9), st.sampled_from([0.2, 0.95, 0.9999]))
def test_each_limit_is_where_the_mixture_reaches_the_threshold(x, failures, planned, confidence):
    trials = x + failures
    found = pe.interval([x, failures], trials, pe.Anytime(planned), confidence)
    lower = found.lower[0]
    assert lower <= x / trials <= found.upper[0]
    assert found.upper[1] == pytest.approx(1 - lower, abs=1e-14)
    if x < 2:
        assert lower == 0
    else:
        assert slow_log_mixture(x, trials, lower, planned) == pytest.approx(-math.log1p(-confidence), abs=1e-8)


def test_a_known_interval_and_the_edges():
    found = pe.interval([30, 0, 100, 1], [100, 100, 100, 1], METHOD)
    assert [found.lower[0], found.upper[0]] == pytest.approx([0.151619, 0.491191], rel=1e-5)
    assert [found.lower[1], found.upper[2], found.lower[3], found.upper[3]] == [0, 1, 0, 1]


def test_the_largest_sample_keeps_its_digits():
    trials = 10**12
    found = pe.interval(3 * 10**11, trials, pe.Anytime(trials))
    reach = math.sqrt(9 / 8 * (math.log(9) + 2 * math.log(20)) * 0.21 / trials)
    assert (found.upper - found.lower) / 2 == pytest.approx(reach, rel=1e-7)
    assert log_mixture(0.0, 5.0, 0.0, 1.0, 2.0) == pytest.approx(0, abs=1e-12)


def test_the_notes_say_how_much_wider_it_is():
    found, single = pe.interval(30, 100, METHOD), pe.interval(30, 100)
    ratio = (found.upper - found.lower) / (single.upper - single.lower)
    assert has_kind(found.notes, "anytime")
    assert "about 1.55 times as wide" in found.notes[0]
    assert f"{ratio:.2f} times as wide" in found.notes[1]


def test_a_bound_is_the_two_sided_limit_and_says_so():
    both, bound = pe.interval(30, 100, METHOD), pe.interval(30, 100, METHOD, alternative="greater")
    assert (bound.lower, bound.upper) == (both.lower, 1)
    assert "same confidence" in bound.notes[-1]


def test_it_serves_wherever_a_method_does():
    every = pe.interval(np.arange(41), 40, METHOD)
    assert pe.interval(7, 40, every.method).upper == every.upper[7]
    assert pe.proportions([7, 33], METHOD).upper[0] == every.upper[7]
    held = (every.lower <= 0.3) & (every.upper >= 0.3)
    expected = sum(math.comb(40, n) * 0.3**n * 0.7 ** (40 - n) for n in np.flatnonzero(held).tolist())
    assert pe.coverage(40, 0.3, METHOD) == pytest.approx(expected, rel=1e-12)
    assert 0.99 < pe.coverage_summary(40, METHOD).minimum < 1


@pytest.mark.parametrize("planned", [0, -5, 2.5, math.nan, None, [10, 20], "many"])
def test_a_bad_planned_size_is_named(planned):
    with pytest.raises(pe.InputError, match="planned"):
        pe.Anytime(planned)


def test_the_bare_name_asks_for_a_planned_size():
    with pytest.raises(pe.InputError, match="needs a planned sample size"):
        pe.interval(3, 20, "anytime")
