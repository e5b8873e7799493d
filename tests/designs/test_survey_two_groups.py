"""A survey's contrasts, against R's survey package, statsmodels and their own definitions."""

from functools import partial

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import propest as pe
from propest.contrasts.registry import MEASURES
from tests.designs.survey_samples import MAIN, design_of, r_cases, random_rows

main_contrast = partial(pe.survey_contrast, MAIN.outcome, MAIN.group, groups=("a", "b"), **design_of(MAIN))


def test_walds_difference_is_that_of_r():
    for case, rows, answers, arguments in r_cases("r_survey_contrast.csv"):
        found = pe.survey_contrast(answers, rows[case.by], groups=(case.first, case.second), method="wald", **arguments)
        figures = found.estimate, found.lower, found.upper, found.p_value, found.degrees_of_freedom
        assert figures == pytest.approx((case.estimate, case.lower, case.upper, case.p_value, case.df))
        assert found.correlation * case.se1 * case.se2 == pytest.approx(case.covariance)
        plain = sum(each.estimate * (1 - each.estimate) / each.trials for each in (found.first, found.second))
        assert found.design_effect == pytest.approx(case.se**2 / plain)


@pytest.mark.parametrize(("measure", "family"), [("ratio", sm.families.Poisson), ("odds-ratio", sm.families.Binomial)])
def test_walds_ratios_are_those_of_a_regression_with_clustered_errors(measure, family):
    rows = MAIN[MAIN.group != "c"]
    design = design_of(rows, weights=False, strata=False)
    model = sm.GLM(rows.outcome.to_numpy(), sm.add_constant(1.0 * (rows.group == "a").to_numpy()), family())
    fit = model.fit(cov_type="cluster", cov_kwds={"groups": design["clusters"], "use_correction": False})
    clusters = design["clusters"].nunique()
    reach = stats.t.ppf(0.975, clusters - 2) * fit.bse[1] * np.sqrt(clusters / (clusters - 1))
    found = pe.survey_contrast(rows.outcome, rows.group, measure=measure, method="wald", **design)
    assert np.log([found.lower, found.upper]) == pytest.approx(fit.params[1] + np.array([-reach, reach]), rel=1e-5)


@pytest.mark.parametrize("measure", MEASURES)
def test_movers_limits_solve_their_equation(measure):
    found = main_contrast(measure=measure)
    scale = (lambda p: p / (1 - p)) if measure == "odds-ratio" else float
    if found.first.estimate + found.second.estimate > 1 and measure == "odds-ratio":
        found = main_contrast(measure=measure, success=0)
    one, two = scale(found.first.estimate), scale(found.second.estimate)
    spreads = [each.trials * each.estimate * (1 - each.estimate) for each in (found.first, found.second)]
    correlation = found.correlation - 0.5 / np.sqrt(np.prod(spreads))
    assert correlation > 0.1
    ends = (found.lower, found.first.lower, found.second.upper), (found.upper, found.first.upper, found.second.lower)
    for limit, end1, end2 in ends:
        factor, shift = (1, limit) if measure == "difference" else (limit, 0)
        a, b = abs(one - scale(end1)), factor * abs(two - scale(end2))
        assert (one - factor * two - shift) ** 2 == pytest.approx(a**2 + b**2 - 2 * correlation * a * b)
    assert found.lower < found.estimate < found.upper


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from(list(MEASURES)), st.sampled_from(["two-sided", "greater", "less"]))
def test_a_limit_reaches_no_effect_at_the_p_value(seed, measure, side):
    rows = random_rows(seed, 150)
    options = {"groups": ("a", "b"), "measure": measure, "alternative": side, **design_of(rows)}
    contrast = partial(pe.survey_contrast, rows.outcome, rows.group, 1, **options)
    p_value = contrast().p_value
    no_effect = 0 if measure == "difference" else 1
    for risk in {0.05, min(0.99 * p_value, 0.49), min(1.01 * p_value, 0.49)}:
        found = contrast(confidence=1 - risk)
        assert (found.lower <= no_effect <= found.upper) == (p_value > risk)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("successes", [(0, 0), (0, 9), (40, 0), (40, 40), (40, 31)])
def test_extreme_counts_have_limits_like_the_plain_ones(measure, successes):
    cases = [successes[0], 40 - successes[0], successes[1], 40 - successes[1]]
    found = pe.survey_contrast([1, 0, 1, 0], list("aabb"), cases=cases, measure=measure)
    plain = pe.contrast(successes[0], 40, successes[1], 40, measure)
    assert found.estimate == pytest.approx(plain.estimate, nan_ok=True)
    assert (found.p_value < 0.05) == (plain.p_value < 0.05)
    squeezed = np.array if measure == "difference" else np.arctan
    assert squeezed([found.lower, found.upper]) == pytest.approx(squeezed([plain.lower, plain.upper]), abs=0.3)


def test_groups_that_agree_in_every_cluster_may_still_differ():
    people = np.arange(100) // 2
    found = pe.survey_contrast(people % 2, ["a", "b"] * 50, clusters=people)
    assert (found.correlation, found.p_value) == pytest.approx((1, 1))
    assert (found.lower, found.upper) == pytest.approx((-0.042, 0.042), abs=0.002)


def test_an_overwhelming_difference_has_the_least_p_value():
    found = pe.survey_contrast([1, 0, 1, 0], list("aabb"), cases=[9e5, 1e5, 1e5, 9e5])
    assert 0 < found.p_value < 1e-49


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"groups": None}, "two different groups.*'a', 'b', 'c'"),
        ({"groups": ("a", "a")}, "two different groups"),
        ({"groups": ("a", "z")}, "No group is 'z'"),
        ({"weights": 1.0 * (MAIN.group == "a")}, "nothing to count in 'b'"),
        ({"clusters": MAIN.group, "strata": None}, "no degrees of freedom in 'a'"),
        ({"clusters": MAIN.group, "strata": None, "method": "wald"}, "no degrees of freedom"),
        ({"weights": 1.0 * MAIN.outcome, "method": "wald"}, "standard error is 0"),
    ],
)
def test_bad_input_names_its_cause(arguments, words):
    with pytest.raises(pe.InputError, match=words):
        main_contrast(**arguments)
