import numpy as np

from propest.intervals.nodes import jumps
from propest.intervals.registry import METHODS


def test_a_sample_of_the_jumps_has_all_those_near_both_ends():
    every, is_complete = jumps(METHODS["wilson"], 2000, (0, 1), 0.95, 2, 2001)
    some, is_sample_complete = jumps(METHODS["wilson"], 2000, (0, 1), 0.95, 2, 200)
    assert (is_complete, is_sample_complete, every.size) == (True, False, 4000)
    assert 350 < some.size <= 400
    assert np.isin(some, every).all()
    np.testing.assert_array_equal(np.r_[some[:70], some[-70:]], np.r_[every[:70], every[-70:]])
