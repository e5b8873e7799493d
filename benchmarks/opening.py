"""How long a page takes to open, beside a bare Material page."""

from collections.abc import Iterator
from functools import partial
from urllib.request import urlopen

from playwright.sync_api import Browser, sync_playwright

from benchmarks.measuring import Figure, in_turn
from benchmarks.servers import BARE_PAGE, started, warmed_up
from dashboards.pages import PAGES
from tests.browser.chromium import launch
from tests.browser.serving import LAUNCH
from tests.browser.visitor import Visitor


def _visit(browser: Browser, url: str, query: str = "") -> None:
    """A first visit, with nothing in the browser's cache, until a plot with data is on the screen."""
    visitor = Visitor(browser, url)
    visitor.page.goto(f"{url}?{query}", wait_until="commit")
    visitor.wait_for_a_plot()
    visitor.page.context.close()


def _start(command: tuple[object, ...]) -> None:
    """From launching a server to the end of its first answer."""
    with started(command) as server, urlopen(server.url) as answer:
        answer.read()


def figures() -> Iterator[Figure]:
    peer, ours_started = in_turn(partial(_start, BARE_PAGE), partial(_start, LAUNCH), rounds=5)
    yield Figure("Launch to the first answer of a bare Panel server", peer, "s")
    yield Figure("  ours over that", ours_started / peer, "×", most=1.4)

    queries = {label: f"page={name}" for name, label in PAGES.items()} | {"The bare address": ""}
    with warmed_up() as server, started(BARE_PAGE) as bare, sync_playwright() as playwright:
        browser = launch(playwright)
        visits = [partial(_visit, browser, server.url, query) for query in queries.values()]
        peer, *ours = in_turn(partial(_visit, browser, bare.url), *visits, rounds=5)
    yield Figure("First plot on a bare Material page", peer, "s")
    for label, seconds in zip(queries, ours, strict=True):
        yield Figure(f"  {label} over that", seconds / peer, "×", most=1.5)
