"""What a visitor's actions do to the De-noise and Classify models, and the figures behind their pictures."""

import numpy as np
import pytest

from propest.models.classify.model import ClassifyModel
from propest.models.core import links
from propest.models.core.loading import Upload
from propest.models.denoise.histogram_captions import with_error
from propest.models.denoise.model import DenoiseModel
from propest.models.denoise.thinning import thinned


def test_one_window_length_pushes_the_other():
    model = DenoiseModel()
    model.change("l_min", 50)
    assert (model.l_min, model.l_max, model.suggested) == (50, 50, False)
    model.change("l_max", 8)
    assert (model.l_min, model.l_max) == (8, 8)


def test_a_links_column_survives_the_first_file_only():
    model = DenoiseModel(source="file", column="b")
    model.change("upload", Upload("one.csv", b""))
    assert model.column == "b"
    model.change("upload", Upload("two.csv", b""))
    assert model.column == ""


def test_a_link_with_a_slider_turns_the_suggestion_off_and_afresh_resets_the_rest():
    model = DenoiseModel(bins=40)
    assert links.apply_query(model, {"l_max": "21"}, afresh=True) == []
    assert (model.l_max, model.suggested, model.bins) == (21, False, 100)


@pytest.mark.parametrize("query", [{"confidence": "1"}, {"bins": "20.5"}, {"low": "nan"}, {"log": "yes"}])
def test_a_link_with_a_value_that_is_not_allowed_changes_nothing(query):
    model = DenoiseModel()
    assert len(links.apply_query(model, query)) == 1
    assert links.to_query(model) == links.to_query(DenoiseModel())


def test_residuals_are_in_standard_deviations_and_misses_count_on_both_sides():
    fit = DenoiseModel(trials=20_000, pdf="beta", beta_a=1, beta_b=1, confidence=0.2).fit.compute()
    # The standard deviation of 100 standard normal values is 1 ± 0.07.
    assert 0.75 < fit.residuals.std() < 1.25
    above, below = fit.sample.truth > fit.curve.upper, fit.sample.truth < fit.curve.lower
    assert above.any() and below.any()
    assert f"misses the truth in {above.sum() + below.sum()} of 100" in fit.caption


def test_thinning_keeps_a_spike_a_dip_and_both_ends():
    x, y = np.arange(50_000.0), np.zeros(50_000)
    y[[12_345, 23_456]] = 1, -1
    drawn = thinned(x, [y], zoom=(10_000, 30_000))
    assert {0, 12_345, 23_456, 49_999} <= set(drawn)
    assert 700 <= drawn.size < 1500


def test_a_figure_is_rounded_to_its_errors_second_digit():
    assert with_error(1.23456, 0.0321) == "1.235 ± 0.032"
    assert with_error(12_345.6, 321.0) == "12,350 ± 320"


def test_held_out_cases_with_random_labels_are_right_half_the_time():
    values = np.random.default_rng(0).normal(size=(300, 3))
    rows = [",".join(["ab"[place % 2], *map(str, row)]) for place, row in enumerate(values)]
    pasted = "\n".join(["kind,c,d,e", *rows])
    report = ClassifyModel(source="pasted", pasted=pasted, folds=2, method="goofy").decisions.compute()
    # Chance gives 0.5 ± 0.03. Histograms that had seen the cases would get most of them right.
    assert 0.38 < report.held_out.right.mean() < 0.62


def test_two_penguin_species_are_told_apart():
    held_out = ClassifyModel(folds=2, among="two").decisions.compute().held_out
    assert 0.9 < held_out.right.mean() < 1
