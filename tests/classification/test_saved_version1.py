"""Classifiers that users have on their disks keep predicting as they did.

If these fail, the fitted state or its meaning has changed. Raise the format's version, keep reading version 1, and add
files of the new one. Never write these files again.
"""

import dataclasses
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest.classification import saved_state

FOLDER = Path(__file__).parents[1] / "data" / "version1"


@pytest.mark.parametrize(
    ("dependence", "how"), [("allow", "rows"), ("allow", "samples"), ("allow", "tailored"), ("ignore", "rows")]
)
def test_a_file_of_version_1_predicts_as_it_did(dependence, how):
    cases = pd.read_csv(FOLDER / "classifier_cases.csv")
    predictions = pd.read_csv(FOLDER / "classifier_predictions.csv")
    expected = predictions[(predictions.dependence == dependence) & (predictions.how == how)]
    classifier = pe.Classifier.load(FOLDER / f"classifier_{dependence}.json")
    found = classifier.predict(cases, groups=None if how == "rows" else cases["sample"], tailor=how == "tailored")
    # Tailoring solves for its weights, and the last digits of that differ between processors.
    tolerance = 1e-5 if how == "tailored" else 1e-9
    np.testing.assert_allclose(found.probabilities, expected[["a", "b", "c"]], rtol=tolerance)
    np.testing.assert_allclose(found.sigma, expected.sigma, rtol=tolerance)
    assert (found.label.tolist(), found.decided.tolist()) == (expected.label.tolist(), expected.decided.tolist())


def with_fields_named(holder, names):
    subclass = type(holder.__name__, (holder,), {})
    stand_in = dataclasses.make_dataclass("StandIn", names, frozen=True)
    subclass.__dataclass_fields__ = stand_in.__dataclass_fields__
    subclass.__init__ = stand_in.__init__
    return subclass


@pytest.mark.parametrize("dependence", ["allow", "ignore"])
@pytest.mark.parametrize("renamed", [False, True])
def test_a_file_of_version_1_is_written_back_as_it_was_whatever_the_classes_call_their_fields(
    dependence, renamed, monkeypatch
):
    text = (FOLDER / f"classifier_{dependence}.json").read_text(encoding="utf-8")
    for part in saved_state._SCHEMA.values() if renamed else ():
        names = [f"renamed_{field.name}" for field in dataclasses.fields(part.holder)]
        monkeypatch.setattr(part, "holder", with_fields_named(part.holder, names))
    assert pe.Classifier.from_json(text).to_json() == text
