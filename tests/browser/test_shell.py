"""Links, saved settings, themes, a small screen and the keyboard."""

import json
import re

import numpy as np
import pytest

from dashboards.pages import PAGES


def test_a_bad_value_is_named_and_the_link_reopens_the_same_picture(visit):
    visitor = visit("trials=lots&l_max=9999&pdf=claw&bins=60")
    visitor.sees("Ignored trials=lots", "error")
    visitor.sees("limit of 500", "error")
    visitor.drag("w_t", 60)
    visitor.eventually(lambda: visitor.link().get("suggested") == "false" and "constants" in visitor.texts("note"))
    visitor.page.wait_for_timeout(1000)
    assert (visitor.link()["pdf"], visitor.link()["v"]) == ("claw", "1")
    visit(visitor.page.url.partition("?")[2]).sees_drawn("curve", "estimate", visitor.drawn("curve", "estimate"))


def test_pages_keep_their_state_and_settings_save_and_load(visit):
    visitor = visit("page=coverage&trials=61")
    visitor.press("Prior")
    visitor.sees("global search")
    visitor.type("trials", 17)
    visitor.sees("N = 17")
    visitor.press("Coverage")
    visitor.sees("N = 61")
    visitor.press("Save and load settings")
    saved = visitor.download("Save settings").read_bytes()
    assert json.loads(saved)["version"] == 1
    other = visit()
    other.press("Save and load settings")
    other.upload("broken.json", "{", "settings-file")
    other.sees("not JSON", "error")
    other.upload("settings.json", saved, "settings-file")
    other.sees("N = 61")
    other.press("Prior")
    other.sees("N = 17")


@pytest.mark.parametrize(("width", "height", "theme"), [(1366, 768, "default"), (820, 1100, "dark")])
def test_every_page_fits_the_screen(visit, width, height, theme):
    visitor = visit(f"theme={theme}", width=width, height=height)
    for label in PAGES.values():
        visitor.go_to(label)
        visitor.eventually(lambda: visitor.link().get("page") == label.lower().replace("-", ""))  # noqa: B023

        def plots_are_in_view():
            boxes = [each.bounding_box() for each in visitor.page.locator(".bk-Figure:visible").all()]
            assert boxes and all(box and box["width"] > 150 and box["x"] + box["width"] <= width for box in boxes)
            assert boxes[0]["y"] + boxes[0]["height"] <= height

        visitor.eventually(plots_are_in_view)


def test_a_plot_that_gains_a_curve_keeps_its_layout_and_its_hover(visit):
    visitor = visit("page=coverage&view=n&methods=wilson")
    visitor.choose("methods", "Wald")
    visitor.eventually(lambda: visitor.drawn("wald").size > 0)
    visitor.page.wait_for_timeout(1500)
    assert visitor.crushed_plots() == 0
    visitor.page.mouse.move(*visitor.position("wald", 15, visitor.drawn("wald")[14]), steps=5)
    visitor.page.locator(".bk-tooltip-row-value:visible").first.wait_for()


def test_by_keyboard_alone(visit):
    visitor = visit()
    before, keyboard = visitor.drawn("curve", "estimate"), visitor.page.keyboard

    def tab_to(locator):
        for _ in range(80):
            keyboard.press("Tab")
            if locator.evaluate("element => element.matches(':focus')"):
                return
        pytest.fail(f"Tab never reaches {locator}")

    tab_to(visitor.slider("l_max"))
    keyboard.press("PageDown")
    visitor.eventually(lambda: not np.array_equal(visitor.drawn("curve", "estimate"), before))
    tab_to(visitor.page.locator("button", has_text=re.compile("^Pin$")))
    keyboard.press("Enter")
    visitor.eventually(lambda: visitor.drawn("pin0").size == 100)
    tab_to(visitor.page.locator("button", has_text="Tune for me"))
    tab_to(visitor.page.get_by_role("button", name="Lessons"))
    keyboard.press("Enter")
    visitor.page.locator(":popover-open").wait_for()
    keyboard.press("Tab")
    keyboard.press("Enter")
    visitor.sees("What 95% means", "card")
