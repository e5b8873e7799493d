from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import propest as pe
from propest.intervals import discrete_priors


def slow_pass(theta, prior, confidence):
    """The mean and the limits for each outcome, from the whole table of Appendix B."""
    trials, borders = theta.size - 1, np.r_[0, (theta[1:] + theta[:-1]) / 2, 1]
    areas = np.diff(borders) ** 2 * prior * stats.binom.pmf(np.arange(trials + 1)[:, None], trials, theta)
    areas /= areas.sum(axis=1, keepdims=True)
    tails = [(1 - confidence) / 2, (1 + confidence) / 2]
    return areas @ theta, *np.array([np.interp(tails, np.r_[0, row.cumsum()], borders) for row in areas]).T


def test_figure_b1():
    expected = [0.21196, 0.32965, 0.48010, 0.51990, 0.67035, 0.78804]
    np.testing.assert_allclose(pe.interval(np.arange(6), 5, "discrete").estimate, expected, atol=6e-6)


@pytest.mark.parametrize("trials", [6, 11, 40, 301])
def test_each_estimate_is_the_midpoint_of_its_own_interval(trials):
    found = pe.interval(np.arange(trials + 1), trials, "discrete")
    _, lower, upper = slow_pass(found.estimate, 1.0, 0.95)
    np.testing.assert_allclose([found.lower, found.upper], [lower, upper], atol=1e-10)
    np.testing.assert_allclose(found.estimate, (lower + upper) / 2, atol=1e-7)
    assert found.notes == ()


def test_more_bins_take_one_pass_and_say_so():
    counts, j = np.array([0, 1, 5, 20, 34, 0, 0]), np.arange(61)
    mean, lower, upper = slow_pass(j / 60, special.comb(60 - j + 5, 5), 0.9)
    found = pe.proportions(counts, "discrete", 0.9)
    expected = [mean[counts] / mean[counts].sum(), lower[counts], upper[counts]]
    np.testing.assert_allclose([found.estimate, found.lower, found.upper], expected, atol=1e-12)
    assert "one pass" in found.notes[0]
    assert "collapses" in pe.interval(2, 5, "discrete", 0.99).notes[0]


def test_table_b2():
    table = pd.read_csv(Path(__file__).parents[1] / "data" / "table_b2.csv")
    for trials, rows in table.groupby("trials"):
        combinatorial = np.round(100 * np.exp(discrete_priors.log_combinatorial(trials, 100)))
        np.testing.assert_array_equal(combinatorial[:12], rows.combinatorial)
        for kurtosis in table.columns[3:]:
            ours = discrete_priors.bins_by_expected_count(trials, 100, float(kurtosis))
            np.testing.assert_array_equal(ours[:12], rows[kurtosis])


def test_the_kurtosis_prior_follows_table_b2_and_helps_on_its_own_shape():
    prior = np.exp(discrete_priors.log_clumped(200, 100, 0.0))
    assert prior.sum() == pytest.approx(1)
    np.testing.assert_allclose(100 * prior, discrete_priors.bins_by_expected_count(200, 100, 0.0), atol=2)
    truth = pe.trial_pdf("normal").proportions()
    counts = np.random.default_rng(0).multinomial(100, truth, 200)
    plain, informed = (np.std(pe.proportions(counts, m).estimate - truth) for m in ("discrete", pe.Discrete(0)))
    assert informed < plain
    with pytest.raises(pe.InputError, match="more than 2 bins"):
        pe.interval(1, 5, pe.Discrete(0))
