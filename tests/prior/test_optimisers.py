"""The searches, on objectives whose answers are known."""

import numpy as np
import pytest

import propest as pe
from propest.prior.fit import best, length_above_floor
from propest.prior.objective import Problem
from propest.prior.optimisers import global_search, newton_search


def test_newton_settles_on_a_parabola_without_a_direct_search():
    steps = newton_search(lambda alphas: (alphas - 2) ** 2, 10, 1.9)
    assert [step.kind for step in steps] == ["start", "newton"]
    assert steps[-1].alpha0 == pytest.approx(2)


def test_a_direct_search_looks_between_the_points_of_a_cycle():
    # Newton's step from x lands on 4 − x, for ever.
    steps = newton_search(lambda alphas: np.abs(alphas - 2) ** 1.5, 10, 1.8)
    visited = [step.alpha0 for step in steps if step.kind != "direct"]
    between = [step.alpha0 for step in steps if step.kind == "direct"]
    assert min(visited) < min(between) < 2 < max(between) < max(visited)
    assert best(steps).alpha0 == pytest.approx(2, abs=0.03)


def test_the_global_search_prefers_the_deeper_of_two_dips():
    steps = global_search(lambda alphas: np.minimum(np.abs(alphas - 1) + 0.01, np.abs(alphas - 4)), 10, 40)
    assert best(steps).alpha0 == pytest.approx(4, abs=0.002)


def test_a_prior_under_the_floor_loses_to_any_above_it():
    problem, alphas = Problem(20, p_range=(0.2, 0.8)), np.array([0.5, 3.0])
    lowest = problem.minimum_coverage(alphas)
    floor = lowest.mean()
    expected = np.where(lowest > floor, problem.mean_length(alphas), 1 + floor - lowest)
    np.testing.assert_allclose(length_above_floor(problem, floor, alphas), expected, rtol=1e-6)


@pytest.mark.parametrize(("place", "at_an_end"), [(0, True), (0.5, False), (1, True)])
def test_only_an_optimum_at_an_end_of_the_search_is_pointed_out(place, at_an_end, monkeypatch):
    monkeypatch.setattr(Problem, "mismatch", lambda self, alphas: np.abs(np.divide(alphas, self.most_alpha0) - place))
    assert any("at an end of the range" in note for note in pe.optimize_prior(5).notes) == at_an_end
