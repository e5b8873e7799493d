"""The Classify page's model: its figures, what refits and what does not, and the code that it shows."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import special, stats

import propest as pe
from propest.analyses.classifying.folds import Recipe
from propest.models.classify.columns import NO_SAMPLES
from propest.models.classify.model import ClassifyModel
from propest.models.classify.reliability import promise, reliability
from propest.models.core import links
from propest.models.core.loading import Upload

QUICK = {"folds": 3, "bins": 12}


def upload(frame, name="cases.csv"):
    return Upload(name, frame.to_csv(index=False).encode())


def model_of(frame, **settings):
    return ClassifyModel(source="file", upload=upload(frame), **(QUICK | settings))


def printed(code):
    found = []
    exec(code, {"print": found.append})
    return found


def specimens():
    rng = np.random.default_rng(0)
    specimen = rng.permutation(np.repeat(np.arange(24), 10))
    size = 4 * (specimen % 2) + rng.normal(size=24)[specimen] + rng.normal(size=specimen.size)
    names = [f"s{each}" for each in specimen]
    return pd.DataFrame({"kind": np.array(["a", "b"])[specimen % 2], "specimen": names, "size": size.round(3)})


@pytest.fixture
def fits_made(monkeypatch):
    made = []
    fit = Recipe.fit
    monkeypatch.setattr(Recipe, "fit", lambda *arguments: made.append(1) or fit(*arguments))
    return made


def test_the_reliability_diagram_against_a_count_by_hand():
    probability = np.repeat([0.2, 0.6, 0.999], [10, 20, 100])
    came_true = np.r_[np.arange(10) < 3, np.arange(20) < 12, np.arange(100) < 90]
    found = reliability(probability, came_true)
    assert_allclose(found.stated, [0.2, 0.6, 0.999])
    assert_allclose(found.observed, [0.3, 0.6, 0.9])
    assert_allclose([found.lower[0], found.upper[0]], stats.binomtest(3, 10).proportion_ci())
    assert found.holds.tolist() == [True, True, False]


def test_the_promise_against_the_binomial():
    found = promise(np.repeat([0.8, 1.0], 100), np.arange(200) >= 7)
    assert (found.wrong, found.promised) == (7, pytest.approx(20))
    assert (found.fewest, found.most) == stats.binom.interval(0.95, 200, 0.1)


def test_the_switch_shows_that_copies_of_a_feature_make_false_promises():
    rng = np.random.default_rng(1)
    kind = rng.integers(2, size=600)
    signal = kind + rng.normal(size=600)
    frame = pd.DataFrame({f"copy{each}": signal + rng.normal(0, 0.05, 600) for each in range(6)})
    model = model_of(frame.assign(kind=np.array(["a", "b"])[kind]))
    allowed = model.decisions.compute()
    model.ignore_dependence = True
    ignored = model.decisions.compute()
    assert allowed.promise.fewest <= allowed.promise.wrong <= allowed.promise.most
    assert "within chance" in allowed.caption
    assert ignored.promise.wrong > 2 * ignored.promise.most
    assert "too sure" in ignored.caption
    assert not ignored.reliability.holds.all()


def test_sliders_and_clicks_refit_nothing(fits_made):
    model = ClassifyModel(label="sex", **QUICK)
    model.decisions.active = True
    before = model.decisions.result
    model.update({"z": 4, "p_crit": 0.6})
    after = model.decisions.result
    assert after.held_out.decided.sum() < before.held_out.decided.sum()
    model.views["decisions"].choose_at(after.rank[40], after.held_out.probability[40])
    assert model.decisions.result.chosen == 40
    assert len(fits_made) == 6  # Three folds, de-noised and raw.


def test_a_fit_that_was_stopped_goes_on_where_it_was(fits_made):
    model = ClassifyModel(**QUICK)
    first = next(model.fits.compute().fitting())
    assert (first.done, len(fits_made)) == (pytest.approx(1 / 3), 1)
    assert len(model.decisions.compute().table()) == 333
    assert len(fits_made) == 6  # Three folds, de-noised and raw.


def test_the_bars_add_up_to_the_held_out_log_odds_and_a_withheld_case_has_its_reason():
    model = ClassifyModel(label="sex", **QUICK)
    withheld = model.decisions.compute().table().query("not decided").iloc[0]
    model.case = int(withheld.row)
    found = model.decisions.compute().reasons
    assert found.added.sum() == pytest.approx(abs(special.logit(withheld.probability)), abs=1e-6)
    assert found.sentence.startswith(f"Row {withheld.row} is {withheld.true_label}. Withheld")
    assert withheld.reason and withheld.reason in found.sentence


def test_the_bars_are_for_the_label_that_the_threshold_chose():
    model = ClassifyModel(p_crit=0.9, **QUICK)
    model.case = int(model.decisions.compute().table().query("0.6 < probability < 0.8").row.iloc[0])
    assert model.decisions.compute().reasons.favoured == "female"


def test_a_row_without_a_label_is_not_explained_in_silence():
    assert "row 4, so another" in ClassifyModel(label="sex", case=4, **QUICK).decisions.compute().notes[0]


def test_a_released_link_still_means_two_classes_and_a_bare_one_all():
    model = ClassifyModel(**QUICK)
    assert model.decisions.compute().classes == ("female", "male")
    assert links.apply_query(model, {"source": "penguins"}) == []
    assert model.decisions.compute().classes == ("Adelie", "Chinstrap", "Gentoo")
    assert links.apply_query(model, {"first": "", "second": ""}) == []
    assert model.decisions.compute().classes == ("Adelie", "Chinstrap")


def test_folds_never_split_a_sample_and_each_gets_one_decision():
    frame = specimens()
    model = model_of(frame, samples="specimen")
    assert all(set(frame.specimen[held]).isdisjoint(frame.specimen[~held]) for held in model.fits.compute().held)
    report = model.decisions.compute()
    table = report.table()
    assert table.group.tolist() == frame.specimen.unique().tolist()
    assert table.true_label.tolist() == frame.groupby("specimen", sort=False).kind.first().tolist()
    assert (table.label == table.true_label).mean() > 0.85
    assert "Of 24 held-out samples" in report.caption
    model.change("samples", NO_SAMPLES)
    assert "Of 240 held-out cases" in model.decisions.compute().caption


@pytest.mark.parametrize(
    "settings",
    [
        {"label": "species"},
        {"prior": 0.2, "first": "Gentoo"},
        {"ignore_dependence": True, "second": "(all the rest)", "method": "goofy"},
    ],
)
def test_the_code_gives_the_decisions_and_the_cost_of_caution(settings):
    model = ClassifyModel(seed=5, z=1, p_crit=0.4, **QUICK, **settings)
    report = model.decisions.compute()
    assert_frame_equal(printed(report.code)[0], report.table())
    caution = model.caution.compute()
    assert_frame_equal(printed(caution.code)[0], caution.table())


@pytest.mark.parametrize("label", ["sex", "species"])
def test_the_curve_of_caution_passes_through_the_decisions(label):
    model = ClassifyModel(label=label, z=3, p_crit=0.6, **QUICK)
    decided = model.decisions.compute().table().query("decided")
    point = model.caution.compute().table().query("histograms == 'auto' and abs(z - 3) < 1e-9").iloc[0]
    assert point.share_decided == pytest.approx(len(decided) / len(model.decisions.compute().table()))
    assert point.error == pytest.approx((decided.label != decided.true_label).mean())


@pytest.mark.parametrize("samples", ["", "specimen"])
def test_a_second_file_is_labelled_as_by_the_code_and_by_the_saved_classifier(samples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    new = pd.DataFrame({"label": ["x", "y", "z"], "specimen": ["p", "q", "q"], "size": [-0.5, 4.5, 4.0]})
    specimens().to_csv("cases.csv", index=False)
    new.to_csv("new.csv", index=False)
    model = model_of(specimens(), samples=samples, unlabelled=upload(new, "new.csv"), z=1, p_crit=0.4)
    report = model.new_cases.compute()
    table = report.table()
    assert table.label.tolist() == (["a", "b"] if samples else ["a", "b", "b"])
    assert table["group" if samples else "specimen"].tolist() == (["p", "q"] if samples else ["p", "q", "q"])

    (by_code,) = printed(report.code)
    assert_frame_equal(by_code.reset_index(drop=True), table[list(by_code)])
    loaded = pe.Classifier.from_json(report.saved())
    assert loaded.p_crit == 0.4
    assert_allclose(loaded.predict(new, groups=new.specimen if samples else None).probability, table.probability)
    held_out = model.decisions.compute()
    assert_frame_equal(printed(held_out.code)[0], held_out.table())


def test_a_second_file_that_lacks_a_feature_is_refused_by_name():
    model = model_of(specimens(), unlabelled=upload(pd.DataFrame({"mass": [1.5, 2.5]}), "new.csv"))
    with pytest.raises(pe.InputError, match=r"new.csv: The cases to label have no column 'size'"):
        model.new_cases.compute()


@pytest.mark.parametrize("output", ["decisions", "caution", "densities", "new_cases"])
def test_every_view_refuses_slow_work_before_it_starts(output, fits_made):
    frame = (
        pd.DataFrame(np.random.default_rng(0).normal(size=(400, 40))).add_prefix("f").assign(kind=list("abcd") * 100)
    )
    with pytest.raises(pe.InputError, match="limit of 10 s"):
        getattr(model_of(frame, method="tuned", bins=300), output).compute()
    assert not fits_made


def test_too_many_new_cases_are_refused_before_any_is_judged(monkeypatch):
    model = model_of(specimens(), samples="specimen")
    model.fitted.compute()
    many = pd.DataFrame({"specimen": np.arange(8000), "size": 1.5})
    model.unlabelled = upload(many, "new.csv")
    monkeypatch.setattr(pe.Classifier, "predict", None)
    with pytest.raises(pe.InputError, match="limit of 10 s") as refusal:
        model.new_cases.compute()
    assert refusal.value.argument == "unlabelled"


def test_another_label_drops_the_choices_that_belonged_to_the_last():
    model = ClassifyModel(label="species", first="Gentoo", second="Adelie", case=7)
    model.change("second", "Chinstrap")
    assert (model.first, model.case) == ("Gentoo", None)
    model.case = 7
    model.change("label", "sex")
    assert (model.first, model.second, model.case) == ("", "", None)
