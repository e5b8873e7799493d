"""The Estimate page's Plan view, without a browser."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import propest as pe
from propest._core.notes import warnings_in
from propest.contrasts.registry import MEASURES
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
    shown = EstimateModel(confidence=0.9, **settings).views["plan"].output.compute()
    sentence, table = printed(shown.code)
    assert sentence == shown.caption
    assert shown.plan.confidence == 0.9
    assert shown.plan.method in settings.values()
    assert np.any(table.trials == shown.plan.trials)
    assert_frame_equal(table, shown.table())


@pytest.mark.parametrize(
    ("settings", "arguments"),
    [
        ({"goal": "width", "width": 0.3, "assured": True, "assurance": 0.8}, {"width": 0.3, "assurance": 0.8}),
        ({"goal": "difference", "width": 0.7, "allocation": 2}, {"width": 0.7, "p": 0.6, "p2": 0.45, "allocation": 2}),
        (
            {"goal": "margin", "margin": 0.45, "better": "lower"},
            {"power": 0.8, "p": 0.6, "p2": 0.45, "margin": 0.45, "alternative": "less"},
        ),
        (
            {"goal": "margin", "margin_measure": "ratio", "ratio_margin": 0.6, "power_method": "mee"},
            {"power": 0.8, "p": 0.6, "p2": 0.45, "margin": 0.6, "alternative": "greater", "measure": "ratio"},
        ),
    ],
)
def test_each_goal_is_the_librarys(settings, arguments):
    shown = EstimateModel(**settings).views["plan"].output.compute()
    assert shown.caption == printed(shown.code)[0] == pe.sample_size(**arguments).sentence


@pytest.mark.parametrize(
    ("settings", "cause", "words"),
    [
        ({"goal": "width", "width": 0.0001, "width_method": "blaker"}, "width", "s of work"),
        ({"goal": "difference", "width": 0.0003, "assured": True}, "width", "beyond the limit"),
        ({"goal": "power", "guess2": 0.6}, "guess2", "no difference"),
        ({"goal": "margin", "better": "lower"}, "margin", "no study can show it"),
        ({"goal": "margin", "better": "lower", "margin_measure": "ratio"}, "ratio_margin", "above 1"),
    ],
)
def test_a_refusal_names_its_control(settings, cause, words):
    model = EstimateModel(view="plan", **settings)
    output = model.views["plan"].output
    with pytest.raises(pe.InputError, match=words) as refusal:
        output.compute()
    assert model.setting_for(refusal.value.argument, output.settings) == cause


def test_some_plan_uses_each_setting():
    goals = EstimateModel().parameter("goal").objects
    plans = [EstimateModel(goal=goal, assured=True, margin_measure=each) for goal in goals for each in MEASURES]
    assert set.intersection(*(each.views["plan"].unused() for each in plans)) == {"name"}


def test_a_plan_with_a_failing_method_is_warned_of():
    (note,) = warnings_in(
        EstimateModel(goal="width", guess=0.001, width_method="wald").views["plan"].output.compute().notes
    )
    assert "do not rely" in note
    assert not warnings_in(EstimateModel(goal="width", guess=0.001).views["plan"].output.compute().notes)
