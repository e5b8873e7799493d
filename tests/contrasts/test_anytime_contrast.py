import math

import numpy as np
import pytest
from scipy import special, stats

import propest as pe
from tests.intervals.test_anytime import slow_log_mixture

MEASURES = ["difference", "ratio", "odds-ratio"]
GRID = special.expit(np.linspace(-25, 25, 20_001))


def least_log_mixture(counts, measure, theta, planned):
    """Over a fine grid of each group's proportion, along the line where the measure is θ."""
    maps = {
        "difference": lambda p, sign: p + sign * theta,
        "ratio": lambda p, sign: p * theta**sign,
        "odds-ratio": lambda p, sign: special.expit(special.logit(p) + sign * math.log(theta)),
    }
    first, second = np.r_[maps[measure](GRID, 1), GRID], np.r_[GRID, maps[measure](GRID, -1)]
    possible = (np.minimum(first, second) > 0) & (np.maximum(first, second) < 1)
    of_first = slow_log_mixture(*counts[:2], first[possible], planned)
    return np.min(of_first + slow_log_mixture(*counts[2:], second[possible], planned))


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("counts", [(30, 50, 12, 40), (9, 30, 0, 25), (20, 20, 1, 30), (2, 9, 7, 7)])
def test_each_limit_is_at_the_edge_of_the_region(counts, measure):
    found = pe.contrast(*counts, measure, pe.Anytime(60))
    finite = [limit for limit in (found.lower, found.upper) if limit not in (-1, 0, 1, math.inf)]
    assert finite
    for limit in finite:
        assert least_log_mixture(counts, measure, limit, 60) == pytest.approx(math.log(20), abs=1e-4)
    evidence = least_log_mixture(counts, "difference", 0, 60)
    assert found.p_value == pytest.approx(min(math.exp(-evidence), 1), rel=1e-4)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_the_p_value_and_the_coverage_agree_with_the_limits(measure, alternative):
    how = measure, pe.Anytime(10), 0.8, alternative
    first, second = np.arange(13)[:, None], np.arange(10)
    found = pe.contrast(first, 12, second, 9, *how)
    no_effect = 0 if measure == "difference" else 1
    excludes = (found.lower > no_effect) | (found.upper < no_effect)
    assert excludes.any()
    np.testing.assert_array_equal(found.p_value < 0.2, excludes)
    assert not ((found.estimate < found.lower) | (found.estimate > found.upper)).any()

    truth = {"difference": 0.2, "ratio": 1.5, "odds-ratio": 2.25}[measure]
    chances = stats.binom.pmf(first, 12, 0.6) * stats.binom.pmf(second, 9, 0.4)
    held = chances[(found.lower <= truth) & (truth <= found.upper)].sum()
    assert pe.contrast_coverage(12, 0.6, 9, 0.4, *how) == pytest.approx(held)


def test_a_known_interval_and_its_price():
    found = pe.contrast(60, 1000, 30, 1000, method=pe.Anytime(planned=1000))
    assert [found.lower, found.upper] == pytest.approx([-0.001429, 0.063451], rel=1e-3)
    assert "about 1.74 times as wide" in found.notes[0]


@pytest.mark.parametrize("measure", MEASURES)
def test_the_largest_samples_have_the_stated_price(measure):
    counts = 3 * 10**11, 10**12, 4 * 10**11, 10**12
    assert "is 1.74 times as wide" in pe.contrast(*counts, measure, pe.Anytime(10**12)).notes[1]


@pytest.mark.parametrize("measure", MEASURES)
def test_groups_of_any_sizes_keep_the_p_value_and_the_limits_together(measure):
    generator = np.random.default_rng(1)
    no_effect = 0 if measure == "difference" else 1
    for planned in (1, 10**3, 10**6, 10**11):
        trials = np.round(10 ** generator.uniform(0, 12, (2, 50)))
        few = np.minimum(generator.integers(0, 4, trials.shape), trials)
        successes = np.choose(generator.integers(0, 3, trials.shape), [few, trials - few, trials // 3])
        found = pe.contrast(successes[0], trials[0], successes[1], trials[1], measure, pe.Anytime(planned))
        np.testing.assert_array_equal(found.p_value < 0.05, (found.lower > no_effect) | (found.upper < no_effect))
        assert not ((found.estimate < found.lower) | (found.estimate > found.upper)).any()


def test_a_plan_for_the_width_of_a_difference_is_refused_by_name():
    with pytest.raises(pe.InputError, match="anytime method has no plan"):
        pe.sample_size(width=0.4, p=0.6, p2=0.3, method=pe.Anytime(200))


def test_pairs_are_refused_by_name():
    with pytest.raises(pe.InputError, match=r"anytime method .* pairs"):
        pe.paired_contrast(5, 3, 2, 6, method=pe.Anytime(100))
