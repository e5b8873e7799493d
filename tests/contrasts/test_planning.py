"""`sample_size` against a plain search, and against published figures."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import beta, binom

import propest as pe
from propest._core.estimate import ALTERNATIVES
from propest._core.notes import warnings_in
from propest.cli import main
from propest.contrasts.planning.boundary import chance_of_rejecting
from propest.contrasts.planning.result import second_group
from propest.contrasts.power import power
from propest.contrasts.registry import MEASURES, methods_for
from propest.contrasts.windows import chance_of_excluding

TESTS = [test for measure in MEASURES for test in methods_for(measure).values()]


def plain_search(suffices, least=1):
    """The first N that suffices, and the one after the last that does not."""
    sizes = least + np.arange(len(suffices))
    suffices = np.array(suffices)
    return sizes[suffices].min(), sizes[~suffices].max(initial=least - 1) + 1


def plain_width(trials, p, method):
    n = np.arange(trials + 1)
    found = pe.interval(n, trials, method)
    return binom.pmf(n, trials, p) @ (found.upper - found.lower)


def plain_power(trials1, p1, trials2, p2, **how):
    n1, n2 = np.arange(trials1 + 1)[:, None], np.arange(trials2 + 1)
    found = pe.contrast(n1, trials1, n2, trials2, **how)
    null = 0 if found.measure == "difference" else 1
    rejects = (found.lower > null) | (found.upper < null)
    return np.sum(binom.pmf(n1, trials1, p1) * binom.pmf(n2, trials2, p2) * rejects)


@pytest.mark.parametrize(("method", "p"), [("wilson", 0.3), ("clopper-pearson", 0.05), ("wald", 0.1)])
def test_a_width_agrees_with_a_plain_search(method, p):
    plan = pe.sample_size(width=0.2, p=p, method=method)
    widths = np.array([plain_width(trials, p, method) for trials in range(1, 200)])
    assert (plan.first, plan.trials) == plain_search(widths <= 0.2)
    assert_allclose(plan.achieved, widths[plan.trials - 1])


def test_walds_collapse_in_tiny_samples_is_not_recommended():
    plan = pe.sample_size(width=0.01, p=0.2, method="wald")
    assert plan.first == 1
    assert plan.trials == pytest.approx(4 * 1.959964**2 * 0.16 / 0.01**2, abs=3)
    assert "fault of the method" in plan.notes[1]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(1e-8, 0.9), st.floats(0.6, 0.999))
def test_no_failures_follow_the_success_run_formula(bound, confidence):
    plan = pe.sample_size(bound=bound, confidence=confidence)
    needed = math.log1p(-confidence) / math.log1p(-bound)
    assert plan.first == plan.trials
    assert needed - 1e-4 <= plan.trials <= needed + 1 + 1e-4


@pytest.mark.parametrize(("failures", "wilks"), [(0, 59), (1, 93), (2, 124), (3, 153)])
def test_failures_give_wilks_sizes_for_95_95(failures, wilks):
    sizes = np.arange(failures + 1, 400)
    assert plain_search(beta.ppf(0.95, failures + 1, sizes - failures) <= 0.05, failures + 1) == (wilks, wilks)
    assert pe.sample_size(bound=0.05, failures=failures).trials == wilks


@pytest.mark.parametrize(
    ("allocation", "how"),
    [
        (1, {}),
        (1.5, {"measure": "ratio", "alternative": "greater"}),
        (0.5, {"method": "wald", "confidence": 0.9}),
    ],
)
def test_power_agrees_with_a_plain_search(allocation, how):
    plan = pe.sample_size(power=0.8, p=0.75, p2=0.25, allocation=allocation, **how)
    powers = np.array([plain_power(n, 0.75, math.ceil(n * allocation), 0.25, **how) for n in range(1, 41)])
    assert (plan.first, plan.trials) == plain_search(powers >= 0.8)
    assert_allclose(plan.values[:40], powers, atol=1e-9)
    assert plan.trials2 == math.ceil(plan.trials * allocation)


@pytest.mark.parametrize(("p1", "p2", "allocation"), [(0.55, 0.45, 1), (0.02, 0.002, 1), (0.3, 0.1, 0.1)])
def test_the_short_search_of_a_large_study_agrees_with_every_size(p1, p2, allocation):
    plan = pe.sample_size(power=0.8, p=p1, p2=p2, allocation=allocation)
    sizes = range(1, 2 * plan.trials)
    assert plan.sizes.size < len(sizes)
    suffices = [power(n, p1, int(second_group(n, allocation)), p2, "difference", "scas", 0.95, "two-sided") >= 0.8
                for n in sizes]  # fmt: skip
    assert (plan.first, plan.trials) == plain_search(suffices)


@settings(max_examples=250, derandomize=True, deadline=None)
@given(
    st.sampled_from(TESTS),
    st.tuples(st.integers(15, 600), st.floats(0.02, 0.98)),
    st.tuples(st.integers(150, 1500), st.floats(-0.15, 0.15)),
    st.sampled_from([0.8, 0.95, 0.9999]),
    st.sampled_from(ALTERNATIVES),
    st.just(0.0) | st.floats(-0.2, 0.2),
)
def test_the_edge_gives_the_power_of_the_double_sum(test, first, other, confidence, alternative, shift):
    second = float(other[0]), min(max(first[1] + other[1], 0.01), 0.99)
    first = float(first[0]), first[1]
    theta = shift if test.measure.is_difference else math.exp(3 * shift)
    summed = chance_of_excluding(test, theta, *first, *second, confidence, alternative)
    assert chance_of_rejecting(test, theta, first, second, confidence, alternative) == pytest.approx(summed, abs=1e-9)


def test_an_ab_test_is_near_the_normal_formula_and_says_what_was_verified():
    plan = pe.sample_size(power=0.8, p=0.05, p2=0.055)
    pooled, apart = math.sqrt(2 * 0.0525 * 0.9475), math.sqrt(0.05 * 0.95 + 0.055 * 0.945)
    assert plan.trials == pytest.approx(((1.959964 * pooled + 0.841621 * apart) / 0.005) ** 2, rel=0.005)
    table = plan.to_frame().set_index("trials")
    assert table.suffices[np.arange(plan.trials, plan.checked_to + 1)].all()
    assert not table.suffices[np.arange(plan.checked_from, plan.first)].any()
    assert f"to {plan.checked_to:,} was computed exactly, and a sample" in plan.notes[1]


def test_a_plan_that_rests_on_a_failing_method_says_so():
    for failing in (
        {"width": 0.05, "p": 0.001},
        {"power": 0.5, "p": 0.95, "p2": 0.05},
        {"width": 0.05, "p": 0.002, "p2": 0},
    ):
        (note,) = warnings_in(pe.sample_size(method="wald", **failing).notes)
        assert "do not rely" in note
    assert not warnings_in(pe.sample_size(width=0.05, p=0.001).notes)
    assert f"{binom.cdf(1, 93, 0.05):.1%} of such studies" in pe.sample_size(bound=0.05, failures=1).notes[2]


def test_group_two_is_not_rounded_up_by_floating_point():
    assert second_group([10, 50, 51], 1.1).tolist() == [11, 55, 57]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "exactly one"),
        ({"width": 0.1, "power": 0.8}, "exactly one"),
        ({"width": 5}, "width must be between"),
        ({"width": 1e-7}, "limit of"),
        ({"width": 0.1, "p2": 0.3}, "both groups"),
        ({"width": 0.1, "allocation": 2}, "allocation has no part"),
        ({"width": 0.1, "margin": 0.1}, "margin has no part"),
        ({"width": 0.1, "p": 0.3, "p2": 0.3, "measure": "ratio"}, "measure has no part"),
        ({"width": 1e-4, "p": 0.3, "p2": 0.3}, "limit of"),
        ({"width": 0.1, "assurance": 90}, "assurance must be between"),
        ({"bound": 0.1, "p2": 0.3}, "p2 has no part"),
        ({"bound": 0.1, "assurance": 0.9}, "assurance has no part"),
        ({"power": 0.8, "p": 0.3, "p2": 0.4, "assurance": 0.9}, "assurance has no part"),
        ({"bound": 0.1, "method": "wald"}, "0 at every N"),
        ({"power": 0.8, "p": 0.3}, "both groups"),
        ({"power": 0.8, "p": 0.3, "p2": 0.3}, "no difference"),
        ({"power": 0.8, "p": 0.3, "p2": 0.3000001}, "limit of"),
        ({"power": 0.01, "p": 0.3, "p2": 0.4}, "above the significance level"),
        ({"power": 0.8, "p": 0.3, "p2": 0.4, "alternative": "greater"}, "Use 'less'"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(pe.InputError, match=words):
        pe.sample_size(**arguments)


def test_the_plot_marks_the_target_and_both_sizes():
    plan = pe.sample_size(power=0.8, p=0.6, p2=0.4)
    drawn = {each.name: each.data_source.data for each in plan.plot().renderers}
    assert (drawn["first"]["x"], drawn["steady"]["x"], drawn["target"]["y"]) == (plan.first, plan.trials, 0.8)
    assert_allclose(drawn["figure"]["y"], plan.values)


def test_the_command(capsys):
    assert main(["plan", "--bound", "0.05", "--failures", "1"]) == 0
    printed = capsys.readouterr()
    assert pd.read_csv(io.StringIO(printed.out)).trials.tolist() == [93]
    assert "With a sample of 93" in printed.err
    assert main(["plan", "--power", "0.8", "--p", "0.7", "--p2", "0.3", "--allocation", "2", "--curve"]) == 0
    curve = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert_allclose(curve.power, pe.sample_size(power=0.8, p=0.7, p2=0.3, allocation=2).values)
