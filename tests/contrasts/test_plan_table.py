import pytest

import propest as pe


@pytest.mark.parametrize(
    "goal",
    [{"width": 0.3}, {"width": 0.3, "assurance": 0.8, "p": 0.2}, {"bound": 0.1}, {"power": 0.8, "p": 0.7, "p2": 0.3}],
    ids=["width", "assurance", "bound", "power"],
)
def test_the_table_marks_the_sizes_that_the_plan_names(goal):
    plan = pe.sample_size(**goal)
    table = plan.to_frame().set_index("trials")
    assert table.index[table.suffices].min() == plan.first
    assert table.index[~table.suffices].max() == plan.trials - 1
    assert table[plan.goal][plan.trials] == plan.achieved
