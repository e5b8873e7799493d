import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import propest as pe
from propest.analyses.measurements.bin_counts import counts_column
from propest.io.table import parse_table


def normal(size=120, seed=0):
    return np.random.default_rng(seed).normal(50, 5, size)


@given(st.lists(st.floats(-1e12, 1e12) | st.integers(-5, 5) | st.just(np.nan), min_size=2, max_size=60))
def test_every_finite_value_is_counted(values):
    try:
        found = pe.histogram(values)
    except pe.InputError as error:
        assert any(cause in str(error) for cause in ("equal", "no finite", "too close"))
    else:
        assert found.trials == np.isfinite(values).sum()


@pytest.mark.parametrize("outlier", [1e6, -999.0])
def test_an_outlier_goes_into_the_end_bin_by_name(outlier):
    found = pe.histogram(np.r_[normal(), outlier])
    assert np.count_nonzero(found.counts) >= 30
    assert found.trials == 121
    assert f"{outlier:.15g}" in found.notes[0]


def test_integers_get_a_bin_each():
    found = pe.histogram(np.repeat(np.arange(1, 7), 20))
    assert (found.counts.tolist(), found.edges.tolist()) == ([20] * 6, [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5])


@pytest.mark.parametrize("step", [0.1, 0.25, 1, 5])
def test_rounded_values_leave_no_comb(step):
    widths = np.diff(pe.histogram(np.round(normal(3000) / step) * step).edges) / step
    np.testing.assert_allclose(widths, np.round(widths), atol=1e-6)


@pytest.mark.parametrize("values", [normal(), normal(500).round(1)])
@pytest.mark.parametrize(("scale", "offset"), [(1e-9, 0), (1e9, 0), (1, 1e9)])
def test_units_and_offsets_change_nothing(values, scale, offset):
    plain, other = pe.histogram(values), pe.histogram(values * scale + offset)
    np.testing.assert_array_equal(other.counts, plain.counts)
    np.testing.assert_array_equal(pe.denoise(other).estimate, pe.denoise(plain).estimate)


def test_rounding_noise_is_no_lattice():
    assert pe.histogram([1, 3, 3, 3 + 1e-15, 3 + 1e-15]).counts.size <= 100


def test_equal_values_are_refused():
    with pytest.raises(pe.InputError, match="All values are equal"):
        pe.histogram([4.2] * 9)


@pytest.mark.parametrize("method", ["auto", "goofy"])
def test_a_stated_bound_is_an_edge(method):
    found = pe.denoise(pe.histogram(np.random.default_rng(1).exponential(size=200), bounds=(0, None)), method)
    assert found.edges[0] == 0
    assert found.estimate.sum() == pytest.approx(1)


def test_skewed_data_get_a_hint_and_a_logarithmic_axis():
    values = np.exp(np.random.default_rng(2).normal(3, 2, 2000))
    assert "logarithmic" in " ".join(pe.histogram(values).notes)
    found = pe.denoise(pe.histogram(values, log=True))
    assert found.median.lower < np.median(values) < found.median.upper


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("count\n1\n5\n2\n", [-0.5, 0.5, 1.5, 2.5]),
        ("centre,count\n5,1\n15,5\n25,2\n", [0, 10, 20, 30]),
        ("from,to,count\n10,20,5\n0,10,1\n20,30,2\n", [0, 10, 20, 30]),
        ("age,count\n0-9,1\n10-19,5\n20-29,2\n", [0, 10, 20, 30]),
    ],
)
def test_ready_made_counts(content, edges):
    found = counts_column(parse_table(content), "count")
    assert (found.counts.tolist(), found.edges.tolist()) == ([1, 5, 2], edges)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,count\n1,1\n2,5\n7,2\n", "unequal widths"),
        ("x,count\n1,1\n2,NA\n3,2\n", "row 2"),
        ("x,count\n1,1\n2,2.5\n3,2\n", "whole number"),
    ],
)
def test_counts_that_cannot_be_used(content, message):
    with pytest.raises(pe.InputError, match=message):
        counts_column(parse_table(content), "count")
