"""Runs every visitor's work off the server's event loop, in two pools that all visitors share."""

import asyncio
import contextlib
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop

from propest._core import threads
from propest._core.progress import Result
from propest.models.core.scheduler import REPORT_SECONDS

# A client that is not a browser never says that it is ready.
_LONGEST_WAIT_MS = 6000
# While the page loads, nobody would see a partial result, so a small study runs to its end.
_LOADING_SECONDS = 2.0
# The loop is busy until the page is built, and this much more lets it send the page.
_HEAD_START_SECONDS = 0.05


def _become_background_worker() -> None:
    threads.mark_as_worker()
    if sys.platform == "linux":  # Elsewhere a priority belongs to the whole process.
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


# Quick work follows a slider, and never waits behind a study.
_QUICK = ThreadPoolExecutor(8, "propest-quick", initializer=threads.mark_as_worker)
# Long work takes turns here a short stretch at a time, and leaves one core to the sliders.
_HEAVY = ThreadPoolExecutor(max(1, threads.CORES - 1), "propest-heavy", initializer=_become_background_worker)


class SessionScheduler:
    """Hands each outcome back under the document's lock, where Bokeh models may be changed."""

    def __init__(self, document: Document) -> None:
        self._document: Document | None = document
        self._loop = IOLoop.current()
        # A browser that is still building its views would miss part of a change, so changes wait for it.
        self._waiting: list[Callable[[], None]] | None = []
        self.stretch_seconds = _LOADING_SECONDS
        pn.state.onload(self._release)

    def __call__(self, work: Callable[[], Result], then: Callable[[Result], None], heavy: bool) -> None:
        def hand_back(future: "Future[Result] | asyncio.Future[Result]") -> None:
            if (document := self._document) is not None and not future.cancelled():
                document.add_next_tick_callback(partial(self._deliver, then, future.result()))

        def start() -> None:
            if self._document is not None:
                # By way of the loop: a callback that another thread adds can be lost while a session is made or held.
                self._loop.add_future((_HEAVY if heavy else _QUICK).submit(work), hand_back)

        if self._waiting is None:
            start()
        else:  # The page goes out first, so that the browser loads its scripts during the work.
            self._loop.add_callback(self._loop.call_later, _HEAD_START_SECONDS, start)

    def _deliver(self, then: Callable[[Result], None], outcome: Result) -> None:
        if (document := self._document) is None:
            return
        session = getattr(document.session_context, "session", None)
        if self._waiting is not None and session is not None and session.connection_count:
            self._waiting.append(partial(self._deliver, then, outcome))
            document.add_timeout_callback(self._release, _LONGEST_WAIT_MS)
            return
        with set_curdoc(document), pn.io.hold():
            then(outcome)

    def _release(self) -> None:
        waiting, self._waiting = self._waiting or [], None
        self.stretch_seconds = REPORT_SECONDS
        for delivery in waiting:
            if self._document is not None:
                self._document.add_next_tick_callback(delivery)

    def close(self) -> None:
        self._document = self._waiting = None
