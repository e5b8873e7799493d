"""A step that is too long to wait for runs on a thread of its own, so that it holds up no shared pool."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

from propest._core import threads

# A step runs to its end even if its visitor has left, so only so many may be under way in a process.
_PLACES = threading.BoundedSemaphore(max(threads.CORES, 4))
# As for the server's other studies, which give way to sliders.
_NICENESS = 10


class Aside:
    """One step at a time. Nothing is queued, so a step that nobody asks for any more is never begun."""

    def __init__(self) -> None:
        self._running: Future[object] | None = None
        self._lock = threading.Lock()

    def attend(self, step: Callable[[], object], seconds: float) -> None:
        """Begin the step unless one is under way, and wait for its end for at most this long."""
        with self._lock:
            if (last := self._running) is not None and last.done():
                self._running = None
                last.result()  # A fault is raised here if nobody was waiting when it happened.
            if self._running is None:
                if not _PLACES.acquire(timeout=seconds):
                    return
                self._running = Future()
                threading.Thread(target=_run, args=(step, self._running), name="propest-aside", daemon=True).start()
            running = self._running
        wait([running], timeout=seconds)


def _run(step: Callable[[], object], outcome: Future[object]) -> None:
    threads.mark_as_worker()
    if sys.platform == "linux":  # Elsewhere a priority belongs to the whole process.
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)
    try:
        outcome.set_result(step())
    except BaseException as fault:
        outcome.set_exception(fault)
    finally:
        _PLACES.release()
