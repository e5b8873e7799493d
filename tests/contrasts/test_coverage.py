import itertools

import numpy as np
import pytest
from scipy import stats

import propest as pe
from propest._core.estimate import ALTERNATIVES
from propest.contrasts.maps import coverage_map, paired_coverage, paired_coverage_map
from propest.contrasts.power import power
from propest.contrasts.registry import MEASURES, methods_for

GROUPS = [(measure, name) for measure in MEASURES for name in methods_for(measure)]
PAIRS = [(measure, name) for measure in MEASURES for name in methods_for(measure, paired=True)]
GRID = [0, 0.013, 0.21, 0.47, 0.83, 1]


def quotient(top, bottom):
    if top == bottom:
        return 1
    return top / bottom if bottom else np.inf


@pytest.mark.parametrize("alternative", ALTERNATIVES)
@pytest.mark.parametrize(("measure", "method"), GROUPS)
def test_coverage_and_power_are_plain_double_sums(measure, method, alternative):
    how = measure, method, 0.95, alternative
    n1, n2 = np.arange(13)[:, None], np.arange(61)
    result = pe.contrast(n1, 12, n2, 60, *how)
    mapped = coverage_map(12, 60, GRID, GRID, *how)
    assert not mapped.is_simulated
    for (j, p1), (i, p2) in itertools.product(enumerate(GRID), repeat=2):
        truth = {"difference": p1 - p2, "ratio": quotient(p1, p2), "odds-ratio": quotient(p1 * (1 - p2), p2 * (1 - p1))}
        weights = stats.binom.pmf(n1, 12, p1) * stats.binom.pmf(n2, 60, p2)
        want = weights[(result.lower <= truth[measure]) & (truth[measure] <= result.upper)].sum()
        assert pe.contrast_coverage(12, p1, 60, p2, *how) == pytest.approx(want, abs=1e-12)
        assert mapped.values[i, j] == pytest.approx(want, abs=1e-12)
    weights = stats.binom.pmf(n1, 12, 0.4) * stats.binom.pmf(n2, 60, 0.15)
    assert power(12, 0.4, 60, 0.15, *how) == pytest.approx(weights[result.p_value < 0.05].sum(), abs=1e-12)


@pytest.mark.parametrize(("measure", "method"), PAIRS)
def test_paired_coverage_is_a_plain_sum(measure, method):
    cells = np.array([(*some, 14 - sum(some)) for some in itertools.product(range(15), repeat=3) if sum(some) <= 14])
    result = pe.paired_contrast(*cells.T, measure, method)
    a, b, c, _ = chances = 0.31, 0.27, 0.11, 0.31
    truth = {"difference": b - c, "ratio": (a + b) / (a + c), "odds-ratio": b / c}[measure]
    want = stats.multinomial.pmf(cells, 14, chances)[(result.lower <= truth) & (truth <= result.upper)].sum()
    assert paired_coverage(14, b, c, measure, method) == pytest.approx(want, abs=1e-12)
    mapped = paired_coverage_map(14, [0, b, 0.5, 0.95], [c, 0, 0.3], measure, method)
    assert mapped.values[0, 1] == pytest.approx(want, abs=1e-12)
    assert np.isnan(mapped.values[0, 3])


@pytest.mark.parametrize("measure", MEASURES)
def test_the_default_for_pairs_covers_near_its_level(measure):
    grid = np.linspace(0.07, 0.43, 8)
    values = paired_coverage_map(50, grid, grid, measure).values
    assert 0.947 < values.mean() < 0.957
    assert values.min() > 0.935


def test_large_maps_are_simulated_repeatably_and_say_so():
    p1, p2 = np.array([0.001, 0.3]), np.array([0.0005, 0.002, 0.5])
    mapped = coverage_map(600, 900, p1, p2, method="wald")
    assert mapped.is_simulated
    assert "simulated" in mapped.notes[0]
    np.testing.assert_array_equal(mapped.values, coverage_map(600, 900, p1, p2, method="wald").values)
    exact = pe.contrast_coverage(600, p1, 900, p2[:, None], method="wald")
    assert np.all(np.abs(mapped.values - exact) < 4 * np.sqrt(exact * (1 - exact) / mapped.runs))

    paired = paired_coverage_map(900, [0.002], [0.0005], method="wald")
    assert paired.is_simulated
    assert paired.values[0, 0] == pytest.approx(paired_coverage(900, 0.002, 0.0005, method="wald"), abs=0.04)


def test_rare_events_in_huge_groups_are_summed_and_common_ones_refused():
    huge = pe.contrast_coverage(10**12, 5e-12, 10**12, 2e-12)
    assert huge == pytest.approx(pe.contrast_coverage(10**6, 5e-6, 10**6, 2e-6), abs=1e-5)
    with pytest.raises(pe.InputError, match="outcomes"):
        pe.contrast_coverage(10**9, 0.5, 10**9, 0.5)
