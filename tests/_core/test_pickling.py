"""Results pickle under their public names, and those of the releases load whole."""

import copy
import dataclasses
import inspect
import io
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import propest as pe
from propest._core import pickling
from propest._core.notes import warnings_in
from tests._core.pickled_results import LABELS, MAKERS, NEW_CASES, PLACES, classifier, figures

FOLDER = Path(__file__).parents[1] / "data" / "pickles"
RELEASED = {path.stem: pickle.loads(path.read_bytes()) for path in sorted(FOLDER.glob("*.pickle"))}


class Recorder(pickle.Unpickler):
    def __init__(self, data):
        super().__init__(io.BytesIO(data))
        self.private = set()

    def find_class(self, module, name):
        if module.startswith("propest."):
            self.private.add(f"{module}.{name}")
        return super().find_class(module, name)


def assert_shows(result, expected):
    found = figures(result)
    assert expected
    for name, values in expected.items():
        is_float = any(isinstance(value, float) for value in values)
        assert found[name] == (pytest.approx(values, nan_ok=True) if is_float else values), name


def classes_of(module):
    return {name: kind for name in module.__all__ if inspect.isclass(kind := getattr(module, name))}


def test_every_public_class_is_tried():
    assert set(MAKERS) == {*classes_of(pe), "ScikitClassifier"}


@pytest.mark.parametrize("name", MAKERS)
def test_a_pickle_names_no_module_that_could_move(name):
    result = MAKERS[name]()
    recorder = Recorder(pickle.dumps(result))
    loaded = recorder.load()
    # A function, unlike a class, has no say in how it is pickled. The releases' pickles hold this one in place.
    assert recorder.private == ({"propest.simulation.pdfs._beta_cdf"} if name == "Comparison" else set())
    for twin in (loaded, pickle.loads(pickle.dumps(result, 0)), copy.copy(result), copy.deepcopy(result)):
        assert type(twin) is getattr(pe, name)
        assert repr(twin) == repr(result)
        assert_shows(twin, figures(result))


@pytest.mark.parametrize("name", classes_of(pe.analyses))
def test_each_class_of_the_analyses_has_its_public_name(name):
    empty = object.__new__(getattr(pe.analyses, name))
    assert empty.__reduce_ex__(4)[:2] == (pickling.restore, (f"analyses.{name}", pickling.VERSION))


def test_an_analysis_comes_back_with_its_answer():
    penguins = pe.load_example("penguins")
    tally = pe.analyses.tally(penguins, pe.analyses.Roles(answer="sex", group="species", success="female"))
    for found in (tally, pe.analyses.by_group(tally), pe.analyses.histogram(penguins, column="body_mass_g")):
        assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


@pytest.mark.parametrize(
    "options", [{"dependence": "ignore"}, {"groups": np.char.add(LABELS, (PLACES % 5).astype(str))}]
)
def test_the_other_parts_of_a_classifier_name_no_module_either(options):
    fitted = classifier(method="raw", **options)
    recorder = Recorder(pickle.dumps(fitted))
    assert recorder.load().to_json() == fitted.to_json()
    assert recorder.private == set()


def test_a_warning_stays_one():
    notes = pickle.loads(pickle.dumps(MAKERS["Prediction"]())).notes
    assert [note.kind for note in warnings_in(notes)] == ["unrecognised"]


@pytest.mark.parametrize(("release", "name"), [(release, name) for release in RELEASED for name in RELEASED[release]])
def test_a_releases_pickle_loads_whole_and_shows_what_it_did(release, name):
    data, expected = RELEASED[release][name]
    result = pickle.loads(data)
    assert type(result) is getattr(pe, name)
    assert_shows(result, expected)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    if dataclasses.is_dataclass(result):
        assert list(vars(result)) == [field.name for field in dataclasses.fields(result)]
    if hasattr(result, "plot"):
        assert result.plot().renderers


@pytest.mark.parametrize("release", ["ac15701", "b396436"])
def test_a_releases_results_can_do_what_was_added_since(release):
    loaded = {name: pickle.loads(data) for name, (data, _) in RELEASED[release].items()}
    fitted = loaded["Classifier"]
    assert_shows(pe.Classifier.from_json(fitted.to_json()), figures(fitted))
    assert set(fitted.explain(NEW_CASES).feature) >= {"size", "kind"}
    assert loaded["Prediction"].probabilities[:, 1] == pytest.approx(loaded["Prediction"].probability)
    assert loaded["Denoised"].mean.estimate == pytest.approx(5.5, abs=0.1)
    assert pe.denoise(loaded["Histogram"], "goofy").estimate == pytest.approx(loaded["Denoised"].estimate)


def test_a_pickle_loads_where_propest_is_yet_to_be_imported():
    pickles = [RELEASED["ac15701"]["Estimate"][0], pickle.dumps(pe.interval(3, 20))]
    script = f"import pickle; print([pickle.loads(each).method for each in {pickles}])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "['wald', 'wilson']"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"alpha0", b"alpha9", "unknown field 'alpha9'"),
        (b"Bayes", b"Later", "a Later of a later propest"),
        (b"K\x01", b"K\x02", "a Bayes of a later propest"),
    ],
)
def test_a_pickle_of_another_shape_is_refused_with_advice(old, new, cause):
    with pytest.raises(pe.InputError, match=f"{cause}. Load it with the version"):
        pickle.loads(pickle.dumps(pe.Bayes(2.0), 4).replace(old, new))


def test_a_state_that_lacks_a_field_is_refused():
    with pytest.raises(pe.InputError, match="lacks the field 'edges'"):
        object.__new__(pe.Histogram).__setstate__({"counts": np.ones(2)})


class Labelled(pe.Histogram):
    pass


def test_a_callers_subclass_keeps_its_class_and_its_own_attributes():
    mine = Labelled([1, 2], [0, 1, 2])
    mine.title = "Mine"
    twin = copy.deepcopy(mine)
    assert (type(twin), twin.title, twin.trials) == (Labelled, "Mine", 3)
