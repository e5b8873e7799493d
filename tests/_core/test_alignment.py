"""Two pandas Series are aligned by their index, or refused."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import propest as pe

FEW = pd.Series([6, 2, 3], ["a", "b", "c"])
MANY = pd.Series([8, 20, 9], ["a", "b", "c"])
CALLS = {
    "interval": lambda few, many: pe.interval(few, many).lower,
    "coverage": lambda few, many: pe.coverage(few, many / 30),
    "contrast within a group": lambda few, many: pe.contrast(few, many, 1, 5).lower,
    "contrast across groups": lambda few, many: pe.contrast(few, 30, many, 30).lower,
    "paired_contrast": lambda few, many: pe.paired_contrast(1, few, many, 1).lower,
    "contrast_coverage": lambda few, many: pe.contrast_coverage(few, 0.3, many, 0.5),
    "tabulate": lambda few, many: pe.tabulate(few, counts=many).counts,
    "smooth": lambda few, many: pe.smooth(few, many),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_another_order_is_aligned_and_other_labels_are_refused(call):
    assert_array_equal(call(FEW, MANY.iloc[[1, 2, 0]]), call(FEW.to_numpy(), MANY.to_numpy()))
    for other in (MANY.rename({"c": "d"}), MANY.iloc[:1], MANY.rename({"c": "a"})):
        with pytest.raises(pe.InputError, match="different indexes"):
            call(FEW, other)


def test_two_slices_of_one_table_are_compared_by_place():
    table = pd.DataFrame({"n": [1, 2, 3, 4], "N": 10})
    found = pe.contrast(table.n[:2], table.N[:2], table.n[2:], table.N[2:])
    np.testing.assert_allclose(found.estimate, [-0.2, -0.2])
