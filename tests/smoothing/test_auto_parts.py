"""The automatic method's parts against their formulas. An average over many models hides a fault in one of them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from propest.smoothing.auto import ends, search, workspace
from propest.smoothing.auto.ends import CLOSED, CUT, OVERFLOW, TAIL
from propest.smoothing.auto.families import NAMED_FAMILIES
from propest.smoothing.auto.poisson_fit import MU, USED
from propest.smoothing.bands.limits import band_limits

PADDING, MARGIN = 4, 2
SKEWED = [30, 50, 20, 9, 5, 3, 2, 1]


def prepared(counts):
    padded = np.pad(np.array(counts, float), PADDING)
    spikes = np.zeros(padded.size, bool)
    return workspace.prepare(padded, spikes), spikes


def test_the_typical_sizes_of_a_histogram():
    space, _ = prepared(SKEWED)
    variance = np.repeat(np.arange(8), SKEWED).var()
    assert space.spread == pytest.approx(np.sqrt(variance + workspace.LEAST_VARIANCE))
    assert space.span == 8
    assert_allclose(np.exp(space.shape[workspace.PILOT, PADDING:][:4]), [30.1, 50.1, 20.1, 34.1 / 3])


@pytest.mark.parametrize(
    ("counts", "kind", "start", "unused", "occupied"),
    [
        ([5, 6, 7, 8, 9], TAIL, -2, [], 5),
        ([5, 6, 7, 8, 9], CUT, 0, [], 5),
        ([5, 6, 7, 8, 9], OVERFLOW, 0, [0], 4),
        ([5, 6, 7, 8, 9], CLOSED, 0, [0], 4),
        ([5, 0, 6, 7, 8, 9], CLOSED, 2, [0, 2], 3),
        ([0, 0, 0, 7, 8, 9], CUT, 1, [], 3),
        ([7, 8], TAIL, -2, [], 2),
    ],
)
@pytest.mark.parametrize("is_left", [True, False])
def test_the_bins_that_each_kind_of_end_leaves_to_the_fit(counts, kind, start, unused, occupied, is_left):
    space, spikes = prepared(counts if is_left else counts[::-1])
    kinds = (kind, TAIL) if is_left else (TAIL, kind)
    found, left_to_fit = ends.set_ends(space.work, spikes, *kinds, PADDING, MARGIN)
    used = space.work[USED] if is_left else space.work[USED, ::-1]
    assert (found.start if is_left else spikes.size - found.stop) == PADDING + start
    assert (np.flatnonzero(used == 0) - PADDING).tolist() == unused
    assert left_to_fit == occupied


@pytest.mark.parametrize(("counts", "kind"), [([0, 6, 7, 8], OVERFLOW), ([0, 0, 0, 0, 6, 7, 8], CUT), ([7, 8], CUT)])
def test_an_impossible_end_leaves_nothing_to_fit(counts, kind):
    space, spikes = prepared(counts)
    assert ends.set_ends(space.work, spikes, kind, TAIL, PADDING, MARGIN)[1] == 0


def test_an_overflow_is_a_mixture_of_three_laws():
    work = prepared([12, 4, 6, 9])[0].work
    work[MU, PADDING : PADDING + 2] = 3, 5
    in_the_tail = 3 / (1 - 3 / 5)
    as_tail = ends.TAIL_PRIOR * stats.nbinom.pmf(12, ends.TAIL_SHAPE, ends.TAIL_SHAPE / (ends.TAIL_SHAPE + in_the_tail))
    like_neighbours = ends.NEIGHBOURS_PRIOR * stats.geom.pmf(12 + 1, 1 / (1 + 4 + 6 + ends.PSEUDO_COUNT))
    unrelated = like_neighbours + ends.ANYTHING_PRIOR / (13 * 14)
    assert_allclose(ends.overflow(work, PADDING, 1, False), [np.log(unrelated), 12, 12])

    posterior = stats.gamma(12 + ends.TAIL_SHAPE, scale=1 / (1 + ends.TAIL_SHAPE / in_the_tail))
    share = as_tail / (as_tail + unrelated)
    mean = share * posterior.mean() + (1 - share) * 12
    variance = share * posterior.moment(2) + (1 - share) * (12 + 12**2) - mean**2
    assert_allclose(ends.overflow(work, PADDING, 1, True), [np.log(as_tail + unrelated), mean, variance])


def roughness(family, counts):
    """Between each two neighbours among the histogram's own bins."""
    space, _ = prepared(counts)
    whole = ends.Ends(PADDING, PADDING + len(counts), CUT, CUT, PADDING)
    search._begin(space, whole, NAMED_FAMILIES[family])
    return space, space.shape[workspace.ROUGHNESS, whole.start : whole.stop - 1]


def test_a_warped_walk_calms_with_the_fifth_power_of_the_distance_from_the_steep_side():
    space, found = roughness("warped", SKEWED)
    offset = search.WARP_OFFSET * space.spread
    stretch = (np.arange(7) + 0.5 + offset) / (np.average(np.arange(8), weights=SKEWED) + offset)
    assert_allclose(found, stretch**-5)
    assert_allclose(roughness("warped", SKEWED[::-1])[1], found[::-1])


@pytest.mark.parametrize(("family", "power"), [("curvature", 0), ("sharp peak", 3), ("broad top", -1.5)])
def test_a_tilted_walk_follows_the_density(family, power):
    space, found = roughness(family, SKEWED)
    pilot = np.exp(space.shape[workspace.PILOT, PADDING:-PADDING])
    relative = (pilot[:-1] + pilot[1:]) / 2 / np.average(pilot, weights=SKEWED)
    assert_allclose(found, (relative + search.TILT_FLOOR) ** power)


@pytest.mark.parametrize("parameters", [None, np.array([5.0])], ids=["bin by bin", "whole curve"])
def test_a_band_treats_both_ends_alike(parameters):
    rows = np.array([[0.0, 1, 0, 9, 30, 50, 20, 4, 2, 0, 1, 3]])
    centre = np.array([[0.1, 0.5, 2, 9, 30, 48, 20, 6, 2, 1, 0.8, 0.6]])
    sigma = np.sqrt(centre) / 3
    limits = band_limits(rows, centre, sigma, 0.95, parameters)
    mirrored = band_limits(rows[:, ::-1], centre[:, ::-1], sigma[:, ::-1], 0.95, parameters)
    assert_allclose(np.flip(mirrored, axis=-1), limits)
