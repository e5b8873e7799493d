"""New cases that code a feature differently, and models too large to allow for dependence."""

import numpy as np
import pandas as pd
import pytest

import dashboards
import propest as pe
from propest._core.notes import warnings_in
from propest.classification import dependent
from propest.models.core.loading import Upload


def fitted_on(values, **options):
    """The first value goes with the class "stays"."""
    column = pd.Series(values * 30)
    return pe.fit_classifier({"member": column}, np.where(column == values[0], "stays", "leaves"), **options)


@pytest.mark.parametrize("dependence", ["allow", "ignore"])
@pytest.mark.parametrize(
    ("learned", "given"),
    [
        ([True, False], [1, 0]),
        ([True, False], [1.0, 0.0]),
        ([True, False], ["TRUE", "false"]),
        ([True, False], pd.Categorical(["Yes", "No"])),
        ([1, 0], [True, False]),
        ([1, 0], ["yes", "N"]),
        ([1, 0], ["1", "0"]),
        (["yes", "no"], ["Y", "N"]),
        (["yes", "no"], pd.array([True, False], "boolean")),
        (["Y", "N", "unknown"], ["yes", "no"]),
        (["positive", "negative"], ["POS", "neg"]),
        (["Île Biscoe", "Dream", "Torgersen"], ["ile biscoe ", "DREAM"]),
        ([1, 2, 99], ["1", "2.0"]),
        (["01", "02", "x"], [1, 2]),
    ],
)
def test_what_is_plainly_the_same_is_predicted_the_same(learned, given, dependence):
    classifier = fitted_on(learned, dependence=dependence)
    expected = classifier.predict({"member": learned[:2]})
    found = classifier.predict({"member": given})
    assert expected.probability[0] > 0.9 > 0.1 > expected.probability[1]
    assert found.probability == pytest.approx(expected.probability)
    assert found.decided.all()
    assert (expected.notes, warnings_in(found.notes)) == ((), [])


@pytest.mark.parametrize(
    ("learned", "given", "named"),
    [
        ([True, False], [1, 2], "2 cases: '1', '2'"),
        ([True, False], ["F", "M", "M"], "3 cases: 'F', 'M'"),
        (["F", "M"], [0, 1], "2 cases: '0', '1'"),
        (["yes", "no"], ["Y", "perhaps", None], "1 case: 'perhaps'"),
        (["yes", "no", "maybe"], [0, 1], "2 cases: '0', '1'"),
        (["AA", "Aa"], ["aa", "AA"], "1 case: 'aa'"),
        (list("TNACG"), ["yes"], "1 case: 'yes'"),
        ([1, 2], [0, 1], "1 case: '0'"),
    ],
)
def test_what_is_in_doubt_is_named_in_a_warning_and_withheld(learned, given, named):
    found = fitted_on(learned).predict({"member": given})
    (note,) = warnings_in(found.notes)
    assert f"'member' has values that are not recognised, in {named}." in note
    assert f"Warning: {note}" in repr(found)
    assert sum("'member' is" in reason for reason in found.reason) == int(named[0])


def test_a_recoding_is_stated_and_leaves_gaps_and_the_callers_table_alone():
    classifier = fitted_on([True, False])
    given = pd.DataFrame({"member": [1, 0, np.nan]})
    found = classifier.predict(given)
    assert "'0' as 'False', '1' as 'True'" in found.notes[0]
    assert found.probability[2] == pytest.approx(0.5, abs=0.01)
    assert given.member.dtype == float
    assert classifier.explain(given).contribution.max() > 2


def test_whole_samples_are_recoded_too():
    sample = np.arange(240) // 20
    member = np.random.default_rng(0).random(240) < np.where(sample % 2, 0.8, 0.2)
    classifier = pe.fit_classifier({"member": member}, sample % 2, groups=sample)
    found = classifier.predict({"member": member.astype(int)}, groups=sample)
    assert found.probability == pytest.approx(classifier.predict({"member": member}, groups=sample).probability)
    assert found.label.tolist() == [0, 1] * 6


def test_the_warning_reaches_the_command_the_page_and_scikit_learn(cli, tmp_path):
    penguins = pe.load_example("penguins")
    new = pd.DataFrame({"island": ["BISCOE", "Atlantis"]})
    words = "The feature 'island' has values that are not recognised, in 1 case: 'Atlantis'."
    penguins.to_csv(tmp_path / "old.csv", index=False)
    new.to_csv(tmp_path / "new.csv", index=False)
    _, _, said = cli("classify", tmp_path / "old.csv", "--label", "species", tmp_path / "new.csv", "--feat", "island")
    assert f"Warning: {words}" in said

    page = dashboards.page("classify", view="new", label="species", features=["island"])
    page.model.unlabelled = Upload("new.csv", new.to_csv(index=False).encode())
    assert any(note.startswith(words) for note in warnings_in(page.section.output.result.notes))

    with pytest.warns(UserWarning, match=words):
        assert pe.ScikitClassifier().fit(penguins[["island"]], penguins.species).predict(new)[0] == "Gentoo"


def test_a_model_past_the_limit_of_weights_ignores_dependence_and_says_so(monkeypatch):
    labels = np.arange(60) % 2
    features = np.random.default_rng(1).normal(size=(60, 5)) + labels[:, None]
    monkeypatch.setattr(dependent, "_MOST_WEIGHTS", 11)
    assert pe.fit_classifier(features, labels, method="raw").dependence == "allow"

    monkeypatch.setattr(dependent, "_MOST_WEIGHTS", 10)
    found = pe.fit_classifier(features, labels, method="raw")
    naive = pe.fit_classifier(features, labels, method="raw", dependence="ignore")
    assert found.dependence == "ignore"
    assert "would need 11 weights, and the limit is 10" in warnings_in(found.notes)[0]
    assert found.predict(features).probability == pytest.approx(naive.predict(features).probability)
