"""“Download figure”, as a visitor uses it."""

import re
from xml.etree import ElementTree

import pytest
from PIL import Image


def x_ticks(path):
    groups = [each for each in ElementTree.parse(path).iter() if each.get("id", "").startswith("xtick")]
    return [float(text) for group in groups for text in re.findall(r"[\d.]+", "".join(group.itertext()))]


def test_a_figure_follows_the_width_the_zoom_and_the_settings_but_not_the_theme(visit):
    visitor = visit("page=coverage&view=p&methods=wilson&theme=dark")
    visitor.wait_for_a_plot()
    visitor.press("Download figure")
    visitor.press("Two columns")
    with Image.open(visitor.download("PNG")) as picture:
        assert picture.width == pytest.approx(174 / 25.4 * 300, abs=1)
        assert picture.getpixel((0, 0)) == (255, 255, 255, 255)

    assert (min(ticks := x_ticks(visitor.download("SVG"))), max(ticks)) == (0, 1)
    visitor.zoom("nominal", (0.3, 0.97), (0.6, 0.92))
    visitor.eventually(lambda: 0.29 < min(ticks := x_ticks(visitor.download("SVG"))) < max(ticks) < 0.61)

    visitor.page.get_by_label("Width in mm").fill("5")
    visitor.press("PDF")
    visitor.sees("from 60 to 400 mm", "download")


def test_the_axes_follow_new_data(visit):
    visitor = visit("page=coverage&view=why&trials=25")
    visitor.wait_for_a_plot()
    visitor.type("trials", 100)
    visitor.sees("N = 100")
    visitor.wait_until_idle()
    visitor.press("Download figure")
    assert 30 <= max(x_ticks(visitor.download("SVG"))) <= 100


def test_the_main_chart_can_go_alone(visit):
    visitor = visit("page=coverage&view=spread")
    visitor.wait_until_idle()
    visitor.press("Download figure")
    assert b"True proportion p" in visitor.download("SVG").read_bytes()
    visitor.page.get_by_label("Main chart only").check()
    assert b"True proportion p" not in visitor.download("SVG").read_bytes()


def test_an_outdated_picture_is_refused(visit):
    visitor = visit("page=denoise")
    visitor.choose("source", "Your file")
    visitor.sees("Choose a file", "error")
    visitor.press("Download figure")
    visitor.press("PDF")
    visitor.sees("no result to save", "download")
