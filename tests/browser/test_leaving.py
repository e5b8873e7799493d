import asyncio
import gc
from concurrent.futures import ThreadPoolExecutor
from weakref import WeakSet

import panel as pn
import pytest
from tornado import gen
from tornado.ioloop import IOLoop

from dashboards.pages import PAGES
from dashboards.serving.server import SESSION_TIMING
from dashboards.shell import create_dashboard
from propest.models.core.model import Model
from propest.simulation import study
from tests.browser.classroom import Pupil
from tests.browser.serving import free_port


def live_models():
    gc.collect()
    return WeakSet(each for each in gc.get_objects() if Model in type(each).__mro__)


async def until(holds):
    for _ in range(40):
        if holds():
            return
        await gen.sleep(1)
    pytest.fail("The server never let go.")


def test_closing_a_tab_cancels_its_study_and_frees_its_models(monkeypatch):
    run_piece, pieces, port = study.run_piece, [], free_port()
    monkeypatch.setattr(study, "run_piece", lambda piece: pieces.append(1) or run_piece(piece))

    async def visits():
        origin, before = f"127.0.0.1:{port}", live_models()
        server = pn.serve(
            create_dashboard, port, "127.0.0.1", origin, IOLoop.current(), show=False, start=False, **SESSION_TIMING
        )
        server.start()
        for query in [*(f"page={page}" for page in PAGES), "page=coverage&view=map", "page=compare&runs=100000"]:
            pupil = await Pupil().open(f"http://{origin}/", query)
            assert live_models() - before
            await gen.sleep(1)
            pupil.close()
        await until(lambda: live_models() <= before)
        await gen.sleep(3)
        done = len(pieces)
        await gen.sleep(1)
        server.stop()
        assert 0 < done == len(pieces) < 14_000

    # On a thread of its own, since Playwright may be running a loop on this one.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(lambda: asyncio.run(visits())).result()
