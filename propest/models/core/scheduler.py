"""Where a model's work runs. A server brings its own scheduler; everything else uses the inline one."""

from collections import deque
from collections.abc import Callable
from typing import Protocol

from propest._core.progress import Result

# Long work hands over partial results about this often. It can stop between any two of its steps.
REPORT_SECONDS = 0.25


class Scheduler(Protocol):
    stretch_seconds: float

    def __call__(self, work: Callable[[], Result], then: Callable[[Result], None], heavy: bool) -> None:
        """Run ``work`` somewhere, then pass what it returns to ``then`` on the model's own thread."""


class InlineScheduler:
    """Runs work at once on the caller's thread, as in a notebook or a test."""

    stretch_seconds = REPORT_SECONDS

    def __init__(self) -> None:
        self._waiting: deque[Callable[[], None]] = deque()

    def __call__(self, work: Callable[[], Result], then: Callable[[Result], None], heavy: bool) -> None:
        self._waiting.append(lambda: then(work()))
        if len(self._waiting) > 1:
            return  # Called from a `then`: the loop below gets to it, so long work does not recurse.
        try:
            while self._waiting:
                self._waiting[0]()
                self._waiting.popleft()
        finally:
            self._waiting.clear()
