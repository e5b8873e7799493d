"""The Estimate page's Plan view, without a browser."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import propest as pe
from propest.models.estimate.model import EstimateModel
from tests.models.test_shown_code import printed


@pytest.mark.parametrize(
    "settings",
    [
        {"goal": "width", "width": 0.2, "guess": 0.1, "width_method": "jeffreys"},
        {"goal": "bound", "bound": 0.1, "failures": 2, "bound_method": "wilson"},
        {"goal": "power", "guess1": 0.2, "guess2": 0.6, "allocation": 2, "one_sided": True, "power_method": "mee"},
    ],
)
def test_the_code_gives_the_plan(settings):
    shown = EstimateModel(confidence=0.9, **settings).plan.compute()
    sentence, table = printed(shown.code)
    assert sentence == shown.caption
    assert shown.plan.confidence == 0.9
    assert shown.plan.method in settings.values()
    assert np.any(table.trials == shown.plan.trials)
    assert_frame_equal(table, shown.table())


def test_a_plan_beyond_the_work_limit_is_refused_at_once():
    with pytest.raises(pe.InputError, match="limit of 10 s"):
        EstimateModel(goal="width", width=0.003, width_method="blaker").plan.compute()


def test_a_plan_with_a_failing_method_is_warned_of_above_the_plot():
    assert "do not rely" in EstimateModel(goal="width", guess=0.001, width_method="wald").plan.compute().caution
    assert not EstimateModel(goal="width", guess=0.001).plan.compute().caution
