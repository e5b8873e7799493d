"""The area opening behind the weights, against its definition."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from propest.smoothing.support import opened


def opened_slowly(density, masses, share):
    support = np.zeros(density.size)
    for start, stop in itertools.combinations(range(density.size + 1), 2):
        if masses[start:stop].sum() >= share:
            support[start:stop] = np.maximum(support[start:stop], density[start:stop].min())
    return support


@pytest.mark.parametrize("share", [0.05, 0.2, 0.6])
def test_a_bin_has_the_highest_floor_of_any_stretch_around_it_that_holds_the_share(share):
    for density in np.random.default_rng(0).exponential(size=(30, 9)):
        masses = density / density.sum()
        assert_array_equal(opened(density, masses, share), opened_slowly(density, masses, share))
