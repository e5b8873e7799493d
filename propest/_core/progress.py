"""Long work is a generator of Progress, so that its caller can show it, or stop it, between steps."""

import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Generic, TypeVar

Result = TypeVar("Result")

# Quicker work ends before anyone misses a bar.
_PATIENCE_SECONDS = 1.0
_REDRAW_SECONDS = 0.25
# The work is a share of 1, so the bar shows times and no count of items.
_BAR_FORMAT = "{l_bar}{bar}| {elapsed} so far, {remaining} left"

_has_a_bar = ContextVar("has_a_bar", default=False)


@dataclass(frozen=True)
class Progress(Generic[Result]):
    """The share of the work that is done, and the result so far."""

    done: float
    result: Result


def finish(steps: Iterator[Progress[Result]]) -> Result:
    """Do all the steps, with a progress bar if somebody is waiting at a prompt or in a notebook."""
    try:
        if _somebody_waits() and not _has_a_bar.get():
            return _finish_with_a_bar(steps)
        return deque(steps, maxlen=1)[0].result
    finally:
        # A notebook keeps an interruption's traceback, and with it the generator and the work that it has queued.
        if isinstance(steps, Generator):
            steps.close()


def _somebody_waits() -> bool:
    ipython = sys.modules.get("IPython")
    is_interactive = hasattr(sys, "ps1") or (ipython is not None and ipython.get_ipython() is not None)
    return is_interactive and threading.current_thread() is threading.main_thread()


def _finish_with_a_bar(steps: Iterator[Progress[Result]]) -> Result:
    """The bar is text, which every kind of notebook can show. It leaves no trace, and work within it gets none."""
    from tqdm import tqdm

    outer = _has_a_bar.set(True)
    try:
        with tqdm(
            total=1.0,
            bar_format=_BAR_FORMAT,
            leave=False,
            miniters=0,
            delay=_PATIENCE_SECONDS,
            mininterval=_REDRAW_SECONDS,
        ) as bar:
            for step in steps:
                bar.update(min(step.done, 1.0) - bar.n)
        return step.result
    finally:
        _has_a_bar.reset(outer)
