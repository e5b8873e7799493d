import asyncio
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from dashboards.pages import PAGES, page_type
from dashboards.serving import warm_up
from propest.models.core.openings import OPENINGS
from tests.browser.serving import ROOT


def work_asked_for_by(name):
    errands = warm_up._Errands()
    page_type(name)(page_type(name).model_type(scheduler=errands)).model.close()
    return len(errands.waiting)


@pytest.mark.parametrize("name", PAGES)
def test_a_warm_page_opens_without_any_work(name):
    OPENINGS.clear()
    assert work_asked_for_by(name) > 0
    OPENINGS.clear()
    # On a thread of its own, since Playwright may be running a loop on this one.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, warm_up.open_page(name)).result()
    assert work_asked_for_by(name) == 0


def test_no_view_needs_a_kernel_that_the_warm_up_has_not_run():
    script = [sys.executable, "-m", "tests.serving.every_view_after_warm_up"]
    assert subprocess.run(script, cwd=ROOT, capture_output=True, text=True, check=True).stdout == ""
