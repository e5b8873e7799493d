import numpy as np
import pytest
from scipy import special

import propest as pe
from propest.classification.decision import Scores, decide, decide_among


def decide_one(log_odds, variance, classes=(0, 1), z=2, p_crit=0.5):
    return decide(np.array([log_odds], float), np.array([variance], float), classes, z, p_crit)


def test_sigma_is_the_rms_change_of_sampled_probabilities():
    sampled = special.expit(np.random.default_rng(0).normal(-3, 1.5**0.5, 10**6))
    rms_change = np.sqrt(np.mean((sampled - special.expit(-3)) ** 2))
    assert decide_one(-3, 1.5).sigma == pytest.approx(rms_change, rel=0.01)


@pytest.mark.parametrize("log_odds", [0.4, 40, -40])
def test_a_small_variance_gives_the_first_order_formula(log_odds):
    first_order = special.expit(log_odds) * special.expit(-log_odds) * 0.01
    np.testing.assert_allclose(decide_one(log_odds, 0.01**2).sigma, first_order, rtol=1e-3)


@pytest.mark.parametrize("p_crit", [0.5, 0.9])
def test_a_case_is_decided_from_z_sigmas_on_either_side(p_crit):
    found = decide_one(1, 0.3, p_crit=p_crit)
    sigmas_away = abs(found.probability[0] - p_crit) / found.sigma[0]
    assert decide_one(1, 0.3, z=0.99 * sigmas_away, p_crit=p_crit).decided[0]
    assert not decide_one(1, 0.3, z=1.01 * sigmas_away, p_crit=p_crit).decided[0]


@pytest.mark.parametrize(("p_crit", "decided"), [(0.3, True), (0.5, False)])
def test_the_likeliest_of_three_classes_is_decided_only_above_the_threshold(p_crit, decided):
    scores = Scores(np.log([[0.25, 0.4, 0.35]]), 1e-6 * np.eye(3)[None])
    found = decide_among(scores, ("a", "b", "c"), 2, p_crit)
    assert found.probability[0] == pytest.approx(0.4)
    assert (found.label[0], found.decided[0]) == ("b", decided)


def test_a_tie_is_decided_only_when_every_case_must_be():
    assert not decide_one(0, 0).decided[0]
    forced = decide_one(0, 0, z=0)
    assert (forced.decided[0], forced.label[0]) == (True, 0)


def test_a_number_set_against_the_rest_stays_a_number():
    assert decide_one(5, 0, classes=("not 3", 3)).label.tolist() == [3]


@pytest.mark.parametrize(("name", "value"), [("z", -1), ("z", np.nan), ("p_crit", 50)])
def test_bad_settings(name, value):
    with pytest.raises(pe.InputError, match=f"{name} must be from 0"):
        decide_one(0, 1, **{name: value})
