"""Runs every visitor's work off the server's event loop, in two pools that all visitors share."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from propest import threads


def _become_background_worker() -> None:
    threads.mark_as_worker()
    if sys.platform == "linux":  # Elsewhere a priority belongs to the whole process.
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 10)


# Quick work follows a slider, and never waits behind a study.
_QUICK = ThreadPoolExecutor(8, "propest-quick", initializer=threads.mark_as_worker)
# Long work takes turns here a short stretch at a time, and leaves one core to the sliders.
_HEAVY = ThreadPoolExecutor(max(1, threads.CORES - 1), "propest-heavy", initializer=_become_background_worker)


def _has_browser(document: Document) -> bool:
    session = getattr(document.session_context, "session", None)
    return session is not None and bool(session.connection_count)


class SessionScheduler:
    """Hands each outcome back under the document's lock, where Bokeh models may be changed."""

    def __init__(self, document: Document) -> None:
        self._document: Document | None = document

    def __call__(self, work: Callable[[], Any], then: Callable[[Any], None], heavy: bool) -> None:
        def deliver(outcome: Any) -> None:
            if (document := self._document) is None:
                return
            with set_curdoc(document):
                if pn.state.loaded or not _has_browser(document):
                    with pn.io.hold():
                        then(outcome)
                else:  # A browser that is still building its views would miss part of the change.
                    pn.state.onload(lambda: deliver(outcome))

        def hand_back(future: Future) -> None:
            if (document := self._document) is not None and not future.cancelled():
                document.add_next_tick_callback(lambda: deliver(future.result()))

        if self._document is not None:
            (_HEAVY if heavy else _QUICK).submit(work).add_done_callback(hand_back)

    def close(self) -> None:
        self._document = None
