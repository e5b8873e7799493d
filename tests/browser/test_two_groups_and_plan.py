import pytest

import propest as pe

PHONE = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True}


def waits_for_the_cursor(visitor, setting):
    visitor.control(setting).locator("input:focus").wait_for()


@pytest.mark.parametrize("device", [{}, PHONE], ids=["laptop", "phone"])
def test_12_of_80_takes_one_click_and_typing(visit, device):
    visitor = visit(**device)
    keys = visitor.page.keyboard
    visitor.press("Counts")
    waits_for_the_cursor(visitor, "successes")
    keys.type("12")
    keys.press("Tab")
    keys.type("8")
    visitor.page.wait_for_timeout(600)
    assert visitor.texts("error") == ""
    keys.type("0")
    visitor.sees("(12 of 80;")
    found = pe.interval(12, 80, "mid-p")
    visitor.sees_drawn("limits", "x", [found.lower, found.upper])
    assert visitor.control("upload").is_visible()

    visitor.press("Two groups")
    visitor.sees("(12 of 80) in group 1")
    visitor.type("trials2", "1,200")
    visitor.sees("(48 of 1,200) in group 2")
    visitor.sees_drawn("shares", "estimate", [12 / 80, 48 / 1200])
    visitor.sees_drawn(
        "contrast", "upper", [pe.contrast(12, 80, 48, 1200, each).upper for each in ("ratio", "odds-ratio")]
    )
    visitor.type("trials2", "1,2")
    visitor.sees("A comma can only mark thousands", "error")

    visitor.press("Lessons")
    visitor.press("Where to begin")
    visitor.page.locator(".welcome:visible").get_by_text("Two groups").click()
    waits_for_the_cursor(visitor, "successes1")
    keys.type("90")
    keys.press("Enter")
    visitor.sees("90 successes, which is more than its size of 80", "error")


def test_a_hint_covers_no_field(visit):
    visitor = visit("page=estimate&view=two&source=typed")
    fields = [each.bounding_box() for each in visitor.page.locator("input:visible, select:visible").all()]
    for setting in ("upload", "successes1", "trials2"):
        visitor.control(setting).hover()
        hint = visitor.page.locator(".hint:visible").bounding_box()
        for field in fields:
            sides = ("x", "width"), ("y", "height")
            assert not all(-hint[size] < hint[start] - field[start] < field[size] for start, size in sides)


def test_comparing_two_groups_and_planning_a_study(visit):
    visitor = visit("page=estimate&view=two&source=typed")
    visitor.sees("The difference was 20.0 percentage points")
    visitor.type("successes1", 35)
    visitor.sees("The difference was −10.0 percentage points")
    visitor.eventually(lambda: visitor.link().get("successes1") == "35")
    reported = visitor.table().query("reported").iloc[0]
    assert abs(reported.lower - pe.contrast(35, 70, 48, 80).lower) < 1e-9
    visitor.choose("design", "Pairs: the same cases twice")
    visitor.sees("assuming independent pairs")

    visitor.press("Plan")
    visitor.choose("goal", "A bound after few or no failures")
    visitor.sees("With a sample of 59")
    visitor.sees_drawn("steady", "x", [59])
    assert visitor.crushed_plots() == 0
