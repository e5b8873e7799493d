"""Figures for print, and results on somebody's own Matplotlib axes."""

import io
import re
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from bokeh import models
from matplotlib import dates
from matplotlib.figure import Figure
from PIL import Image

import propest as pe
from propest.plots import glyphs
from propest.plots.canvas import Canvas
from propest.plots.layers import Layer, line
from propest.plots.paper import lettering
from propest.plots.paper.painting import PAINTERS
from propest.plots.paper.sheet import Sheet, lettered_for
from propest.plots.paper.snapshot import snapshot
from propest.plots.results import canvas_of
from propest.plots.saved import picture_file
from propest.plots.tables import proportions_canvas
from tests.plots.printed import assert_legible, assert_same_numbers, svg_text

VALUES = np.random.default_rng(0).gamma(4, size=300)
RESULTS = {
    "estimate": lambda: pe.proportions([12, 5, 3]),
    "open ratio": lambda: pe.contrast([0, 6, 5], 20, [4, 3, 0], 20, "ratio", "mn"),
    "plan": lambda: pe.sample_size(width=0.3),
    "overflow": lambda: pe.histogram(VALUES, bounds=(1, 8)),
    "curve": lambda: pe.denoise(pe.histogram(VALUES)),
    "prior": lambda: pe.optimize_prior(10),
    "tuning": lambda: pe.tune(pe.histogram(VALUES, bins=20).counts),
    "prediction": lambda: pe.fit_classifier(VALUES[:, None], VALUES > 4).predict(VALUES[:20, None]),
}


def labelled(label):
    canvas = Canvas(label, "y")
    canvas.draw([line("curve", [0, 1], [2, 3], label)])
    return canvas


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_draws_the_same_on_given_axes(name):
    result = RESULTS[name]()
    ax = Figure().subplots()
    assert result.plot(ax=ax) is ax
    assert_same_numbers(ax, result.plot())
    assert ax.get_xlabel() == result.plot().xaxis[0].axis_label.text
    ax.figure.draw_without_rendering()


def test_given_axes_keep_what_they_hold():
    ax = Figure().subplots()
    ax.plot([30], [0.5], label="Mine")
    pe.histogram(VALUES).plot(ax)
    assert [each.get_text() for each in ax.get_legend().get_texts()] == ["Mine", "Counts"]
    assert 30 < ax.get_xlim()[1] < 32
    with pytest.raises(pe.InputError, match="one Matplotlib Axes; got a ndarray"):
        pe.histogram(VALUES).plot(Figure().subplots(2))


def test_dates_are_matplotlibs_own():
    days = pd.Timestamp("2021-03-01") + pd.to_timedelta(40 * VALUES, "D")
    ax = pe.histogram(days).plot(Figure().subplots())
    bars = [path.vertices for path in ax.collections[0].get_paths()]
    start, end = next(corners[:2, 0] for corners in bars if corners[2, 1] > 0)
    assert start <= dates.date2num(days.min()) < end


@pytest.mark.parametrize(
    ("values", "options", "tick"),
    [
        (pd.Timestamp("2021-03-01") + pd.to_timedelta(40 * VALUES, "D"), {}, "2022"),
        (pd.to_timedelta(VALUES, "h"), {}, "6 h"),
        (VALUES**4, {"log": True}, "1,000"),
        (1e9 + 1e6 * VALUES, {}, "1e9"),
    ],
    ids=["dates", "durations", "logarithmic", "large"],
)
def test_kinds_of_axis(values, options, tick, monkeypatch):
    canvas = canvas_of(pe.histogram(values, **options))
    assert tick in svg_text(picture_file([canvas], "svg", 85))
    groups = [[snapshot(canvas.figure)]]
    with lettered_for(groups, "pdf"):
        assert_legible(Sheet(groups, 60), monkeypatch)


@pytest.mark.parametrize("rows", [1, 40, 500])
def test_a_forests_words_stay_beside_their_rows(rows, monkeypatch):
    estimate = np.linspace(0.1, 0.9, rows)
    table = pd.DataFrame({"group": [f"{row} and a very long name" for row in range(rows)], "estimate": estimate})
    canvas = proportions_canvas(table.assign(lower=estimate - 0.05, upper=estimate + 0.05), 0.95)
    groups = [[snapshot(canvas.figure)]]
    with lettered_for(groups, "pdf"):
        sheet = Sheet(groups, 85)
        assert_legible(sheet, monkeypatch)
    ax = sheet.cells[0].ax
    assert min(rows, 20) <= len(ax.get_yticklabels()) <= 93
    for name, figures in zip(ax.get_yticklabels(), ax.child_axes[0].get_yticklabels(), strict=True):
        row = int(name.get_text().split()[0])
        assert name.get_position()[1] == figures.get_position()[1] == -row
        assert float(figures.get_text().split("%")[0]) == pytest.approx(100 * estimate[row], abs=0.51)


def test_the_files_have_their_width_and_real_text_from_any_thread():
    before = dict(mpl.rcParams.copy().items())
    with ThreadPoolExecutor(3) as pool:
        pdf, svg, png = pool.map(lambda each: picture_file([labelled("Mass")], each, 85), ("pdf", "svg", "png"))
    assert dict(mpl.rcParams.copy().items()) == before
    assert float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(85 / 25.4 * 72)
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    assert svg_text(svg).count("Mass") == 2
    picture = Image.open(io.BytesIO(png))
    assert (picture.width, *picture.info["dpi"]) == pytest.approx((1004, 300, 300), abs=1)


@pytest.mark.parametrize("label", ["$5 to $10", "_first", "<b>&amp;", r"a\$b$ \frac{", "Ελλάδα, Россия"])
def test_a_users_words_stay_text(label):
    assert svg_text(picture_file([labelled(label)], "svg", 85)).count(label) == 2


def test_characters_without_a_font_never_become_boxes(monkeypatch):
    manager = lettering.font_manager.fontManager
    monkeypatch.setattr(manager, "ttflist", [font for font in manager.ttflist if mpl.get_data_path() in font.fname])
    with pytest.raises(pe.InputError, match=r"'京東'.*Choose SVG"):
        picture_file([labelled("東京")], "pdf", 85)
    assert "東京" in svg_text(picture_file([labelled("東京")], "svg", 85))
    assert b"STIX" in picture_file([labelled("Ⓐ")], "pdf", 85)


def test_every_glyph_of_a_layer_has_a_painter():
    assert {kind.__name__ for kind in glyphs._GLYPHS.values()} <= set(PAINTERS)


@pytest.mark.parametrize(
    ("add", "named"),
    [
        (lambda figure: figure.wedge([0], [0], 1, 0, 1), "Wedge"),
        (lambda figure: figure.add_layout(models.Span(location=1)), "Span"),
        (lambda figure: figure.xaxis[0].update(formatter=models.CustomJSTickFormatter()), "tick formatter"),
    ],
)
def test_what_is_unknown_is_refused(add, named):
    canvas = labelled("x")
    add(canvas.figure)
    with pytest.raises(pe.InputError, match=named):
        picture_file([canvas], "svg", 85)


def test_a_maps_cells_have_the_colours_of_their_values():
    mapper = models.LinearColorMapper(palette=["#ff0000", "#0000ff"], low=0, high=10, nan_color="rgba(0, 255, 0, 0.5)")
    sides = {"left": "x", "right": 3, "bottom": 0, "top": 1, "fill_color": {"field": "z", "transform": mapper}}
    canvas = Canvas("x", "y")
    canvas.draw([Layer("map", "quad", {"x": [0, 1, 2], "z": [4, 6, np.nan]}, sides)])
    (cell,) = Sheet([[snapshot(canvas.figure)]], 85).cells
    assert cell.ax.collections[0].get_facecolor().tolist() == [[1, 0, 0, 1], [0, 0, 1, 1], [0, 1, 0, 0.5]]
