import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest.classification.cases import held_out_folds, select_cases

LABELS = ["c", "a", None, "b", "a", "c"]


def test_a_pair_leaves_out_the_other_labels():
    cases = select_cases(np.arange(6) * 10, LABELS, ("c", "a"))
    assert cases.classes == ("a", "c")
    assert cases.rows.tolist() == [0, 1, 4, 5]
    assert cases.features[0].tolist() == [0, 10, 40, 50]
    assert cases.is_second.tolist() == [True, False, False, True]


def test_the_rest_does_not_include_unlabelled_cases():
    cases = select_cases(np.arange(6), LABELS, "a")
    assert cases.classes == ("not a", "a")
    assert cases.rows.tolist() == [0, 1, 3, 4, 5]
    assert cases.is_second.tolist() == [False, True, False, True, False]


@pytest.mark.parametrize("classes", ["d", ("a", "d"), ("a", "a"), ("a", "b", "d"), ()])
def test_a_bad_choice_of_classes_lists_the_labels(classes):
    with pytest.raises(pe.InputError, match=r"The labels are: 'a', 'b', 'c'\."):
        select_cases(np.arange(6), LABELS, classes)


def test_numbers_beside_text_in_an_array_stay_numbers():
    cases = select_cases(np.array([[1.5, "a"], [2.5, "b"]], dtype=object), [0, 1], None)
    assert cases.features[0].dtype == np.float64


def test_two_features_cannot_share_a_name():
    with pytest.raises(pe.InputError, match="same name"):
        select_cases(pd.DataFrame(np.eye(2), columns=["x", "x"]), [0, 1], None)


@pytest.mark.parametrize("priors", [0.75, (1, 3), {"b": 0.75, "a": 0.25}])
def test_a_prior_can_be_given_in_three_ways(priors):
    cases = select_cases([1, 2], ["a", "b"], None)
    assert cases.prior(priors) == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("priors", [0, 1, (1, 2, 3), (1, np.inf), {"b": 0.75}])
def test_a_prior_must_leave_both_classes_possible(priors):
    with pytest.raises(pe.InputError, match="a probability above 0"):
        select_cases([1, 2], ["a", "b"], None).prior(priors)


def test_each_case_is_held_out_once_and_each_fold_has_both_classes():
    cases = select_cases(np.arange(53), [0] * 43 + [1] * 10, None)
    folds = np.array(list(held_out_folds(cases, 5, seed=0)))
    assert np.all(folds.sum(axis=0) == 1)
    assert folds[:, 43:].sum(axis=1).tolist() == [2] * 5
    assert np.array_equal(folds, list(held_out_folds(cases, 5, seed=0)))
    assert not np.array_equal(folds, list(held_out_folds(cases, 5, seed=1)))


def test_folds_share_out_three_classes_and_never_split_a_sample():
    samples = np.tile(np.arange(15), 4)
    cases = select_cases(np.arange(60), samples % 3, None, groups=samples)
    for held in held_out_folds(cases, 5, seed=0):
        assert np.bincount(cases.class_index[held]).tolist() == [4, 4, 4]
        assert not set(samples[held]) & set(samples[~held])


def test_a_class_of_one_case_cannot_be_held_out():
    with pytest.raises(pe.InputError, match="at least two cases"):
        held_out_folds(select_cases([1, 2, 3], [0, 0, 1], None), 5, seed=0)


def test_labels_in_another_order_than_their_features_are_pointed_out():
    birds = pe.load_example("penguins").dropna()
    features = birds[["body_mass_g"]]
    assert not any("paired by place" in note for note in pe.fit_classifier(features, birds["sex"]).notes)
    assert any("paired by place" in note for note in pe.fit_classifier(features, birds["sex"].sort_values()).notes)
