"""The assurance of a width, and the width of a difference, against sums over every outcome."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import binom, norm

import propest as pe
from propest.cli import main
from propest.contrasts.planning import width_sums
from propest.contrasts.registry import methods_for
from propest.intervals.registry import BINOMIAL_METHODS
from tests.contrasts.test_planning import plain_search

Z = norm.ppf(0.975)


def plain_one(trials, p, method="wilson", n=None):
    """Each outcome's width and probability."""
    n = np.arange(trials + 1) if n is None else n
    found = pe.interval(n, trials, method)
    return found.upper - found.lower, binom.pmf(n, trials, p)


def plain_two(trials1, p1, trials2, p2, **how):
    n1, n2 = np.arange(trials1 + 1)[:, None], np.arange(trials2 + 1)
    found = pe.contrast(n1, trials1, n2, trials2, **how)
    return (found.upper - found.lower).ravel(), (binom.pmf(n1, trials1, p1) * binom.pmf(n2, trials2, p2)).ravel()


def met(outcomes, target):
    widths, chances = outcomes
    return chances[widths <= target].sum()


def test_a_width_on_average_says_how_seldom_it_is_met():
    plan = pe.sample_size(width=0.1, p=0.02)
    assert plan.assurance == pytest.approx(met(plain_one(plan.trials, 0.02), 0.1))
    assert plan.assurance == pytest.approx(0.37, abs=0.005)
    assert plan.sentence.endswith(f"is that narrow is {plan.assurance:.1%}.")
    assert pe.sample_size(bound=0.1).assurance is None


@pytest.mark.parametrize(
    ("method", "p"), [("wilson", 0.02), ("wilson", 0.5), ("clopper-pearson", 0.9), ("blaker", 0.2)]
)
def test_an_assurance_agrees_with_a_plain_search(method, p):
    plan = pe.sample_size(width=0.25, p=p, method=method, assurance=0.9)
    chances = np.array([met(plain_one(trials, p, method), 0.25) for trials in range(1, 101)])
    assert (plan.first, plan.trials) == plain_search(chances >= 0.9)
    assert plan.assurance == plan.achieved == pytest.approx(chances[plan.trials - 1])
    assert plan.to_frame().suffices[:60].tolist() == (chances >= 0.9)[:60].tolist()


def test_the_short_search_for_an_assurance_finds_the_last_long_tooth():
    plan = pe.sample_size(width=0.003, p=0.003, assurance=0.8)
    assert plan.sizes.size < plan.trials
    sizes = np.arange(5000, 10_000)
    widths, chances = plain_one(sizes[:, None], 0.003, n=np.arange(120))
    assert (plan.first, plan.trials) == plain_search(np.sum(chances * (widths <= 0.003), axis=1) >= 0.8, 5000)


@pytest.mark.parametrize("method", [name for name, entry in BINOMIAL_METHODS.items() if entry.smooth])
@pytest.mark.parametrize(("trials", "p"), [(110, 0.6), (3000, 0.009), (30_000, 0.499)])
def test_the_run_of_wide_outcomes_gives_the_sum_for_one_group(method, trials, p):
    likely = np.arange(binom.ppf(1e-11, trials, p), binom.isf(1e-11, trials, p) + 1)
    outcomes = plain_one(trials, p, method, likely)
    target = outcomes[0] @ outcomes[1]
    found = width_sums.assurance_of_interval(BINOMIAL_METHODS[method], np.array([float(trials)]), p, 0.95, target)
    assert found == pytest.approx([met(outcomes, target)], abs=1e-9)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.sampled_from(list(methods_for("difference").values())),
    st.tuples(st.integers(1, 130), st.floats(0.01, 0.99)),
    st.tuples(st.integers(100, 260), st.floats(0.15, 0.85)),
    st.sampled_from([0.8, 0.95, 0.999]),
    st.floats(0.97, 1.03),
)
def test_the_short_sums_give_the_full_ones_for_a_difference(method, first, second, confidence, factor):
    outcomes = plain_two(*first, *second, method=method.name, confidence=confidence)
    mean = outcomes[0] @ outcomes[1]
    groups = (float(second[0]), second[1]), (float(first[0]), first[1])
    assert width_sums.expected_width_of_difference(method, *groups, confidence) == pytest.approx(mean, rel=1e-7)
    found = width_sums.assurance_of_difference(method, *groups, confidence, factor * mean)
    assert found == pytest.approx(met(outcomes, factor * mean), abs=1e-9)


@pytest.mark.parametrize(("allocation", "method"), [(1, "scas"), (1.5, "newcombe")])
def test_a_difference_agrees_with_a_plain_search(allocation, method):
    asked = {"width": 0.6, "p": 0.3, "p2": 0.1, "allocation": allocation, "method": method}
    every = [plain_two(n, 0.3, math.ceil(n * allocation), 0.1, method=method) for n in range(1, 51)]
    means = np.array([widths @ chances for widths, chances in every])
    chances = np.array([met(outcomes, 0.6) for outcomes in every])

    on_average = pe.sample_size(**asked)
    assert (on_average.first, on_average.trials) == plain_search(means <= 0.6)
    assert on_average.trials2 == math.ceil(on_average.trials * allocation)
    assert on_average.assurance == pytest.approx(chances[on_average.trials - 1])
    covered = pe.contrast_coverage(on_average.trials, 0.3, on_average.trials2, 0.1, method=method)
    assert f"coverage is {covered:.1%}" in on_average.notes[-1]

    assured = pe.sample_size(assurance=0.9, **asked)
    assert (assured.first, assured.trials) == plain_search(chances >= 0.9)
    assert_allclose(assured.values[:50], chances, atol=1e-9)


def test_large_plans_are_near_the_normal_formulas():
    difference = pe.sample_size(width=0.02, p=0.3, p2=0.2, allocation=2)
    assert difference.trials == pytest.approx((2 * Z / 0.02) ** 2 * (0.21 + 0.16 / 2), rel=1e-3)

    # The interval must be narrow enough even at the 90% point of the observed share.
    trials = pe.sample_size(width=0.01, p=0.2, assurance=0.9).trials
    unlucky = 0.2 + norm.ppf(0.9) * math.sqrt(0.16 / trials)
    assert trials == pytest.approx((2 * Z / 0.01) ** 2 * unlucky * (1 - unlucky), rel=1e-3)


def test_the_command_gives_the_assurance(capsys):
    assert main(["plan", "--width", "0.7", "--p", "0.3", "--p2", "0.1", "--assurance", "0.9"]) == 0
    printed = capsys.readouterr()
    row = pd.read_csv(io.StringIO(printed.out)).iloc[0]
    plan = pe.sample_size(width=0.7, p=0.3, p2=0.1, assurance=0.9)
    assert (row.trials, row.trials2, row.assurance) == pytest.approx((plan.trials, plan.trials2, plan.assurance))
    assert f"the chance is {plan.assurance:.1%}" in printed.err


@pytest.mark.parametrize(
    ("aim", "words"),
    [
        ({"width": 0.3}, "an expected width of at most 30 percentage points (about ±15)"),
        ({"width": 0.25, "assurance": 0.8}, "spans at most 25 percentage points (about ±12.5)"),
    ],
)
def test_the_sentence_gives_the_size_and_the_width_that_was_asked_for(aim, words):
    plan = pe.sample_size(p=0.2, **aim)
    assert words in plan.sentence
    assert f"a sample of {plan.trials}," in plan.sentence
    assert "20%" in plan.sentence
