"""What a step names is inside the window, and uncovered, without the visitor scrolling."""

import os
from pathlib import Path

import pytest

from dashboards.lessons import load_lessons
from propest.models.core.links import from_search

LESSONS = load_lessons()
PHONE = {"width": 390, "height": 844, "has_touch": True}
# Of a step's plots together, in pixels, with their axes and legends.
LEAST_PLOT_HEIGHT = 190
# Asks the browser what is on top at both ends of an element, so a pinned card or a panel's edge counts as hiding it.
_IS_IN_SIGHT = """element => {
    const {left, right, top, bottom} = element.getBoundingClientRect()
    const parentOf = node => node.parentElement ?? node.getRootNode().host
    return left >= 0 && right <= innerWidth && [top + 3, bottom - 3].every(y => {
        const x = (left + right) / 2
        let found = document.elementFromPoint(x, y)
        for (let inner; (inner = found?.shadowRoot?.elementFromPoint(x, y)) && inner != found; ) found = inner
        while (found && found != element) found = parentOf(found)
        return found == element
    })
}"""
_RANGES = """() => [...Bokeh.index.all_views()].filter(view => view.model.type == "Figure" && view.el.offsetWidth > 0)
    .map(({model}) => [model.x_range.start, model.x_range.end, model.y_range.start, model.y_range.end])"""


def result_named(visitor, name):
    plots = visitor.page.locator(".bk-Figure:visible")
    if name == "last plot":
        return plots.last
    word, _, number = name.partition(" ")
    return plots.nth(int(number or 1) - 1) if word == "plot" else visitor.page.locator(f".text.{word}:visible")


def faults(visitor, controls, results):
    card = visitor.page.get_by_role("group", name="Lesson", exact=True)
    parts = {"card": card} | {name: result_named(visitor, name) for name in results}
    for name in controls:
        is_a_setting = name.islower()
        parts[name] = visitor.page.locator(f".setting-{name}.named") if is_a_setting else card.get_by_text(name).last
    found = [name for name, part in parts.items() if part.count() != 1 or not part.evaluate(_IS_IN_SIGHT)]
    if found:
        return found
    height = sum(parts[name].evaluate("plot => plot.offsetHeight") for name in results if "plot" in name)
    return [] if height >= LEAST_PLOT_HEIGHT else [f"only {height} pixels of plot"]


def check(visitor, controls, results, moment):
    """Twice in a row, since what was in sight for the step before may not have moved yet."""

    def stays_in_sight():
        assert faults(visitor, controls, results) == [], moment
        visitor.page.wait_for_timeout(200)
        assert faults(visitor, controls, results) == [], moment

    visitor.eventually(stays_in_sight)
    if folder := os.environ.get("PROPEST_TEST_PICTURES"):
        visitor.page.screenshot(path=Path(folder) / f"{visitor.page.viewport_size['width']}-{moment}.png")


@pytest.mark.parametrize("device", [{}, PHONE], ids=["projector", "phone"])
def test_every_step_of_every_lesson(visit, device):
    visitor = visit(f"lesson={next(iter(LESSONS))}", **device)
    onward = visitor.page.locator(".card button.primary")
    for name, lesson in LESSONS.items():
        for place, step in enumerate(lesson.steps):
            visitor.sees(step.text, "lesson")
            for figure in step.shows:
                visitor.sees(figure)
            # The controls of another view come with that view.
            changes_view = "view" in from_search(step.sets)
            check(visitor, ["view"] if changes_view else step.all_controls, step.all_results, f"{name}-{place + 1}")
            if changes_view:
                visitor.press("Do it for me")
                check(visitor, step.all_controls, step.all_results, f"{name}-{place + 1}-done")
            if onward.count():
                onward.dispatch_event("click")


def test_a_button_in_the_card_works_and_the_visitor_may_scroll_away(visit):
    visitor = visit("lesson=what-95-means&lesson_step=3", **PHONE)
    card = visitor.page.get_by_role("group", name="Lesson", exact=True)
    visitor.sees("90 of 100")
    card.get_by_role("button", name="Play").click()
    visitor.eventually(lambda: "of 100" not in visitor.texts("caption"))
    card.get_by_role("button", name="Pause").click()

    visitor.page.mouse.move(200, 600)
    visitor.page.mouse.wheel(0, 2000)
    last = visitor.page.get_by_role("switch", name="Show the code")
    visitor.eventually(lambda: last.evaluate(_IS_IN_SIGHT))
    assert visitor.settled(lambda: last.evaluate(_IS_IN_SIGHT))
    assert card.evaluate(_IS_IN_SIGHT)

    method = visitor.control("method")
    assert not method.evaluate(_IS_IN_SIGHT)
    visitor.page.locator(".header .MuiIconButton-edgeStart").click()
    visitor.eventually(lambda: method.evaluate(_IS_IN_SIGHT))


def test_the_front_pages_buttons_are_whole(visit):
    visitor = visit()
    visitor.sees("Expected", "score")
    row = visitor.page.locator(".row:visible", has=visitor.page.get_by_text("Download CSV"))
    assert 700 < visitor.settled(row.bounding_box)["y"] <= 768 - row.bounding_box()["height"]


@pytest.mark.parametrize("query", ["page=denoise", "page=coverage&view=map"])
def test_a_swipe_over_a_plot_scrolls_and_does_not_zoom(visit, query):
    visitor = visit(query, **PHONE)
    visitor.wait_for_a_plot()
    plot = visitor.page.locator(".bk-Figure:visible").first
    plot.evaluate("plot => plot.scrollIntoView({block: 'center'})")
    ranges = visitor.settled(lambda: visitor.page.evaluate(_RANGES))
    before = plot.bounding_box()["y"]
    touch = visitor.page.context.new_cdp_session(visitor.page)
    for moves in range(13):
        point = {"x": 170 + 4 * moves, "y": before + 150 + 10 * moves}
        touch.send("Input.dispatchTouchEvent", {"type": "touchMove" if moves else "touchStart", "touchPoints": [point]})
    visitor.eventually(lambda: 80 < plot.bounding_box()["y"] - before < 130)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert visitor.settled(lambda: visitor.page.evaluate(_RANGES)) == ranges
