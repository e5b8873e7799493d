"""What the De-noise page shows for data whose truth is not known."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import propest as pe
from propest.models.core import links
from propest.models.core.loading import Upload
from propest.models.denoise import histogram_curves
from propest.models.denoise.histogram_captions import roughly
from propest.models.denoise.model import DenoiseModel
from propest.plots.group_layers import group_layers
from propest.smoothing.bands import bootstrap
from tests.models.test_shown_code import printed

VALUES = np.random.default_rng(0).gamma(4, size=600)
BANDS = "age,count\n0-4,50\n5-9,62\n10-19,140\n20-29,170\n30-49,260\n50-69,150\n70+,60"


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def uploaded(text, model=None):
    model = model or DenoiseModel()
    model.change("upload", Upload("own.csv", text.encode()))
    return model


@pytest.mark.parametrize(
    ("text", "changes"),
    [(csv(v=VALUES), {"bins": 40}), (csv(v=VALUES), {"bins": 40, "high": 6.0}), (BANDS, {"holds": "counts"})],
    ids=["plain", "overflow", "unequal"],
)
def test_a_file_opens_tuned_beside_the_automatic_curve(text, changes):
    model = uploaded(text)
    model.update(changes)
    model.fit.active = True
    fit = model.fit.result
    tuned = pe.denoise(fit.sample.histogram, "tuned")
    assert_frame_equal(fit.curves["goofy"].to_frame(), tuned.to_frame())
    assert_allclose(fit.curves["auto"].upper, pe.denoise(fit.sample.histogram).upper)
    assert (model.l_min, model.l_max, model.w_t, model.cycles) == tuple(vars(tuned.settings).values())[:4]


def test_a_drag_neither_tunes_nor_fits_the_pilot_again(monkeypatch):
    model = DenoiseModel(source="penguins", bins=30)
    model.fit.active = True
    tuned = model.fit.result.settings
    monkeypatch.setattr(histogram_curves, "tuning_steps", None)
    monkeypatch.setattr(bootstrap, "fit_automatically", None)
    model.change("l_max", tuned.l_max + 1)
    assert model.fit.result.settings.l_max == tuned.l_max + 1
    model.change("suggested", True)
    assert model.fit.result.settings == tuned


@pytest.mark.parametrize(("suggested", "sliders"), [("true", {}), ("false", {"l_min": 4, "l_max": 9})])
def test_a_link_that_states_its_settings_keeps_them_for_its_file(suggested, sliders):
    model = DenoiseModel()
    stated = {"source": "file", "suggested": suggested, "curves": "goofy", "band": "calibrated"}
    assert links.apply_query(model, stated | {"l_min": "4", "l_max": "9", "w_t": "1", "cycles": "1"}) == []
    fit = uploaded(csv(v=VALUES), model).fit.compute()
    expected = pe.denoise(fit.sample.histogram, "goofy", **(sliders and sliders | {"w_t": 1, "cycles": 1}))
    assert list(fit.curves) == ["goofy"]
    assert_frame_equal(fit.curve.to_frame(), expected.to_frame())


def test_the_simulation_gets_its_own_defaults_back():
    model = uploaded(csv(v=VALUES))
    model.change("source", "pdf")
    assert links.to_query(model) == links.to_query(DenoiseModel())


def test_an_overflow_has_its_own_bar_and_stays_out_of_the_curve():
    histogram = pe.histogram(VALUES, 30, (0, 6))
    beyond = np.mean(VALUES > 6)
    figure = pe.denoise(histogram).plot()
    bar, raw, curve = (figure.select_one({"name": name}).data_source.data for name in ("overflow", "raw", "curve"))
    assert bar["height"].tolist() == [beyond]
    assert bar["left"][0] > 6
    assert raw["share"].sum() == pytest.approx(1 - beyond)
    alone = pe.denoise(histogram.without_overflow())
    assert_allclose(curve["estimate"], (1 - beyond) * alone.estimate)
    assert curve["upper"][-1] == pytest.approx((1 - beyond) * alone.upper[-1], rel=0.03)


def test_the_picture_ends_where_the_pdf_does_and_the_bins_stay():
    sample = DenoiseModel().sample.compute()
    assert sample.support == (0, None)
    assert_allclose(sample.histogram.edges, pe.trial_pdf("beta(3,15)").edges())
    assert DenoiseModel(pdf="uniform").sample.compute().support == (0, 1)
    assert DenoiseModel(pdf="normal").sample.compute().support == (None, None)
    assert DenoiseModel(low=-0.2).sample.compute().support == (None, None)


def test_a_matching_sample_size_has_two_digits():
    assert [roughly(size) for size in (2992, 7.4, 1_249_000)] == ["3,000", "7", "1,200,000"]


@pytest.mark.parametrize("first_cell", ["1.5", "<0.5"])
def test_the_code_for_groups_gives_the_table(first_cell, tmp_path, monkeypatch):
    text = csv(v=[first_cell, *VALUES[1:]], site=["it's", "<b>$$x$$", "c"] * 200)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.csv").write_text(text)
    model = uploaded(text)
    model.update({"view": "groups", "bins": 25, "high": 9.0, "confidence": 0.9, "first": "it's", "second": "c"})
    report = model.groups.compute()
    figures = ["left", "estimate", "lower", "upper"]
    assert_allclose(pd.concat(printed(report.code)[:2])[figures], report.table()[figures])
    assert report.table().group.unique().tolist() == ["<b>$$x$$", "c", "it's", "Difference: it's minus c"]


def test_among_many_groups_the_chosen_two_are_drawn_with_their_bands():
    model = uploaded(csv(v=VALUES, site=[f"site {row % 20}" for row in range(600)]))
    model.update({"view": "groups", "bins": 20, "first": "site 9", "second": "site 8"})
    report = model.groups.compute()
    layers = group_layers(report.grouped.groups, ("site 9", "site 8"))
    assert [each.label for each in layers if each.glyph == "varea"] == ["site 8 (30)", "site 9 (30)"]
    assert len({each.style["color"] for each in layers if each.glyph == "line"}) == 9
    assert any("The CSV has every group" in note for note in report.notes)


def test_choosing_the_other_group_swaps_the_two():
    model = DenoiseModel(view="groups")
    model.groups.active = True
    before = model.groups.result.difference
    model.change("first", before.second)
    assert_allclose(model.groups.result.difference.upper, -before.lower)
