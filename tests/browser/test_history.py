"""The address is the picture: through Back and Forward, in a new tab, and as a short link."""

from urllib.parse import urlencode

from dashboards.lessons import load_lessons

LESSON = load_lessons()["what-95-means"]


def on_screen(visitor):
    visitor.wait_until_idle()
    return visitor.texts("caption") + visitor.texts("answer"), visitor.texts("lesson")


def test_back_and_forward_pass_through_pages_views_and_steps_but_not_drags(visit):
    visitor = visit()
    seen = []

    def note(**expected):
        visitor.eventually(lambda: expected.items() <= visitor.link().items())
        seen.append((on_screen(visitor), visitor.link()))

    note(page="denoise")
    entries = visitor.page.evaluate("history.length")
    visitor.go_to("Coverage")
    visitor.drag("trials", 40)
    visitor.type("trials", 77)
    note(page="coverage", trials="77")
    visitor.open_view("length")
    note(view="length")
    visitor.press("Lessons")
    visitor.page.get_by_role("button", name=LESSON.title).click()
    note(lesson="what-95-means", lesson_step="1")
    visitor.press("Next")
    visitor.press("Do it for me")
    note(lesson_step="2", method="wald")
    assert visitor.page.evaluate("history.length") == entries + len(seen) - 1
    assert len({screen for screen, _ in seen}) == len(seen)

    walk = [(visitor.page.go_back, each) for each in seen[-2::-1]] + [
        (visitor.page.go_forward, each) for each in seen[1:]
    ]
    for move, (screen, link) in walk:
        move()
        visitor.eventually(lambda screen=screen: on_screen(visitor) == screen)
        assert visitor.link() == link

    # The walk has met only these addresses.
    other = visit()
    for screen, link in seen:
        other.open(urlencode(link))
        other.eventually(lambda screen=screen: on_screen(other) == screen)


def test_the_copied_link_is_short_and_opens_the_same_step(visit):
    visitor = visit("lesson=what-95-means&lesson_step=3&trials=55", permissions=["clipboard-read", "clipboard-write"])
    screen = on_screen(visitor)
    assert screen[1] == LESSON.steps[2].text
    visitor.page.get_by_role("button", name="Copy link").click()
    visitor.page.get_by_text("The link is copied.").wait_for()
    assert visitor.page.get_by_alt_text("QR code").bounding_box()["width"] > 400
    link = visitor.page.evaluate("navigator.clipboard.readText()")
    assert len(link) < len(visitor.page.url) / 2

    other = visit(link.partition("?")[2])
    other.eventually(lambda: other.link() == visitor.link())
    assert on_screen(other) == screen
