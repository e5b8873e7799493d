"""The score line, the map, the good ranges and the peaks on the De-noise page, and the picture that it opens on."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import dashboards
import propest as pe
from dashboards.denoise.page import DenoisePage
from dashboards.parts.form import Form
from propest.models.core import links
from propest.models.denoise import histogram_fit, scores
from propest.models.denoise.model import DenoiseModel
from propest.simulation.scores import signal_to_noise
from tests.dashboards.test_denoise_drawing import figures, pasted
from tests.models.by_hand import ByHand
from tests.plots.drawn import assert_draws, coordinate, names

SHAPE = pe.trial_pdf("beta(3,15)")
OPENING = SHAPE.sample(200, seed=1)


def on_screen(**settings):
    page = dashboards.page("denoise", **settings)
    page.section.tuning.start()
    return page


def said(page, kind):
    paragraphs = [each for form in page.section.layout.select(Form) for each in form.paragraphs()]
    return " ".join(words for style, words in paragraphs if style.startswith(kind))


def shaded(page, name):
    return page._controls[name].fields[0].properties.get("good")


@pytest.mark.parametrize("settings", [{}, {"source": "penguins"}, {"view": "series", "points": 200}])
def test_the_line_follows_a_drag_that_neither_maps_nor_seeks_peaks_again(settings, monkeypatch):
    page = on_screen(**settings)
    view = page.model.views[page.model.view]
    found = view.current_map
    monkeypatch.setattr(scores, "good_ranges", None)
    monkeypatch.setattr(histogram_fit, "peaks", None)
    view.tune()
    assert said(page, "verdict") == "About right"
    view.pin()
    for l_min, l_max, verdict in ((3, 4, "Too rough"), (40, 70, "Too smooth")):
        page.model.update({"l_min": l_min, "l_max": l_max, "cycles": 1})
        assert said(page, "verdict") == verdict
        assert view.scores.result.present.settings.l_max == l_max
        assert f"now {view.scores.result.present.expected:.2f}" in said(page, "score")
        assert f"pinned {found.best.expected:.2f}" in said(page, "score")
        assert f"best {found.best.expected:.2f}" in said(page, "score")
    assert ("true" in said(page, "score")) == ("source" not in settings)
    assert view.current_map is found
    assert view.output.error is None
    low, high = shaded(page, "l_max")
    assert 4 < low <= found.best.settings.l_max <= high < 70


def test_the_map_draws_the_librarys_scores_and_moves_the_sliders():
    page = on_screen()
    tuning = pe.tune(OPENING)
    *_, figure = figures(page)
    assert_allclose(figure.select_one({"name": "map"}).data_source.data["score"], tuning.scores.ravel())
    page.model.views["histogram"].try_cell(3, 5)
    assert (page.model.l_max, page.model.w_t, page.model.cycles) == (tuning.l_max[5], 1, tuning.cycles[3, 5])
    assert_draws(figure, "map-now", x=5, y=3)
    assert tuning.l_max[round(coordinate(figure, "map-best", "x")[0])] == pytest.approx(tuning.settings.l_max, rel=0.15)

    page.model.change("seed", 2)
    other = pe.tune(SHAPE.sample(200, seed=2))
    assert_allclose(figure.select_one({"name": "map"}).data_source.data["score"], other.scores.ravel())


def test_other_data_get_their_curve_first_and_keep_no_earlier_good_range():
    model = DenoiseModel(scheduler=ByHand(), bins=20)
    page = DenoisePage(model)
    page.section.tuning.start()
    model.scheduler.finish()
    assert shaded(page, "l_max")
    model.change("seed", 77)
    assert (len(model.scheduler.waiting), shaded(page, "l_max")) == (1, None)
    model.scheduler.finish()
    assert shaded(page, "l_max") == model.tuning.compute().good_ranges["l_max"]


def test_a_series_that_is_too_short_for_a_score_keeps_its_curve():
    page = pasted("series", {"v": [1, 4, 2, 8, 5]})
    page.section.tuning.start()
    assert page.section.output.error is None
    assert "at least 10 distinct points" in said(page, "score")


def test_the_peaks_are_the_librarys():
    page = dashboards.page("denoise", source="penguins", column="flipper_length_mm", curves="auto")
    found = pe.peaks(pe.histogram(pe.load_example("penguins").flipper_length_mm))
    upper, _ = figures(page)
    assert found.count == 2
    assert said(page, "caption") == f"342 observations in 60 bins. {found.describe()}"
    assert_draws(upper, "peaks", x=found.place)
    assert coordinate(upper, "slope-rises", "right")[0] < found.place[0] + 2
    assert (coordinate(upper, "slope-falls", "top") < 0).all()


def test_the_page_opens_on_a_typical_sample_with_one_band():
    page = dashboards.page("denoise")
    upper, _ = figures(page)
    assert {"curve", "auto-band"} <= set(names(upper))
    assert "curve-band" not in names(upper)
    tuned = pe.denoise(OPENING, "tuned")
    assert_draws(upper, "curve", y=tuned.estimate)
    assert_frame_equal(page.section.output.result.table().iloc[:, :7], tuned.to_frame())

    samples = [SHAPE.sample(200, seed=seed).counts for seed in range(1, 101)]
    ours, *others = signal_to_noise(pe.denoise(samples).estimate, SHAPE.proportions())
    assert 0.3 < np.mean(np.array(others) < ours) < 0.7

    page.model.views["histogram"].use_the_papers()
    assert_draws(upper, "curve-band", y2=pe.denoise(OPENING, "goofy").upper)
    assert "auto" not in names(upper)


@pytest.mark.parametrize("query", [{"seed": "1"}, {"suggested": "true", "tuned": "true", "curves": "goofy"}])
def test_a_released_link_to_a_simulation_opens_as_it_did(query):
    model = DenoiseModel()
    assert links.apply_query(model, query) == []
    (curve,) = model.fit.compute().curves.values()
    assert_frame_equal(curve.to_frame(), pe.denoise(OPENING, "goofy").to_frame())


def test_the_openings_own_link_reopens_it():
    model = DenoiseModel()
    query = links.to_query(model)
    assert links.apply_query(model, query, afresh=True) == []
    assert links.to_query(model) == query


def test_pins_outlast_a_lessons_step_but_not_other_data():
    page = dashboards.page("denoise", pdf="normal", bins=20)
    page.model.views["histogram"].pin()
    links.apply_query(page.model, {"pdf": "normal", "bins": "20", "l_max": "15", "l_min": "4"}, afresh=True)
    assert len(page.model.pins) == 1
    links.apply_query(page.model, {"bins": "20"}, afresh=True)
    assert page.model.pins == ()
