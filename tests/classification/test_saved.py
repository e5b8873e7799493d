import datetime
import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe
from propest._core import formats, limits
from propest._core.notes import has_kind
from propest.classification.saved import checksum

PENGUINS = pe.load_example("penguins")
FEATURES = PENGUINS.drop(columns="species").assign(
    heavy=PENGUINS.body_mass_g > 4000,
    bill=pd.cut(PENGUINS.bill_length_mm, 3),
    day=pd.Timestamp("2020-01-01") + pd.to_timedelta(PENGUINS.flipper_length_mm, "D"),
)
NEW = FEATURES.iloc[::20].copy()
NEW.loc[0, ["island", "body_mass_g"]] = ["Atlantis", np.nan]
NEW.loc[20, "bill_depth_mm"] = 1e6

LABELS = {
    "text": ["=1+1", "é\n"],
    "digits": ["1", "2"],
    "integers": [-1, 2**60 + 1],
    "floats": [1.0, np.inf],
    "bools": [False, True],
    "mixed": [1, "one"],
    "bytes": [b"a", b"\xff"],
    "decimals": [Decimal("0.10"), Decimal("0.2")],
    "dates": [datetime.date(2020, 1, 1), datetime.date(2021, 1, 1)],
    "moments": pd.date_range("2020-01-01", periods=2, tz="Europe/Berlin"),
    "durations": pd.to_timedelta([1, 2], "h"),
    "periods": pd.period_range("2020Q1", periods=2, freq="Q"),
    "intervals": pd.cut([1, 9], 2),
    "categorical": pd.Categorical(["low", "high"], ["low", "high", "unused"]),
    "nullable": pd.array([3, 4], "Int64"),
}


@pytest.fixture(scope="module")
def text():
    return pe.fit_classifier(PENGUINS[["island", "body_mass_g"]], PENGUINS.sex, method="raw", bins=5).to_json()


def assert_survives(classifier, features, **options):
    loaded = pe.Classifier.from_json(classifier.to_json())
    assert (repr(loaded), loaded.features) == (repr(classifier), classifier.features)
    assert loaded.to_json() == classifier.to_json()
    found, expected = loaded.predict(features, **options), classifier.predict(features, **options)
    np.testing.assert_array_equal(found.probabilities, expected.probabilities)
    pd.testing.assert_frame_equal(found.to_frame(), expected.to_frame(), check_exact=True)
    pd.testing.assert_frame_equal(loaded.explain(features), classifier.explain(features), check_exact=True)


def resealed(text, change):
    """The file as another program might write it: changed, and with a checksum that fits."""
    document = json.loads(text)
    change(document["state"])
    return json.dumps(document | {"checksum": checksum(document["state"])})


@pytest.mark.parametrize("dependence", ["allow", "ignore"])
@pytest.mark.parametrize("options", [{}, {"classes": "Gentoo", "priors": 0.1, "p_crit": 0.3, "method": "goofy"}])
def test_a_loaded_classifier_predicts_identically(dependence, options):
    assert_survives(pe.fit_classifier(FEATURES, PENGUINS.species, dependence=dependence, **options), NEW)


@pytest.mark.parametrize("dependence", ["allow", "ignore"])
@pytest.mark.parametrize("tailor", [False, True])
def test_a_classifier_of_whole_samples_predicts_identically(dependence, tailor):
    nests = PENGUINS.species + (PENGUINS.index % 6).astype(str)
    classifier = pe.fit_classifier(FEATURES, PENGUINS.species, dependence=dependence, groups=nests, method="raw")
    assert_survives(classifier, FEATURES.iloc[::3], groups=nests.iloc[::3], tailor=tailor)


@pytest.mark.parametrize("kind", LABELS)
def test_labels_categories_and_names_of_any_type_survive(kind):
    labels = pd.Series(LABELS[kind]).repeat(15).reset_index(drop=True)
    features = pd.DataFrame({"x": np.random.default_rng(0).normal(labels.index // 15), "kind": np.roll(labels, 4)})
    features.columns = pd.Index([labels[0], ("a", 2)], tupleize_cols=False)
    assert_survives(pe.fit_classifier(features, labels, method="raw"), features)


def test_labels_that_are_tuples_survive():
    classifier = pe.fit_classifier(list("aaabbbba"), pd.Series([("a", 1)] * 4 + [("b", 2)] * 4))
    loaded = pe.Classifier.from_json(classifier.to_json())
    assert loaded.classes == (("a", 1), ("b", 2))
    np.testing.assert_array_equal(loaded.predict(["a"]).probabilities, classifier.predict(["a"]).probabilities)


def test_an_interaction_between_unnamed_features_survives():
    features = np.random.default_rng(0).normal(size=(300, 3))
    classifier = pe.fit_classifier(features, features[:, 0] * features[:, 1] > 0, method="raw")
    assert "0 × 1" in classifier.explain(features[:1]).feature.tolist()
    assert_survives(classifier, features)


def test_a_wide_classifier_may_be_larger_than_the_other_formats(tmp_path):
    rng = np.random.default_rng(0)
    features = rng.normal(size=(600, 100))
    classifier = pe.fit_classifier(features, np.arange(600) % 6, method="raw", bins=100, dependence="ignore")
    classifier.save(tmp_path / "wide.json")
    assert (tmp_path / "wide.json").stat().st_size > formats.LARGEST_BYTES
    found = pe.Classifier.load(tmp_path / "wide.json").predict(features[:5])
    np.testing.assert_array_equal(found.probabilities, classifier.predict(features[:5]).probabilities)


def test_what_could_not_be_loaded_is_not_saved(text, tmp_path, monkeypatch):
    classifier = pe.Classifier.from_json(text)
    classifier.save(tmp_path / "kept.json")
    monkeypatch.setattr(limits, "FILE_BYTES", len(text) - 1)
    with pytest.raises(pe.InputError, match="could not be loaded again"):
        classifier.save(tmp_path / "kept.json")
    with pytest.raises(pe.InputError, match="has a limit"):
        pe.Classifier.load(tmp_path / "kept.json")
    assert (tmp_path / "kept.json").read_text() == text


def test_a_file_may_be_laid_out_anew(text):
    tidied = json.dumps(json.loads(text), indent=2, sort_keys=True)
    for saved in (tidied, tidied.encode("utf-8-sig"), tidied.encode("utf-16"), "\ufeff" + tidied):
        assert pe.Classifier.from_json(saved).to_json() == text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:-50], "damaged or cut short"),
        (lambda text: text.replace('"p_crit":0.5', '"p_crit":0.6'), "checksum does not match"),
        (lambda text: text.replace('"checksum"', '"sum"'), "checksum does not match"),
        (lambda text: text.replace('"version":1', '"version":2'), "has version 2, but this propest reads version 1"),
        (lambda text: text.replace("propest-classifier", "propest-settings"), "not a propest-classifier file"),
        (lambda _: "[]", "not a propest-classifier file"),
        (lambda _: "", "not JSON"),
        (lambda _: b"\x80\x04\x95", "not JSON"),
        (lambda _: "[" * 100_000, "not JSON"),
        (lambda _: Path("model.json"), "Classifier.load reads a file"),
    ],
)
def test_a_damaged_foreign_or_later_file_is_refused_with_the_cause(text, change, message):
    with pytest.raises(pe.InputError, match=message):
        pe.Classifier.from_json(change(text))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda state: state["fields"].pop("classes"), "lacks the field 'classes'"),
        (lambda state: state["fields"].update(more=1), "unknown field 'more'"),
        (lambda state: state["fields"].update(model="forest"), "has a str in the field 'model'"),
        (lambda state: state.update(part="forest"), "unknown part 'forest'"),
        (lambda state: state.update(state["fields"]["model"]), "holds no classifier"),
        (lambda state: state["fields"].update(classes=[{"colour": []}]), "unknown kind 'colour'"),
        (lambda state: state["fields"]["model"]["fields"]["weights"].update(array="V8"), "unknown type 'V8'"),
        (lambda state: state["fields"]["model"]["fields"]["weights"]["values"].pop(), "cannot reshape"),
    ],
)
def test_another_programs_state_is_refused_with_the_cause(text, change, message):
    with pytest.raises(pe.InputError, match=message):
        pe.Classifier.from_json(resealed(text, change))


@settings(max_examples=300, derandomize=True, deadline=None)
@given(data=st.data())
def test_a_changed_character_is_refused_or_changes_nothing(text, data):
    place = data.draw(st.integers(0, len(text) - 1))
    damaged = text[:place] + data.draw(st.sampled_from([*'0179-e.,"]} x', ""])) + text[place + 1 :]
    try:
        found = pe.Classifier.from_json(damaged).to_json()
    except pe.InputError:
        return
    assert found == text


def test_a_path_that_cannot_be_used_is_named(text, tmp_path):
    with pytest.raises(pe.InputError, match=r"Cannot read .*absent\.json"):
        pe.Classifier.load(tmp_path / "absent.json")
    with pytest.raises(pe.InputError, match=r"Cannot write .*model\.json"):
        pe.Classifier.from_json(text).save(tmp_path / "absent" / "model.json")


def test_a_warning_is_saved_as_its_words():
    classifier = pe.fit_classifier(PENGUINS[["flipper_length_mm", "body_mass_g"]], PENGUINS.sex, dependence="ignore")
    assert has_kind(classifier.notes, "dependence")
    assert json.loads(classifier.to_json())["state"]["fields"]["notes"] == list(classifier.notes)
