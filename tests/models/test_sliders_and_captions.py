"""Every slider has room to move, and a caption's figures are those of its curve."""

import numbers

import numpy as np
import pytest

import propest as pe
from dashboards.pages import PAGES, page_type
from propest.models.coverage.model import CoverageModel


@pytest.mark.parametrize("page", PAGES)
def test_a_sliders_range_holds_its_default_and_lies_within_its_bounds(page):
    model = page_type(page).model_type()
    sliders = [each for each in map(model.parameter, model.settings) if getattr(each, "softbounds", None)]
    assert sliders
    for slider in sliders:
        low, high = slider.softbounds
        assert low < high, slider.name
        assert slider.get_soft_bounds() == (low, high), slider.name
        if isinstance(slider.default, numbers.Real):
            assert low <= slider.default <= high, slider.name


def test_the_caption_names_the_steepest_fall_of_coverage():
    found = CoverageModel(view="n", methods=["wald"], p=0.2).against_trials.compute()
    trials = found.table()["trials"].to_numpy()
    coverage = pe.coverage(trials, 0.2, "wald")
    fall = np.argmin(np.diff(coverage))
    assert f"from {coverage[fall]:.3f} at N = {trials[fall]:.0f} to {coverage[fall + 1]:.3f}" in found.caption
    assert f"lowest mean coverage, {coverage.mean():.3f}" in found.caption
