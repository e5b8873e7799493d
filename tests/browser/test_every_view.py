"""Each view, opened by a click: it fits a laptop and a phone, explains itself, and serves a screen reader."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from dashboards.pages import PAGES, page_type, view_keys

SMALL_STUDIES = {"compare": "&runs=20", "prior": "&most_trials=40&zone_trials=6"}
# Their markup is not ours.
_FOREIGN = (".bk-Figure", "DataTabulator")
_STICKS_OUT = """parts => parts.filter(part => {
    const {left, right} = part.getBoundingClientRect()
    return left < -1 || right > window.innerWidth + 1
}).map(part => part.className + part.textContent.slice(0, 30))"""
_LOOKALIKES = """() => [...Bokeh.index.all_views()]
    .filter(view => view.model.type == "Legend" && view.plot_view.el.offsetWidth > 0)
    .flatMap(({model}) => {
        const lines = model.items.flatMap(item => item.renderers.filter(each => each.glyph.type == "Line").slice(0, 1))
        const dashes = lines.map(each => JSON.stringify(each.glyph.line_dash))
        return dashes.filter((dash, place) => dashes.indexOf(dash) != place)
    })"""


def open_each_view(visitor, page):
    for view in view_keys(page):
        visitor.open_view(view)
        visitor.eventually(lambda: visitor.link().get("view") == view and visitor.texts("caption") != "")  # noqa: B023
        visitor.wait_until_idle()
        yield view


def serious_faults(visitor):
    found = Axe().run(visitor.page).response["violations"]
    return [
        (rule["id"], node["html"][:150], node["failureSummary"])
        for rule in found
        for node in rule["nodes"]
        if rule["impact"] in ("serious", "critical") and not any(name in str(node["target"]) for name in _FOREIGN)
    ]


@pytest.mark.parametrize("page", PAGES)
def test_on_a_laptop(visit, page):
    visitor = visit(f"page={page}" + SMALL_STUDIES.get(page, ""))
    guides = {view.key: view.guide for view in page_type(page).model_type.view_types}
    visitor.press("How to read this")
    for summary in visitor.page.locator("summary:visible").element_handles():
        summary.click()
    for view in open_each_view(visitor, page):
        visitor.eventually(lambda: visitor.crushed_plots() == 0)
        visitor.sees(guides[view].text, "guide")
        assert visitor.page.evaluate(_LOOKALIKES) == [], view
        assert serious_faults(visitor) == [], view


@pytest.mark.parametrize("page", PAGES)
def test_on_a_phone(visit, page):
    visitor = visit(f"page={page}&theme=dark" + SMALL_STUDIES.get(page, ""), width=390, height=844)
    assert serious_faults(visitor) == []
    parts = visitor.page.locator(":is(button, select, input, .text, .bk-Figure, .bk-item):visible")
    for view in open_each_view(visitor, page):
        visitor.eventually(lambda: visitor.crushed_plots() == 0)
        assert parts.evaluate_all(_STICKS_OUT) == [], view


def test_the_welcome_and_a_lesson_serve_a_screen_reader(visit):
    visitor = visit()
    assert serious_faults(visitor) == []
    visitor.press("A wish to learn")
    visitor.sees("What 95% means", "card")
    assert serious_faults(visitor) == []
    visitor.page.evaluate("document.body.append(document.createElement('button'))")
    assert [rule for rule, _, _ in serious_faults(visitor)] == ["button-name"]
