import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.serving import dashboard
from tests.browser.visitor import Visitor


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with dashboard(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def visit(browser, server):
    """Opens a link. The test fails on a console error, an outside request or a fault in the server's log."""
    visitors, logged = [], len(server.log())

    def open_link(query="", **options):
        visitors.append(Visitor(browser, server.url, **options))
        return visitors[-1].open(query)

    yield open_link
    for visitor in visitors:
        visitor.page.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
    assert "Traceback" not in server.log()[logged:], server.log()[logged:]
