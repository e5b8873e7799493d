import numpy as np
import pandas as pd
import pytest
from scipy import special

import propest as pe
from propest.classification.classifier import held_out_folds, select_cases
from propest.classification.decision import decide
from tests.classification.known_classes import PROBLEMS, draw, scores


@pytest.mark.parametrize("pairs", PROBLEMS.values(), ids=PROBLEMS)
def test_accuracy_coverage_and_the_worth_of_withholding(pairs):
    bayes, accuracy, among_decided, coverage = scores(pairs, 25, 0)
    assert bayes - 0.03 < accuracy < among_decided - 0.01
    assert 0.93 < coverage < 0.995


def test_sigma_is_the_scatter_over_training_sets():
    rng, pairs = np.random.default_rng(1), PROBLEMS["three features"]
    cases, _ = draw(pairs, 100, rng)
    found = [pe.fit_classifier(*draw(pairs, 400, rng)).predict(cases) for _ in range(60)]
    ratios = np.sqrt(np.mean([each.sigma**2 for each in found], axis=0)) / np.std(
        [each.probability for each in found], axis=0
    )
    assert 0.9 < np.median(ratios) < 1.6


def test_the_propagation_against_sampling_and_against_the_first_order_formula():
    log_odds, variance = np.array([-3.0, 0.4, 30]), np.array([1.5, 1e-4, 1e-4])
    found = decide(log_odds, variance, (0, 1), 2, 0.5)
    sampled = special.expit(np.random.default_rng(0).normal(-3, 1.5**0.5, 10**6))
    assert found.sigma[0] == pytest.approx(np.sqrt(np.mean((sampled - special.expit(-3)) ** 2)), rel=0.01)
    np.testing.assert_allclose(
        found.sigma[1:], special.expit(log_odds[1:]) * special.expit(-log_odds[1:]) * 0.01, rtol=1e-3
    )


@pytest.fixture(scope="module")
def penguins():
    return pe.load_example("penguins")


def test_priors_the_threshold_and_missing_features(penguins):
    features = penguins[["bill_length_mm", "body_mass_g", "island"]]
    fitted = pe.fit_classifier(features, penguins.sex, priors={"female": 3, "male": 1})
    assert (fitted.classes, fitted.notes) == (("female", "male"), ("11 case(s) have no label, and are left out.",))
    case = pd.DataFrame({"island": [None, None], "body_mass_g": [np.nan, 4700], "bill_length_mm": np.nan})
    alone = pe.fit_classifier(features[["body_mass_g"]], penguins.sex, priors=0.25).predict([4700])
    assert fitted.predict(case).probability == pytest.approx([0.25, alone.probability[0]])
    assert fitted.predict(case, z=0, p_crit=0.1).label.tolist() == ["male", "male"]


@pytest.mark.parametrize("method", ["auto", "goofy", "raw"])
def test_a_value_that_neither_class_supports_is_not_decided(method):
    rng = np.random.default_rng(2)
    fitted = pe.fit_classifier(
        np.r_[rng.normal(0, 1, 300), rng.normal(30, 1, 100)], [0] * 300 + [1] * 100, method=method
    )
    found = fitted.predict([12, 18, -1e6, 1e6, 0, 30])
    assert found.decided.tolist() == [False] * 4 + [True] * 2
    np.testing.assert_allclose(found.probability[:4], 0.25)


def test_more_than_two_labels_need_a_choice(penguins):
    features = penguins[["bill_length_mm", "flipper_length_mm"]]
    with pytest.raises(pe.InputError, match="'Adelie', 'Chinstrap', 'Gentoo'"):
        pe.fit_classifier(features, penguins.species)
    assert pe.fit_classifier(features, penguins.species, classes=("Gentoo", "Adelie")).classes == ("Adelie", "Gentoo")
    found = pe.fit_classifier(features, penguins.species, classes="Gentoo").predict(features.to_numpy())
    assert np.mean((found.label == "Gentoo") == (penguins.species == "Gentoo")) > 0.93


def test_bad_features(penguins):
    fitted = pe.fit_classifier(penguins[["body_mass_g", "bill_depth_mm"]].assign(same=1), penguins.sex)
    assert "'same' is not used: all its values are equal" in fitted.notes[1]
    with pytest.raises(pe.InputError, match="must have the columns"):
        fitted.predict(penguins[["year"]])
    with pytest.raises(pe.InputError, match="one label for each"):
        pe.fit_classifier([1, 2, 3], [0, 1])


def test_each_case_is_held_out_once_and_each_fold_has_both_classes():
    cases = select_cases(np.arange(53), [0] * 43 + [1] * 10, None)
    folds = np.array(list(held_out_folds(cases, 5, 0)))
    assert np.all(folds.sum(axis=0) == 1)
    assert folds[:, 43:].sum(axis=1).tolist() == [2] * 5
