"""Plans for non-inferiority, against sums over every outcome and against the normal formula."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize
from scipy.stats import binom, norm

import propest as pe
from propest.cli import main
from tests.contrasts.test_planning import plain_search


def plain_power(trials1, p1, trials2, p2, theta, **how):
    n1, n2 = np.arange(trials1 + 1)[:, None], np.arange(trials2 + 1)
    found = pe.contrast(n1, trials1, n2, trials2, **how)
    shows_it = (found.lower > theta) | (found.upper < theta)
    return np.sum(binom.pmf(n1, trials1, p1) * binom.pmf(n2, trials2, p2) * shows_it)


@pytest.mark.parametrize(
    ("p1", "p2", "margin", "theta", "p1_on_margin", "how"),
    [
        (0.85, 0.8, 0.25, -0.25, 0.55, {"alternative": "greater"}),
        (0.1, 0.1, 0.25, 0.25, 0.35, {"alternative": "less", "method": "newcombe"}),
        (1, 1, 0.15, -0.15, 0.85, {"alternative": "greater", "confidence": 0.975}),
        (0.8, 0.8, 0.6, 0.6, 0.48, {"alternative": "greater", "measure": "ratio"}),
        (0.3, 0.5, 2, 2, 2 / 3, {"alternative": "less", "measure": "odds-ratio"}),
    ],
)
def test_a_margin_agrees_with_a_plain_search(p1, p2, margin, theta, p1_on_margin, how):
    plan = pe.sample_size(power=0.8, p=p1, p2=p2, margin=margin, allocation=1.5, **how)
    powers = np.array([plain_power(n, p1, math.ceil(1.5 * n), p2, theta, **how) for n in range(1, 46)])
    assert (plan.first, plan.trials) == plain_search(powers >= 0.8)
    assert_allclose(plan.values[:45], powers, atol=1e-9)
    size = plain_power(plan.trials, p1_on_margin, plan.trials2, p2, theta, **how)
    assert f"{size:.1%} of studies would wrongly" in plan.notes[2]


def test_a_large_trial_is_near_the_score_tests_normal_formula():
    """The variance under the null hypothesis is at the proportions on the margin that fit the truth best."""
    plan = pe.sample_size(power=0.9, p=0.85, p2=0.85, margin=0.03, alternative="greater", confidence=0.975)
    second = optimize.brentq(lambda p: sum((0.85 - q) / (q * (1 - q)) for q in (p - 0.03, p)), 0.5, 0.99)
    null_spread = sum(q * (1 - q) for q in (second - 0.03, second))
    reach = norm.ppf(0.975) * math.sqrt(null_spread) + norm.ppf(0.9) * math.sqrt(2 * 0.85 * 0.15)
    assert plan.trials == pytest.approx((reach / 0.03) ** 2, rel=0.005)
    assert "to show that group 1 is less than 3 percentage points below group 2" in plan.sentence


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"margin": 0.2, "alternative": "two-sided"}, "needs a direction"),
        ({"margin": -0.2}, "between 0 and 1"),
        ({"margin": 20}, "0.1 for 10 points"),
        ({"margin": 0.1}, "no study can show it"),
        ({"margin": 0.1001}, "limit of"),
        ({"margin": 0.2, "confidence": 0.4}, "above 0.5"),
        ({"margin": 1.25, "measure": "ratio"}, "below 1"),
        ({"margin": 0.8, "measure": "ratio", "alternative": "less"}, "above 1"),
        ({"margin": 0.8, "measure": "odds-ratio"}, "no study can show it"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(pe.InputError, match=words):
        pe.sample_size(**{"power": 0.8, "p": 0.7, "p2": 0.8, "alternative": "greater"} | arguments)


def test_the_command(capsys):
    assert main(["plan", "--power", "0.8", "--p", "0.1", "--p2", "0.1", "--margin", "0.3", "--alt", "less"]) == 0
    plan = pe.sample_size(power=0.8, p=0.1, p2=0.1, margin=0.3, alternative="less")
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).trials.tolist() == [plan.trials]
